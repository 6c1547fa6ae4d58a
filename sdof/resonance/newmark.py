"""Newmark's average acceleration for a chain of bilinear storeys with kinematic hardening."""

import numpy as np

from sdof.compiling import kernel
from sdof.units import FloatArray

TOLERANCE = 1e-10
MAX_ITERATIONS = 5_000
NEWTON_ITERATIONS = 10


@kernel
def integrate_building(
    ground: FloatArray,
    dt: float,
    substeps: int,
    mass: FloatArray,
    stiffness: FloatArray,
    yield_shear: FloatArray,
    hardening: FloatArray,
    dashpot: FloatArray,
    max_iterations: int,
) -> tuple[int, FloatArray, FloatArray, FloatArray, FloatArray]:
    """The samples reached; drift, shear and absolute acceleration at each; peak drifts over all steps."""
    samples, size, step = ground.size, mass.size, dt / substeps
    drifts, shears = np.zeros((samples, size)), np.zeros((samples, size))
    accelerations, peak = np.zeros((samples, size)), np.zeros(size)
    drift, shear, velocity = np.zeros(size), np.zeros(size), np.zeros(size)
    acceleration = np.full(size, -ground[0])
    tangent, trial_shear, change = stiffness.copy(), np.zeros(size), np.zeros(size)
    load, offset, factor, move = np.empty(size), np.empty(size), np.empty(size), np.empty(size)
    inertia, viscous, band = 4 / step**2 * mass, 2 / step * dashpot, (1 - hardening) * yield_shear

    for sample in range(1, samples):
        for substep in range(1, substeps + 1):
            now = ground[sample - 1] + (ground[sample] - ground[sample - 1]) * substep / substeps
            for i in range(size):
                load[i] = mass[i] * (4 / step * velocity[i] + acceleration[i] - now)
                change[i] = 0.0

            converged = False
            for iteration in range(max_iterations):
                # The tridiagonal system, condensed from the roof down.
                stiffness_above, force_above = 0.0, 0.0
                for i in range(size - 1, -1, -1):
                    offset[i] = trial_shear[i] - tangent[i] * change[i]
                    force = offset[i] - dashpot[i] * (velocity[i] - (velocity[i - 1] if i else 0.0))
                    link, own = tangent[i] + viscous[i], inertia[i] + stiffness_above
                    flexibility = 1 / (own + link)
                    factor[i] = link * flexibility
                    move[i] = (load[i] + force_above - force) * flexibility
                    stiffness_above, force_above = own * factor[i], force + link * move[i]

                converged, below = True, 0.0
                for i in range(size):
                    move[i] += factor[i] * below
                    change[i], below = move[i] - below, move[i]
                    elastic = shear[i] + stiffness[i] * change[i]
                    centre = hardening[i] * stiffness[i] * (drift[i] + change[i])
                    trial_shear[i] = min(max(elastic, centre - band[i]), centre + band[i])
                    error = trial_shear[i] - offset[i] - tangent[i] * change[i]
                    if not abs(error) <= TOLERANCE * (yield_shear[i] + abs(elastic)):
                        converged = False
                    # Newton can hop over a corner for ever; the initial stiffness is slower but cannot.
                    soft = trial_shear[i] != elastic and iteration < NEWTON_ITERATIONS
                    tangent[i] = stiffness[i] * (hardening[i] if soft else 1.0)
                if converged:
                    break
            if not converged:
                return sample, drifts, shears, accelerations, peak

            for i in range(size):
                acceleration[i] = 4 / step**2 * move[i] - 4 / step * velocity[i] - acceleration[i]
                velocity[i] = 2 / step * move[i] - velocity[i]
                drift[i] += change[i]
                shear[i] = trial_shear[i]
                peak[i] = max(peak[i], abs(drift[i]))
        for i in range(size):
            drifts[sample, i], shears[sample, i] = drift[i], shear[i]
            accelerations[sample, i] = acceleration[i] + ground[sample]
    return samples, drifts, shears, accelerations, peak
