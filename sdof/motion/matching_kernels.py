"""Compiled loops for spectral matching.

Matching needs the time of each peak and its sensitivity, which a spectrum does not keep. It also has to
give the same motion for a seed in every release, so it does not lean on the tuned spectrum kernels.

An oscillator is one complex coordinate z' = s·z + a, with s its pole. Where a is linear between samples,
z[n+1] = decay·z[n] + before·a[n] + after·a[n+1] exactly. The weights are scaled so that Re z is the
absolute acceleration.
"""

import numpy as np

from sdof.compiling import fused_kernel
from sdof.units import FloatArray

# An impulse response is followed until it has died down to this.
_NEGLIGIBLE = 3e-3
_BLOCK = 16


def step_weights(periods: FloatArray, damping: float, dt: float) -> np.ndarray:
    """Rows `decay`, `before` and `after`, with a column for each period."""
    pole = 2 * np.pi / periods * complex(-damping, np.sqrt(1 - damping**2))
    decay = np.exp(pole * dt)
    after = ((decay - 1) / (pole * dt) - 1) / pole
    before = (decay - 1) / pole - after
    residue = 1j * pole**2 / pole.imag
    return np.array([decay, residue * before, residue * after])


def absolute_spectrum(acceleration: FloatArray, dt: float, periods: FloatArray, damping: float) -> FloatArray:
    """Peak absolute acceleration at the samples."""
    weights = step_weights(periods, damping, dt)
    # A copy, since a read-only array would be compiled for afresh.
    return np.abs(signed_peaks(np.array(acceleration), np.vstack([weights.real, weights.imag]))[0])


@fused_kernel
def signed_peaks(acceleration: FloatArray, weights: FloatArray) -> tuple[FloatArray, np.ndarray]:
    """Each oscillator's signed peak and its sample. `weights` has the real rows, then the imaginary."""
    count = weights.shape[1]
    real, imaginary, peaks = np.zeros(count), np.zeros(count), np.zeros(count)
    samples = np.zeros(count)
    # Four steps to a pass keep each oscillator in registers. Steps past the end cannot set a peak.
    ground = np.append(acceleration, np.zeros(4))
    for first in range(1, acceleration.size, 4):
        for j in range(count):
            x, y, peak, at = real[j], imaginary[j], peaks[j], samples[j]
            for step in range(4):
                old, new = ground[first + step - 1], ground[first + step]
                x, y = (
                    weights[1, j] * old + weights[2, j] * new + weights[0, j] * x - weights[3, j] * y,
                    weights[4, j] * old + weights[5, j] * new + weights[3, j] * x + weights[0, j] * y,
                )
                higher = (abs(x) > abs(peak)) & (first + step < acceleration.size)
                peak, at = (x if higher else peak), (float(first + step) if higher else at)
            real[j], imaginary[j], peaks[j], samples[j] = x, y, peak, at
    return peaks, samples.astype(np.int64)


@fused_kernel
def responses_at(parts: FloatArray, weights: np.ndarray, samples: np.ndarray) -> FloatArray:
    """Row j is the response of oscillator j, at `samples[j]`, to each column of `parts`."""
    rows = np.zeros((samples.size, parts.shape[1]))
    decay, before, after = weights[0], weights[1], weights[2]
    earliest = samples - np.log(_NEGLIGIBLE) / np.log(np.abs(decay)) - 2
    impulse, following = after.copy(), before + decay * after
    # Back through time in blocks, so that a block of `parts` stays in the cache for every oscillator.
    for block in range(parts.shape[0] - 1, 0, -_BLOCK):
        for j in range(samples.size):
            if block < earliest[j]:
                continue
            row, sample, stop = rows[j], min(block, samples[j]), max(block - _BLOCK, 0)
            now, then = impulse[j], following[j]
            while sample - stop >= 4:
                third = then * decay[j]
                fourth = third * decay[j]
                a, b, c, d = parts[sample], parts[sample - 1], parts[sample - 2], parts[sample - 3]
                for k in range(row.size):
                    row[k] += now.real * a[k] + then.real * b[k] + third.real * c[k] + fourth.real * d[k]
                now = fourth * decay[j]
                then, sample = now * decay[j], sample - 4
            while sample > stop:
                for k in range(row.size):
                    row[k] += now.real * parts[sample, k]
                now, then, sample = then, then * decay[j], sample - 1
            impulse[j], following[j] = now, then
    return rows


# BLAS would spread these small problems over threads, which is several times slower on a busy machine.


@fused_kernel
def add_normal_equations(
    matrix: FloatArray, load: FloatArray, rows: FloatArray, wanted: FloatArray, emphasis: FloatArray
) -> None:
    """Add the weighted least-squares terms for `rows`·x = `wanted`, to the lower triangle."""
    for j in range(rows.shape[0]):
        row = rows[j]
        for i in range(load.size):
            factor, line = emphasis[j] * row[i], matrix[i]
            load[i] += factor * wanted[j]
            for k in range(i + 1):
                line[k] += factor * row[k]


@fused_kernel
def solve_symmetric(matrix: FloatArray, load: FloatArray) -> FloatArray:
    """Elimination from the last row up, on the lower triangle of a positive definite matrix."""
    lower, solution = matrix.copy(), load.copy()
    for last in range(load.size - 1, 0, -1):
        pivot_row = lower[last]
        for i in range(last):
            factor, line = pivot_row[i] / pivot_row[last], lower[i]
            solution[i] -= factor * solution[last]
            for k in range(i + 1):
                line[k] -= factor * pivot_row[k]
    for i in range(load.size):
        for k in range(i):
            solution[i] -= lower[i, k] * solution[k]
        solution[i] /= lower[i, i]
    return solution
