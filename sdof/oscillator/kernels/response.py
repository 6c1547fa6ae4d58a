"""Everything that is reported of an inelastic oscillator, in double precision. Units as in stepping.py."""

import math

import numpy as np

from sdof.compiling import inlined, lean_kernel
from sdof.oscillator.kernels.loads import Loads, load_at, steps_at
from sdof.oscillator.kernels.magnitudes import peak_with
from sdof.oscillator.kernels.springs import (
    Rule,
    Spring,
    facing,
    force_of,
    launched,
    moved,
    new_spring,
    next_pace,
    resting_position,
)
from sdof.oscillator.kernels.stack import align_stack
from sdof.oscillator.kernels.stepping import step_factors
from sdof.simd.lanes import Lanes, any_lane, filled, first_lane, load_row, store_row, where
from sdof.simd.scalars import larger, smaller
from sdof.units import FloatArray

LANES = 8
PEAK, ACCELERATION, ENERGY, RESIDUAL, LATE_PEAK, UNREST, OUTPUTS = range(7)
AT_REST = 1e-5
"""Free vibration has died once it shifts the resting position by less than this part of the peak."""

_FREE_STEPS_PER_CYCLE = 128
_MAX_FREE_WINDOWS = 400


@inlined
def _held(peak: Lanes, limit: Lanes, kept: Lanes, gain: Lanes) -> tuple[Lanes, Lanes]:
    """Step factors that hold a collapsed oscillator where it fell."""
    return where(peak > limit, 0, kept), where(peak > limit, 0, gain)


@inlined
def _free_vibration(
    spring: Spring, velocity: Lanes, peak: Lanes, limit: Lanes, damping: float, window: int
) -> tuple[Spring, Lanes, Lanes, Lanes]:
    """The spring, peak position, work and last unrest, once the spring has stopped shifting."""
    angle = filled(peak, 2 * math.pi / _FREE_STEPS_PER_CYCLE)
    kept, gain = step_factors(angle, damping)
    force, work, unrest = force_of(spring), filled(peak, 0), filled(peak, 0)
    move = angle * (velocity + angle * (force / 2 + damping * velocity))
    spring = launched(spring, move / gain)
    for _ in range(_MAX_FREE_WINDOWS):
        lowest = highest = resting_position(spring)
        for step in range(window):
            if step % 8 == 0:
                kept, gain = _held(peak, limit, kept, gain)
            pace = next_pace(spring, 0.0, kept)
            move, spring = facing(spring) * gain * pace, moved(spring, pace, gain)
            work, force = work + (force + force_of(spring)) * move, force_of(spring)
            peak = peak_with(peak, spring.position)
            if step % 8 == 7:
                rest = resting_position(spring)
                lowest, highest = smaller(lowest, rest), larger(highest, rest)
        unrest = where(peak < limit, (highest - lowest) / peak, 0)
        if not any_lane(unrest > AT_REST):
            break
    return spring, peak, work / 2, unrest


@inlined
def _respond_block(
    rule: Rule,
    loads: Loads,
    rung: int,
    damping: float,
    collapse_ductility: float,
    block: FloatArray,
    history: FloatArray,
) -> None:
    """Replace the angles and strengths in the first two rows of `block` by a row for each output.

    If `history` has a row for each step, it receives the first oscillator's displacement, velocity and force.
    """
    steps, angle, strength = steps_at(loads, rung), load_row(block, 0, LANES), load_row(block, 1, LANES)
    shift, limit, rate = angle * angle / 12, collapse_ductility * strength, 0.5 / angle
    kept, gain = step_factors(angle, damping)
    spring = new_spring(rule, strength, shift)
    position = move = force = velocity = peak = acceleration = work = filled(angle, 0)
    earlier_move = earlier_force = oldest_force = filled(angle, 0)
    for step in range(steps.last + 1):
        if rule.hardening < 0 and any_lane((peak > limit) & (gain > 0)):
            kept, gain = _held(peak, limit, kept, gain)
        load = load_at(steps, step)
        pace = next_pace(spring, load, kept)
        coming = facing(spring) * gain * pace
        earlier_velocity, velocity = velocity, (move + coming) * rate
        if step == steps.last:
            # The last load is half a hat, all of which has acted by the record's end.
            velocity = velocity - load * gain * rate
        # Force plus damping has a corner where yielding starts, `overrun` of a step ago.
        now = force + 2 * damping * velocity
        change = rule.hardening * move + 2 * damping * (velocity - earlier_velocity)
        if any_lane(abs(now) + abs(change) > acceleration):
            earlier_slope = (earlier_force - oldest_force) / earlier_move - rule.hardening
            overrun = smaller(1, larger(0, 1 - ((force - earlier_force) / move - rule.hardening) / earlier_slope))
            acceleration = larger(acceleration, larger(abs(now), abs(now - overrun * change)))
        if history.size:
            history[step, 0] = first_lane(position - shift * force)
            history[step, 1], history[step, 2] = first_lane(velocity), first_lane(force)
        if step < steps.last:
            spring = moved(spring, pace, gain)
            position = facing(spring) * spring.position
            oldest_force, earlier_force, force = earlier_force, force, force_of(spring)
            earlier_move, move, work = move, coming, work + (earlier_force + force) * coming
            peak = peak_with(peak, position - shift * force)
    store_row(block, PEAK, peak)
    store_row(block, ACCELERATION, acceleration)

    # A window spans a cycle and a half at the secant stiffness, the softest that a spring unloads with.
    store_row(block, ENERGY, peak / strength)
    ductility = 1.0
    for lane in range(LANES):
        ductility = smaller(larger(ductility, block[ENERGY, lane]), 1e4)
    window = 8 * np.int64(_FREE_STEPS_PER_CYCLE * 1.5 * math.sqrt(ductility) / 8)
    spring, peak, late_work, unrest = _free_vibration(spring, velocity, peak, limit, damping, window)
    position, rest = facing(spring) * spring.position, resting_position(spring)
    store_row(block, ENERGY, late_work + (work - force_of(spring) * (position - rest)) / 2)
    store_row(block, RESIDUAL, rest)
    store_row(block, LATE_PEAK, peak)
    store_row(block, UNREST, unrest)


@lean_kernel
def respond(
    rule: Rule,
    loads: Loads,
    damping: float,
    collapse_ductility: float,
    history: FloatArray,
    rungs: np.ndarray,
    blocks: FloatArray,
) -> None:
    """Each of `blocks` at its rung."""
    align_stack()
    for index in range(rungs.size):
        _respond_block(rule, loads, rungs[index], damping, collapse_ductility, blocks[index], history)
