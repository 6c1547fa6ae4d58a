"""Linear and equivalent-linear response, by Fourier transform."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import fft

from fem.ground.column import MAX_HISTORY_VALUES, Column
from fem.ground.ground_response import GroundMethod, GroundResponse, peak_profile
from fem.ground.waves import ComplexArray, transfer_functions
from fem.notices import Notice
from fem.soil.curves import RambergOsgood
from sdof.errors import InputError
from sdof.motion.motion import Motion
from sdof.units import FloatArray

RINGING_LIMIT = 1e-3  # of the peak displacement, late in the padding
MAX_PADDED_PERIODS = 5_000
MAX_DAMPING = 0.9


@dataclass(frozen=True)
class Iteration:
    """How strain-compatible properties are sought."""

    strain_ratio: float
    tolerance: float
    max_iterations: int

    def __post_init__(self) -> None:
        if not 0 < self.strain_ratio <= 1:
            raise InputError(f"strain_ratio: must be above 0 and at most 1, not {self.strain_ratio}")
        if not 0 < self.tolerance < 1:
            raise InputError(f"tolerance: must be between 0 and 1, not {self.tolerance}")
        if not isinstance(self.max_iterations, int | np.integer) or self.max_iterations < 1:
            raise InputError(f"max_iterations: must be a whole number from 1, not {self.max_iterations}")


@dataclass(frozen=True, eq=False)
class WaveField:
    """One linear solution. The spectra belong to the record padded with zeros to `length` samples."""

    length: int
    frequencies: FloatArray
    input_spectrum: ComplexArray
    transfer: ComplexArray
    strain: FloatArray
    modulus: FloatArray
    damping: FloatArray


# From circular frequencies and the surface's transfer function, the factor from record to input.
InputFilter = Callable[[FloatArray, ComplexArray], ComplexArray]


def frequency_domain_response(
    column: Column, motion: Motion, method: GroundMethod, iteration: Iteration
) -> GroundResponse:
    field, warnings = solve_column(column, motion, method, iteration)
    acceleration = fft.irfft(field.transfer * field.input_spectrum, field.length)[:, : len(field.strain)]
    displacement = np.zeros((len(field.strain), column.depths.size))
    displacement[:, -2::-1] = np.cumsum((field.strain * column.thickness)[:, ::-1], axis=1)
    return GroundResponse(
        method,
        column.site,
        motion,
        column.depths,
        motion.dt,
        np.ascontiguousarray(acceleration.T),
        displacement,
        np.ascontiguousarray(field.strain),
        field.strain * field.modulus,
        field.modulus,
        field.damping,
        converged=not warnings,
        warnings=warnings,
    )


def solve_column(
    column: Column,
    motion: Motion,
    method: GroundMethod,
    iteration: Iteration,
    input_filter: InputFilter | None = None,
) -> tuple[WaveField, tuple[str, ...]]:
    """The last linear solution, and the reasons, if any, why it has not converged."""
    samples = motion.acceleration.size
    length = samples + max(samples // 4, math.ceil(10 * column.site.period / motion.dt), 16)
    column.check_size(length)
    modulus, damping = column.shear_modulus, column.damping
    if method == "equivalent-linear":
        # A start at the strain of a typical earthquake keeps the first pass from ringing without end.
        modulus, damping = compatible_properties(column, np.full(modulus.size, 1e-4))
    if (motion.location == "within" or not column.site.base) and not damping.any():
        raise InputError("damping: a column with none, on a fixed base, has no frequency-domain solution")

    warnings: tuple[str, ...] = ()
    for _ in range(iteration.max_iterations):
        field, warnings = _padded_solution(column, motion, modulus, damping, length, input_filter)
        if method == "linear":
            return field, warnings
        length = field.length
        modulus, damping = compatible_properties(column, iteration.strain_ratio * peak_profile(field.strain))
        change = np.maximum(
            np.abs(modulus / field.modulus - 1), np.abs(damping - field.damping) / np.maximum(damping, 1e-3)
        )
        if change.max() <= iteration.tolerance:
            return field, warnings
    depth = column.mid_depth(int(change.argmax()))
    unsettled = Notice(
        "iteration-unconverged", iterations=iteration.max_iterations, percent=100 * change.max(), depth=depth
    )
    return field, (*warnings, unsettled)


def compatible_properties(column: Column, strain: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Each sublayer's modulus and total damping at its effective strain."""
    modulus, damping = column.shear_modulus, column.damping
    for index, layer in enumerate(column.site.layers):
        if layer.curves:
            inside = column.layer_index == index
            small_strain = layer.damping if isinstance(layer.curves, RambergOsgood) else 0.0
            modulus[inside] *= layer.curves.modulus_ratio(strain[inside])
            damping[inside] = small_strain + layer.curves.damping(strain[inside])
    if damping.max() > MAX_DAMPING:
        raise InputError(f"damping: with the hysteretic part it reaches {damping.max():.2f} of critical")
    return modulus, damping


def _padded_solution(
    column: Column,
    motion: Motion,
    modulus: FloatArray,
    damping: FloatArray,
    length: int,
    input_filter: InputFilter | None,
) -> tuple[WaveField, tuple[str, ...]]:
    """Pad further until the column has come to rest, since what is left wraps round to the start."""
    samples = motion.acceleration.size
    base = None if motion.location == "within" else column.site.base
    longest = min(
        MAX_HISTORY_VALUES / column.depths.size, samples + MAX_PADDED_PERIODS * column.site.period / motion.dt
    )
    while True:
        length = fft.next_fast_len(length, real=True)
        frequencies = 2 * np.pi * fft.rfftfreq(length, motion.dt)
        spectrum = fft.rfft(motion.acceleration, length)
        transfer, strain_spectrum = transfer_functions(column, modulus, damping, base, frequencies)
        if input_filter:
            spectrum *= input_filter(frequencies, transfer[0])
        strain_spectrum *= spectrum
        strain = fft.irfft(strain_spectrum, length)
        ringing, padding = _ringing(np.einsum("i,ij->j", column.thickness, strain), samples), length - samples
        field = WaveField(length, frequencies, spectrum, transfer, strain[:, :samples].T, modulus, damping)
        if ringing <= RINGING_LIMIT:
            return field, ()
        if length + padding > longest:
            return field, (Notice("wrap-around", percent=100 * ringing, seconds=padding * motion.dt / 3),)
        length += padding


def _ringing(displacement: FloatArray, samples: int) -> float:
    """The vibration that is left in the middle of the padding, over the peak.

    Damping that does not depend on frequency also acts ahead of its cause, and leaves a slow drift where the
    record ends with some velocity. Neither is ringing, so the end is skipped and a straight line taken out.
    """
    padding = displacement.size - samples
    late = displacement[samples + padding // 3 : samples + 3 * padding // 4]
    ramp = np.linspace(-1, 1, late.size)
    vibration = late - late.mean() - ramp * np.sum(ramp * late) / np.sum(ramp**2)
    return float(np.abs(vibration).max() / (np.abs(displacement).max() or 1.0))
