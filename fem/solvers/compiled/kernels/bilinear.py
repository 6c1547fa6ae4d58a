"""Bilinear bending with kinematic hardening: an elastic spring beside one that is perfectly plastic."""

from fem.solvers.compiled.kernels.section import Section, in_bending
from sdof.compiling import inlined
from sdof.simd.blocks import Block, Each
from sdof.simd.lanes import Lanes, where
from sdof.simd.scalars import larger, smaller


class Bilinear(Block):
    stiffness: Each
    hardening: Each
    positive: Each  # the sizes of the yield curvatures
    negative: Each
    plastic_curvature: Each


@inlined
def _elastic_curvature(law: Bilinear, curvature: Lanes) -> Lanes:
    return smaller(larger(curvature - law.plastic_curvature, -law.negative), law.positive)


@inlined
def trial(law: Bilinear, axial: Lanes, curvature: Lanes) -> Section:
    elastic = _elastic_curvature(law, curvature)
    moment = law.stiffness * (law.hardening * curvature + (1 - law.hardening) * elastic)
    yields = (elastic < curvature - law.plastic_curvature) | (elastic > curvature - law.plastic_curvature)
    return in_bending(axial, curvature, moment, 1 / (law.stiffness * where(yields, law.hardening, 1)))


@inlined
def commit(law: Bilinear, curvature: Lanes) -> None:
    law.plastic_curvature = curvature - _elastic_curvature(law, curvature)
