"""A stratum's N and its strength near a depth: from its tests, or else assumed."""

import math
from statistics import fmean
from typing import NamedTuple

from response_seismic_coeff.codes.rule import HIGHWAY_BRIDGES_RECALLED, Rule
from response_seismic_coeff.inputs.survey.soil_names import SoilClass
from response_seismic_coeff.inputs.survey.strata import Stratum
from response_seismic_coeff.inputs.survey.usual_values import vs_from_n

STRENGTH_FROM_N = Rule(
    "strength-from-n",
    "Soil's strength from N",
    "φ = 15° + √(15 N) ≤ 45°\nc = 6.25 N",
    HIGHWAY_BRIDGES_RECALLED,
    "recalled",
)
OWN_STRENGTH = Rule(
    "own-strength", "N from Vs, and the least strength of clay", "N = (Vs/100)³, (Vs/80)³\nc ≥ 0.25 σv'", "", "ours"
)
TESTED_AGAINST_N = Rule(
    "tested-against-n", "A given strength, held to what N allows", "c ≤ 25 N, 6.25 N\nφ ≤ 27° + √(15 N)", "", "ours"
)

MOST_N_VALUE = 50.0
# In m: a penetration test speaks for the soil this far above and below it.
_REACH = 0.75
# A tested strength counts up to so many times what N gives.
_MOST_COHESION, _MOST_EXTRA_ANGLE = 4.0, 12.0


class Strength(NamedTuple):
    """c in kPa and φ in degrees. `rules` are those by which they were assumed."""

    cohesion: float
    friction_angle: float
    rules: tuple[Rule, ...] = ()


def n_value_between(stratum: Stratum, soil: SoilClass, top: float, bottom: float) -> float:
    """The mean of the tests there, or else the stratum's own N, or else the N that would give its Vs."""
    if near := [n_value for depth, n_value in stratum.tests if top - _REACH <= depth <= bottom + _REACH]:
        return fmean(min(n_value, MOST_N_VALUE) for n_value in near)
    if stratum.n_value is not None:
        return min(stratum.n_value, MOST_N_VALUE)
    return n_value_from_vs(stratum.layer.vs, soil)


def n_value_from_vs(vs: float, soil: SoilClass) -> float:
    return min((vs / vs_from_n(1, soil)) ** 3, MOST_N_VALUE)


def strengths(stratum: Stratum, top: float, bottom: float, effective_stress: float) -> list[Strength]:
    """Between two depths. A soil of no known class gets that of a sand and that of a clay, and the worse counts."""
    soils: tuple[SoilClass, ...] = (stratum.soil,) if stratum.soil else ("sand", "clay")
    return list(dict.fromkeys(_strength(stratum, soil, top, bottom, effective_stress) for soil in soils))


def _strength(stratum: Stratum, soil: SoilClass, top: float, bottom: float, effective_stress: float) -> Strength:
    n_value, cohesive = n_value_between(stratum, soil, top, bottom), soil in ("clay", "rock")
    cohesion, angle = max(6.25 * n_value, 0.25 * effective_stress), min(15 + math.sqrt(15 * n_value), 45.0)
    if stratum.cohesion is None and stratum.friction_angle is None:
        measured = stratum.n_value is not None and (not cohesive or cohesion == 6.25 * n_value)
        rules = (STRENGTH_FROM_N,) if measured else (STRENGTH_FROM_N, OWN_STRENGTH)
        return Strength(cohesion, 0.0, rules) if cohesive else Strength(0.0, angle, rules)
    typed = Strength(stratum.cohesion or 0.0, stratum.friction_angle or 0.0)
    most = math.inf if n_value >= MOST_N_VALUE else _MOST_COHESION * max(cohesion, 6.25) if cohesive else cohesion
    held = Strength(min(typed.cohesion, most), min(typed.friction_angle, angle + _MOST_EXTRA_ANGLE))
    return typed if held == typed else held._replace(rules=(STRENGTH_FROM_N, TESTED_AGAINST_N))
