"""The outlines of sections, each symmetric about mid-depth, where y is zero."""

import math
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


@dataclass(frozen=True)
class Ring:
    """A circle of diameter `depth`, with a hole of diameter `bore`."""

    depth: float
    bore: float = 0.0

    def moments(self, low: float, high: float) -> Moments:
        outer, inner = _disc(self.depth / 2, low, high), _disc(self.bore / 2, low, high)
        return outer[0] - inner[0], outer[1] - inner[1], outer[2] - inner[2], outer[3] - inner[3]


def _disc(radius: float, low: float, high: float) -> list[float]:
    def up_to(level: float) -> Moments:
        y = max(-radius, min(radius, level))
        half_chord = math.sqrt((radius - y) * (radius + y))
        angle = math.atan2(y, half_chord)
        return (
            y * half_chord + radius**2 * angle,
            -2 / 3 * half_chord**3,
            (y * (2 * y * y - radius**2) * half_chord + radius**4 * angle) / 4,
            2 * half_chord**3 * (half_chord**2 / 5 - radius**2 / 3),
        )

    return [upper - lower for upper, lower in zip(up_to(high), up_to(low), strict=True)]
