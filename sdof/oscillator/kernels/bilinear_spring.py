"""The bilinear rule on lanes: a linear spring beside an elastic-perfectly-plastic one.

Units, and the `shift` between position and displacement, are those of stepping.py.
"""

from typing import NamedTuple

from sdof.simd.lanes import Lanes, filled
from sdof.simd.scalars import larger, smaller


class BilinearRule(NamedTuple):
    hardening: float


class BilinearSpring(NamedTuple):
    plastic_force: Lanes
    linear_stiffness: Lanes
    plastic_stiffness: Lanes
    plastic_limit: Lanes


def new_spring(rule: BilinearRule, strength: Lanes, shift: Lanes) -> BilinearSpring:
    linear = rule.hardening / (1 + shift * rule.hardening)
    plastic = 1 / (1 + shift) - linear
    return BilinearSpring(filled(strength, 0), linear, plastic, plastic * (1 + shift) * strength)


def moved(spring: BilinearSpring, position: Lanes, move: Lanes) -> BilinearSpring:
    force, linear, plastic, limit = spring
    force = smaller(limit, larger(-limit, force + plastic * move))
    return BilinearSpring(force, linear, plastic, limit)


def force_parts(spring: BilinearSpring) -> tuple[Lanes, Lanes]:
    return spring.linear_stiffness, spring.plastic_force


def resting_position(spring: BilinearSpring, position: Lanes) -> Lanes:
    stiffness = spring.linear_stiffness + spring.plastic_stiffness
    return position - (spring.linear_stiffness * position + spring.plastic_force) / stiffness
