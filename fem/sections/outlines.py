"""The outlines of sections, each symmetric about mid-depth, where y is zero."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from fem.sections.kernels.strips import Moments, strip_moments


class Outline(ABC):
    depth: float

    @property
    @abstractmethod
    def sizes(self) -> tuple[float, float, float]:
        """The width of its rectangle, and the diameters of its disc and its hole; zero for a part that it lacks."""

    def moments(self, low: float, high: float) -> Moments:
        """∫ yⁿ dA for n = 0 to 3, over the strip between two levels within the depth."""
        return strip_moments(*self.sizes, float(low), float(high))


@dataclass(frozen=True)
class Rectangle(Outline):
    width: float
    depth: float

    @property
    def sizes(self) -> tuple[float, float, float]:
        return float(self.width), 0.0, 0.0


@dataclass(frozen=True)
class Ring(Outline):
    """A circle of diameter `depth`, with a hole of diameter `bore`."""

    depth: float
    bore: float = 0.0

    @property
    def sizes(self) -> tuple[float, float, float]:
        return 0.0, float(self.depth), float(self.bore)
