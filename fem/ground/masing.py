"""Masing's rules with full memory on a Ramberg-Osgood backbone, and the column that is stepped with them.

They share a file because numba's cache does not notice a change in a function called from another file.
Stress is carried as τ/G0, and it drives the rules: the backbone gives strain from stress with no iteration.
"""

import numpy as np

from sdof.compiling import inlined_kernel, kernel
from sdof.units import FloatArray

TOLERANCE = 1e-8
MAX_ITERATIONS = 200
PLAIN_NEWTON_ITERATIONS = 8


@inlined_kernel
def follow_loops(
    trial: float,
    stress: float,
    strain: float,
    direction: float,
    count: int,
    reversals: FloatArray,
    soils: FloatArray,
    sublayer: int,
) -> tuple[float, float, float, int]:
    """Move from (stress, strain) to the stress `trial`: the new strain, its slope, direction and count.

    `reversals[sublayer, :count]` are the (stress, strain) at which the loops still open began.
    `soils[sublayer]` is α, β and γf.
    """
    if (trial - stress) * direction < 0:
        reversals[sublayer, count, 0] = stress
        reversals[sublayer, count, 1] = strain
        count += 1
    if trial != stress:
        direction = 1.0 if trial > stress else -1.0
    while count > 0:
        # A branch ends where its loop closes; the first one, where it meets the opposite backbone.
        end = reversals[sublayer, count - 2, 0] if count > 1 else -reversals[sublayer, 0, 0]
        if (trial - end) * direction < 0:
            break
        count = max(count - 2, 0)
    change, origin, scale = trial, 0.0, soils[sublayer, 2]
    if count > 0:
        change -= reversals[sublayer, count - 1, 0]
        origin = reversals[sublayer, count - 1, 1]
        scale *= 2
    softening = 0.0
    if soils[sublayer, 0] > 0 and change != 0:
        softening = soils[sublayer, 0] * np.exp((soils[sublayer, 1] - 1) * np.log(abs(change) / scale))
    return origin + change * (1 + softening), 1 + soils[sublayer, 1] * softening, direction, count


@kernel
def integrate_column(
    ground: FloatArray,
    dt: float,
    thickness: FloatArray,
    modulus: FloatArray,
    soils: FloatArray,
    mass: FloatArray,
    node_dashpot: FloatArray,
    sublayer_dashpot: FloatArray,
    fixed_base: bool,
    max_iterations: int,
) -> tuple[int, FloatArray, FloatArray, FloatArray, FloatArray]:
    """Newmark's average acceleration, in displacements relative to the input motion.

    Each iteration keeps equilibrium exactly and corrects the gap between the strain that the nodes give and
    the strain that the stress gives. Returns the number of samples reached, then the histories of absolute
    acceleration, displacement from the base, strain and stress.
    """
    samples, size = ground.size, thickness.size
    accelerations, displacements = np.empty((samples, size + 1)), np.empty((samples, size + 1))
    strains, stresses = np.empty((samples, size)), np.empty((samples, size))
    accelerations[0], displacements[0], strains[0], stresses[0] = 0.0, 0.0, 0.0, 0.0
    # At most one reversal a step, so this cannot fill; the pages that are never reached cost nothing.
    reversals = np.empty((size, samples, 2))

    velocity, acceleration = np.zeros(size + 1), np.full(size + 1, -ground[0])
    if fixed_base:
        acceleration[size] = 0.0
        accelerations[0, size] = ground[0]
    stress, strain, direction, count = (
        np.zeros(size),
        np.zeros(size),
        np.zeros(size),
        np.zeros(size, np.int64),
    )
    trial, trial_strain, trial_direction, trial_count = (
        stress.copy(),
        strain.copy(),
        np.zeros(size),
        count.copy(),
    )
    tangent, nodal_strain, peak = np.ones(size), np.zeros(size), np.full(size, 1e-9)
    load, move, factor = np.empty(size + 1), np.empty(size + 1), np.empty(size)
    node_stiffness = 4 / dt**2 * mass + 2 / dt * node_dashpot
    viscous_stiffness, spring, per_thickness = 2 / dt * sublayer_dashpot, modulus / thickness, 1 / thickness

    for step in range(1, samples):
        for i in range(size + 1):
            inertia = 4 / dt * velocity[i] + acceleration[i] - ground[step]
            load[i] = mass[i] * inertia + node_dashpot[i] * velocity[i]
        for i in range(size):
            viscous = sublayer_dashpot[i] * (velocity[i] - velocity[i + 1])
            load[i] += viscous
            load[i + 1] -= viscous

        converged = False
        for iteration in range(max_iterations):
            # The tridiagonal system, condensed from the surface down.
            stiffness_above, force_above = 0.0, 0.0
            for i in range(size):
                link = spring[i] * tangent[i] + viscous_stiffness[i]
                shear = modulus[i] * (trial[i] + tangent[i] * (nodal_strain[i] - trial_strain[i]))
                own = node_stiffness[i] + stiffness_above
                flexibility = 1 / (own + link)
                factor[i] = link * flexibility
                move[i] = (load[i] + force_above - shear) * flexibility
                stiffness_above, force_above = own * factor[i], shear + link * move[i]
            move[size] = 0.0
            if not fixed_base:
                move[size] = (load[size] + force_above) / (node_stiffness[size] + stiffness_above)
            for i in range(size - 1, -1, -1):
                move[i] += factor[i] * move[i + 1]

            converged = True
            for i in range(size):
                target = nodal_strain[i] + (move[i] - move[i + 1]) * per_thickness[i]
                gap = target - trial_strain[i]
                correction = tangent[i] * gap
                trial[i] += correction
                allowed = TOLERANCE * max(peak[i], abs(target))
                reached, slope, trial_direction[i], trial_count[i] = follow_loops(
                    trial[i], stress[i], strain[i], direction[i], count[i], reversals, soils, i
                )
                if not abs(target - reached) <= allowed:
                    converged = False
                    if iteration >= PLAIN_NEWTON_ITERATIONS and (target - reached) * gap < 0:
                        # Newton can hop back and forth over the corner of a loop; the chord cannot.
                        slope = max(min(slope, (reached - trial_strain[i]) / correction), 1.0)
                trial_strain[i], tangent[i] = reached, 1 / slope
            if converged:
                break
        if not converged:
            return step, accelerations, displacements, strains, stresses

        for i in range(size + 1):
            acceleration[i] = 4 / dt**2 * move[i] - 4 / dt * velocity[i] - acceleration[i]
            velocity[i] = 2 / dt * move[i] - velocity[i]
            accelerations[step, i] = acceleration[i] + ground[step]
            displacements[step, i] = displacements[step - 1, i] + (move[i] - move[size])
        for i in range(size):
            stress[i], strain[i] = trial[i], trial_strain[i]
            direction[i], count[i] = trial_direction[i], trial_count[i]
            nodal_strain[i] += (move[i] - move[i + 1]) * per_thickness[i]
            peak[i] = max(peak[i], abs(nodal_strain[i]))
            strains[step, i], stresses[step, i] = nodal_strain[i], modulus[i] * stress[i]
    return samples, accelerations, displacements, strains, stresses
