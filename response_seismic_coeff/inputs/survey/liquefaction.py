"""FL down the strata of a site under one design earthquake, and what it means for a structure."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from fem.notices import Notice
from response_seismic_coeff.codes import liquefaction as formulas
from response_seismic_coeff.codes.liquefaction import Earthquake
from response_seismic_coeff.codes.rule import Rule
from response_seismic_coeff.codes.settings import Code
from response_seismic_coeff.inputs.survey.strata import Stratum, Survey
from sdof import ground_type

_SLICE = 1.0
# A soil is classed as clay from this share of fines, in per cent.
_LEAST_FINES_OF_CLAY = 50.0


@dataclass(frozen=True)
class LiquefactionPoint:
    """The judgement at `depth`, which stands for the slice from `top` to `bottom`. Stresses are in kPa.

    `assumed` names the keys, `fines` or `d50`, that were not given and so were taken at their worst.
    """

    depth: float
    top: float
    bottom: float
    layer: str
    n_value: float
    fines: float
    d50: float | None
    assumed: tuple[str, ...]
    total_stress: float
    effective_stress: float
    n1: float
    na: float
    rl: float
    cw: float
    stress_ratio: float
    fl: float
    de: float


@dataclass(frozen=True)
class UnjudgedSoil:
    """Saturated ground within 20 m that has no FL: the code exempts it, or it is `lacking` the data."""

    top: float
    bottom: float
    layer: str
    reason: str
    lacking: bool


@dataclass(frozen=True)
class Liquefaction:
    earthquake: Earthquake
    ground: str
    khg: float
    points: tuple[LiquefactionPoint, ...]
    unjudged: tuple[UnjudgedSoil, ...]
    rules: tuple[Rule, ...]

    @property
    def level(self) -> int:
        return 1 if self.earthquake == "L1" else 2

    @property
    def lacking(self) -> tuple[UnjudgedSoil, ...]:
        return tuple(soil for soil in self.unjudged if soil.lacking)

    @property
    def pl(self) -> float | None:
        """Over the points. None where there are none for lack of data."""
        if self.lacking and not self.points:
            return None
        return math.fsum(formulas.index_share(p.fl, p.depth, p.bottom - p.top) for p in self.points)

    @property
    def least_fl(self) -> float:
        return min((point.fl for point in self.points), default=math.inf)

    def reduction(self, top: float, bottom: float) -> float:
        """The mean DE between two depths."""
        lost = sum((1 - p.de) * max(min(bottom, p.bottom) - max(top, p.top), 0.0) for p in self.points)
        return max(1 - lost / (bottom - top), 0.0) if bottom > top else 1.0


def judge_liquefaction(survey: Survey, water_table: float | None, earthquake: Earthquake, code: Code) -> Liquefaction:
    ground = code.ground or ground_type(*survey.above_bedrock)
    khg = formulas.surface_coefficient(earthquake, ground, code)
    points, unjudged = [], []

    def point(stratum: Stratum, depth: float, top: float, bottom: float, n_value: float) -> LiquefactionPoint:
        fines, d50, assumed = _grading(stratum)
        total, effective = survey.total_stress(depth), max(survey.effective_stress(depth, water_table), 1e-3)
        n1 = formulas.normalised_n(n_value, effective)
        na = formulas.corrected_n(n1, fines, d50, code)
        rl = formulas.cyclic_strength(na, code)
        cw, load = formulas.motion_factor(rl, earthquake), formulas.stress_ratio(depth, khg, total, effective)
        fl = cw * rl / load
        found = (total, effective, n1, na, rl, cw, load, fl, formulas.reduction(fl, depth, cw * rl, code))
        return LiquefactionPoint(depth, top, bottom, stratum.label, n_value, fines, d50, assumed, *found)

    for stratum in survey.strata if water_table is not None else ():
        top, bottom = max(stratum.top, water_table or 0.0), min(stratum.bottom, formulas.MAX_DEPTH)
        if bottom - top < 1e-6:
            continue
        if exempt := _exemption(stratum, water_table or 0.0):
            unjudged.append(UnjudgedSoil(top, bottom, stratum.label, exempt, False))
        elif stratum.n_value is None and not stratum.tests:
            reason = Notice("needs-n-value") if stratum.soil else Notice("needs-soil")
            unjudged.append(UnjudgedSoil(top, bottom, stratum.label, reason, True))
        else:
            points += [point(stratum, *one) for one in _slices(stratum, top, bottom)]
    return Liquefaction(earthquake, ground, khg, tuple(points), tuple(unjudged), formulas.rules(code, earthquake))


def _exemption(stratum: Stratum, water_table: float) -> Notice | None:
    if water_table > formulas.MAX_WATER_DEPTH:
        return Notice("exempt-deep-water")
    if stratum.improved:
        return Notice("exempt-improved")
    if stratum.soil == "rock" or not stratum.alluvial:
        return Notice("exempt-not-alluvial")
    if (stratum.d50 or 0) > formulas.MAX_D50 or (stratum.d10 or 0) > formulas.MAX_D10:
        return Notice("exempt-coarse")
    # Fine soil is judged all the same if it is hardly plastic. With no index, its class decides that.
    index = stratum.plasticity_index
    plastic = stratum.soil == "clay" if index is None else index > formulas.MAX_PLASTICITY
    if plastic and _grading(stratum)[0] > formulas.MAX_FINES:
        return Notice("exempt-by-class" if index is None or stratum.fines is None else "exempt-fine")
    return None


def _grading(stratum: Stratum) -> tuple[float, float | None, tuple[str, ...]]:
    """Fines and D50. What is not given is taken at the value that gives the least FL."""
    least_fines = _LEAST_FINES_OF_CLAY if stratum.soil == "clay" else 0.0
    fines = least_fines if stratum.fines is None else stratum.fines
    if stratum.soil == "gravel" and stratum.d50 is None:
        return fines, formulas.MAX_D50, ("d50",)
    by_fines = (stratum.d50 or 0) < formulas.GRAVEL_D50
    return fines, stratum.d50, ("fines",) if by_fines and stratum.fines is None else ()


def _slices(stratum: Stratum, top: float, bottom: float) -> Iterator[tuple[float, float, float, float]]:
    """Depth, top, bottom and N: a slice for each test, or else for each metre or less."""
    tests = sorted(test for test in stratum.tests if top <= test[0] <= bottom)
    if tests:
        edges = [top, *((upper[0] + lower[0]) / 2 for upper, lower in pairwise(tests)), bottom]
        for (depth, n_value), (start, end) in zip(tests, pairwise(edges), strict=True):
            yield depth, start, end, n_value
        return
    count = math.ceil((bottom - top) / _SLICE - 1e-6)
    for start, end in pairwise(top + (bottom - top) * index / count for index in range(count + 1)):
        depth = (start + end) / 2
        nearest = min(stratum.tests, key=lambda test: abs(test[0] - depth), default=(depth, stratum.n_value or 0.0))
        yield depth, start, end, nearest[1]
