"""The time steps. One factorisation serves all, since cracking and yielding enter as imposed curvatures."""

from typing import NamedTuple

import numpy as np

from fem.light.kernels.bending import HAS_LOOPS, STIFFNESS, commit, moment_at
from sdof.compiling import helper, lean_kernel, reordering_helper
from sdof.units import FloatArray

# A station is in balance to this share of its yield moment. What is left is made up in the next step.
_TOLERANCE = 2e-4
_MAX_SWEEPS, _MAX_TRIALS = 40, 8


class Sparse(NamedTuple):
    """A matrix by compressed rows."""

    starts: np.ndarray
    columns: np.ndarray
    values: FloatArray


class Skyline(NamedTuple):
    """A lower Cholesky factor. Each row runs from its first term to the inverse of its diagonal one."""

    starts: np.ndarray
    values: FloatArray


class Equations(NamedTuple):
    """The elements' forces follow `from_displacements` and `from_curvatures`, and give `nodal_forces` and `moments`.

    `restraint[j]` is the moment that each station loses in a step for a unit curvature imposed at station j.
    """

    dt: float
    masses: FloatArray
    damping: Sparse
    factor: Skyline
    from_displacements: Sparse
    from_curvatures: Sparse
    nodal_forces: Sparse
    viscosity: FloatArray
    moments: Sparse
    dead_moments: FloatArray
    restraint: FloatArray
    laws: FloatArray


class State(NamedTuple):
    """`motion` holds displacement, velocity and acceleration. `imposed` curvatures count from the dead load's."""

    motion: FloatArray
    forces: FloatArray
    stations: FloatArray
    imposed: FloatArray
    at_rest: FloatArray


@reordering_helper
def _add_product(matrix: Sparse, vector: FloatArray, factor: float, total: FloatArray) -> None:
    for row in range(len(total)):
        term = 0.0
        for at in range(matrix.starts[row], matrix.starts[row + 1]):
            term += matrix.values[at] * vector[matrix.columns[at]]
        total[row] += factor * term


@reordering_helper
def _solve(factor: Skyline, vector: FloatArray) -> None:
    for row in range(len(vector)):
        terms = factor.values[factor.starts[row] : factor.starts[row + 1]]
        known, total = vector[row + 1 - len(terms) : row], 0.0
        for at in range(len(known)):
            total += terms[at] * known[at]
        vector[row] = (vector[row] - total) * terms[-1]
    for row in range(len(vector) - 1, -1, -1):
        terms = factor.values[factor.starts[row] : factor.starts[row + 1]]
        value = vector[row] = vector[row] * terms[-1]
        unknown = vector[row + 1 - len(terms) : row]
        for at in range(len(unknown)):
            unknown[at] -= terms[at] * value


@helper
def _balance(law: FloatArray, state: FloatArray, moment: float, inelastic: float, restraint: float) -> float:
    """The inelastic curvature at which a station carries the moment, which falls by `restraint` as that grows."""
    stiffness, low, high = law[STIFFNESS], -np.inf, np.inf
    curvature, found = inelastic + moment / stiffness, inelastic
    for _ in range(_MAX_TRIALS):
        carried, slope = moment_at(law, state, curvature)
        found = curvature - carried / stiffness
        excess = moment - restraint * (found - inelastic) - carried
        if abs(excess) < _TOLERANCE * law[3]:
            break
        low, high = (curvature, high) if excess > 0 else (low, curvature)
        curvature += excess / (slope + restraint * (1 - slope / stiffness))
        if not low < curvature < high:
            curvature = (low + high) / 2
    return found


@reordering_helper
def _relax(equations: Equations, state: State, moments: FloatArray, changes: FloatArray) -> bool:
    """Balance one station after another, until all are. Returns whether any curvature was imposed."""
    any_change = False
    for _ in range(_MAX_SWEEPS):
        balanced = True
        for at in range(len(moments)):
            law, own, restraint = equations.laws[at], state.stations[at], equations.restraint[at]
            if not own[HAS_LOOPS] and -law[7] < moments[at] < law[1] and state.imposed[at] + changes[at] == 0:
                continue
            inelastic = state.at_rest[at] + state.imposed[at] + changes[at]
            change = _balance(law, own, moments[at], inelastic, restraint[at]) - inelastic
            if abs(change) * law[STIFFNESS] > _TOLERANCE * law[3]:
                balanced, any_change = False, True
                changes[at] += change
                for other in range(len(moments)):
                    moments[other] -= restraint[other] * change
        if balanced:
            break
    return any_change


@lean_kernel
def march(
    equations: Equations,
    state: State,
    loads: FloatArray,
    forces: FloatArray,
    displacements: FloatArray,
    curvatures: FloatArray,
    scratch: tuple[FloatArray, FloatArray, FloatArray, FloatArray],
) -> None:
    """A step of Newmark's average acceleration for each row of `loads`, which becomes the nodes' accelerations.

    `forces` comes with what the free field's own displacements give the elements, and leaves with all that they carry.
    """
    dt, (displacement, velocity, acceleration) = equations.dt, (state.motion[0], state.motion[1], state.motion[2])
    nodal, viscous, moments, changes = scratch
    for step in range(len(loads)):
        load, force, moved = loads[step], forces[step], displacements[step]
        for at in range(len(load)):
            nodal[at] = 2 / dt * displacement[at] + velocity[at]
            moved[at] = load[at] + equations.masses[at] * (2 / dt * (nodal[at] + velocity[at]) + acceleration[at])
        _add_product(equations.damping, nodal, 1.0, moved)
        _add_product(equations.from_curvatures, state.imposed, -1.0, force)
        for at in range(len(force)):
            viscous[at] = force[at] + equations.viscosity[at] * (force[at] - state.forces[at])
        _add_product(equations.nodal_forces, viscous, -1.0, moved)
        _solve(equations.factor, moved)
        _add_product(equations.from_displacements, moved, 1.0, force)

        for at in range(len(moments)):
            moments[at], changes[at] = equations.dead_moments[at], 0.0
        _add_product(equations.moments, force, 1.0, moments)
        if _relax(equations, state, moments, changes):
            viscous[:], nodal[:] = 0.0, 0.0
            _add_product(equations.from_curvatures, changes, 1.0, viscous)
            for at in range(len(force)):
                force[at] -= viscous[at]
                viscous[at] *= 1 + equations.viscosity[at]
            _add_product(equations.nodal_forces, viscous, 1.0, nodal)
            _solve(equations.factor, nodal)
            _add_product(equations.from_displacements, nodal, 1.0, force)
            for at in range(len(load)):
                moved[at] += nodal[at]

        for at in range(len(moments)):
            law, own = equations.laws[at], state.stations[at]
            state.imposed[at] += changes[at]
            curvature = state.at_rest[at] + state.imposed[at] + moments[at] / law[STIFFNESS]
            commit(law, own, curvature, moment_at(law, own, curvature)[0])
            curvatures[step, at] = curvature
        for at in range(len(force)):
            state.forces[at] = force[at]
        for at in range(len(load)):
            gained = 2 / dt * (moved[at] - displacement[at]) - 2 * velocity[at]
            load[at] = acceleration[at] = 2 / dt * gained - acceleration[at]
            displacement[at], velocity[at] = moved[at], velocity[at] + gained


@lean_kernel
def bend(laws: FloatArray, stations: FloatArray, curvatures: FloatArray) -> None:
    """Take each station straight to a curvature."""
    for at in range(len(laws)):
        commit(laws[at], stations[at], curvatures[at], moment_at(laws[at], stations[at], curvatures[at])[0])
