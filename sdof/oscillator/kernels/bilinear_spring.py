"""The bilinear rule on lanes: a linear spring beside an elastic-perfectly-plastic one.

Units, and the `shift` between position and displacement, are those of stepping.py.
"""

from typing import NamedTuple

from sdof.oscillator.kernels.magnitudes import clamped
from sdof.simd.lanes import Lanes, filled


class BilinearRule(NamedTuple):
    hardening: float


class Parts(NamedTuple):
    linear_stiffness: Lanes
    plastic_stiffness: Lanes
    plastic_limit: Lanes


class BilinearSpring(NamedTuple):
    position: Lanes
    pace: Lanes
    yielding_force: Lanes
    parts: Parts


def new_spring(rule: BilinearRule, strength: Lanes, shift: Lanes) -> BilinearSpring:
    linear = rule.hardening / (1 + shift * rule.hardening)
    zero, plastic = filled(strength, 0), 1 / (1 + shift) - linear
    return BilinearSpring(zero, zero, zero, Parts(linear, plastic, plastic * (1 + shift) * strength))


def launched(spring: BilinearSpring, pace: Lanes) -> BilinearSpring:
    return BilinearSpring(spring.position, pace, spring.yielding_force, spring.parts)


def next_pace(spring: BilinearSpring, load: float, kept: Lanes) -> Lanes:
    # Terms are in the order in which they become known.
    return kept * spring.pace - load - spring.parts.linear_stiffness * spring.position - spring.yielding_force


def moved(spring: BilinearSpring, pace: Lanes, gain: Lanes) -> BilinearSpring:
    position, _, plastic_force, parts = spring
    plastic_force = clamped(plastic_force + parts.plastic_stiffness * gain * pace, parts.plastic_limit)
    return BilinearSpring(position + gain * pace, pace, plastic_force, parts)


def facing(spring: BilinearSpring) -> Lanes:
    return filled(spring.position, 1)


def force_of(spring: BilinearSpring) -> Lanes:
    return spring.parts.linear_stiffness * spring.position + spring.yielding_force


def resting_position(spring: BilinearSpring) -> Lanes:
    linear, plastic, _ = spring.parts
    return spring.position - (linear * spring.position + spring.yielding_force) / (linear + plastic)
