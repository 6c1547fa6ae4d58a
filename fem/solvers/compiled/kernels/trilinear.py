"""Trilinear bending. It unloads at a slope that falls with the peak curvature, and reloads towards the last peak."""

import numpy as np

from fem.solvers.compiled.kernels.section import Section, in_bending
from sdof.compiling import inlined
from sdof.simd.blocks import Block, Each, Triple, block_at
from sdof.simd.lanes import Lanes, any_lane, where
from sdof.simd.scalars import larger
from sdof.simd.triples import parts


class Side(Block):
    """One sign of bending, in which its own moments and curvatures are positive. A station has two in a row."""

    curvature: Each
    moment: Each
    peak_curvature: Each  # at least that of cracking
    peak_moment: Each
    unloading: Each  # the slope
    origin: Each  # where the moment last was nil, or will be, on the way to this side
    crack: Each  # curvatures
    first_yield: Each
    slopes: Triple
    degradation: Each


@inlined
def _skeleton(side: Side, curvature: Lanes) -> tuple[Lanes, Lanes]:
    """The moment and the slope, past cracking."""
    uncracked, cracked, yielded = parts(side.slopes)
    moment = uncracked * side.crack + cracked * (curvature - side.crack)
    beyond = larger(curvature - side.first_yield, 0)
    return moment + (yielded - cracked) * beyond, where(beyond > 0, yielded, cracked)


@inlined
def _towards(side: Side, other: Side, curvature: Lanes) -> tuple[Lanes, Lanes]:
    """The moment and the slope, where the curvature grows in the sign of `side`."""
    reloading = side.peak_moment / larger(side.peak_curvature - side.origin, side.peak_moment / parts(side.slopes)[0])
    aimed = side.peak_moment - reloading * (side.peak_curvature - curvature)
    unloads = side.moment < 0
    slope = where(unloads, other.unloading, larger(side.unloading, reloading))
    straight = side.moment + slope * (curvature - side.curvature)
    goes_straight = (unloads & (straight < 0)) | (~unloads & (straight < aimed))
    moment, slope = where(goes_straight, straight, larger(aimed, side.moment)), where(goes_straight, slope, reloading)
    beyond = curvature > side.peak_curvature
    if any_lane(beyond):
        on_skeleton, tangent = _skeleton(side, curvature)
        return where(beyond, on_skeleton, moment), where(beyond, tangent, slope)
    return moment, slope


@inlined
def trial(sides: np.ndarray, row: int, axial: Lanes, curvature: Lanes) -> Section:
    positive, negative = block_at(sides, row), block_at(sides, row + 1)
    (up, rising), (down, falling) = _towards(positive, negative, curvature), _towards(negative, positive, -curvature)
    falls = curvature < positive.curvature
    return in_bending(axial, curvature, where(falls, -down, up), 1 / where(falls, falling, rising))


@inlined
def _commit_side(side: Side, other: Side, curvature: Lanes, moment: Lanes) -> None:
    side.curvature, side.moment = curvature, moment
    beyond = curvature > side.peak_curvature
    if any_lane(beyond):
        side.peak_curvature = larger(side.peak_curvature, curvature)
        side.peak_moment = where(beyond, moment, side.peak_moment)
        side.unloading = parts(side.slopes)[0] * (side.crack / side.peak_curvature) ** side.degradation
    other.origin = where(moment > 0, moment / side.unloading - curvature, other.origin)


@inlined
def commit(sides: np.ndarray, row: int, curvature: Lanes, moment: Lanes) -> None:
    positive, negative = block_at(sides, row), block_at(sides, row + 1)
    _commit_side(positive, negative, curvature, moment)
    _commit_side(negative, positive, -curvature, -moment)
