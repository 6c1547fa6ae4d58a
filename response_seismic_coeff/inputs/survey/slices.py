"""The N of each slice of a stratum. A test speaks only for the soil near it."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from response_seismic_coeff.codes.rule import Rule
from response_seismic_coeff.inputs.survey.strata import Stratum, Survey
from response_seismic_coeff.inputs.survey.usual_values import NO_CODE, mean_n_value

# In m. Tests are a metre apart, so this reach bridges two that were left out for sampling.
TEST_REACH = 1.5
# The reach of a test against a lower N that is given for its layer.
_OWN_METRE = 0.5
_SLICE = 1.0
NEAR_TESTS = Rule("near-tests", "The reach of a penetration test", "|x − xN| ≤ 1.5 m", NO_CODE, "ours")


class Slice(NamedTuple):
    """It is judged at `depth`. `n_value` is None where nothing tells it."""

    depth: float
    top: float
    bottom: float
    n_value: float | None


def slices(survey: Survey, stratum: Stratum, top: float, bottom: float) -> Iterator[Slice]:
    """One for each test between the two depths, and one for each metre or less that those do not reach."""
    given = _given_n_value(stratum)
    tests = sorted(test for test in stratum.tests if top <= test[0] <= bottom)
    edges = [top, *((upper[0] + lower[0]) / 2 for upper, lower in pairwise(tests)), bottom]
    reached = top
    for (depth, n_value), (start, end) in zip(tests, pairwise(edges), strict=False):
        reach = _OWN_METRE if given is not None and given < n_value else TEST_REACH
        start, end = max(start, depth - reach), min(end, depth + reach)
        yield from _untested(survey, stratum, reached, start)
        yield Slice(depth, start, end, n_value)
        reached = end
    yield from _untested(survey, stratum, reached, bottom)


def _given_n_value(stratum: Stratum) -> float | None:
    """One that is borrowed, or is only the mean of the tests, says nothing more than the tests do."""
    if stratum.n_value is None or stratum.assumes("n_value"):
        return None
    is_mean = stratum.tests and abs(stratum.n_value - mean_n_value(n_value for _, n_value in stratum.tests)) < 0.01
    return None if is_mean else stratum.n_value


def _untested(survey: Survey, stratum: Stratum, top: float, bottom: float) -> Iterator[Slice]:
    count = math.ceil((bottom - top) / _SLICE - 1e-6)
    for index in range(count):
        start, end = (top + (bottom - top) * step / count for step in (index, index + 1))
        depth = (start + end) / 2
        yield Slice(depth, start, end, _n_value_between_tests(survey, stratum, depth))


def _n_value_between_tests(survey: Survey, stratum: Stratum, depth: float) -> float | None:
    def near(*strata: Stratum) -> list[float]:
        """The nearest first."""
        found = sorted((abs(at - depth), n_value) for one in strata for at, n_value in one.tests)
        return [n_value for distance, n_value in found if distance <= TEST_REACH]

    own = near(stratum)[:1]
    if (given := _given_n_value(stratum)) is not None:
        return min([given, *own])
    if own or stratum.n_value is None:
        return min(own, default=None)
    others = near(*(one for one in survey.strata if one.soil == stratum.soil))[:1]
    if not others and not stratum.tests and stratum.soil != "rock" and stratum.alluvial:
        # A seam between two tests in other soil has only those to go by.
        others = near(*survey.strata)
    return min(stratum.n_value, *others) if others else None
