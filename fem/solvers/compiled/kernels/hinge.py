"""A rigid-plastic hinge with kinematic hardening. Its curvature is all plastic."""

from fem.solvers.compiled.kernels.section import Section, in_bending
from sdof.compiling import inlined
from sdof.simd.blocks import Block, Each
from sdof.simd.lanes import Lanes, where
from sdof.simd.scalars import larger, smaller


class Hinge(Block):
    slope: Each  # of moment against plastic curvature
    positive: Each  # the sizes of the yield moments
    negative: Each
    restraint: Each  # about as stiff as the beam round it. It steers the iteration, and leaves the solution alone.
    curvature: Each


@inlined
def trial(law: Hinge, axial: Lanes, moment: Lanes, curvature: Lanes) -> Section:
    """Curvature alone does not fix a rigid hinge's moment, so both go to the law along a line of the restraint."""
    held = moment + law.restraint * (curvature - law.curvature)
    from_centre = held - law.slope * law.curvature
    excess = larger(from_centre - law.positive, 0) + smaller(from_centre + law.negative, 0)
    flow = excess / (law.restraint + law.slope)
    flexibility = where(abs(excess) > 0, 1 / law.slope, 0)
    return in_bending(axial, law.curvature + flow, held - law.restraint * flow, flexibility)


@inlined
def commit(law: Hinge, curvature: Lanes) -> None:
    law.curvature = curvature
