"""Fitting positive gains on narrow frequency bands so that a motion's spectrum meets a target.

Scaling each band by target over response stalls, since a peak depends on many bands. But the response at
one instant is linear in the gains, so each round solves for all of them at once: every oscillator's present
peak is drawn to the target, and every instant that was once a peak is held below it.
"""

import numpy as np

from sdof.motion import processing
from sdof.motion.matching_kernels import (
    absolute_spectrum,
    add_normal_equations,
    responses_at,
    signed_peaks,
    solve_symmetric,
    step_weights,
)
from sdof.motion.target import TargetSpectrum
from sdof.units import FloatArray

_BANDS_PER_DECADE = 70
_PERIODS_PER_DECADE = 170
_BAND_MARGIN = 1.3  # Bands reach this factor beyond the target's periods.
_MARGIN_EMPHASIS = 0.1
_POINTS_PER_CYCLE = 20
_RATIO_ROUNDS = 4
_JOINT_ROUNDS = 20
_GOOD_ENOUGH = 0.04
_STEP_PENALTY = 0.02
_LARGEST_STEP = 0.6
_ROUGHNESS_PENALTY = 0.005  # On steps in log gain between neighbours; it keeps deep notches out.


def log_grid(shortest: float, longest: float, per_decade: float) -> FloatArray:
    return np.geomspace(shortest, longest, int(per_decade * np.log10(longest / shortest)) + 2)


def dense_periods(target: TargetSpectrum) -> FloatArray:
    """Periods so close that a spectrum has no room to stray between them."""
    return log_grid(target.periods[0], target.periods[-1], 3 * _PERIODS_PER_DECADE)


def spectrum_ratio(acceleration: FloatArray, dt: float, target: TargetSpectrum) -> FloatArray:
    """Response at the samples over target."""
    periods = dense_periods(target)
    return absolute_spectrum(acceleration, dt, periods, target.damping) / target.at(periods)


def fit_gains(transform: np.ndarray, dt: float, start: int, window: FloatArray, target: TargetSpectrum) -> FloatArray:
    """The best acceleration found: `transform` times the gains, seen through `window` from sample `start`."""
    band_periods, (periods, _) = _band_periods(target), _fitted_periods(target)
    nearest = np.clip(periods, target.periods[0], target.periods[-1])
    wanted = target.at(nearest) * np.minimum(target.periods[-1] / periods, 1) ** 1.5
    return _fitted(_band_parts(transform, dt, band_periods, start, window), dt, target, wanted)


def fine_spectrum(acceleration: FloatArray, dt: float, periods: FloatArray, damping: float) -> FloatArray:
    """Peak absolute acceleration, read between the samples too, where `elastic_spectrum` does."""
    substeps = np.ceil(_POINTS_PER_CYCLE * dt / periods - 1e-9).clip(1, _POINTS_PER_CYCLE)
    peaks = np.empty(periods.size)
    for count in np.unique(substeps):
        places = np.arange((acceleration.size - 1) * count + 1) / count
        fine, chosen = np.interp(places, np.arange(acceleration.size), acceleration), substeps == count
        peaks[chosen] = absolute_spectrum(fine, dt / count, periods[chosen], damping)
    return peaks


def fit_record(record: FloatArray, dt: float, window: FloatArray, target: TargetSpectrum) -> FloatArray:
    """The record with gains on the target's periods only. Changes are seen through `window`, and end at rest.

    Longer periods are scaled as the record is on the whole, or as the target's longest is, if that is less.
    """
    band_periods, (periods, inside) = _band_periods(target), _fitted_periods(target)
    ratios = fine_spectrum(record, dt, periods[inside], target.damping) / target.at(periods[inside])
    factors = np.interp(periods, periods[inside], 1 / ratios)
    size = processing.padded_size(record.size)
    share = np.interp(np.fft.rfftfreq(size, dt) * band_periods[-1], [1 / _BAND_MARGIN, 1], [0, 1])
    parts = _band_parts(np.fft.rfft(record, size) * share, dt, band_periods, 0, window)
    rest = (record - parts.sum(axis=1)) * min(np.exp(np.log(factors[inside]).mean()), factors[-1])
    parts *= np.interp(band_periods, periods, factors)
    wanted = absolute_spectrum(record, dt, periods, target.damping) * factors
    return _fitted(np.column_stack([parts, rest]), dt, target, wanted)


def _band_periods(target: TargetSpectrum) -> FloatArray:
    return log_grid(target.periods[0] / _BAND_MARGIN, target.periods[-1] * _BAND_MARGIN, _BANDS_PER_DECADE)


def _fitted(parts: FloatArray, dt: float, target: TargetSpectrum, wanted: FloatArray) -> FloatArray:
    """The best sum of `parts`. A column after those of the bands keeps a gain of 1."""
    band_periods, (periods, inside) = _band_periods(target), _fitted_periods(target)
    bands = band_periods.size
    weights = step_weights(periods, target.damping, dt)
    weights[1:] /= wanted
    split_weights = np.vstack([weights.real, weights.imag])

    gains = np.ones(parts.shape[1])
    for _ in range(_RATIO_ROUNDS):
        ratios, _ = signed_peaks(_combine(parts, gains), split_weights)
        gains[:bands] /= np.interp(band_periods, periods, np.abs(ratios))

    best, best_misfit = gains, np.inf
    known: dict[tuple[int, int], FloatArray] = {}
    emphasis = np.ones(periods.size)
    for _ in range(_JOINT_ROUNDS):
        ratios, samples = signed_peaks(_combine(parts, gains), split_weights)
        misfit = np.abs(np.abs(ratios) - 1) * inside
        if misfit.max() < best_misfit:
            best, best_misfit = gains, misfit.max()
        if best_misfit < _GOOD_ENOUGH:
            break
        peaks = list(enumerate(samples.tolist()))
        new = [oscillator for oscillator, sample in peaks if (oscillator, sample) not in known]
        rows = responses_at(parts, np.ascontiguousarray(weights[:, new]), samples[new])
        known.update({peaks[oscillator]: row for oscillator, row in zip(new, rows, strict=True)})
        present = np.array([known[peak] for peak in peaks]) * np.sign(ratios)[:, None]
        former = [peak for peak in known if samples[peak[0]] != peak[1]]
        ceilings = np.array([known[peak] for peak in former]).reshape(-1, gains.size)
        # Periods that stay wrong count for more, which turns least squares towards the least worst error.
        emphasis = np.clip(emphasis * (0.5 + misfit / _GOOD_ENOUGH) ** 0.5, 1, 30)
        emphasis[~inside] = _MARGIN_EMPHASIS
        held = emphasis[[oscillator for oscillator, _ in former]]
        gains = gains * (1 + _relative_step(gains[:bands], present * gains, emphasis, ceilings * gains, held))
    return _combine(parts, best)


def _fitted_periods(target: TargetSpectrum) -> tuple[FloatArray, np.ndarray]:
    """Periods, and which of them are the target's own.

    The rest lie in the margins and count for little. Without them the fit would borrow freely from there,
    and leave a spike in the spectrum just outside the target's periods.
    """
    shortest, longest = target.periods[[0, -1]]
    margin = np.geomspace(1, _BAND_MARGIN**1.5, 9)[1:]
    own = log_grid(shortest, longest, _PERIODS_PER_DECADE)
    periods = np.concatenate([shortest / margin[::-1], own, longest * margin])
    return periods, periods == np.clip(periods, shortest, longest)


def _combine(parts: FloatArray, gains: FloatArray) -> FloatArray:
    return np.einsum("ij,j->i", parts, gains)


def _band_parts(
    transform: np.ndarray, dt: float, band_periods: FloatArray, start: int, window: FloatArray
) -> FloatArray:
    """A column for each triangular band. Each ends at rest, so any sum of them does."""
    frequencies = np.fft.rfftfreq(2 * (transform.size - 1), dt)
    velocity = np.append(0.0, transform[1:] / (2j * np.pi * frequencies[1:]))
    slope = np.gradient(window, dt)
    slope[[0, -1]] = 0.0
    kept = slice(start, start + window.size)
    parts = np.empty((band_periods.size, window.size))
    for part, peak in zip(parts, np.eye(band_periods.size), strict=True):
        band = np.interp(frequencies, 1 / band_periods[::-1], peak[::-1])
        # The window is put on the velocity. On the acceleration it would leave the ground drifting.
        part[:] = np.fft.irfft(transform * band)[kept] * window + np.fft.irfft(velocity * band)[kept] * slope
    return np.ascontiguousarray(processing.brought_to_rest(parts).T)


def _relative_step(
    gains: FloatArray,
    present: FloatArray,
    emphasis: FloatArray,
    ceilings: FloatArray,
    ceiling_emphasis: FloatArray,
) -> FloatArray:
    """Damped least squares for `present` rows equal to 1 and `ceilings` rows within ±1. Columns past `gains` stay."""
    size = gains.size
    difference = np.diff(np.eye(size), axis=0)
    matrix, load = _STEP_PENALTY * np.eye(size), np.zeros(size)
    add_normal_equations(matrix, load, difference, -np.diff(np.log(gains)), np.full(size, _ROUGHNESS_PENALTY))
    add_normal_equations(matrix, load, present[:, :size].copy(), 1 - present.sum(axis=1), emphasis)
    ceilings = ceilings * np.sign(ceilings.sum(axis=1))[:, None]
    room = 1 - ceilings.sum(axis=1)
    ceilings, step = ceilings[:, :size].copy(), np.zeros(size)
    held = np.zeros(room.size, dtype=bool)
    for _ in range(4):
        broken = ~held & (_combine(ceilings, step) > room)
        add_normal_equations(matrix, load, ceilings[broken], room[broken], ceiling_emphasis[broken])
        held |= broken
        step = solve_symmetric(matrix, load)
    return np.pad(np.clip(step, -_LARGEST_STEP, _LARGEST_STEP), (0, present.shape[1] - size))
