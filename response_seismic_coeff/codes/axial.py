"""A member's strength under axial force alone."""

from fem.sections import Section


def axial_strengths(section: Section) -> tuple[float, float]:
    """In compression and in tension, both positive, per metre of depth. Buckling is left out."""
    made_of = section.as_checked.description
    steel = (made_of.steel_strength or 0.0) * section.steel_area
    return 0.85 * (made_of.concrete_strength or 0.0) * section.area + steel, steel
