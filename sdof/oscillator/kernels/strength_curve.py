"""What is known of one oscillator's ductility as its strength falls, and where to look next.

A gap between two samples is open while the curve may reach the goal in it.
"""

from typing import NamedTuple

from sdof.compiling import helper
from sdof.simd.scalars import Pointer, larger, smaller

_CELLS = 8  # parts of a gap, each with its own density of trials


class Curve(NamedTuple):
    """Samples, strongest first. `level` is the log of the strength, and `value` that of the ductility.

    The value is known to within `error` at the sample's `rung`. After the fraction `end` of the record, the
    sample's peak is not threatened. `opened` is 1 where the gap below the sample is to get trials.
    """

    level: Pointer
    value: Pointer
    error: Pointer
    rung: Pointer
    end: Pointer
    opened: Pointer


@helper
def first_reaching(curve: Curve, count: int, goal: float, errors: float) -> int:
    """The first sample that reaches `goal` with `errors` times its error to spare; else `count`."""
    sample = 0
    while sample < count and curve.value[sample] - errors * curve.error[sample] < goal:
        sample += 1
    return sample


@helper
def gap_size(curve: Curve, gap: int) -> tuple[float, float]:
    """Its width and its rise."""
    return curve.level[gap] - curve.level[gap + 1], curve.value[gap + 1] - curve.value[gap]


@helper
def is_open(curve: Curve, count: int, gap: int, goal: float, narrowest: float, slope: float) -> bool:
    """Inside a gap, the curve may have `slope` however flat its samples are.

    A gap below `narrowest` is open only if one of its ends may reach the goal.
    """
    left = curve.value[gap] + curve.error[gap] - goal
    right = curve.value[gap + 1] + curve.error[gap + 1] - goal
    for near in range(larger(gap - 1, 0), smaller(gap + 2, count - 1)):
        if curve.value[near + 1] < goal and curve.rung[near] == curve.rung[near + 1]:
            width, rise = gap_size(curve, near)
            slope = larger(slope, 2 * abs(rise) / larger(width, narrowest))
    width, _ = gap_size(curve, gap)
    return larger(left, right) >= 0 or (width > narrowest and left + right + slope * width > 0)


@helper
def is_straight(curve: Curve, count: int, gap: int, slack: float) -> bool:
    """Whether both neighbours foretell the gap's rise, so that it holds no jump."""
    if gap < 1 or gap + 2 >= count:
        return False
    width, rise = gap_size(curve, gap)
    for near in range(gap - 1, gap + 2):
        near_width, near_rise = gap_size(curve, near)
        if not abs(near_rise * width / near_width - rise) < slack or curve.rung[near] != curve.rung[near + 1]:
            return False
    return True


@helper
def _density(curve: Curve, cell: int, goal: float) -> float:
    """A cell's claim on trials, which is greater the nearer the curve is to the goal."""
    gap, inside = cell // _CELLS, (cell % _CELLS + 0.5) / _CELLS
    if not curve.opened[gap]:
        return 0.0
    width, rise = gap_size(curve, gap)
    distance = abs(curve.value[gap] + rise * inside - goal)
    return width / (distance + 0.1 * (larger(width, abs(rise)) + curve.error[gap]) + 1e-9)


@helper
def spread_trials(curve: Curve, gaps: int, goal: float, planned: Pointer, trials: int) -> None:
    """Fill `planned` with falling levels inside those of the first `gaps` gaps that are opened."""
    total = 0.0
    for cell in range(gaps * _CELLS):
        total += _density(curve, cell, goal)
    trial, passed = 0, 0.0
    for cell in range(gaps * _CELLS):
        gap, claim = cell // _CELLS, _density(curve, cell, goal) * (trials / total)
        while trial < trials and trial + 0.5 < passed + claim:
            inside = (cell % _CELLS + (trial + 0.5 - passed) / claim) / _CELLS
            planned[trial] = curve.level[gap] - inside * gap_size(curve, gap)[0]
            trial += 1
        passed += claim


@helper
def _move(curve: Curve, sample: int, to: int) -> None:
    level, value, error, rung, end, _ = curve
    level[to], value[to], error[to] = level[sample], value[sample], error[sample]
    rung[to], end[to] = rung[sample], end[sample]


@helper
def drop_coarser(curve: Curve, count: int, gaps: int, rung: float) -> int:
    """Forget samples below `rung` that lie between two opened gaps. Returns the new count."""
    kept = 1
    for sample in range(1, count):
        if not (sample < gaps and curve.opened[sample - 1] and curve.opened[sample] and curve.rung[sample] < rung):
            _move(curve, sample, kept)
            kept += 1
    return kept


@helper
def make_room(curve: Curve, unmoved: int, level: float, places: int) -> int:
    """Move those of the first `unmoved` samples that are below `level` on by `places`. Returns how many stay."""
    while unmoved > 0 and curve.level[unmoved - 1] < level:
        unmoved -= 1
        _move(curve, unmoved, unmoved + places)
    return unmoved
