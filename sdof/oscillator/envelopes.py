"""The linear envelopes of a record, from which the strength search learns what part of it matters."""

import math

import numpy as np

from sdof.oscillator.hysteresis import Hysteresis, Takeda
from sdof.oscillator.kernels.envelope import LANES, PARTS, fill_envelopes
from sdof.oscillator.kernels.loads import Loads, record_steps
from sdof.oscillator.kernels.step_size import LARGEST_ANGLE, blocks_by_rung, tuned_angles
from sdof.units import FloatArray

_PERIODS_PER_OCTAVE = 6
_MARGIN = 0.85  # the part of the yield force that the record may still ask for; free vibration may take the rest
_SETTLING = math.log((1 + _MARGIN) / (1 - _MARGIN))


def linear_envelopes(loads: Loads, angles: FloatArray, damping: float) -> FloatArray:
    """Peak forces and amplitudes, each with a row for each angle and a column for each part of the record."""
    longest = np.minimum(tuned_angles(angles, record_steps(loads), damping), LARGEST_ANGLE)
    fewest = max(PARTS / record_steps(loads), 1)  # substeps, so that each part has a step
    rungs = np.ceil(np.log2(np.maximum(angles / longest, fewest))).astype(np.int64)
    lanes = blocks_by_rung(rungs, LANES)
    blocks, places = np.empty((2, len(lanes) * PARTS, LANES)), np.empty(angles.size, np.int64)
    fill_envelopes(loads, rungs[lanes[:, 0]], np.ldexp(angles, -rungs)[lanes], damping, blocks[0], blocks[1])
    places[lanes.ravel()] = np.arange(lanes.size)
    return blocks.reshape(2, -1, PARTS, LANES).swapaxes(2, 3).reshape(2, -1, PARTS).take(places, axis=1)


def yield_room(model: Hysteresis, ductility: float) -> float:
    """The least part of its strength that the yielding part of a spring carries at a new peak, up to `ductility`."""
    return max(min(1 - model.hardening, 1 + model.hardening * (ductility - 1), 1.0), 1e-30)


def safe_strengths(
    loads: Loads, angles: FloatArray, forces: FloatArray, damping: float, model: Hysteresis, ductility: float
) -> FloatArray:
    """For each angle and part, a strength above which the rest of the record brings no new peak.

    `forces` are the linear oscillators', and `ductility` the largest that matters.
    """
    room = yield_room(model, ductility)
    if isinstance(model, Takeda):
        # At its softest, the spring reloads from one side's peak towards the other's.
        forces = np.maximum(forces, _softened_forces(loads, angles, damping, min(2 * ductility / room, 1e4)))
    later = np.maximum.accumulate(forces[:, ::-1], axis=1)[:, ::-1] * (1 / (_MARGIN * room))
    # Once the record is calm, a plastic run has still to end and the vibration to fade.
    radians = 2 * math.sqrt(2 * ductility / room) + _SETTLING / max(damping, 1e-30)
    delays = np.ceil(np.minimum(radians * PARTS / (angles * record_steps(loads)), PARTS)).astype(np.int64)
    parts = np.arange(PARTS) - delays[:, None]
    return np.where(parts < 0, np.inf, later.take(parts + PARTS * np.arange(angles.size)[:, None], mode="clip"))


def _softened_forces(loads: Loads, angles: FloatArray, damping: float, flexibility: float) -> FloatArray:
    """The largest forces of linear oscillators up to `flexibility` times as flexible, on a fixed grid of periods."""
    places = np.ceil(-_PERIODS_PER_OCTAVE * np.log2(angles)).astype(np.int64)
    width = math.ceil(_PERIODS_PER_OCTAVE * math.log2(flexibility) / 2)
    grid = np.arange(places.min(), places.max() + width)
    forces = linear_envelopes(loads, 0.5 ** (grid / _PERIODS_PER_OCTAVE), damping)[0]
    for _ in range(width - 1):
        forces = np.maximum(forces[:-1], forces[1:])
    return forces[places - grid[0]]
