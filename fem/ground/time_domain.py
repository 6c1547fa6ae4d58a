"""The nonlinear column: lumped masses, Ramberg-Osgood springs and Rayleigh damping by element."""

import math

import numpy as np

from fem.ground import masing
from fem.ground.column import Column
from fem.ground.ground_response import GroundResponse, peak_profile
from fem.notices import Notice
from fem.soil.site import rayleigh_coefficients
from sdof.errors import ConvergenceError
from sdof.motion.motion import Motion
from sdof.units import FloatArray


def nonlinear_response(column: Column, motion: Motion, dt: float) -> GroundResponse:
    site, thickness, modulus = column.site, column.thickness, column.shear_modulus
    column.check_size(motion.duration / dt)
    times = np.arange(math.floor(motion.duration / dt + 1e-6) + 1) * dt
    ground = np.interp(times, motion.times, motion.acceleration)

    soils = [layer.ramberg_osgood for layer in site.layers]
    constants = [(soil.alpha, soil.beta, soil.reference_strain) if soil else (0, 1, 1) for soil in soils]
    on_mass, on_stiffness = rayleigh_coefficients(1.0, site.damping_frequencies)
    mass = column.density * thickness
    node_dashpot = _lumped(on_mass * column.damping * mass)
    base = None if motion.location == "within" else site.base
    if base:
        node_dashpot[-1] += base.density * base.vs

    reached, acceleration, displacement, strain, stress = masing.integrate_column(
        ground,
        float(dt),
        thickness,
        modulus,
        column.spread(constants),
        _lumped(mass),
        node_dashpot,
        on_stiffness * column.damping * modulus / thickness,
        base is None,
        masing.MAX_ITERATIONS,
    )
    if reached < times.size:
        raise ConvergenceError(Notice("column-unconverged", time=times[reached], duration=times[-1]))

    # The largest strain lies on the backbone, and no loop inside it has a smaller secant.
    peak_strain = peak_profile(strain)
    secant, damping = modulus.copy(), column.damping
    for index, soil in enumerate(soils):
        if soil:
            inside = column.layer_index == index
            secant[inside] *= soil.modulus_ratio(peak_strain[inside])
            damping[inside] += soil.damping(peak_strain[inside])
    return GroundResponse(
        "nonlinear",
        site,
        motion,
        column.depths,
        dt,
        acceleration,
        displacement,
        strain,
        stress,
        secant,
        damping,
    )


def _lumped(sublayer_values: FloatArray) -> FloatArray:
    """Half of each sublayer's value at each of its nodes."""
    return np.convolve(sublayer_values, (0.5, 0.5))
