"""Spectra of two horizontal components that do not depend on how the sensor was turned (Boore's RotDnn)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sdof.errors import InputError
from sdof.motion.motion import Motion
from sdof.oscillator import arguments
from sdof.oscillator.elastic_history import linear_history
from sdof.units import FloatArray

_ANGLES = np.radians(np.arange(180.0))
_DIRECTIONS = np.c_[np.cos(_ANGLES), np.sin(_ANGLES)]
_POINTS_AT_ONCE = 2048


@dataclass(frozen=True, eq=False)
class RotatedSpectrum:
    """Pseudo-acceleration in m/s²: its median and its largest over all horizontal directions, a degree apart.

    `rotd100_angle` is the direction of the largest, in radians from the first component towards the second.
    """

    motion_name: str
    periods: FloatArray
    damping: float
    rotd50: FloatArray
    rotd100: FloatArray
    rotd100_angle: FloatArray


def rotated_spectrum(first: Motion, second: Motion, periods: ArrayLike, damping: float = 0.05) -> RotatedSpectrum:
    """RotD50 and RotD100 of two components at right angles that start together. The shorter is padded with zeros."""
    _check_pair(first, second)
    periods, damping = arguments.checked_periods(periods, rigid=True), arguments.checked_damping(damping)
    size = max(first.acceleration.size, second.acceleration.size)
    grounds = [np.pad(each.acceleration, (0, size - each.acceleration.size)) for each in (first, second)]
    peaks = np.array(
        [
            _peaks_by_direction(np.array([linear_history(each, first.dt, period, damping).force for each in grounds]))
            for period in periods.tolist()
        ]
    )
    name = " and ".join(dict.fromkeys(each.name for each in (first, second) if each.name))
    largest = peaks.argmax(axis=1)
    return RotatedSpectrum(name, periods, damping, np.median(peaks, axis=1), peaks.max(axis=1), _ANGLES[largest])


def _check_pair(first: Motion, second: Motion) -> None:
    if not (isinstance(first, Motion) and isinstance(second, Motion)):
        raise InputError("first and second: must each be a Motion")
    arguments.check_motion(max(first, second, key=lambda motion: motion.peak_acceleration))
    if abs(first.dt / second.dt - 1) > 1e-6:
        raise InputError(f"RotD: the components' steps differ, {first.dt:g} and {second.dt:g} s; resample one")
    if abs(first.start_time - second.start_time) > first.dt / 2:
        raise InputError(
            f"RotD: the components start at {first.start_time:g} and {second.start_time:g} s; trim both alike"
        )


def _peaks_by_direction(path: FloatArray) -> FloatArray:
    """Points are taken from the outermost in, until the rest lie within every direction's peak."""
    radii, peaks = np.hypot(*path), np.zeros(_ANGLES.size)
    left = np.arange(radii.size)
    while left.size:
        split = max(left.size - _POINTS_AT_ONCE, 0)
        left = left[radii[left].argpartition(split)]
        peaks = np.maximum(peaks, np.abs(_DIRECTIONS @ path[:, left[split:]]).max(axis=1))
        left = left[:split][radii[left[:split]] > peaks.min()]
    return peaks
