"""The soil's quadrilateral: one point at its centre, and a stiffness against hourglass modes.

Its volume is elastic, and a law turns its shear into stress. Shear has three parts: εx − εy, γxy, and
(εx + εy)/√3, by which plane strain distorts it out of plane. Their stresses have the length √J2.
"""

import math

import numpy as np

from sdof.compiling import inlined
from sdof.simd.blocks import Block, Each, Places, Triple
from sdof.simd.gathering import gather_pairs, scatter_add_pairs
from sdof.simd.lanes import Lanes
from sdof.simd.triples import parts, triple

_OUT_OF_PLANE = 1 / math.sqrt(3)


class Quad(Block):
    first: Places  # the corners' equations, anticlockwise
    second: Places
    third: Places
    fourth: Places
    # A gradient is made of the differences along the two diagonals. The third part is its share in the corners'
    # alternating sum, which is nil in a parallelogram.
    by_x: Triple
    by_y: Triple
    area: Each
    bulk_modulus: Each
    hourglass_stiffness: Triple  # xx, xy, yy
    viscosity: Each  # Rayleigh's factor on stiffness, over the time step
    viscous_modulus: Each  # that, times G0
    mean_stress: Each
    hourglass_x: Each
    hourglass_y: Each
    # Of this step:
    shear: Triple
    warp_x: Each
    warp_y: Each


@inlined
def strain_quad(quad: Quad, move: np.ndarray) -> None:
    """Find the step's strain from the nodes' `move`."""
    (x1, y1), (x2, y2) = gather_pairs(move, quad.first), gather_pairs(move, quad.second)
    (x3, y3), (x4, y4) = gather_pairs(move, quad.third), gather_pairs(move, quad.fourth)
    (bx1, bx2, skew_x), (by1, by2, skew_y) = parts(quad.by_x), parts(quad.by_y)
    x_by_x, x_by_y = bx1 * (x1 - x3) + bx2 * (x2 - x4), by1 * (x1 - x3) + by2 * (x2 - x4)
    y_by_x, y_by_y = bx1 * (y1 - y3) + bx2 * (y2 - y4), by1 * (y1 - y3) + by2 * (y2 - y4)
    quad.shear = triple(x_by_x - y_by_y, x_by_y + y_by_x, _OUT_OF_PLANE * (x_by_x + y_by_y))
    quad.warp_x = (x1 - x2) + (x3 - x4) - skew_x * x_by_x - skew_y * x_by_y
    quad.warp_y = (y1 - y2) + (y3 - y4) - skew_x * y_by_x - skew_y * y_by_y


@inlined
def push_nodes(quad: Quad, shear_stress: Lanes, forces: np.ndarray) -> None:
    """Add what the element does to its nodes. Damping is in proportion to its initial stiffness."""
    viscosity, (xx, xy, yy) = quad.viscosity, parts(quad.hourglass_stiffness)
    mean_change = quad.bulk_modulus * parts(quad.shear)[2] * (1 / _OUT_OF_PLANE)
    change_x, change_y = xx * quad.warp_x + xy * quad.warp_y, xy * quad.warp_x + yy * quad.warp_y
    mean, hourglass_x, hourglass_y = (
        quad.mean_stress + mean_change,
        quad.hourglass_x + change_x,
        quad.hourglass_y + change_y,
    )
    quad.mean_stress, quad.hourglass_x, quad.hourglass_y = mean, hourglass_x, hourglass_y
    hourglass_x, hourglass_y = hourglass_x + viscosity * change_x, hourglass_y + viscosity * change_y

    half_difference, shear, out_of_plane = parts(shear_stress + quad.viscous_modulus * quad.shear)
    in_plane = mean + viscosity * mean_change + _OUT_OF_PLANE * out_of_plane
    area = quad.area
    normal_x, normal_y = area * (in_plane + half_difference), area * (in_plane - half_difference)
    _push(quad, forces, (normal_x, area * shear, hourglass_x), (area * shear, normal_y, hourglass_y))


@inlined
def _along_diagonals(quad: Quad, stresses: tuple[Lanes, Lanes, Lanes]) -> tuple[Lanes, Lanes]:
    (bx1, bx2, skew_x), (by1, by2, skew_y), (on_x, on_y, hourglass) = parts(quad.by_x), parts(quad.by_y), stresses
    on_x, on_y = on_x - skew_x * hourglass, on_y - skew_y * hourglass
    return bx1 * on_x + by1 * on_y, bx2 * on_x + by2 * on_y


@inlined
def _push(quad: Quad, forces: np.ndarray, in_x: tuple[Lanes, Lanes, Lanes], in_y: tuple[Lanes, Lanes, Lanes]) -> None:
    """The transpose of `strain_quad`. Each direction has its stresses on the x and y faces, and its hourglass force."""
    (x13, x24), (y13, y24) = _along_diagonals(quad, in_x), _along_diagonals(quad, in_y)
    hourglass_x, hourglass_y = in_x[2], in_y[2]
    scatter_add_pairs(forces, quad.first, -x13 - hourglass_x, -y13 - hourglass_y)
    scatter_add_pairs(forces, quad.second, hourglass_x - x24, hourglass_y - y24)
    scatter_add_pairs(forces, quad.third, x13 - hourglass_x, y13 - hourglass_y)
    scatter_add_pairs(forces, quad.fourth, x24 + hourglass_x, y24 + hourglass_y)
