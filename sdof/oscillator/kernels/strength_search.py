"""The highest strength at which an oscillator reaches a ductility.

Ductility is not monotonic in strength, so a bracket is not enough. A survey at a long time step samples the
whole curve. Later passes spend their trials wherever it may reach the target, at a step that is halved
for as long as the step's error leaves the answer in doubt. Two passes settle most periods. Each pass covers
only the part of the record in which its trials may yield towards a new peak.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from sdof.compiling import helper, lean_kernel
from sdof.oscillator.kernels.envelope import PARTS, latest_start
from sdof.oscillator.kernels.loads import LOWEST_RUNG, Loads, steps_at
from sdof.oscillator.kernels.springs import Rule
from sdof.oscillator.kernels.step_size import LARGEST_ANGLE, STEP_SHARE, rung_for, step_error
from sdof.oscillator.kernels.strength_curve import (
    Curve,
    drop_coarser,
    first_reaching,
    gap_size,
    is_open,
    is_straight,
    make_room,
    spread_trials,
)
from sdof.oscillator.kernels.trials import LAST_THREAT, PEAK, STRENGTH, TRIALS, Watch, run_trials
from sdof.simd.scalars import Pointer, larger, row_of, smaller
from sdof.units import FloatArray

_MAX_PASSES = 40  # for each target
_SURVEY_ERROR, _SURVEY_ANGLE = 0.15, 0.7
_STIFF = 2.0  # up to this elastic strength, resonance does not magnify the step's error
_STEEP, _MOST_RELIEF = 1.5, 4.0
_COSTLY_ANGLE = 0.2  # of the record's step
_HIDDEN_SLOPE, _HIDDEN_FALLING_SLOPE = 3.0, 20.0  # a falling skeleton runs away in narrow ranges of strength
_NEGLIGIBLE_ERROR = 5e-5  # single precision can tell no finer
_JUMP = 1e-5  # a bracket this narrow holds a jump
_ELASTIC_MARGIN = 0.2  # of the first sample over the elastic strength, in logs
_NEAR, _CALM = 0.75, 0.85  # of the peak and of the yield force; the rest is room for strengths between the samples
_LEAST_DAMPING = 0.01  # with less, samples say little of when the strengths between them peak
_ENOUGH = 1.3  # times the largest target
_PLANNED = len(Curve._fields)  # the workspace's row after the curve's


class _Oscillator(NamedTuple):
    angle: float
    elastic_strength: float
    hardening: float
    highest_rung: int
    tuned_angle: float


@helper
def _rung(oscillator: _Oscillator, error: float, largest_angle: float, level: float) -> int:
    angle, elastic_strength, hardening, highest, tuned_angle = oscillator
    largest_angle = smaller(largest_angle, tuned_angle)
    return smaller(rung_for(error, largest_angle, angle, math.exp(level), elastic_strength, hardening), highest)


@helper
def _survey(oscillator: _Oscillator, top: float, span: float, planned: Pointer) -> int:
    for trial in range(TRIALS):
        planned[trial] = top - span * (trial + 1) / TRIALS
    return _rung(oscillator, _SURVEY_ERROR, _SURVEY_ANGLE, top - 0.6 * span)


@helper
def _plan(
    oscillator: _Oscillator, curve: Curve, count: int, goal: float, tolerance: float, planned: Pointer
) -> tuple[float, float, float, int]:
    """The answer's level (NaN until it is known), a rung, the fraction of the record to run, and the count.

    With a NaN, the levels in `planned` are to be tried at that rung.
    """
    level, value, error, rungs, ends, opened = curve
    gaps = first_reaching(curve, count, goal, 1.0)
    if gaps == count:
        span = smaller(larger(goal - value[count - 1], 0.0), 3.0) + 1
        return math.nan, np.float64(_survey(oscillator, level[count - 1], span, planned)), 1.0, count

    bracket = first_reaching(curve, count, goal, 0.0) - 1
    width, rise = gap_size(curve, bracket)
    root = level[bracket] - width * (goal - value[bracket]) / rise
    allowed = STEP_SHARE * tolerance
    # A stiff oscillator's curve is steep, so that an error of ductility makes a much smaller one of strength.
    stiff = oscillator.elastic_strength < _STIFF and oscillator.hardening >= 0
    relief = smaller(larger(rise / width / _STEEP, 1.0), _MOST_RELIEF) if stiff else 1.0
    needed = _rung(oscillator, allowed * relief, LARGEST_ANGLE, root)
    hidden_slope = _HIDDEN_SLOPE if oscillator.hardening >= 0 else _HIDDEN_FALLING_SLOPE
    rung, end, elsewhere = np.float64(needed), 0.0, False
    for gap in range(gaps):
        opened[gap] = is_open(curve, count, gap, goal, allowed / 3, hidden_slope)
        if opened[gap]:
            end = larger(end, larger(ends[gap], ends[gap + 1]))
            rung = larger(rung, larger(rungs[gap], rungs[gap + 1]))
            elsewhere |= larger(level[gap] - root, root - level[gap + 1]) > tolerance
    smooth = width < allowed and (rise < allowed or is_straight(curve, count, bracket, allowed / 2))
    closed = rungs[bracket] == rungs[bracket + 1] >= needed and (smooth or width < _JUMP)
    if closed and not elsewhere:
        if smooth:
            return root, smaller(rungs[bracket], _rung(oscillator, allowed, LARGEST_ANGLE, root)), 0.0, count
        return level[bracket + 1] - _JUMP, rungs[bracket], 0.0, count

    finest = rung
    for sample in range(gaps):
        doubtful = abs(value[sample] - goal) < error[sample]
        if doubtful and rungs[sample] == finest and abs(level[sample] - root) > allowed:
            rung = smaller(finest + 1, oscillator.highest_rung)
    if rungs[gaps] < rung and gaps == bracket + 1 and width < allowed:
        # Finer samples have come close without reaching the goal, so this one's word is not enough.
        error[gaps] = value[gaps] - goal + allowed

    # Gaps with nothing more to tell would take the trials from those that have.
    opened[bracket], others = 0.0, 0.0
    for gap in range(gaps):
        opened[gap] *= level[gap] - level[gap + 1] > allowed / 3 or smaller(rungs[gap], rungs[gap + 1]) < rung
        others += opened[gap]
    opened[bracket] = not (closed and others > 0 and rungs[bracket] == rung)
    spread_trials(curve, gaps, goal, planned, np.int64(TRIALS))
    return math.nan, rung, end, drop_coarser(curve, count, gaps, rung)


@helper
def _add_samples(
    oscillator: _Oscillator, trials: np.ndarray, passed: float, rung: int, ceiling: float, curve: Curve, count: int
) -> int:
    """Put the trials that are no weaker than `passed` into the curve. Returns its new count."""
    strengths, peaks, threats = row_of(trials, STRENGTH), row_of(trials, PEAK), row_of(trials, LAST_THREAT)
    angle, hardening = math.ldexp(oscillator.angle, -rung), oscillator.hardening
    shift, unmoved, trial = angle * angle / 12, count, TRIALS
    while strengths[trial - 1] < passed:
        trial -= 1
    count += trial
    while trial > 0:
        trial -= 1
        strength = np.float64(strengths[trial])
        ratio = peaks[trial] / (strength * (1 + shift))
        ductility = ratio if ratio < 1 else 1 + (ratio - 1) * (1 + shift) / (1 + shift * hardening)
        error = step_error(angle, strength, oscillator.elastic_strength, hardening)
        level = math.log(strength)
        unmoved = make_room(curve, unmoved, level, trial + 1)
        place = unmoved + trial
        curve.level[place], curve.value[place] = level, math.log(smaller(larger(ductility, 1e-30), ceiling))
        curve.error[place] = 0.0 if error < _NEGLIGIBLE_ERROR or rung >= oscillator.highest_rung else error
        curve.rung[place], curve.end[place] = rung, threats[trial]
    return count


def new_workspace(targets: int) -> tuple[FloatArray, np.ndarray]:
    """Room for the curve with the planned levels, and for the trials."""
    capacity = TRIALS * (_MAX_PASSES * targets + 1) + 1
    return np.empty((_PLANNED + 1, capacity)), np.empty((3, TRIALS), np.float32)


@lean_kernel
def find_strengths(
    rule: Rule,
    loads: Loads,
    targets: FloatArray,
    case: tuple[float, float, float, float, float, int],
    periods: tuple[Any, ...],
    chosen: np.ndarray,
    workspace: tuple[FloatArray, np.ndarray],
    strengths: FloatArray,
    rungs: np.ndarray,
) -> None:
    """Fill the `chosen` columns of `strengths` and `rungs`, which have a row for each target.

    A strength is negative where the search ran out of passes. `periods` has a value or a row for each period.
    """
    damping, collapse_ductility, largest, room, tolerance, highest_rung = case
    angles, tuned_angles, elastic_strengths, forces, amplitudes, safe_strengths = periods
    rows, trials = workspace
    curve = Curve(row_of(rows, 0), row_of(rows, 1), row_of(rows, 2), row_of(rows, 3), row_of(rows, 4), row_of(rows, 5))
    planned, ceiling = row_of(rows, _PLANNED), smaller(10 * collapse_ductility, 1e30)
    forgets = 1.0 if damping >= _LEAST_DAMPING else 0.0
    for period in chosen:
        angle, elastic_strength = angles[period], elastic_strengths[period]
        oscillator = _Oscillator(angle, elastic_strength, rule.hardening, highest_rung, tuned_angles[period])
        watch = Watch(_NEAR * forgets, _CALM * room * forgets, row_of(safe_strengths, period), _ENOUGH * largest)
        decay = math.exp(-damping * angle * steps_at(loads, np.int64(0)).last / PARTS)
        top = math.log(elastic_strength)
        curve.level[0], curve.value[0], curve.error[0] = top + _ELASTIC_MARGIN, -_ELASTIC_MARGIN, 0.0
        curve.rung[0], curve.end[0] = LOWEST_RUNG - 1, 0.0
        # Short periods cost most, and seldom need much less strength than the elastic one over the ductility.
        span = math.log((1.3 if angle > _COSTLY_ANGLE else 2.5) * smaller(largest, 100.0))
        rung = _survey(oscillator, top + _ELASTIC_MARGIN / 2, span, planned)
        count, row, passes, end = np.int64(1), 0, 0, 1.0  # with a plain 1, numba compiles each helper twice
        while row < targets.size:
            for trial in range(TRIALS):
                row_of(trials, STRENGTH)[trial] = math.exp(planned[trial])
            weakest = math.exp(planned[TRIALS - 1])
            start = latest_start(row_of(forces, period), row_of(amplitudes, period), decay, weakest, tolerance)
            steps = steps_at(loads, rung)
            passed = run_trials(rule, steps, start, end, math.ldexp(angle, -rung), damping, watch, trials)
            count, passes = _add_samples(oscillator, trials, passed, rung, ceiling, curve, count), passes + 1
            while row < targets.size:
                goal = math.log(smaller(targets[row], collapse_ductility))
                level, next_rung, end, count = _plan(oscillator, curve, count, goal, tolerance, planned)
                rung = np.int64(next_rung)
                if math.isnan(level) and passes < _MAX_PASSES:
                    break
                found = -math.exp(planned[TRIALS // 2]) if math.isnan(level) else math.exp(level)
                row_of(strengths, row)[period], row_of(rungs, row)[period] = found, rung
                row, passes = row + 1, 0
