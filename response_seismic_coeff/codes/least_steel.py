"""The least bars of reinforced concrete, so that a member does not break as soon as it cracks."""

import numpy as np

from fem.sections import Section
from fem.sections.materials import usual_cracking_stress
from response_seismic_coeff.codes.capacity import Forces, Rating
from response_seismic_coeff.codes.rule import HIGHWAY_PROGRAMS, Rule
from sdof.units import FloatArray

LEAST_STEEL = Rule(
    "least-steel",
    "Least steel",
    "min(Mc/Mu, 1.7 |M|/Mc) ≤ 1\nMc = Z (σbt − N/A)\nAs ≥ 500 mm²/m\ns ≤ 300",
    HIGHWAY_PROGRAMS,
    "one-source",
)
UNYIELDED_WAIVER = Rule(
    "unyielded-waiver",
    "Least steel is waived only below yield",
    "|M| ≤ 0.95 My",
    "A member that yields in the analysis sheds the moment that would crack it",
    "ours",
)

_WAIVER_MARGIN = 1.7
# The share of the yield moment at which a trilinear member with too few bars begins to soften.
_SOFTENS_AT = 0.95
_LEAST_AREA, _WIDEST_PITCH = 500e-6, 0.3


def least_steel(section: Section, forces: Forces, dead_axial: float) -> Rating:
    """A ratio against 1, with the values behind it. `dead_axial` is the axial force under the dead load by itself."""
    axials, moments, dead_axials = (np.array([force]) for force in (forces.axial, forces.moment, dead_axial))
    ratio = least_steel_ratios(section, forces.sign, axials, moments, dead_axials).item()
    area, pitch = _sparsest_face(section)
    details = {
        "Mc": _cracking_moments(section, axials).item() * section.spacing,
        "Mu": section.ultimate(axials, forces.sign)[1].item() * section.spacing,
        "As": area,
    }
    return Rating(ratio, 1.0, (LEAST_STEEL, UNYIELDED_WAIVER), details | ({"s": pitch} if pitch else {}))


def least_steel_ratios(
    section: Section, sign: int, axials: FloatArray, moments: FloatArray, dead_axials: FloatArray
) -> FloatArray:
    """For many moments of one sign, per metre of depth."""
    cracking, ultimate = _cracking_moments(section, axials), section.ultimate(axials, sign)[1]
    # A fibre member yields under the axial force that acts, and the others under the dead load's.
    first_yield = np.minimum(section.first_yield(axials, sign)[1], section.first_yield(dead_axials, sign)[1])
    waiver = _over(np.abs(moments), np.minimum(cracking / _WAIVER_MARGIN, _SOFTENS_AT * first_yield))
    ratios = np.minimum(_over(cracking, ultimate), waiver)
    area, pitch = _sparsest_face(section)
    shortfall = round(max(_LEAST_AREA / area, (pitch or 0.0) / _WIDEST_PITCH), 9)
    # Area and pitch do not depend on the forces. Once met, they must not pose as the check that is closest to failing.
    return np.maximum(ratios, shortfall) if shortfall > 1 else ratios


def _cracking_moments(section: Section, axials: FloatArray) -> FloatArray:
    """Of the plain concrete. A typed cracking stress is left out, since it could waive the rule."""
    stress = usual_cracking_stress(section.description.concrete_strength or 0.0)
    return np.maximum(section.web().kern * (stress * section.area - axials), 0.0)


def _sparsest_face(section: Section) -> tuple[float, float | None]:
    """The least area of bars per metre of face, and in a wall or slab their widest pitch, where that is known."""
    shape = section.description
    face = shape.perimeter if shape.round else shape.width
    pitches = (face / bars.count for bars in shape.bars if bars.count and shape.strip)
    return min(bars.area for bars in shape.bars) / face, max(pitches, default=None)


def _over(demands: FloatArray, strengths: FloatArray) -> FloatArray:
    # A ratio stays finite, since JSON has no infinity.
    return demands / np.maximum(strengths, 1e-6)
