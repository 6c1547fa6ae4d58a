"""The highest strength at which an oscillator reaches a ductility.

Ductility is not monotonic in strength, so a bracket is not enough. A survey at a long time step samples the
whole curve. Later passes spend their trials wherever it may reach the target, at a step that is halved
for as long as the step's error leaves the answer in doubt. Two passes settle most periods.
"""

import math
from typing import NamedTuple

import numpy as np

from sdof.compiling import helper, kernel
from sdof.oscillator.kernels.springs import Rule
from sdof.oscillator.kernels.step_size import LOWEST_RUNG, STEP_SHARE, rung_for, step_error, step_loads
from sdof.oscillator.kernels.strength_curve import (
    COLUMNS,
    ERROR,
    LEVEL,
    RUNG,
    SPARE,
    VALUE,
    drop_coarser,
    first_reaching,
    gap_width,
    is_open,
    merge,
    spread_trials,
)
from sdof.oscillator.kernels.trials import PEAK, STEPS_TO_SPARE, STRENGTH, TRIALS, run_trials
from sdof.units import FloatArray

_MAX_PASSES = 40  # for each target
_SURVEY_ERROR = 0.08
_NEGLIGIBLE_ERROR = 5e-5  # single precision can tell no finer
_JUMP = 1e-5  # a bracket this narrow holds a jump
_CALM = 0.7  # a peak cannot grow below the yield force; this leaves room for strengths between the samples
_ELASTIC_MARGIN = 0.2  # of the first sample over the elastic strength, in logs


class _Oscillator(NamedTuple):
    angle: float
    elastic_strength: float
    hardening: float
    highest_rung: int


@helper
def _rung(oscillator: _Oscillator, error: float, level: float) -> int:
    angle, elastic_strength, hardening, highest = oscillator
    return min(rung_for(error, angle, math.exp(level), elastic_strength, hardening), highest)


@helper
def _survey(oscillator: _Oscillator, top: float, span: float, planned: FloatArray) -> int:
    for trial in range(TRIALS):
        planned[trial] = top - span * (trial + 1) / TRIALS
    return _rung(oscillator, _SURVEY_ERROR, top - 0.6 * span)


@helper
def _plan(
    oscillator: _Oscillator,
    curve: FloatArray,
    count: int,
    goal: float,
    tolerance: float,
    opened: np.ndarray,
    planned: FloatArray,
) -> tuple[float, int, float, int]:
    """The answer's level (NaN until it is known), a rung, the part of the record to spare, and the count.

    With a NaN, the levels in `planned` are to be tried at that rung.
    """
    gaps = first_reaching(curve, count, goal, 1.0)
    if gaps == count:
        span = min(max(goal - curve[count - 1, VALUE], 0.0), 3.0) + 1
        return math.nan, _survey(oscillator, curve[count - 1, LEVEL], span, planned), 0.0, count

    bracket = first_reaching(curve, count, goal, 0.0) - 1
    width, rise = gap_width(curve, bracket), curve[bracket + 1, VALUE] - curve[bracket, VALUE]
    root = curve[bracket, LEVEL] - width * (goal - curve[bracket, VALUE]) / rise
    allowed = STEP_SHARE * tolerance
    needed = _rung(oscillator, allowed, root)
    rung, spare, elsewhere = needed, 1.0, False
    for gap in range(gaps):
        opened[gap] = is_open(curve, count, gap, goal, allowed / 3)
        if opened[gap]:
            spare = min(spare, curve[gap, SPARE], curve[gap + 1, SPARE])
            rung = max(rung, int(curve[gap, RUNG]), int(curve[gap + 1, RUNG]))
            elsewhere |= curve[gap, LEVEL] > root + tolerance or curve[gap + 1, LEVEL] < root - tolerance
    smooth = rise < allowed and width < allowed
    closed = curve[bracket, RUNG] == curve[bracket + 1, RUNG] >= needed and (smooth or width < _JUMP)
    if closed and not elsewhere:
        return root if smooth else curve[bracket + 1, LEVEL] - _JUMP, int(curve[bracket, RUNG]), 0.0, count

    finest = rung
    for sample in range(gaps):
        doubtful = abs(curve[sample, VALUE] - goal) < curve[sample, ERROR]
        if doubtful and curve[sample, RUNG] == finest and abs(curve[sample, LEVEL] - root) > allowed:
            rung = min(finest + 1, oscillator.highest_rung)
    if curve[gaps, RUNG] < rung and gaps == bracket + 1 < count - 1 and width < allowed:
        # Finer samples have come close without reaching the goal, so this one's word is not enough.
        curve[gaps, ERROR] = math.inf

    # Gaps with nothing more to tell would take the trials from those that have.
    opened[bracket], others = False, False
    for gap in range(gaps):
        opened[gap] &= gap_width(curve, gap) > allowed / 3 or min(curve[gap, RUNG], curve[gap + 1, RUNG]) < rung
        others |= opened[gap]
    opened[bracket] = not (closed and others and curve[bracket, RUNG] == rung)
    spread_trials(curve, opened, gaps, goal, planned)
    return math.nan, rung, spare, drop_coarser(curve, count, opened, gaps, rung)


@helper
def _describe(
    oscillator: _Oscillator, trials: np.ndarray, rung: int, steps: int, ceiling: float, fresh: FloatArray
) -> None:
    """Turn the trials' results into samples of the curve."""
    angle, hardening = oscillator.angle * 0.5**rung, oscillator.hardening
    shift = angle * angle / 12
    for trial in range(TRIALS):
        strength = trials[STRENGTH, trial]
        ratio = trials[PEAK, trial] / (strength * (1 + shift))
        ductility = ratio if ratio < 1 else 1 + (ratio - 1) * (1 + shift) / (1 + shift * hardening)
        error = step_error(angle, strength, oscillator.elastic_strength, hardening)
        finest = error < _NEGLIGIBLE_ERROR or rung >= oscillator.highest_rung
        fresh[trial, LEVEL] = math.log(strength)
        fresh[trial, VALUE] = math.log(min(max(ductility, 1e-30), ceiling))
        fresh[trial, ERROR], fresh[trial, RUNG] = 0.0 if finest else error, rung
        fresh[trial, SPARE] = trials[STEPS_TO_SPARE, trial] / steps


@kernel
def highest_strengths(
    rule: Rule,
    ground: FloatArray,
    scale: float,
    angles: FloatArray,
    elastic_strengths: FloatArray,
    damping: float,
    targets: FloatArray,
    collapse_ductility: float,
    tolerance: float,
    highest_rung: int,
) -> tuple[FloatArray, np.ndarray]:
    """Strengths and their rungs: a row for each target and a column for each period.

    A strength is negative where the search ran out of passes.
    """
    strengths, rungs = np.empty((targets.size, angles.size)), np.empty((targets.size, angles.size), np.int64)
    loads = [np.empty(0, np.float32)] * (highest_rung - LOWEST_RUNG + 1)
    capacity = TRIALS * (_MAX_PASSES * targets.size + 1) + 1
    curve, opened = np.empty((capacity, COLUMNS)), np.empty(capacity, np.bool_)
    planned, fresh, trials = np.empty(TRIALS), np.empty((TRIALS, COLUMNS)), np.empty((3, TRIALS), np.float32)
    largest, ceiling = 1.0, min(10 * collapse_ductility, 1e30)
    for target in targets:
        largest = max(largest, min(target, collapse_ductility))
    calm = _CALM * min(1 - rule.hardening, 1 + rule.hardening * (largest - 1), 1.0)

    for period in range(angles.size):
        oscillator = _Oscillator(angles[period], elastic_strengths[period], rule.hardening, highest_rung)
        top = math.log(elastic_strengths[period])
        curve[0, LEVEL], curve[0, VALUE], curve[0, ERROR] = top + _ELASTIC_MARGIN, -_ELASTIC_MARGIN, 0.0
        curve[0, RUNG], curve[0, SPARE] = LOWEST_RUNG - 1, 1.0
        rung = _survey(oscillator, top + _ELASTIC_MARGIN / 2, math.log(2.5 * min(largest, 100.0)), planned)
        count, row, passes, spare = 1, 0, 0, 0.0
        while row < targets.size:
            if loads[rung - LOWEST_RUNG].size == 0:
                loads[rung - LOWEST_RUNG] = _single(step_loads(ground, scale, rung))
            load = loads[rung - LOWEST_RUNG]
            for trial in range(TRIALS):
                trials[STRENGTH, trial] = math.exp(planned[trial])
            steps = min(load.size, int((1 - spare) * load.size) + 2)
            run_trials(rule, load, steps, angles[period] * 0.5**rung, damping, calm, trials)
            _describe(oscillator, trials, rung, load.size, ceiling, fresh)
            count, passes = merge(curve, count, fresh), passes + 1
            while row < targets.size:
                goal = math.log(min(targets[row], collapse_ductility))
                level, rung, spare, count = _plan(oscillator, curve, count, goal, tolerance, opened, planned)
                if math.isnan(level) and passes < _MAX_PASSES:
                    break
                found = -math.exp(planned[TRIALS // 2]) if math.isnan(level) else math.exp(level)
                strengths[row, period], rungs[row, period] = found, rung
                row, passes = row + 1, 0
    return strengths, rungs


@helper
def _single(loads: FloatArray) -> np.ndarray:
    """The loads that move the oscillator during the record, in single precision."""
    single = np.empty(loads.size - 1, np.float32)
    for step in range(single.size):
        single[step] = loads[step]
    return single
