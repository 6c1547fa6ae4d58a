"""The choice of time step, and the ground's load at that step.

A step is the record's, halved `rung` times; a negative rung doubles it. Units are those of stepping.py.
"""

import math

import numpy as np

from sdof.compiling import helper, kernel
from sdof.units import FloatArray

LOWEST_RUNG = -6
STEP_SHARE = 0.7
"""The part of the caller's tolerance that the time step may use."""

_LARGEST_ANGLE = 0.5
_DITHER = 1e-18  # keeps a dying vibration clear of denormal numbers, which are slow


@helper
def step_error(angle: float, strength: float, elastic_strength: float, hardening: float) -> float:
    """A bound on the relative error of the ductility; the usual error is a tenth of it.

    A turn between two steps is missed by up to a·h²/8, where the acceleration a is at most the yield force
    plus the ground's peak. This is that length over the yield displacement, which stops mattering once it is
    small beside the peak. A falling skeleton lets errors grow.
    """
    growth = 1 + min(max(-40 * hardening, 0.0), 3.0)
    return growth * angle * angle * (1 + 1 / max(strength, elastic_strength / 16, 1e-30)) / 8


@helper
def rung_for(error: float, angle: float, strength: float, elastic_strength: float, hardening: float) -> int:
    """The longest step within `error`, where `angle` is that of the record's step."""
    ratio = max(step_error(angle, strength, elastic_strength, hardening) / error, (angle / _LARGEST_ANGLE) ** 2)
    return max(math.ceil(0.5 * math.log2(ratio)), LOWEST_RUNG)


@kernel
def rungs_for(
    error: float, angles: FloatArray, strengths: FloatArray, elastic_strengths: FloatArray, hardening: float
) -> np.ndarray:
    rungs = np.empty(angles.size, np.int64)
    for index in range(angles.size):
        rungs[index] = rung_for(error, angles[index], strengths[index], elastic_strengths[index], hardening)
    return rungs


@kernel
def step_loads(ground: FloatArray, scale: float, rung: int) -> FloatArray:
    """The hat-weighted ground acceleration at each step. The last step is at the record's end."""
    substeps, last = 1 << max(rung, 0), ground.size - 1
    loads = np.empty(last * substeps + 1)
    earlier_rise, part = 0.0, scale / substeps
    for sample in range(last):
        start = scale * ground[sample] + _DITHER * (sample & 1)
        rise = part * (ground[sample + 1] - ground[sample])
        loads[sample * substeps] = start + (rise - earlier_rise) * (1 / 6)
        for substep in range(1, substeps):
            loads[sample * substeps + substep] = start + substep * rise
        earlier_rise = rise
    # Half of the first hat, and of the last, lies outside the record.
    loads[0] -= scale * ground[0] / 2
    loads[-1] = scale * ground[last] / 2 - earlier_rise / 6
    for _ in range(-rung):
        # A hat is the sum of three of half its width.
        fine, loads = loads, np.empty(loads.size // 2 + 1)
        for node in range(loads.size):
            centre = 2 * node - 1 + (fine.size & 1)
            before = fine[centre - 1] if centre >= 1 else 0.0
            after = fine[centre + 1] if centre + 1 < fine.size else 0.0
            loads[node] = (before + after) / 4 + (fine[centre] / 2 if centre >= 0 else 0.0)
    return loads
