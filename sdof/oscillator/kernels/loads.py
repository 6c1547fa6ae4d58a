"""The ground's load at a step of any length: the hat-weighted mean of its acceleration (see stepping.py).

A step is the record's, halved `rung` times; a negative rung doubles it. The last step is at the record's end.
"""

from typing import NamedTuple, TypeAlias

import numpy as np

from sdof.compiling import inlined
from sdof.simd.scalars import Pointer, advanced, larger, row_of
from sdof.units import FloatArray

LOWEST_RUNG = -6

_HAT = np.array([0.25, 0.5, 0.25])
_DITHER = 1e-18  # keeps a dying vibration clear of denormal numbers, which are slow


Loads: TypeAlias = FloatArray
"""Rows: the acceleration; what its change of slope adds to each load of rung 0; those loads; and the loads of
rung -1, then of -2 and so on. Shorter steps are worked out as they come."""

_GROUND, _KINKS, _HATS, _COARSE = range(4)
_SPARE_COLUMNS = 2 * -LOWEST_RUNG  # halving a rung may leave it a load over


class Steps(NamedTuple):
    """The loads of one rung. `part` is the step over the record's, where it is shorter."""

    ground: Pointer
    kinks: Pointer
    hats: Pointer
    halvings: int
    part: float
    last: int


def loads_of(acceleration: FloatArray, scale: float) -> Loads:
    loads = np.zeros((4, acceleration.size + _SPARE_COLUMNS))
    ground, kinks, hats = loads[:_COARSE, : acceleration.size]
    ground[:] = acceleration * scale
    ground[1::2] += _DITHER
    rises = (ground[1:] - ground[:-1]) * (1 / 6)
    kinks[:-1] = rises
    kinks[1:] -= rises
    hats[:] = ground + kinks
    # Half of the first hat, and of the last, lies outside the record.
    hats[0] -= ground[0] / 2
    hats[-1] -= ground[-1] / 2
    start = 0
    for _ in range(-LOWEST_RUNG):
        # A hat is the sum of three of half its width.
        fine = np.zeros(hats.size // 2 * 2 + 3)
        fine[-1 - hats.size : -1] = hats
        hats = np.correlate(fine, _HAT)[::2]
        loads[_COARSE, start : start + hats.size] = hats
        start += hats.size
    return loads


def record_steps(loads: Loads) -> int:
    return loads.shape[1] - _SPARE_COLUMNS - 1


@inlined
def steps_at(loads: Loads, rung: int) -> Steps:
    size, start, halvings = loads.shape[1] - _SPARE_COLUMNS, 0, larger(rung, 0)
    for doublings in range(-rung):
        start, size = start + (size if doublings else loads.shape[1]), size // 2 + 1
    hats = advanced(row_of(loads, _HATS), start)
    part = 1 / (1 << halvings)
    return Steps(row_of(loads, _GROUND), row_of(loads, _KINKS), hats, halvings, part, (size - 1) << halvings)


@inlined
def load_at(steps: Steps, step: int) -> float:
    ground, kinks, hats, halvings, part, _ = steps
    sample, substep = step >> halvings, step & ((1 << halvings) - 1)
    if substep:
        return ground[sample] + substep * part * (ground[sample + 1] - ground[sample])
    return hats[sample] + (part - 1) * kinks[sample]
