"""Which of many ratings governs."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from fem.mesh.mesh import IndexArray
from response_seismic_coeff.codes.capacity import Rating
from sdof.units import FloatArray

# A bound may fall short of its ratio by rounding.
_SLACK = 1 + 1e-12


def rank(rating: Rating) -> tuple[bool, bool, float, float]:
    """A failure governs, then what cannot be judged, then the largest ratio."""
    demand, limit = rating.demand or 0.0, rating.limit
    ratio = 0.0 if limit is None else demand / limit if limit > 0 else math.inf
    return not ratio <= 1, limit is None, ratio, demand


def ratio_bounds(demands: FloatArray, least_limits: FloatArray) -> FloatArray:
    """The most that each ratio can be."""
    return np.divide(demands, least_limits, out=np.full(len(demands), np.inf), where=least_limits > 0)


def governing(among: IndexArray, rate: Callable[[int], Rating], bounds: FloatArray | None) -> tuple[int, Rating]:
    """The first of those that rank highest, and its rating.

    `bounds` may be given where every limit is known. No ratio may exceed its bound, so that only the few with a bound
    above the worst ratio need rating.
    """
    rated = [(at, rate(at)) for at in among.tolist()] if bounds is None else sorted(_contenders(among, rate, bounds))
    return rated[0] if len(rated) == 1 else max(rated, key=lambda pair: rank(pair[1]))


def _contenders(among: IndexArray, rate: Callable[[int], Rating], bounds: FloatArray) -> Iterable[tuple[int, Rating]]:
    worst = 0.0
    # A bound that is not a number comes first, and is never passed over.
    for at in among[bounds[among].argsort()[::-1]].tolist():
        if bounds.item(at) * _SLACK < worst:
            return
        rating = rate(at)
        worst = max(worst, rank(rating)[2])
        yield at, rating
