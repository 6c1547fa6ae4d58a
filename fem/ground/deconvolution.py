"""The bedrock motion that would have caused a motion at the ground surface."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from fem.ground import validity
from fem.ground.column import divide_site
from fem.ground.frequency_domain import Iteration, solve_column
from fem.ground.ground_response import peak_profile
from fem.ground.waves import ComplexArray
from fem.notices import Notice
from fem.soil.site import Site
from sdof.errors import InputError
from sdof.motion.motion import Motion
from sdof.units import FloatArray

MISFIT_LIMIT = 0.1
GROWTH_LIMIT = 1.5


@dataclass(frozen=True, eq=False)
class Deconvolution:
    """A bedrock motion. `misfit` is its largest error when sent up again, over the surface's peak."""

    motion: Motion
    misfit: float
    converged: bool
    warnings: tuple[str, ...]


def deconvolve(
    site: Site,
    motion: Motion,
    *,
    method: Literal["equivalent-linear", "linear"] = "equivalent-linear",
    location: Literal["outcrop", "within"] | None = None,
    depths: ArrayLike | None = None,
    max_frequency: float = 15.0,
    max_gain: float = 10.0,
    strain_ratio: float = 0.65,
    tolerance: float = 1e-3,
    max_iterations: int = 200,
) -> Deconvolution:
    """Take a surface motion down to the base: as an outcrop motion, or on a rigid base a within motion.

    Going down undoes damping, which magnifies short waves without bound. So no frequency is magnified by
    more than `max_gain`, and that limit falls to 1 between `max_frequency` and 1.25 times it.
    """
    if motion.location not in (None, "surface"):
        raise InputError(f"motion: its location is {motion.location!r}; only a surface motion is taken down")
    if method not in ("equivalent-linear", "linear"):
        raise InputError(f"method: must be 'equivalent-linear' or 'linear', not {method!r}")
    if location not in (None, "outcrop", "within"):
        raise InputError(f"location: must be 'outcrop' or 'within', not {location!r}")
    if not 1 <= max_gain < math.inf:
        raise InputError(f"max_gain: must be 1 or more, not {max_gain}")
    column = divide_site(site, depths, max_frequency)
    record = replace(motion, location=location or ("outcrop" if site.base else "within"))
    inverse = partial(_limited_inverse, max_frequency=max_frequency, max_gain=max_gain)
    iteration = Iteration(strain_ratio, tolerance, max_iterations)
    field, unconverged = solve_column(column, record, method, iteration, inverse)

    samples, surface_peak = motion.acceleration.size, motion.peak_acceleration or 1.0
    bedrock = replace(record, acceleration=fft.irfft(field.input_spectrum, field.length)[:samples])
    # From the motion as it is handed out, so that what was cut off before time zero counts too.
    surface = fft.irfft(field.transfer[0] * fft.rfft(bedrock.acceleration, field.length), field.length)
    misfit = float(np.abs(surface[:samples] - motion.acceleration).max()) / surface_peak

    # Large strain bars nothing here: the run that follows shows whether the motion comes back at the surface.
    strains = validity.large_strain(column, method, peak_profile(field.strain), "deconvolution-strain")
    warnings = [*unconverged, *strains]
    if method != "linear":
        warnings += validity.coarse_column(column, max_frequency)
    hertz = field.frequencies / (2 * np.pi)
    limited = hertz[(hertz <= max_frequency) & (np.abs(field.transfer[0]) * max_gain < 1)]
    if limited.size:
        warnings.append(Notice("gain-limited", frequency=limited[0], gain=max_gain))
    if (growth := bedrock.peak_acceleration / surface_peak) > GROWTH_LIMIT:
        warnings.append(Notice("bedrock-growth", ratio=growth))
    if misfit > MISFIT_LIMIT:
        warnings.append(Notice("round-trip-misfit", percent=100 * misfit))
    labelled = tuple(Notice("deconvolution", cause=warning) for warning in warnings)
    return Deconvolution(bedrock, misfit, not unconverged, labelled)


def _limited_inverse(
    frequencies: FloatArray, transfer: ComplexArray, *, max_frequency: float, max_gain: float
) -> ComplexArray:
    limit = max_gain ** np.interp(frequencies / (2 * np.pi * max_frequency), (1.0, 1.25), (1.0, 0.0))
    return np.exp(-1j * np.angle(transfer)) / np.maximum(np.abs(transfer), 1 / limit)
