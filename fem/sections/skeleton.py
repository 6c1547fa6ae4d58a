"""Moment against curvature as a polygon."""

from dataclasses import dataclass
from typing import NamedTuple


class Point(NamedTuple):
    """Both are magnitudes."""

    curvature: float
    moment: float

    def scaled(self, curvature: float, moment: float) -> "Point":
        return Point(self.curvature * curvature, self.moment * moment)


@dataclass(frozen=True)
class Branch:
    """The corners in one sign of bending. Curvatures and moments rise strictly from each to the next.

    Steel has no `crack`, and a section that gives only its yield moment has no `ultimate` either. The flags say
    which corner was moved to keep that order.
    """

    crack: Point | None
    first_yield: Point
    ultimate: Point | None
    yields_on_cracking: bool = False
    cracked_by_tension: bool = False
    crushes_first: bool = False

    @property
    def points(self) -> tuple[Point, ...]:
        return tuple(point for point in (self.crack, self.first_yield, self.ultimate) if point)


@dataclass(frozen=True)
class Skeleton:
    positive: Branch
    negative: Branch


# The cracking moment is kept between these shares of the yield moment.
_CRACK_SHARES = 0.05, 0.95
# Yield is kept below these shares of the ultimate curvature and moment.
_YIELD_SHARES = Point(0.95, 0.999)


def ordered_branch(stiffness: float, cracking_moment: float | None, first_yield: Point, ultimate: Point) -> Branch:
    """A polygon from a section's own points, which may coincide or come out of order. `stiffness` is uncracked."""
    if cracking_moment is None:
        return Branch(None, first_yield, ultimate)
    crushes_first = first_yield.curvature >= ultimate.curvature * (1 - 1e-4)
    moment = min(first_yield.moment, _YIELD_SHARES.moment * ultimate.moment)
    # Nothing is stiffer than the uncracked section.
    curvature = max(min(first_yield.curvature, _YIELD_SHARES.curvature * ultimate.curvature), moment / stiffness)
    crack = min(max(cracking_moment, _CRACK_SHARES[0] * moment), _CRACK_SHARES[1] * moment)
    return Branch(
        Point(crack / stiffness, crack),
        Point(curvature, moment),
        Point(max(ultimate.curvature, curvature / _YIELD_SHARES.curvature), ultimate.moment),
        yields_on_cracking=cracking_moment >= moment and not crushes_first,
        cracked_by_tension=cracking_moment <= 0,
        crushes_first=crushes_first,
    )
