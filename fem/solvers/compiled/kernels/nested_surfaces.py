"""Masing's rule in several dimensions: Mróz's (1967) nested yield surfaces, as Prévost (1985) used them for soil.

Each corner of the backbone is a sphere in shear stress. The outermost that the stress touches is active, and sets the
slope. Those inside it touch it at the stress, so they need no place of their own until the strain reverses.
"""

import numpy as np

from sdof.compiling import inlined
from sdof.simd.blocks import Block, Count, Each, Triple, block_at
from sdof.simd.lanes import Lanes, any_lane, filled, largest_lane, square_root, where
from sdof.simd.scalars import larger, smaller
from sdof.simd.triples import dot

# Keeps a division by a length finite.
_TINY = 1e-30


class Surface(Block):
    centre: Triple
    radius: Each  # infinite beyond the last
    softening: Each  # the share of the slope that is lost on reaching it


class Point(Block):
    modulus: Each
    stress: Triple
    active: Each  # counted from 1; 0 within the first surface
    slope: Each  # over the modulus
    centre: Triple
    radius: Each
    next_centre: Triple
    next_radius: Each
    next_softening: Each
    first_surface: Count


@inlined
def shear_soil(point: Point, surfaces: np.ndarray, strain: Lanes) -> None:
    """Take the point through one increment of shear strain."""
    elastic_change = point.modulus * strain
    reverses = (point.active > 0) & (dot(point.stress - point.centre, elastic_change) < 0)
    if any_lane(reverses):
        _reverse(point, surfaces, reverses)

    # Of what an elastic increment takes the stress beyond the active surface, only the slope's share stays.
    stress = point.stress + elastic_change
    normal, distance = _direction(stress - point.centre)
    stress -= normal * (larger(distance - point.radius, 0) * (1 - point.slope))
    while True:
        offset = stress - point.next_centre
        reaches = dot(offset, offset) > point.next_radius * point.next_radius
        if not any_lane(reaches):
            break
        outward, distance = _direction(offset)
        stress = where(reaches, stress - outward * ((distance - point.next_radius) * point.next_softening), stress)
        normal = where(reaches, outward, normal)
        _activate_next(point, surfaces, reaches)
    point.stress = stress
    _follow(point, stress, normal)


@inlined
def _direction(vector: Lanes) -> tuple[Lanes, Lanes]:
    length = square_root(dot(vector, vector) + _TINY)
    return vector * (1 / length), length


@inlined
def _follow(point: Point, stress: Lanes, normal: Lanes) -> None:
    """Mróz's rule: the active surface moves towards the point of the next that has the same normal.

    It goes a share λ of that way, so that |stress − centre − λ way| is its radius again.
    """
    offset = stress - point.centre
    way = point.next_centre - point.centre + (smaller(point.next_radius, 1e3 * point.radius) - point.radius) * normal
    outside, along = larger(dot(offset, offset) - point.radius * point.radius, 0), dot(offset, way)
    root = square_root(larger(along * along - dot(way, way) * outside, 0))
    point.centre += way * smaller(outside / larger(along + root, _TINY), 1)


@inlined
def _activate_next(point: Point, surfaces: np.ndarray, lanes: Lanes) -> None:
    point.centre = where(lanes, point.next_centre, point.centre)
    point.radius = where(lanes, point.next_radius, point.radius)
    point.slope = where(lanes, point.slope * (1 - point.next_softening), point.slope)
    point.active = where(lanes, point.active + 1, point.active)
    waiting = where(lanes, point.active, 0)
    while any_lane(waiting > 0):
        number = largest_lane(waiting)
        alike = waiting > number - 0.5
        _aim_at(point, block_at(surfaces, point.first_surface + np.int64(number)), alike)
        waiting = where(alike, 0, waiting)


@inlined
def _aim_at(point: Point, surface: Surface, lanes: Lanes) -> None:
    point.next_centre = where(lanes, surface.centre, point.next_centre)
    point.next_radius = where(lanes, surface.radius, point.next_radius)
    point.next_softening = where(lanes, surface.softening, point.next_softening)


@inlined
def _reverse(point: Point, surfaces: np.ndarray, lanes: Lanes) -> None:
    """Leave the surfaces where they touch the stress, and go on elastically."""
    stress, touching = point.stress, where(lanes, point.active, 0)
    normal, _ = _direction(stress - point.centre)
    for index in range(np.int64(largest_lane(touching))):
        surface = block_at(surfaces, point.first_surface + index)
        surface.centre = where(touching > index, stress - surface.radius * normal, surface.centre)
    _aim_at(point, block_at(surfaces, point.first_surface), lanes)
    point.active, point.slope = where(lanes, 0, point.active), where(lanes, filled(touching, 1), point.slope)
