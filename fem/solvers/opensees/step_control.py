"""The tuned run's choice of time step."""

import math

import numpy as np

from fem.solvers.options import DynamicOptions
from sdof.motion.motion import Motion
from sdof.units import FloatArray

# The longest step, in multiples of dt. Within these limits it is a share of the site's period, since Newmark's method
# lengthens a period by the square of that share, and a stiff site's response shows it.
_SHORTEST_LIMIT, _LONGEST_MULTIPLE = 2, 3
_STEPS_PER_PERIOD = 40
# Shares of the peak acceleration: the most that the response may change in a step, and the most that the
# input may stray from a straight line within one.
_RESPONSE_CHANGE = 0.2
_INPUT_SKIPPED = 0.15
# Seconds over which a fast change keeps the steps short.
_MEMORY = 0.3


class StepControl:
    """Newmark's local error grows with the change of acceleration in a step, so that change sets the next one."""

    def __init__(self, motion: Motion, options: DynamicOptions, site_period: float) -> None:
        self._dt, self._duration = options.dt, motion.duration
        multiple = min(max(int(site_period / _STEPS_PER_PERIOD / options.dt), _SHORTEST_LIMIT), _LONGEST_MULTIPLE)
        self._longest = multiple if options.solver == "tuned" else 1
        grid = np.arange(math.ceil(motion.duration / options.dt) + _LONGEST_MULTIPLE + 1) * options.dt
        self._input = np.interp(grid, motion.times, motion.acceleration)
        self._input_peak = self._peak = max(motion.peak_acceleration, 1e-12)
        self._previous: FloatArray | float = 0.0
        self._rate = 0.0

    def observe(self, accelerations: FloatArray, step: float) -> None:
        """Take note of the absolute accelerations that the last step ended on."""
        rate = float(np.abs(accelerations - self._previous).max()) / step
        self._rate = max(rate, self._rate * math.exp(-step / _MEMORY))
        self._peak = max(self._peak, float(np.abs(accelerations).max()))
        self._previous = accelerations

    def next_step(self, time: float) -> float:
        start, multiple = round(time / self._dt), 1
        while multiple < self._longest and self._allows(start, multiple + 1):
            multiple += 1
        return multiple * self._dt

    def _allows(self, start: int, multiple: int) -> bool:
        if (start + multiple) * self._dt > self._duration:
            return False
        passed = self._input[start : start + multiple + 1]
        skipped = np.abs(passed - np.linspace(passed[0], passed[-1], multiple + 1)).max()
        gentle = self._rate * multiple * self._dt <= _RESPONSE_CHANGE * self._peak
        return bool(gentle and skipped <= _INPUT_SKIPPED * self._input_peak)
