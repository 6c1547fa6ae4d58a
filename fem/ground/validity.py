"""Warnings for a column that is used beyond what its method can be trusted for."""

from collections.abc import Iterator

import numpy as np

from fem.ground.column import ELEMENTS_PER_WAVELENGTH, Column
from fem.ground.ground_response import GroundMethod
from fem.soil.site import Site
from sdof.motion.motion import Motion
from sdof.units import FloatArray

# Yuasa et al. (section 2.2) put the end of equivalent linearisation at 0.1 %.
STRAIN_LIMITS = {"linear": 1e-4, "equivalent-linear": 1e-3, "nonlinear": 5e-2}
STEPS_PER_CYCLE = 10
ALIASING_LIMIT = 0.05


def coarse_column(column: Column, max_frequency: float) -> Iterator[str]:
    carried = np.sqrt(column.shear_modulus / column.density) / (ELEMENTS_PER_WAVELENGTH * column.thickness)
    worst = int(carried.argmin())
    if carried[worst] < max_frequency * (1 - 1e-6):
        yield (
            f"the soil column is too coarse: the {column.thickness[worst]:.2f} m sublayer at depth "
            f"{column.mid_depth(worst):.1f} m carries {carried[worst]:.1f} Hz, not {max_frequency:g} Hz"
        )


def coarse_step(motion: Motion, dt: float, max_frequency: float) -> Iterator[str]:
    if dt * max_frequency * STEPS_PER_CYCLE > 1 + 1e-9:
        yield (
            f"the time step of {dt:g} s is too long for {max_frequency:g} Hz, which needs "
            f"{1 / (STEPS_PER_CYCLE * max_frequency):.2g} s or less"
        )
    if motion.dt < dt:
        power = np.abs(np.fft.rfft(motion.acceleration)) ** 2
        lost = power[np.fft.rfftfreq(motion.acceleration.size, motion.dt) > 0.5 / dt].sum()
        if lost > ALIASING_LIMIT**2 * power.sum():
            yield (
                f"{100 * np.sqrt(lost / power.sum()):.0f} % of the motion's amplitude lies above "
                f"{0.5 / dt:g} Hz, which a step of {dt:g} s mistakes for slower waves: filter the motion"
            )


def large_strain(column: Column, method: GroundMethod, peak_strain: FloatArray) -> Iterator[str]:
    """A layer that is declared elastic has no limit."""
    strain = peak_strain * column.spread([layer.curves is not None for layer in column.site.layers])
    worst = int(strain.argmax())
    if strain[worst] > STRAIN_LIMITS[method]:
        yield (
            f"soil strain reaches {100 * strain[worst]:.3g} % at depth {column.mid_depth(worst):.1f} m, "
            f"past the {100 * STRAIN_LIMITS[method]:g} % up to which the {method} method holds"
        )


def fitted_tables(site: Site) -> Iterator[str]:
    for number, layer in enumerate(site.layers, start=1):
        if fit := layer.curve_fit:
            yield (
                f"layer {layer.name or number}: the nonlinear run uses a Ramberg-Osgood fit to the table "
                f"(max_damping {fit.curves.max_damping:.3f}, reference_strain "
                f"{fit.curves.reference_strain:.3g}), off by up to {fit.modulus_misfit:.3f} in G/G0 and "
                f"{fit.damping_misfit:.3f} in damping"
            )
