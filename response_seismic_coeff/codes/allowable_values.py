"""The built-in allowable stresses in kPa, each with the rule that says how far it is confirmed."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from response_seismic_coeff.codes.factors import ConcreteStresses, SteelStresses
from response_seismic_coeff.codes.rule import HIGHWAY_BRIDGES_RECALLED, HIGHWAY_PROGRAMS, PILE_DESIGN, Rule

_FROM_LISTED = "Derived from the nearest listed material, on the safe side"
CONCRETE_VALUES = Rule(
    "concrete-values",
    "Allowable stresses of concrete from 21 N/mm²",
    "σck = 21, 24, 27, 30\nσca = σck/3\nσna = σck/3 − 1.5\nτa1 = 0.22, 0.23, 0.24, 0.25\nτa2 = 1.6, 1.7, 1.8, 1.9",
    PILE_DESIGN,
    "one-source",
)
WEAK_CONCRETE_VALUES = Rule(
    "weak-concrete-values",
    "Allowable stresses of concrete weaker than those listed",
    "σa = σa0 σck/σck0",
    _FROM_LISTED,
    "ours",
)
PHC_VALUES = Rule(
    "phc-values",
    "Allowable stresses of PHC piles",
    "σca = 27\nσna = 23\nτa = 0.85\nσta = 3 (σce ≥ 3.9), 5 (σce ≥ 7.8)",
    HIGHWAY_PROGRAMS,
    "one-source",
)
OLD_BAR_VALUES = Rule(
    "old-bar-values",
    "Allowable stresses of SR235 and SD295",
    "σsa = 140 (SR235), 180 (SD295)",
    HIGHWAY_BRIDGES_RECALLED,
    "recalled",
)
BAR_VALUES = Rule(
    "bar-values",
    "Allowable stresses of SD345, SD390 and SD490",
    "σsa = 180 (L0)\nσsa = 200, 230, 290 (L1)",
    HIGHWAY_PROGRAMS,
    "one-source",
)
PIPE_VALUES = Rule(
    "pipe-values",
    "Allowable stresses of SKK400 and SKK490",
    "σsa = 140, 185\nτa = 80, 105",
    HIGHWAY_PROGRAMS,
    "one-source",
)
UNLISTED_STEEL_VALUES = Rule(
    "unlisted-steel-values",
    "Allowable stresses of a steel that is not listed",
    "σsa = σsa0 min(σy/σy0, 1)",
    _FROM_LISTED,
    "ours",
)

# No stirrup's base stress in an earthquake is higher, whatever its grade.
MOST_STIRRUP_STRESS = 200e3
# An old drawing's 210 kgf/cm² is today's 21 N/mm², less 2 %.
_OLD_UNITS = 0.98
_WEAKEST_CONCRETE, _PHC_STRENGTH = 15e3, 80e3

_STRENGTHS = (21e3, 24e3, 27e3, 30e3)
# At each of those strengths. Punching is recalled, and the rule for a pile's head says so.
_CONCRETE = {
    "bending": (7e3, 8e3, 9e3, 10e3),
    "axial": (5.5e3, 6.5e3, 7.5e3, 8.5e3),
    "shear": (220, 230, 240, 250),
    "max_shear": (1600, 1700, 1800, 1900),
    "punching": (850, 900, 950, 1000),
}
_PHC = {"bending": 27e3, "axial": 23e3, "shear": 850}
# The tension allowed in an earthquake, from each prestress up.
_PHC_TENSIONS = ((7.8e3, 5e3), (3.9e3, 3e3), (0.0, 0.0))

# By yield strength, weakest first: under dead load, under water, in an earthquake, and in shear.
_Grades = dict[float, tuple[tuple[float, float, float, float | None], Rule]]
_ROUND_BARS: _Grades = {235e3: ((140e3, 140e3, 140e3, None), OLD_BAR_VALUES)}
_BARS: _Grades = {
    **_ROUND_BARS,
    295e3: ((180e3, 160e3, 180e3, None), OLD_BAR_VALUES),
    345e3: ((180e3, 160e3, 200e3, None), BAR_VALUES),
    390e3: ((180e3, 160e3, 230e3, None), BAR_VALUES),
    490e3: ((180e3, 160e3, 290e3, None), BAR_VALUES),
}
_PIPES: _Grades = {
    235e3: ((140e3, 140e3, 140e3, 80e3), PIPE_VALUES),
    315e3: ((185e3, 185e3, 185e3, 105e3), PIPE_VALUES),
}


class ConcreteValues(NamedTuple):
    stresses: ConcreteStresses
    rules: tuple[Rule, ...] = ()


class SteelValues(NamedTuple):
    stresses: SteelStresses
    rules: tuple[Rule, ...] = ()


@lru_cache(maxsize=64)
def concrete_values(strength: float, prestress: float = 0.0) -> ConcreteValues | None:
    """Interpolated. A stronger concrete gets the strongest's, and a weaker one the weakest's in proportion."""
    if strength < _OLD_UNITS * _WEAKEST_CONCRETE:
        return None
    if prestress:
        tension = next(allowed for least, allowed in _PHC_TENSIONS if prestress >= least)
        listed, weakest, rule = {**_PHC, "tension": tension}, _PHC_STRENGTH, PHC_VALUES
    else:
        listed = {name: float(np.interp(strength, _STRENGTHS, row)) for name, row in _CONCRETE.items()}
        weakest, rule = _STRENGTHS[0], CONCRETE_VALUES
    share = min(strength / weakest, 1.0)
    # The class checks its values against the strength, so that of a stronger concrete is the strongest listed.
    named = min(strength, _PHC_STRENGTH if prestress else _STRENGTHS[-1])
    stresses = ConcreteStresses(strength=named, **{name: value * share for name, value in listed.items()})
    return ConcreteValues(stresses, (rule,) if share >= _OLD_UNITS else (rule, WEAK_CONCRETE_VALUES))


@lru_cache(maxsize=64)
def bar_values(yield_strength: float, round_bars: bool) -> SteelValues:
    """Round bars bond poorly, so a stronger grade of them gets no more than SR235."""
    return _steel_values(yield_strength, _ROUND_BARS if round_bars else _BARS)


@lru_cache(maxsize=64)
def pipe_values(yield_strength: float) -> SteelValues:
    return _steel_values(yield_strength, _PIPES)


def _steel_values(strength: float, grades: _Grades) -> SteelValues:
    """Those of the strongest grade that the steel reaches, and less in proportion where it falls short of that."""
    grade = max((listed for listed in grades if strength >= _OLD_UNITS * listed), default=min(grades))
    (dead_load, under_water, earthquake, shear), rule = grades[grade]
    share = min(strength / grade, 1.0)
    stresses = SteelStresses(
        yield_strength=min(strength, grade),
        dead_load=dead_load * share,
        under_water=under_water * share,
        earthquake=earthquake * share,
        shear=shear and shear * share,
    )
    return SteelValues(stresses, (rule,) if strength == grade else (rule, UNLISTED_STEEL_VALUES))
