"""The inner loop of the strength search: one period, many strengths, peaks only, in single precision."""

import numpy as np

from sdof.compiling import helper
from sdof.oscillator.kernels.lanes import filled, larger, load_row, store_row, where
from sdof.oscillator.kernels.springs import Rule, force_parts, moved, new_spring
from sdof.oscillator.kernels.stepping import next_move, step_factors

TRIALS = 32
STRENGTH, PEAK, STEPS_TO_SPARE = range(3)

_STRETCH = 64


@helper
def run_trials(
    rule: Rule, loads: np.ndarray, steps: int, angle: float, damping: float, calm: float, trials: np.ndarray
) -> None:
    """Take `steps` steps with each STRENGTH in `trials`, and fill in the other two rows.

    PEAK is the peak position. STEPS_TO_SPARE counts the steps at the end of the record that were left out,
    or else those in which the yielding part of the force stayed below `calm` times the strength.
    """
    strength = load_row(trials, STRENGTH, TRIALS)
    kept, gain = step_factors(filled(strength, angle), damping)
    spring = new_spring(rule, strength, filled(strength, angle * angle / 12))
    position = move = peak = filled(strength, 0)
    watch = steps == loads.size and calm > 0
    spare = filled(strength, loads.size if watch else loads.size - steps)
    for first in range(0, steps, _STRETCH):
        force, end = filled(strength, 0), min(first + _STRETCH, steps)
        for step in range(np.uint64(first), np.uint64(end)):
            move = next_move(spring, position, move, loads[step], kept, gain)
            position = position + move
            spring = moved(spring, position, move)
            peak = larger(peak, abs(position))
            if watch:
                force = larger(force, abs(force_parts(spring)[1]))
        spare = where(force > calm * strength, filled(spare, loads.size - end), spare)
    store_row(trials, PEAK, peak)
    store_row(trials, STEPS_TO_SPARE, spare)
