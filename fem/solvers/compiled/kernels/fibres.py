"""A section of concrete and steel fibres. A fibre at the height y is strained by ε − y κ."""

from typing import NamedTuple

import numpy as np

from fem.solvers.compiled.kernels.section import Section
from sdof.compiling import inlined
from sdof.simd.blocks import Block, Count, Each, Triple, block_at
from sdof.simd.lanes import Lanes, any_lane, filled, where
from sdof.simd.scalars import larger, smaller
from sdof.simd.triples import parts, triple


class ConcreteFibre(Block):
    """Shortening is counted in peak strains, and stress in peak stresses."""

    y: Each
    strength: Each  # its area times the peak stress
    per_strain: Each  # one over the peak strain
    furthest: Each  # the largest shortening so far
    residual: Each  # the shortening at which it has unloaded from there
    unloading: Each  # the slope


class SteelFibre(Block):
    y: Each
    stiffness: Each  # EA
    hardening: Each
    yield_strain: Each
    initial_strain: Each
    plastic_strain: Each


class FibreSection(Block):
    least_stiffness: Triple  # keeps the tangent invertible when all concrete has cracked
    first_concrete: Count
    end_of_concrete: Count
    first_steel: Count
    end_of_steel: Count


class FibreSections(NamedTuple):
    sections: np.ndarray
    concrete: np.ndarray
    steel: np.ndarray


@inlined
def _parabola(shortening: Lanes) -> tuple[Lanes, Lanes]:
    rising = smaller(shortening, 1)
    return rising * (2 - rising), 2 - 2 * rising


@inlined
def _concrete(fibre: ConcreteFibre, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Its force and its tangent stiffness."""
    shortening = -strain * fibre.per_strain
    stress, slope = _parabola(shortening)
    unloaded, closed = shortening < fibre.furthest, larger(shortening - fibre.residual, 0)
    stress = where(unloaded, fibre.unloading * closed, stress)
    slope = where(unloaded, where(closed > 0, fibre.unloading, 0), slope)
    return -fibre.strength * stress, fibre.strength * fibre.per_strain * slope


@inlined
def _commit_concrete(fibre: ConcreteFibre, strain: Lanes) -> None:
    """The residual shortening is Karsan and Jirsa's (1969), and unloading is no stiffer than first loading."""
    shortening = -strain * fibre.per_strain
    if any_lane(shortening > fibre.furthest):
        furthest = fibre.furthest = larger(fibre.furthest, shortening)
        stress, _ = _parabola(furthest)
        residual = where(furthest < 2, (0.145 * furthest + 0.13) * furthest, 0.707 * (furthest - 2) + 0.834)
        recovered = larger(furthest - residual, stress / 2)
        fibre.residual, fibre.unloading = furthest - recovered, where(recovered > 0, stress / recovered, 2)


@inlined
def _elastic_strain(fibre: SteelFibre, strain: Lanes) -> Lanes:
    return smaller(larger(strain - fibre.plastic_strain, -fibre.yield_strain), fibre.yield_strain)


@inlined
def _steel(fibre: SteelFibre, strain: Lanes) -> tuple[Lanes, Lanes]:
    elastic = _elastic_strain(fibre, strain)
    slope = where(abs(elastic) < fibre.yield_strain, 1, fibre.hardening)
    return fibre.stiffness * (elastic + fibre.hardening * (strain - elastic)), fibre.stiffness * slope


@inlined
def trial(fibres: FibreSections, row: int, strain: Lanes, curvature: Lanes) -> Section:
    section = block_at(fibres.sections, row)
    axial = moment = filled(strain, 0)
    tangent = section.least_stiffness
    for index in range(section.first_concrete, section.end_of_concrete):
        concrete = block_at(fibres.concrete, index)
        force, stiffness = _concrete(concrete, strain - concrete.y * curvature)
        axial, moment = axial + force, moment - force * concrete.y
        tangent += triple(stiffness, -stiffness * concrete.y, stiffness * concrete.y * concrete.y)
    for index in range(section.first_steel, section.end_of_steel):
        steel = block_at(fibres.steel, index)
        force, stiffness = _steel(steel, steel.initial_strain + strain - steel.y * curvature)
        axial, moment = axial + force, moment - force * steel.y
        tangent += triple(stiffness, -stiffness * steel.y, stiffness * steel.y * steel.y)
    in_axis, coupled, in_bending = parts(tangent)
    flexibility = triple(in_bending, -coupled, in_axis) * (1 / (in_axis * in_bending - coupled * coupled))
    return Section(strain, curvature, axial, moment, flexibility)


@inlined
def commit(fibres: FibreSections, row: int, strain: Lanes, curvature: Lanes) -> None:
    section = block_at(fibres.sections, row)
    for index in range(section.first_concrete, section.end_of_concrete):
        concrete = block_at(fibres.concrete, index)
        _commit_concrete(concrete, strain - concrete.y * curvature)
    for index in range(section.first_steel, section.end_of_steel):
        steel = block_at(fibres.steel, index)
        stretched = steel.initial_strain + strain - steel.y * curvature
        steel.plastic_strain = stretched - _elastic_strain(steel, stretched)
