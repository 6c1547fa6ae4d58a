"""Peaks of linear oscillators, by the exact step for a load that is linear in time (Nigam and Jennings).

The state is ω²u and ωv, both accelerations.
"""

import math
from typing import Any

import numpy as np

from sdof.compiling import helper, inlined, kernel
from sdof.simd.lanes import any_lane, filled, load_row, store_row
from sdof.simd.scalars import larger, smaller
from sdof.units import FloatArray

LANES = 16
_POINTS_PER_CYCLE = 20
_STRETCH = 8  # samples
_ANGLE = 8  # the table's row for the angle between two samples
_DITHER = 1e-140  # keeps a dying vibration clear of denormal numbers, which are slow
_MAX_SUBSTEPS = 64  # a stiffer oscillator follows the ground, whose peaks are at the samples


@helper
def _write_step(angle: float, damping: float, table: FloatArray, lane: int) -> None:
    """Rows 0 to 3: the new displacement from displacement, velocity, start and end load; 4 to 7: velocity."""
    # h is the response to a unit impulse; its first and second integrals answer a step and a ramp.
    if angle < 1:
        # The closed form cancels its own digits at small angles, where the series is quick.
        impulse, slope, step, ramp = 0.0, 0.0, 0.0, 0.0
        before, term = 0.0, angle
        for order in range(1, 22):
            impulse += term
            slope += term * order / angle
            step += term * angle / (order + 1)
            ramp += term * angle / ((order + 1) * (order + 2))
            before, term = term, -angle * (2 * damping * term + angle * before / order) / (order + 1)
            if abs(before) + abs(term) < 1e-17 * angle:
                break
    else:
        damped, decay = math.sqrt(1 - damping * damping), math.exp(-damping * angle)
        impulse = decay * math.sin(damped * angle) / damped
        slope = decay * math.cos(damped * angle) - damping * impulse
        step = 1 - slope - 2 * damping * impulse
        ramp = 1 - (impulse + 2 * damping * step) / angle
    table[0, lane], table[1, lane], table[2, lane], table[3, lane] = 1 - step, impulse, ramp - step, -ramp
    table[4, lane], table[5, lane] = -impulse, slope
    table[6, lane], table[7, lane] = step / angle - impulse, -step / angle


@inlined
def _advance(step: Any, state: Any, ground: FloatArray, first: int, last: int, substeps: int, damping: float) -> Any:
    """The state (u, v and the three peaks) taken from sample `first` to sample `last`."""
    uu, uv, u_start, u_end, vu, vv, v_start, v_end = step
    u, v, peak_u, peak_v, peak_a = state
    start, part = ground[first], 1 / substeps
    for sample in range(np.uint64(first + 1), np.uint64(last + 1)):
        rise = (ground[sample] - start) * part
        for left in range(substeps - 1, -1, -1):
            end = ground[sample] - left * rise
            u, v = (
                u_start * start + u_end * end + uu * u + uv * v,
                v_start * start + v_end * end + vu * u + vv * v,
            )
            peak_u, peak_v = larger(peak_u, abs(u)), larger(peak_v, abs(v))
            peak_a = larger(peak_a, abs(u + 2 * damping * v))
            start = end
    return u, v, peak_u, peak_v, peak_a


@helper
def _run_block(
    ground: FloatArray,
    pushes: FloatArray,
    substeps: int,
    damping: float,
    table: FloatArray,
    weights: FloatArray,
    unit: FloatArray,
) -> None:
    """Replace the step in `table` by the last displacement and velocity and the three peaks.

    The amplitude √(u² + v²) grows by at most the angle times the load. A stretch in which it cannot reach a
    peak is crossed in one leap, which is as exact as its steps and several times cheaper.
    """
    step = (
        load_row(table, 0, LANES),
        load_row(table, 1, LANES),
        load_row(table, 2, LANES),
        load_row(table, 3, LANES),
        load_row(table, 4, LANES),
        load_row(table, 5, LANES),
        load_row(table, 6, LANES),
        load_row(table, 7, LANES),
    )
    angle = load_row(table, _ANGLE, LANES)
    zero = filled(angle, 0)
    # The leap's weights are a stretch's answers to each of its samples alone, then to u and to v.
    for cause in range(_STRETCH + 3):
        for sample in range(_STRETCH + 1):
            unit[sample] = sample == cause
        state = zero + 1.0 * (cause == _STRETCH + 1), zero + 1.0 * (cause == _STRETCH + 2), zero, zero, zero
        state = _advance(step, state, unit, 0, _STRETCH, substeps, damping)
        store_row(weights, 2 * cause, state[0])
        store_row(weights, 2 * cause + 1, state[1])

    u = v = peak_u = peak_v = peak_a = lowest_peak = zero
    for stretch in range(pushes.size):
        first = stretch * _STRETCH
        last, room = min(first + _STRETCH, ground.size - 1), lowest_peak - angle * pushes[stretch]
        if last - first < _STRETCH or any_lane(u * u + v * v > room * abs(room)):
            u, v, peak_u, peak_v, peak_a = _advance(
                step, (u, v, peak_u, peak_v, peak_a), ground, first, last, substeps, damping
            )
            lowest_peak = smaller(smaller(peak_u, peak_v), peak_a * (1 / math.sqrt(1 + 4 * damping * damping)))
            continue
        forced_u = forced_v = filled(angle, _DITHER)
        for sample in range(_STRETCH + 1):
            load = ground[np.uint64(first + sample)]
            forced_u = forced_u + load * load_row(weights, 2 * sample, LANES)
            forced_v = forced_v + load * load_row(weights, 2 * sample + 1, LANES)
        row = 2 * (_STRETCH + 1)
        u, v = (
            forced_u + u * load_row(weights, row, LANES) + v * load_row(weights, row + 2, LANES),
            forced_v + u * load_row(weights, row + 1, LANES) + v * load_row(weights, row + 3, LANES),
        )
    for row, lanes in enumerate((u, v, peak_u, peak_v, peak_a)):
        store_row(table, row, lanes)


@helper
def _free_peak(u: float, v: float, damping: float) -> float:
    """The first extreme of the free vibration from this state."""
    damped = math.sqrt(1 - damping * damping)
    phase = math.atan2(v * damped, u + damping * v) % math.pi
    return math.exp(-damping * phase / damped) * math.sqrt(u * u + 2 * damping * u * v + v * v)


def substeps_for(dt: float, period: float) -> int:
    return max(1, math.ceil(min(_POINTS_PER_CYCLE * dt / period, _MAX_SUBSTEPS) - 1e-9))


_substeps = helper(substeps_for)


@kernel
def elastic_peaks(
    ground: FloatArray, dt: float, periods: FloatArray, order: np.ndarray, damping: float, peaks: FloatArray
) -> None:
    """Fill the columns `order`, shortest period first, with Sd, Sv, Sa and the peak after the record."""
    table, pushes = np.empty((_ANGLE + 1, LANES)), np.empty((ground.size - 2) // _STRETCH + 1)
    weights, unit = np.empty((2 * (_STRETCH + 3), LANES)), np.empty(_STRETCH + 1)
    for stretch in range(pushes.size):
        push = 0.0
        for sample in range(stretch * _STRETCH, min((stretch + 1) * _STRETCH + 1, ground.size)):
            push += abs(ground[sample])
        pushes[stretch] = push
    first = 0
    while first < order.size:
        substeps, count = _substeps(dt, periods[order[first]]), 0
        while count < min(LANES, order.size - first) and _substeps(dt, periods[order[first + count]]) == substeps:
            count += 1
        for lane in range(LANES):
            period = periods[order[first + min(lane, count - 1)]]
            table[_ANGLE, lane] = 2 * math.pi * dt / period
            _write_step(table[_ANGLE, lane] / substeps, damping, table, lane)
        _run_block(ground, pushes, substeps, damping, table, weights, unit)
        for lane in range(count):
            column = order[first + lane]
            omega = 2 * math.pi / periods[column]
            peaks[0, column], peaks[1, column] = table[2, lane] / omega**2, table[3, lane] / omega
            peaks[2, column] = table[4, lane]
            peaks[3, column] = _free_peak(table[0, lane], table[1, lane], damping) / omega**2
        first += count
