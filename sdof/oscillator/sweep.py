"""One record and model over all periods: the kernels' calls, cut into jobs for threads."""

from functools import partial

import numpy as np

from sdof.errors import InputError
from sdof.motion.motion import Motion
from sdof.oscillator.elastic import elastic_spectrum
from sdof.oscillator.hysteresis import Hysteresis, rule_of
from sdof.oscillator.kernels.response import LANES, OUTPUTS, respond
from sdof.oscillator.kernels.step_size import STEP_SHARE, rungs_for, step_loads
from sdof.oscillator.kernels.strength_search import highest_strengths
from sdof.oscillator.threads import run_all
from sdof.units import FloatArray

MAX_STEPS = 2**25
_NO_HISTORY = np.empty((0, 3))
_PERIODS_PER_SEARCH = 50
_OSCILLATORS_PER_RESPONSE = 8 * LANES


def highest_rung(motion: Motion) -> int:
    return (MAX_STEPS // (motion.acceleration.size - 1)).bit_length() - 1


def check_rungs(motion: Motion, periods: FloatArray, rungs: np.ndarray) -> None:
    if rungs.max() > highest_rung(motion):
        raise InputError(
            f"periods: {periods[rungs.argmax()]:g} s on a record of {motion.duration:g} s needs more than the "
            f"limit of {MAX_STEPS:,} steps; use a longer period, a shorter record or a wider tolerance"
        )


class Sweep:
    """Strengths and rungs have a row for each spectrum and a column for each period. Units of stepping.py."""

    def __init__(self, motion: Motion, periods: FloatArray, damping: float, tolerance: float, threads: int) -> None:
        self.motion, self.periods, self.damping = motion, periods, damping
        self.tolerance, self.threads = tolerance, threads
        self.scale = 1 / motion.peak_acceleration
        self.angles = 2 * np.pi * motion.dt / periods
        elastic = elastic_spectrum(motion, periods, damping, threads=threads)
        self.elastic_strengths = elastic.pseudo_acceleration * self.scale

    def rungs(self, model: Hysteresis, strengths: FloatArray) -> np.ndarray:
        """The step for one strength at each period. Too short a step is refused."""
        error = STEP_SHARE * self.tolerance
        rungs = rungs_for(error, self.angles, strengths, self.elastic_strengths, model.hardening)
        check_rungs(self.motion, self.periods, rungs)
        return rungs

    def search(self, model: Hysteresis, targets: FloatArray) -> tuple[FloatArray, np.ndarray]:
        self.rungs(model, self.elastic_strengths / targets.max())
        shape = targets.size, self.periods.size
        strengths, rungs = np.empty(shape), np.empty(shape, np.int64)

        def job(columns: np.ndarray) -> None:
            strengths[:, columns], rungs[:, columns] = highest_strengths(
                rule_of(model),
                self.motion.acceleration,
                self.scale,
                self.angles[columns],
                self.elastic_strengths[columns],
                self.damping,
                targets,
                model.collapse_ductility,
                self.tolerance,
                highest_rung(self.motion),
            )

        # Short periods cost most, so they are dealt out like cards.
        order, rounds = self.periods.argsort(), -(-shape[1] // (_PERIODS_PER_SEARCH * self.threads))
        count = min(rounds * self.threads, shape[1])
        run_all([partial(job, order[first::count]) for first in range(count)], self.threads)
        return strengths, rungs

    def respond(self, model: Hysteresis, strengths: FloatArray, rungs: np.ndarray) -> FloatArray:
        """The response kernel's outputs, each in the shape of `strengths`."""
        outputs = np.empty((OUTPUTS, strengths.size))
        angles, flat = (self.angles * 0.5**rungs).ravel(), np.abs(strengths).ravel()
        rule, collapse = rule_of(model), model.collapse_ductility

        def job(rung: int, chosen: np.ndarray) -> None:
            loads = step_loads(self.motion.acceleration, self.scale, rung)
            outputs[:, chosen] = respond(rule, loads, angles[chosen], flat[chosen], self.damping, collapse, _NO_HISTORY)

        jobs, size = [], _OSCILLATORS_PER_RESPONSE
        for rung in sorted(set(rungs.ravel().tolist()), reverse=True):
            group = np.flatnonzero(rungs == rung)
            jobs += [partial(job, rung, group[first : first + size]) for first in range(0, group.size, size)]
        run_all(jobs, self.threads)
        return outputs.reshape(OUTPUTS, *strengths.shape)
