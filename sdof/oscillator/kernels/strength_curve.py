"""What is known of one oscillator's ductility as its strength falls, and where to look next.

The curve is a table of samples, strongest first. LEVEL is the log of the strength and VALUE the log of the
ductility, which is known to within ERROR at the sample's RUNG. SPARE is the calm part of the record's end.
A gap between two samples is open while the curve may reach the goal in it.
"""

import numpy as np

from sdof.compiling import helper
from sdof.units import FloatArray

LEVEL, VALUE, ERROR, RUNG, SPARE, COLUMNS = range(6)

_LEAST_SLOPE = 3.0  # inside a gap, the curve may be this steep however flat its samples are
_CELLS = 8  # parts of a gap, each with its own density of trials


@helper
def first_reaching(curve: FloatArray, count: int, goal: float, errors: float) -> int:
    """The first sample that reaches `goal` with `errors` times its error to spare; else `count`."""
    sample = 0
    while sample < count and curve[sample, VALUE] - errors * curve[sample, ERROR] < goal:
        sample += 1
    return sample


@helper
def gap_width(curve: FloatArray, gap: int) -> float:
    return curve[gap, LEVEL] - curve[gap + 1, LEVEL]


@helper
def is_open(curve: FloatArray, count: int, gap: int, goal: float, narrowest: float) -> bool:
    """A gap below `narrowest` is open only if one of its ends may reach the goal."""
    left = curve[gap, VALUE] + curve[gap, ERROR] - goal
    right = curve[gap + 1, VALUE] + curve[gap + 1, ERROR] - goal
    if max(left, right) >= 0:
        return True
    slope = _LEAST_SLOPE
    for near in range(max(gap - 1, 0), min(gap + 2, count - 1)):
        if curve[near + 1, VALUE] < goal and curve[near, RUNG] == curve[near + 1, RUNG]:
            rise = abs(curve[near + 1, VALUE] - curve[near, VALUE])
            slope = max(slope, 2 * rise / max(gap_width(curve, near), narrowest))
    return gap_width(curve, gap) > narrowest and left + right + slope * gap_width(curve, gap) > 0


@helper
def _density(curve: FloatArray, gap: int, cell: int, goal: float) -> float:
    """A cell's claim on trials, which is greater the nearer the curve is to the goal."""
    width, rise = gap_width(curve, gap), curve[gap + 1, VALUE] - curve[gap, VALUE]
    distance = abs(curve[gap, VALUE] + rise * (cell + 0.5) / _CELLS - goal)
    return width / (distance + 0.1 * (max(width, abs(rise)) + curve[gap, ERROR]) + 1e-9)


@helper
def spread_trials(curve: FloatArray, opened: np.ndarray, gaps: int, goal: float, planned: FloatArray) -> None:
    """Fill `planned` with falling levels inside those of the first `gaps` gaps that are `opened`."""
    total = 0.0
    for gap in range(gaps):
        for cell in range(_CELLS * opened[gap]):
            total += _density(curve, gap, cell, goal)
    trial, passed = 0, 0.0
    for gap in range(gaps):
        for cell in range(_CELLS * opened[gap]):
            claim = _density(curve, gap, cell, goal) * planned.size / total
            while trial < planned.size and trial + 0.5 < passed + claim:
                inside = (cell + (trial + 0.5 - passed) / claim) / _CELLS
                planned[trial] = curve[gap, LEVEL] - inside * gap_width(curve, gap)
                trial += 1
            passed += claim


@helper
def _copy(source: FloatArray, row: int, curve: FloatArray, to: int) -> None:
    for column in range(COLUMNS):
        curve[to, column] = source[row, column]


@helper
def drop_coarser(curve: FloatArray, count: int, opened: np.ndarray, gaps: int, rung: int) -> int:
    """Forget samples below `rung` that lie between two open gaps. Returns the new count."""
    kept = 1
    for sample in range(1, count):
        if not (sample < gaps and opened[sample - 1] and opened[sample] and curve[sample, RUNG] < rung):
            _copy(curve, sample, curve, kept)
            kept += 1
    return kept


@helper
def merge(curve: FloatArray, count: int, fresh: FloatArray) -> int:
    """Add samples that are in order themselves. Returns the new count."""
    old = count - 1
    for new in range(len(fresh) - 1, -1, -1):
        while old >= 0 and curve[old, LEVEL] < fresh[new, LEVEL]:
            _copy(curve, old, curve, old + new + 1)
            old -= 1
        _copy(fresh, new, curve, old + new + 1)
    return count + len(fresh)
