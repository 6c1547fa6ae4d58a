"""The laws of a beam's sections. Each defines itself in OpenSees and returns its section's tag."""

from collections.abc import Callable
from types import ModuleType
from typing import NamedTuple

NewTag = Callable[[], int]


def bending_section(ops: ModuleType, new_tag: NewTag, material: int) -> int:
    tag = new_tag()
    ops.section("Aggregator", tag, material, "Mz")
    return tag


class Elastic(NamedTuple):
    """The stiffnesses EA, EI and GAs of a Timoshenko beam."""

    axial: float
    bending: float
    shear: float

    def define(self, ops: ModuleType, new_tag: NewTag) -> int:
        tag = new_tag()
        ops.section("Elastic", tag, 1.0, self.axial, self.bending, self.shear / self.axial, 1.0)
        return tag


class ElasticBending(NamedTuple):
    stiffness: float

    def define(self, ops: ModuleType, new_tag: NewTag) -> int:
        material = new_tag()
        ops.uniaxialMaterial("Elastic", material, self.stiffness)
        return bending_section(ops, new_tag, material)


class BilinearBending(NamedTuple):
    """Kinematic hardening, between the sizes of a positive and a negative yield moment."""

    stiffness: float
    positive: float
    negative: float
    hardening: float

    def define(self, ops: ModuleType, new_tag: NewTag) -> int:
        material, stiffness = new_tag(), self.stiffness
        if self.positive == self.negative:
            ops.uniaxialMaterial("Steel01", material, self.positive, stiffness, self.hardening)
        else:
            plastic, elastic = new_tag(), new_tag()
            limits = self.positive / stiffness, -self.negative / stiffness
            ops.uniaxialMaterial("ElasticPP", plastic, (1 - self.hardening) * stiffness, *limits)
            ops.uniaxialMaterial("Elastic", elastic, self.hardening * stiffness)
            ops.uniaxialMaterial("Parallel", material, plastic, elastic)
        return bending_section(ops, new_tag, material)


class TrilinearBending(NamedTuple):
    """Crack, first yield and ultimate in each sign, as (curvature, moment). Reloading aims at the last peak.

    The unloading stiffness is the initial one times (cracking curvature / peak curvature) ** `degradation`.
    """

    positive: tuple[tuple[float, float], ...]
    negative: tuple[tuple[float, float], ...]
    degradation: float

    def define(self, ops: ModuleType, new_tag: NewTag) -> int:
        material = new_tag()
        corners = [
            sign * value
            for sign, branch in ((1, self.positive), (-1, self.negative))
            for curvature, moment in branch
            for value in (moment, curvature)
        ]
        ops.uniaxialMaterial("Hysteretic", material, *corners, 1.0, 1.0, 0.0, 0.0, self.degradation)
        return bending_section(ops, new_tag, material)


class ConcreteFibres(NamedTuple):
    """A parabola, level after its peak, with no tension. `layers` are (y, area)."""

    peak_stress: float
    peak_strain: float
    layers: tuple[tuple[float, float], ...]

    def define(self, ops: ModuleType, new_tag: NewTag) -> int:
        tag = new_tag()
        # A trace of hardening keeps a crushed section's stiffness invertible.
        ops.uniaxialMaterial("Concrete01", tag, -self.peak_stress, -self.peak_strain, -1.001 * self.peak_stress, -1.0)
        return tag


class SteelFibres(NamedTuple):
    """Bilinear, and stretched by `initial_strain` if it is a tendon. `layers` are (y, area)."""

    yield_strength: float
    modulus: float
    hardening: float
    initial_strain: float
    layers: tuple[tuple[float, float], ...]

    def define(self, ops: ModuleType, new_tag: NewTag) -> int:
        steel = new_tag()
        ops.uniaxialMaterial("Steel01", steel, self.yield_strength, self.modulus, self.hardening)
        if not self.initial_strain:
            return steel
        tendon = new_tag()
        ops.uniaxialMaterial("InitStrainMaterial", tendon, steel, self.initial_strain)
        return tendon


class Fibres(NamedTuple):
    """Axial force and bending together, about y = 0."""

    parts: tuple[ConcreteFibres | SteelFibres, ...]

    def define(self, ops: ModuleType, new_tag: NewTag) -> int:
        materials = [part.define(ops, new_tag) for part in self.parts]
        tag = new_tag()
        ops.section("Fiber", tag, "-noCentroid")
        for material, part in zip(materials, self.parts, strict=True):
            for y, area in part.layers:
                ops.fiber(y, 0.0, area, material)
        return tag


Law = Elastic | ElasticBending | BilinearBending | TrilinearBending | Fibres


def define_beam(
    ops: ModuleType,
    tag: int,
    nodes: tuple[int, int],
    transformation: int,
    points: list[tuple[int, float, float]],
    new_tag: NewTag,
    line_mass: float = 0.0,
    iterate: bool = True,
) -> None:
    """A force-based element whose flexibility is the sum over its `points`: (section, place from 0 to 1, weight).

    In a long step its own iteration can cycle, and then accept wrong forces. Unless it is to `iterate`, it hands what
    its sections leave out of balance to the iteration of the whole model, which cannot be deceived so.
    """
    rule = new_tag()
    sections, places, weights = zip(*points, strict=True)
    ops.beamIntegration("UserDefined", rule, len(points), *sections, *places, *weights)
    limits = (20, 1e-10) if iterate else (1, 1e30)
    ops.element("forceBeamColumn", tag, *nodes, transformation, rule, "-iter", *limits, "-mass", line_mass)
