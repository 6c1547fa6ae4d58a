"""Takeda's rules on lanes.

The state, motion included, is mirrored so that the force is positive: a half cycle runs from one zero of the
force to the next, and then the two sides change places. Units and `shift` are those of stepping.py.
"""

from typing import NamedTuple

from sdof.compiling import inlined
from sdof.simd.lanes import Lanes, any_lane, filled, square_root, where
from sdof.simd.scalars import larger, smaller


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
    """The half cycle's path: a line from zero force to the knee, a line to the peak, then the skeleton.

    The second line is steeper than the skeleton by `second_excess`.
    """

    sign: Lanes
    first_slope: Lanes
    second_excess: Lanes


class TakedaSpring(NamedTuple):
    position: Lanes
    pace: Lanes
    yielding_force: Lanes
    near: Side
    far: Side
    path: Reloading
    skeleton: Skeleton


def new_spring(rule: TakedaRule, strength: Lanes, shift: Lanes) -> TakedaSpring:
    zero, stiffness, yield_position = filled(strength, 0), 1 / (1 + shift), (1 + shift) * strength
    slope = rule.hardening / (1 + shift * rule.hardening)
    skeleton = Skeleton(strength - slope * yield_position, slope, strength, shift, rule.unloading_exponent)
    side = Side(yield_position, stiffness, zero, zero)
    return TakedaSpring(zero, zero, zero, side, side, Reloading(zero + 1, stiffness, stiffness - slope), skeleton)


@inlined
def _unloading_stiffness(skeleton: Skeleton, peak: Lanes) -> Lanes:
    force = skeleton.intercept + skeleton.slope * peak
    displacement = peak - skeleton.shift * force
    ductility = displacement * (1 / skeleton.strength)
    exponent = skeleton.unloading_exponent
    flexibility = square_root(ductility) if exponent == 0.5 else ductility**exponent
    # Softer than the secant, a loop would give out energy.
    return larger(1 / (flexibility + skeleton.shift), force / peak)


@inlined
def _reloading_force(first_line: Lanes, second_excess: Lanes, peak: Lanes, skeleton: Skeleton, reach: Lanes) -> Lanes:
    outer = skeleton.intercept + skeleton.slope * reach
    # The knee lies above the straight way to the peak, so the lower line is the one that holds.
    return where(reach < peak, smaller(first_line, outer + second_excess * (reach - peak)), outer)


@inlined
def _aim(near: Side, far: Side, skeleton: Skeleton) -> tuple[Lanes, Lanes]:
    """The next half cycle's first slope over the unloading stiffness, and its `second_excess`."""
    # What the force would be at the far side's peak and last turn, if unloading went straight on.
    at_peak = near.unloading_stiffness * (far.peak + near.turn) - near.turn_force
    at_turn = near.unloading_stiffness * (far.turn + near.turn) - near.turn_force
    to_peak, to_turn = (skeleton.intercept + skeleton.slope * far.peak) / at_peak, far.turn_force / at_turn
    # An inner loop aims at the last turn, if that lies above the straight way to the peak.
    inner = (to_turn > to_peak) & (at_turn > 0) & (far.turn < far.peak)
    from_turn = (skeleton.intercept + skeleton.slope * far.turn - far.turn_force) / (far.peak - far.turn)
    straight = to_peak * near.unloading_stiffness - skeleton.slope
    # Where the turn is at the peak but for rounding, the slope between them is noise.
    return where(inner, to_turn, to_peak), where(inner & (from_turn < straight), from_turn, straight)


@inlined
def _either_side(mask: Lanes, chosen: Side, other: Side) -> Side:
    return Side(
        where(mask, chosen.peak, other.peak),
        where(mask, chosen.unloading_stiffness, other.unloading_stiffness),
        where(mask, chosen.turn, other.turn),
        where(mask, chosen.turn_force, other.turn_force),
    )


def launched(spring: TakedaSpring, pace: Lanes) -> TakedaSpring:
    position, _, force, near, far, path, skeleton = spring
    return TakedaSpring(position, path.sign * pace, force, near, far, path, skeleton)


def next_pace(spring: TakedaSpring, load: float, kept: Lanes) -> Lanes:
    return kept * spring.pace - spring.path.sign * load - spring.yielding_force


def moved(spring: TakedaSpring, pace: Lanes, gain: Lanes) -> TakedaSpring:
    position, _, _, near, far, (sign, first_slope, second_excess), skeleton = spring
    peak, stiffness, turn, turn_force = near
    reach = position + gain * pace
    unloading = reach < turn
    if any_lane(unloading & (turn > peak)):
        # Roots and powers are slow, so they wait until a new peak is left.
        left = unloading & (turn > peak)
        peak = where(left, turn, peak)
        stiffness = where(left, _unloading_stiffness(skeleton, peak), stiffness)
    unloaded = turn_force + stiffness * (reach - turn)
    loaded = _reloading_force(turn_force + first_slope * (reach - turn), second_excess, peak, skeleton, reach)
    force = where(unloading, unloaded, loaded)
    near = Side(peak, stiffness, larger(turn, reach), where(unloading, turn_force, loaded))
    crossed = unloading & (unloaded < 0)
    if any_lane(crossed):
        softening, excess = _aim(Side(peak, stiffness, turn, turn_force), far, skeleton)
        reloaded = _reloading_force(-unloaded * softening, excess, far.peak, skeleton, -reach)
        entered = Side(far.peak, far.unloading_stiffness, -reach, reloaded)
        near, far = _either_side(crossed, entered, near), _either_side(crossed, near, far)
        first_slope = where(crossed, softening * stiffness, first_slope)
        second_excess = where(crossed, excess, second_excess)
        force, sign = where(crossed, reloaded, force), where(crossed, -sign, sign)
        reach, pace = where(crossed, -reach, reach), where(crossed, -pace, pace)
    return TakedaSpring(reach, pace, force, near, far, Reloading(sign, first_slope, second_excess), skeleton)


def facing(spring: TakedaSpring) -> Lanes:
    return spring.path.sign


def force_of(spring: TakedaSpring) -> Lanes:
    return spring.path.sign * spring.yielding_force


def resting_position(spring: TakedaSpring) -> Lanes:
    stiffness = _unloading_stiffness(spring.skeleton, larger(spring.near.peak, spring.near.turn))
    return spring.path.sign * (spring.position - spring.yielding_force / stiffness)
