"""A value against the most generous one that a design may use."""

import math
from collections.abc import Iterator

from fem.notices import Notice

# A typed value may be a rounded fraction, such as 0.67 for 2/3.
_ROUNDING = 1.01


def outside(key: str, value: float | None, *, least: float = 0.0, most: float = math.inf) -> Iterator[Notice]:
    """A notice that bars a pass, unless the value is within its bounds or is not given."""
    if value is not None and not least / _ROUNDING <= value <= most * _ROUNDING:
        side, bound = ("below", least) if value < least else ("above", most)
        yield Notice("too-generous", key=key, value=value, side=side, bound=bound)
