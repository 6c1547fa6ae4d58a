"""Cross-sections. Inputs describe one member; the properties are per metre of depth."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from fem.sections.yield_moment import concrete_yield_moment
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


@dataclass(frozen=True, kw_only=True)
class Section(ABC):
    """What all sections share. Members repeat every `spacing` metres out of plane."""

    _SHEAR_FACTOR: ClassVar[float]

    youngs_modulus: float
    poisson: float
    density: float
    name: str = ""
    spacing: float = 1.0
    damping: float = 0.02
    yield_moment: float | None = None
    hardening: float = 0.01
    hinge_length: float | None = None

    def __post_init__(self) -> None:
        require_positive(spacing=self.spacing, yield_moment=self.yield_moment, hinge_length=self.hinge_length)
        require_between(1e6, 1e9, "kPa", youngs_modulus=self.youngs_modulus)
        require_between(0, 0.499, poisson=self.poisson)
        require_between(0.01, 20, "t/m³", density=self.density)
        require_between(0, 0.5, damping=self.damping)
        require_between(0.001, 0.5, hardening=self.hardening)

    @property
    @abstractmethod
    def height(self) -> float:
        """The size in the plane of bending."""

    @property
    @abstractmethod
    def area(self) -> float: ...

    @property
    @abstractmethod
    def inertia(self) -> float: ...

    @abstractmethod
    def _computed_yield_moment(self, compression: float) -> float:
        """For one member under the compression on it."""

    @property
    def shear_area(self) -> float:
        return self._SHEAR_FACTOR * self.area

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson))

    @property
    def plastic_hinge_length(self) -> float:
        return self.hinge_length or self.height

    def yield_moment_at(self, axial: float) -> float:
        """The given yield moment, or the one computed under an axial force (tension positive)."""
        return (self.yield_moment or self._computed_yield_moment(-axial * self.spacing)) / self.spacing


@dataclass(frozen=True, kw_only=True)
class ConcreteSection(Section):
    """A reinforced rectangle. A wall or slab is a strip with `width` and `spacing` of 1 m.

    `stiffness_factor` reduces the bending stiffness for cracking. The defaults are Yuasa et al.'s Table 2.
    """

    _SHEAR_FACTOR = 5 / 6

    depth: float
    width: float = 1.0
    reinforcement: Reinforcement | None = None
    concrete_strength: float = 20.6e3
    stiffness_factor: float = 1.0
    youngs_modulus: float = 2.303e7
    poisson: float = 0.2
    density: float = 2.5

    def __post_init__(self) -> None:
        super().__post_init__()
        require_between(0.01, 20, "m", depth=self.depth, width=self.width)
        require_between(5e3, 2e5, "kPa", concrete_strength=self.concrete_strength)
        require_between(0.01, 10, stiffness_factor=self.stiffness_factor)
        if self.width > self.spacing:
            raise InputError(f"spacing: {self.spacing:g} m is less than the width of {self.width:g} m")
        bars = self.reinforcement
        if bars is None and self.yield_moment is None:
            raise InputError("needs either reinforcement or a yield_moment")
        if bars and bars.cover >= self.depth / 2:
            raise InputError(f"cover: {bars.cover:g} m is not less than half the depth")
        if bars and bars.area > 0.08 * self.depth * self.width:
            raise InputError(f"area: {bars.area:g} m² of bars on each face is over 8 % of the section")

    @property
    def height(self) -> float:
        return self.depth

    @property
    def area(self) -> float:
        return self.width * self.depth / self.spacing

    @property
    def inertia(self) -> float:
        return self.stiffness_factor * self.area * self.depth**2 / 12

    def _computed_yield_moment(self, compression: float) -> float:
        bars = self.reinforcement
        assert bars is not None
        return concrete_yield_moment(
            self.width,
            self.depth,
            self.concrete_strength,
            bars.area,
            bars.cover,
            bars.yield_strength,
            compression,
        )


@dataclass(frozen=True, kw_only=True)
class PipeSection(Section):
    """A steel pipe, which yields when its outer fibre does. The defaults are Yuasa et al.'s Table 2."""

    _SHEAR_FACTOR = 0.5

    diameter: float
    thickness: float
    yield_strength: float = 235e3
    youngs_modulus: float = 2.058e8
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

    def _computed_yield_moment(self, compression: float) -> float:
        squash_load = self.yield_strength * self.area * self.spacing
        if abs(compression) >= squash_load:
            raise InputError(f"the axial force of {abs(compression):.0f} kN alone yields the pipe")
        modulus = self.inertia * self.spacing / (self.diameter / 2)
        return self.yield_strength * modulus * (1 - abs(compression) / squash_load)
