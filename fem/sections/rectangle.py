"""Walls, slabs, beams and columns."""

from dataclasses import dataclass
from functools import cached_property

from fem.sections.description import Construction, Description, MainBars, Stirrups, Web
from fem.sections.materials import Concrete, Steel
from fem.sections.outlines import Rectangle
from fem.sections.plane_sections import BarLayer, Layout, solve
from fem.sections.reinforcement import Reinforcement
from fem.sections.section import Section
from fem.validation import require_between
from sdof.errors import InputError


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

    @property
    def construction(self) -> Construction | None:
        return "reinforced" if self.reinforcement else None

    @property
    def description(self) -> Description:
        bars = self.reinforcement
        stirrups = self.web().stirrups if bars else None
        return Description(
            shape="rectangle",
            size=f"{self.width:g} × {self.depth:g}",
            width=self.width,
            depth=self.depth,
            concrete_strength=self.concrete_strength,
            steel_strength=bars.yield_strength if bars else None,
            bars=(MainBars(f"{bars.area * 1e6:.0f}", bars.area, bars.cover),) if bars else (),
            stirrups=(stirrups,) if stirrups else (),
            stiffness_factor=self.stiffness_factor,
        )

    @property
    def steel_area(self) -> float:
        return self._layout.steel_area / self.spacing

    def web(self) -> Web:
        bars, stirrups = self.reinforcement, None
        assert bars is not None
        if bars.stirrup_spacing:
            text = f"{bars.stirrup_area * 1e6:.0f} @ {bars.stirrup_spacing * 1e3:.0f}"
            stirrups = Stirrups(text, bars.stirrup_area, bars.stirrup_spacing, bars.yield_strength)
        return Web(self.width, self.depth - bars.cover, bars.area, stirrups)

    def ultimate_moment_at(self, axial: float) -> float:
        state = solve(self._layout.crushing, -axial * self.spacing)
        return max(state.moment, 0.0) / self.spacing if state else 0.0

    @cached_property
    def _layout(self) -> Layout:
        bars = self.reinforcement
        assert bars is not None
        lever = self.depth / 2 - bars.cover
        return Layout(
            Rectangle(self.width, self.depth),
            Concrete.of_strength(self.concrete_strength),
            Steel(bars.yield_strength),
            (BarLayer(-lever, bars.area), BarLayer(lever, bars.area)),
        )

    def _computed_yield_moment(self, compression: float) -> float:
        if state := solve(self._layout.yielding, compression):
            return state.moment
        kind = "compression" if compression > 0 else "tension"
        raise InputError(f"the axial {kind} of {abs(compression):.0f} kN alone is more than the section carries")
