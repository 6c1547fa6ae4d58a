"""Takeda's rules on lanes.

The state is mirrored so that the force is positive: a half cycle runs from one zero of the force to the
next, and then the two sides change places. Units and `shift` are those of stepping.py.
"""

from typing import NamedTuple

from sdof.compiling import inlined
from sdof.oscillator.kernels.lanes import Lanes, any_lane, filled, larger, square_root, where


class TakedaRule(NamedTuple):
    hardening: float
    unloading_exponent: float


class Skeleton(NamedTuple):
    """Past yield, the force is intercept + slope × position."""

    intercept: Lanes
    slope: Lanes
    strength: Lanes
    shift: Lanes
    unloading_exponent: float


class Side(NamedTuple):
    """What one direction remembers: its largest excursion, and where its latest half cycle turned."""

    peak: Lanes
    unloading_stiffness: Lanes
    turn: Lanes
    turn_force: Lanes


class Reloading(NamedTuple):
    """The half cycle's path: a line from zero force to the knee, a line to the peak, then the skeleton."""

    sign: Lanes
    start: Lanes
    first_slope: Lanes
    knee: Lanes
    second_slope: Lanes
    second_intercept: Lanes


class TakedaSpring(NamedTuple):
    force: Lanes
    near: Side
    far: Side
    path: Reloading
    skeleton: Skeleton


def new_spring(rule: TakedaRule, strength: Lanes, shift: Lanes) -> TakedaSpring:
    zero, stiffness, yield_position = filled(strength, 0), 1 / (1 + shift), (1 + shift) * strength
    slope = rule.hardening / (1 + shift * rule.hardening)
    skeleton = Skeleton(strength - slope * yield_position, slope, strength, shift, rule.unloading_exponent)
    side = Side(yield_position, stiffness, zero, zero)
    return TakedaSpring(zero, side, side, Reloading(zero + 1, zero, zero, zero, stiffness, zero), skeleton)


@inlined
def _unloading_stiffness(skeleton: Skeleton, peak: Lanes) -> Lanes:
    force = skeleton.intercept + skeleton.slope * peak
    displacement = peak - skeleton.shift * force
    ductility = displacement / skeleton.strength
    exponent = skeleton.unloading_exponent
    flexibility = square_root(ductility) if exponent == 0.5 else ductility**exponent
    # Softer than the secant, a loop would give out energy.
    return larger(1 / (flexibility + skeleton.shift), force / peak)


@inlined
def _path_force(path: Reloading, peak: Lanes, skeleton: Skeleton, reach: Lanes) -> Lanes:
    first = path.first_slope * (reach - path.start)
    second = path.second_intercept + path.second_slope * reach
    inside = where(reach < path.knee, first, second)
    return where(reach < peak, inside, skeleton.intercept + skeleton.slope * reach)


@inlined
def _new_path(sign: Lanes, start: Lanes, side: Side, skeleton: Skeleton) -> Reloading:
    peak_force = skeleton.intercept + skeleton.slope * side.peak
    # An inner loop aims at the last turn, if that lies above the straight way to the peak.
    above = side.turn_force * (side.peak - start) > peak_force * (side.turn - start)
    inner = above & (side.turn > start) & (side.turn < side.peak)
    knee, knee_force = where(inner, side.turn, start), where(inner, side.turn_force, 0)
    slope = (peak_force - knee_force) / (side.peak - knee)
    first_slope = where(inner, knee_force / (knee - start), slope)
    return Reloading(sign, start, first_slope, knee, slope, knee_force - slope * knee)


@inlined
def _either_side(mask: Lanes, chosen: Side, other: Side) -> Side:
    return Side(
        where(mask, chosen.peak, other.peak),
        where(mask, chosen.unloading_stiffness, other.unloading_stiffness),
        where(mask, chosen.turn, other.turn),
        where(mask, chosen.turn_force, other.turn_force),
    )


@inlined
def _either_path(mask: Lanes, chosen: Reloading, other: Reloading) -> Reloading:
    return Reloading(
        where(mask, chosen.sign, other.sign),
        where(mask, chosen.start, other.start),
        where(mask, chosen.first_slope, other.first_slope),
        where(mask, chosen.knee, other.knee),
        where(mask, chosen.second_slope, other.second_slope),
        where(mask, chosen.second_intercept, other.second_intercept),
    )


def moved(spring: TakedaSpring, position: Lanes, move: Lanes) -> TakedaSpring:
    _, near, far, path, skeleton = spring
    peak, stiffness, turn, turn_force = near
    reach = path.sign * position
    unloading = reach < turn
    if any_lane(unloading & (turn > peak)):
        # Roots and powers are slow, so they wait until a new peak is left.
        left = unloading & (turn > peak)
        peak = where(left, turn, peak)
        stiffness = where(left, _unloading_stiffness(skeleton, peak), stiffness)
    loaded = _path_force(path, peak, skeleton, reach)
    force = where(unloading, turn_force + stiffness * (reach - turn), loaded)
    turn_force = where(unloading, turn_force, loaded)
    near = Side(peak, stiffness, larger(turn, reach), turn_force)
    crossed = force < 0
    if any_lane(crossed):
        fresh = _new_path(-path.sign, turn_force / stiffness - near.turn, far, skeleton)
        fresh_force = _path_force(fresh, far.peak, skeleton, -reach)
        entered = Side(far.peak, far.unloading_stiffness, -reach, fresh_force)
        near, far = _either_side(crossed, entered, near), _either_side(crossed, near, far)
        path, force = _either_path(crossed, fresh, path), where(crossed, fresh_force, force)
    return TakedaSpring(path.sign * force, near, far, path, skeleton)


def force_parts(spring: TakedaSpring) -> tuple[Lanes, Lanes]:
    return filled(spring.force, 0), spring.force


def resting_position(spring: TakedaSpring, position: Lanes) -> Lanes:
    stiffness = _unloading_stiffness(spring.skeleton, larger(spring.near.peak, spring.near.turn))
    return position - spring.force / stiffness
