"""The outlines of sections, each symmetric about mid-depth, where y is zero."""

from dataclasses import dataclass
from typing import Protocol, TypeAlias

Moments: TypeAlias = tuple[float, float, float, float]


class Outline(Protocol):
    @property
    def depth(self) -> float: ...

    def moments(self, low: float, high: float) -> Moments:
        """∫ yⁿ dA for n = 0 to 3, over the strip between two levels within the depth."""


@dataclass(frozen=True)
class Rectangle:
    width: float
    depth: float

    def moments(self, low: float, high: float) -> Moments:
        area, total, squares = self.width * (high - low), high + low, high * high + low * low
        return area, area * total / 2, area * (squares + high * low) / 3, area * total * squares / 4
