"""What is taken for a soil that has no tests of its own."""

from collections.abc import Iterable
from statistics import fmean

from response_seismic_coeff.codes.rule import HIGHWAY_BRIDGES, Rule
from response_seismic_coeff.inputs.survey.soil_names import SoilClass, is_peat
from sdof import shear_velocity

VS_FROM_N = Rule(
    "vs-from-n",
    "Vs from the N value",
    "Vs = 100 N^(1/3)\nVs = 80 N^(1/3)\nVs = 50   (N = 0)",
    HIGHWAY_BRIDGES,
    "recalled",
)
BEDROCK = Rule("bedrock", "Seismic bedrock", "N ≥ 25, N ≥ 50, Vs ≥ 300", HIGHWAY_BRIDGES, "recalled")
DARENDELI = Rule(
    "darendeli",
    "Modulus and damping of soil with no tests",
    "G/G0 = 1/(1 + (γ/γr)^0.919)\nγr = (0.0352 + 0.0010 Ip OCR^0.3246) (σm'/pa)^0.3483 %",
    "Darendeli (2001)",
    "one-source",
)
USUAL_SOIL = Rule("usual-soil", "Usual density, Poisson's ratio and plasticity", "ρ, ν, Ip", "", "ours")
# The source of our own rules on what a survey shows.
NO_CODE = "No code: a cautious reading of the survey"
RULES = (VS_FROM_N, BEDROCK, DARENDELI, USUAL_SOIL)

BEDROCK_VS, BEDROCK_DENSITY = 300.0, 2.0
_VS_AT_ZERO = 50.0
# The N from which a soil is dense or stiff, and its density in t/m³ below that N and from it.
_DENSITIES = {
    "clay": (8, 1.6, 1.8),
    "sand": (30, 1.8, 1.9),
    "fill": (30, 1.8, 1.9),
    "gravel": (30, 1.9, 2.0),
    "rock": (50, 2.0, 2.1),
}
_PEAT_DENSITY = 1.2


def firm_n_value(soil: SoilClass | None) -> float:
    """The N from which a soil can be bedrock, and at which the formula for Vs ends."""
    return 25.0 if soil == "clay" else 50.0


def mean_n_value(n_values: Iterable[float]) -> float:
    """Each is held at 50, so that one test on a cobble does not stiffen a whole stratum."""
    return fmean(min(n_value, 50.0) for n_value in n_values)


def vs_from_n(n_value: float, soil: SoilClass) -> float:
    """Every class but clay follows the formula for sand."""
    formula = "clay" if soil == "clay" else "sand"
    if n_value < 1:
        return max(_VS_AT_ZERO, shear_velocity(1, formula) * n_value ** (1 / 3))
    return shear_velocity(min(n_value, firm_n_value(soil)), formula)


def usual_density(soil: SoilClass, name: str, n_value: float | None) -> float:
    if soil == "clay" and is_peat(name):
        return _PEAT_DENSITY
    firm, loose, dense = _DENSITIES[soil]
    return dense if (n_value or 0) >= firm else loose


def usual_poisson(soil: SoilClass, saturated: bool) -> float:
    return 0.4 if soil == "rock" else 0.49 if saturated else 0.45


def usual_plasticity(soil: SoilClass) -> float:
    return 30.0 if soil == "clay" else 0.0
