"""A member's strength under axial force alone."""

from fem.sections import Section
from response_seismic_coeff.codes.rule import PILE_DESIGN, Rule

AXIAL = Rule(
    "axial", "Strength under axial force alone", "Nc = 0.85 σck Ac + σy As\nNt = σy As", PILE_DESIGN, "one-source"
)


def axial_strengths(section: Section) -> tuple[float, float]:
    """In compression and in tension, both positive, per metre of depth. Buckling is left out."""
    made_of = section.as_checked.description
    steel = (made_of.steel_strength or 0.0) * section.steel_area
    # Tendons are still stretched when the concrete crushes, so they add nothing.
    return 0.85 * (made_of.concrete_strength or 0.0) * section.area + (0.0 if made_of.prestress else steel), steel
