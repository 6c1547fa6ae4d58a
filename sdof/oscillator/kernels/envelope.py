"""When in the record a linear oscillator vibrates, and how much. It tells the search which part it needs."""

import numpy as np

from sdof.compiling import inlined, lean_kernel
from sdof.oscillator.kernels.loads import Loads, load_at, steps_at
from sdof.oscillator.kernels.stepping import step_factors
from sdof.simd.lanes import filled, load_row, square_root, store_row
from sdof.simd.scalars import Pointer, larger, smaller
from sdof.units import FloatArray

LANES = 32
PARTS = 128  # of the record, equally long

_FAR_FROM_YIELD = 0.6  # of the strength
_FORGOTTEN = 0.01  # of the tolerance


@lean_kernel
def fill_envelopes(
    loads: Loads, rungs: np.ndarray, angles: FloatArray, damping: float, forces: FloatArray, amplitudes: FloatArray
) -> None:
    """For each row of `angles`, a row for each part: the peak force, or √(u² + v²) at its start."""
    for block in range(rungs.size):
        steps, angle = steps_at(loads, rungs[block]), load_row(angles, block, LANES)
        kept, gain = step_factors(angle, damping)
        stiffness = 1 / (1 + angle * angle / 12)
        position = move = filled(angle, 0)
        for part in range(PARTS):
            store_row(
                amplitudes, block * PARTS + part, square_root(position * position + move * move / (angle * angle))
            )
            peak = abs(position)
            for step in range(part * steps.last // PARTS, (part + 1) * steps.last // PARTS):
                move = kept * move - gain * load_at(steps, step) - gain * stiffness * position
                position = position + move
                peak = larger(peak, abs(position))
            store_row(forces, block * PARTS + part, peak * stiffness)


@inlined
def latest_start(forces: Pointer, amplitudes: Pointer, decay: float, strength: float, tolerance: float) -> float:
    """How far into the record an oscillator may start from rest, and have forgotten that by the time it yields.

    Starting from rest adds a free vibration of the amplitude left out, which each part multiplies by `decay`.
    """
    part = 0
    while part < PARTS - 1 and forces[part] < _FAR_FROM_YIELD * strength:
        part += 1
    left = 1.0
    while part > 0 and amplitudes[part] > strength * smaller(_FORGOTTEN * tolerance / left, (1 - _FAR_FROM_YIELD) / 2):
        part, left = part - 1, left * decay
    return part / PARTS
