"""The bars of a rectangle."""

from dataclasses import dataclass

from fem.validation import require_between, require_positive
from sdof.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Reinforcement:
    """Equal bars on both faces: `area` in m² on each, `cover` from the face to their centre.

    `stirrup_area` is all the legs of one set, and `stirrup_spacing` the distance between sets.
    """

    area: float
    cover: float
    yield_strength: float = 345e3
    stirrup_area: float = 0.0
    stirrup_spacing: float | None = None

    def __post_init__(self) -> None:
        require_positive(area=self.area, cover=self.cover, stirrup_spacing=self.stirrup_spacing)
        require_between(1e5, 2e6, "kPa", yield_strength=self.yield_strength)
        require_between(0, 0.1, "m²", stirrup_area=self.stirrup_area)
        if (self.stirrup_area > 0) != (self.stirrup_spacing is not None):
            raise InputError("stirrup_area and stirrup_spacing: give both or neither")
