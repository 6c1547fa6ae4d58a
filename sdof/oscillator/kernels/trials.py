"""The inner loop of the strength search: one period, many strengths, peaks only, in single precision."""

from typing import NamedTuple

import numpy as np

from sdof.compiling import helper
from sdof.oscillator.kernels.envelope import PARTS
from sdof.oscillator.kernels.loads import Steps, load_at
from sdof.oscillator.kernels.magnitudes import peak_with
from sdof.oscillator.kernels.springs import Rule, moved, new_spring, next_pace
from sdof.oscillator.kernels.stack import align_stack
from sdof.oscillator.kernels.stepping import step_factors
from sdof.simd.lanes import any_lane, filled, largest_lane, load_row, store_row, where
from sdof.simd.scalars import Pointer, larger, smaller

TRIALS = 32
STRENGTH, PEAK, LAST_THREAT = range(3)

_STRETCH = 32  # steps


class Watch(NamedTuple):
    """When trials have no more to tell.

    A peak is threatened while the position is over `near` times it, and the yielding part of the force is over
    `calm` times the strength. From each part of the record on, no strength over `safe_strengths` is threatened.
    A trial that has passed the ductility `enough` makes all weaker ones needless.
    """

    near: float
    calm: float
    safe_strengths: Pointer
    enough: float


@helper
def run_trials(
    rule: Rule, steps: Steps, start: float, end: float, angle: float, damping: float, watch: Watch, trials: np.ndarray
) -> float:
    """Run each STRENGTH in `trials` from `start` to at most `end`, and fill in its PEAK position and LAST_THREAT.

    Times are fractions of the record. Trials weaker than the strength returned were given up as needless.
    """
    align_stack()
    strength = load_row(trials, STRENGTH, TRIALS)
    kept, gain = step_factors(filled(strength, angle), damping)
    spring = new_spring(rule, strength, filled(strength, angle * angle / 12))
    peak = threat = filled(strength, 0)
    step, last = np.int64(start * steps.last), smaller(np.int64(end * steps.last) + 2, steps.last)
    time_step, passed = 1 / steps.last, 0.0
    while step < last and not passed > watch.safe_strengths[np.int64(step * time_step * PARTS)]:
        reach = force = filled(strength, 0)
        stretch_end = smaller(step + _STRETCH, last)
        while step < stretch_end:
            spring = moved(spring, next_pace(spring, load_at(steps, step), kept), gain)
            reach, force = peak_with(reach, spring.position), peak_with(force, spring.yielding_force)
            step += 1
        peak = larger(peak, reach)
        # A trial that stays elastic speaks for weaker ones that do not.
        yielding = (force > watch.calm * strength) | (peak < strength)
        threat = where(yielding & (reach > watch.near * peak), step * time_step, threat)
        enough = peak > watch.enough * strength
        # Behind a branch, this does not hold up the next stretch.
        if any_lane(enough & (strength > passed)):
            passed = largest_lane(where(enough, strength, 0))
            # Held still, they no longer send a spring down its slow branches.
            kept, gain = where(strength < passed, 0, kept), where(strength < passed, 0, gain)
    store_row(trials, PEAK, peak)
    store_row(trials, LAST_THREAT, threat)
    return passed
