"""The choice of time step, as a rung of loads.py. Units are those of stepping.py."""

import math
from itertools import groupby

import numpy as np

from sdof.compiling import helper, lean_kernel
from sdof.oscillator.kernels.loads import LOWEST_RUNG
from sdof.simd.scalars import larger, smaller
from sdof.units import FloatArray

STEP_SHARE = 0.7
"""The part of the caller's tolerance that the time step may use."""
LARGEST_ANGLE = 0.5

_DETUNING = 0.01


@helper
def step_error(angle: float, strength: float, elastic_strength: float, hardening: float) -> float:
    """A bound on the relative error of the ductility; the usual error is a tenth of it.

    A turn between two steps is missed by up to a·h²/8, where the acceleration a is at most the yield force
    plus the ground's peak. This is that length over the yield displacement, which stops mattering once it is
    small beside the peak. A falling skeleton lets errors grow.
    """
    growth = 1 + smaller(larger(-40 * hardening, 0.0), 3.0)
    return growth * angle * angle * (1 + 1 / larger(larger(strength, elastic_strength / 16), 1e-30)) / 8


@helper
def rung_for(
    error: float, largest_angle: float, angle: float, strength: float, elastic_strength: float, hardening: float
) -> int:
    """The longest step within `error`, where `angle` is that of the record's step."""
    ratio = larger(step_error(angle, strength, elastic_strength, hardening) / error, (angle / largest_angle) ** 2)
    return larger(math.ceil(0.5 * math.log2(ratio)), LOWEST_RUNG)


def tuned_angles(angles: FloatArray, record_steps: int, damping: float) -> FloatArray:
    """The longest steps that keep oscillators in tune, where `angles` are those of the record's step.

    A step θ raises the frequency by θ⁴/480. That must be small beside the width of the resonance, which is the
    damping ratio or, with little damping, one over the record's length in radians.
    """
    return (480 * _DETUNING * np.maximum(damping, 1 / (angles * record_steps))) ** 0.25


def blocks_by_rung(rungs: np.ndarray, width: int) -> np.ndarray:
    """Rows of `width` flat indices whose oscillators share a rung, the slowest first. Spare lanes repeat one."""
    rung_of, lanes = rungs.ravel().tolist().__getitem__, list[int]()
    for _, group in groupby(sorted(range(rungs.size), key=rung_of, reverse=True), rung_of):
        lanes += group
        lanes += lanes[-1:] * (-len(lanes) % width)
    return np.array(lanes).reshape(-1, width)


def rungs_for(
    error: float, angles: FloatArray, strengths: FloatArray, elastic: FloatArray, hardening: float
) -> np.ndarray:
    rungs = np.empty(angles.size, np.int64)
    _fill_rungs(error, angles, strengths, elastic, hardening, rungs)
    return rungs


@lean_kernel
def _fill_rungs(
    error: float, angles: FloatArray, strengths: FloatArray, elastic: FloatArray, hardening: float, rungs: np.ndarray
) -> None:
    for index in range(angles.size):
        rungs[index] = rung_for(error, LARGEST_ANGLE, angles[index], strengths[index], elastic[index], hardening)
