"""Steel pipes."""

import math
from dataclasses import dataclass

from fem.sections.description import Construction, Description
from fem.sections.materials import STEEL_MODULUS
from fem.sections.section import Section
from fem.validation import require_between
from sdof.errors import InputError


@dataclass(frozen=True, kw_only=True)
class PipeSection(Section):
    """A steel pipe, which yields when its outer fibre does. The defaults are Yuasa et al.'s Table 2."""

    _SHEAR_FACTOR = 0.5

    diameter: float
    thickness: float
    yield_strength: float = 235e3
    youngs_modulus: float = STEEL_MODULUS
    poisson: float = 0.3
    density: float = 7.8

    def __post_init__(self) -> None:
        super().__post_init__()
        require_between(0.01, 10, "m", diameter=self.diameter)
        require_between(1e-4, self.diameter / 2, "m", thickness=self.thickness)
        require_between(1e5, 2e6, "kPa", yield_strength=self.yield_strength)
        if self.diameter > self.spacing:
            raise InputError(f"spacing: {self.spacing:g} m is less than the diameter of {self.diameter:g} m")

    @property
    def height(self) -> float:
        return self.diameter

    @property
    def area(self) -> float:
        return math.pi * (self.diameter - self.thickness) * self.thickness / self.spacing

    @property
    def inertia(self) -> float:
        return math.pi / 64 * (self.diameter**4 - (self.diameter - 2 * self.thickness) ** 4) / self.spacing

    @property
    def construction(self) -> Construction:
        return "steel"

    @property
    def description(self) -> Description:
        return Description(
            shape="pipe",
            size=f"φ{self.diameter:g} × {self.thickness:g}",
            width=self.diameter,
            depth=self.diameter,
            wall=self.thickness,
            steel_strength=self.yield_strength,
        )

    @property
    def steel_area(self) -> float:
        return self.area

    def ultimate_moment_at(self, axial: float) -> float:
        share = abs(axial) / (self.yield_strength * self.area)
        plastic = self.yield_strength * (self.diameter**3 - (self.diameter - 2 * self.thickness) ** 3) / 6
        return plastic / self.spacing * math.cos(math.pi / 2 * share) if share < 1 else 0.0

    def _computed_yield_moment(self, compression: float) -> float:
        squash_load = self.yield_strength * self.area * self.spacing
        if abs(compression) >= squash_load:
            raise InputError(f"the axial force of {abs(compression):.0f} kN alone yields the pipe")
        modulus = self.inertia * self.spacing / (self.diameter / 2)
        return self.yield_strength * modulus * (1 - abs(compression) / squash_load)
