"""The structure as straight members between joints. x is to the right; y is up from the ground surface."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import TypeAlias

from fem.sections import Section
from fem.validation import require_between, require_positive
from sdof.errors import InputError

Point: TypeAlias = tuple[float, float]

# Coordinates closer than this, in m, are the same.
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Member:
    """A member's centre line. `load` is a dead load in kPa on top of its weight, and counts as mass too."""

    name: str
    start: Point
    end: Point
    section: Section
    load: float = 0.0
    pile: bool = False

    def __post_init__(self) -> None:
        require_positive(**{f"length of {self.name}": self.length})
        require_between(0, 1e4, "kPa", **{f"load on {self.name}": self.load})

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def rise(self) -> float:
        return self.end[1] - self.start[1]

    @property
    def upright(self) -> bool:
        return abs(self.rise) > abs(self.end[0] - self.start[0])

    @property
    def end_names(self) -> tuple[str, str]:
        sides = ("bottom", "top") if self.upright else ("left", "right")
        forward = self.rise > 0 if self.upright else self.end[0] > self.start[0]
        first, second = sides if forward else sides[::-1]
        return f"{self.name} {first}", f"{self.name} {second}"


@dataclass(frozen=True)
class Tank:
    """Water between walls at x = `left` and `right`, on a floor at elevation `floor`."""

    left: float
    right: float
    floor: float
    water_depth: float

    def __post_init__(self) -> None:
        require_positive(water_depth=self.water_depth, **{"right - left": self.right - self.left})


@dataclass(frozen=True)
class Frame:
    """Members that meet only at their ends, rigidly. With none, the ground is alone."""

    members: tuple[Member, ...] = ()
    tanks: tuple[Tank, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "members", tuple(self.members))
        object.__setattr__(self, "tanks", tuple(self.tanks))
        for name, count in Counter(member.name for member in self.members).items():
            if count > 1:
                raise InputError(f"members: {count} are named {name!r}")
        if self.members and all(member.pile for member in self.members):
            raise InputError("members: piles need a structure to carry")
        if self.members and self.roof_level - self.base_level < TOLERANCE:
            raise InputError("members: the structure needs at least one wall or column")
        for index, tank in enumerate(self.tanks):
            for other in self.tanks[:index]:
                across = min(tank.right, other.right) - max(tank.left, other.left)
                top = min(tank.floor + tank.water_depth, other.floor + other.water_depth)
                if min(across, top - max(tank.floor, other.floor)) > TOLERANCE:
                    raise InputError(f"tanks: number {index + 1} overlaps an earlier one")

    @property
    def _elevations(self) -> list[float]:
        return [y for member in self.members if not member.pile for _, y in (member.start, member.end)]

    @property
    def base_level(self) -> float:
        """Elevation of the base slab: the lowest point but for the piles."""
        return min(self._elevations)

    @property
    def roof_level(self) -> float:
        return max(self._elevations)
