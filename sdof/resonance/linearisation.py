"""The first mode of a building whose storeys are replaced by equivalent linear ones."""

import math
from dataclasses import dataclass

import numpy as np

from sdof.compiling import kernel
from sdof.errors import ConvergenceError
from sdof.resonance.building import ShearBuilding
from sdof.units import FloatArray

TOLERANCE = 1e-13
MAX_ITERATIONS = 5_000


@dataclass(frozen=True, eq=False)
class ResonantState:
    """A vibration in the equivalent first mode, and the ground acceleration that builds it up."""

    ductilities: FloatArray
    circular_frequency: float
    damping: float
    participation: float
    duration_factor: float
    peak_acceleration: float


@kernel
def stiffness_ratio(ductility: float, hardening: float) -> float:
    """η: the part of a bilinear loop's force in phase with its drift, over the elastic force."""
    if ductility <= 1:
        return 1.0
    angle = math.acos(1 - 2 / ductility)
    return hardening + (1 - hardening) * (angle - math.sin(2 * angle) / 2) / math.pi


@kernel
def _mode_shape(
    start: FloatArray,
    largest: float,
    mass: FloatArray,
    yield_drift: FloatArray,
    yield_shear: FloatArray,
    hardening: FloatArray,
    max_iterations: int,
) -> tuple[FloatArray, bool]:
    """Stodola's iteration with each storey's secant, holding the largest ductility at `largest`."""
    ductility = start * (largest / start.max())
    updated = np.empty_like(ductility)
    for _ in range(max_iterations):
        displacement = np.cumsum(ductility * yield_drift)
        shear = 0.0
        for i in range(mass.size - 1, -1, -1):
            shear += mass[i] * displacement[i]
            updated[i] = shear / (stiffness_ratio(ductility[i], hardening[i]) * yield_shear[i])
        scale, change = largest / updated.max(), 0.0
        for i in range(mass.size):
            change = max(change, abs(scale * updated[i] / ductility[i] - 1))
            ductility[i] = scale * updated[i]
        if change < TOLERANCE:
            return ductility, True
    return ductility, False


def stiffness_ratios(building: ShearBuilding, ductilities: FloatArray) -> FloatArray:
    pairs = zip(ductilities.tolist(), building.hardening.tolist(), strict=True)
    return np.array([stiffness_ratio(*pair) for pair in pairs])


def state_of(building: ShearBuilding, ductilities: FloatArray, duration: float) -> ResonantState:
    """Frequency, damping and input of the mode that has these storey ductilities."""
    drifts = ductilities * building.yield_drifts
    displacements = np.cumsum(drifts)
    ratios = stiffness_ratios(building, ductilities)
    modal_mass = building.masses @ displacements**2
    modal_stiffness = (ratios * building.stiffnesses) @ drifts**2
    omega = math.sqrt(modal_stiffness / modal_mass)
    plastic_drifts = np.maximum(drifts - building.yield_drifts, 0)
    loop_area = 4 * ((1 - building.hardening) * building.yield_shears) @ plastic_drifts
    # The dashpots keep their size, so their ratio grows as the building softens (eq. 3).
    viscous_area = math.pi * omega * building.dashpots @ drifts**2
    damping = float((loop_area + viscous_area) / (2 * math.pi * modal_stiffness))
    duration_factor = -math.expm1(-damping * omega * duration) if damping else 0.0
    damping_over_factor = damping / duration_factor if damping else 1 / (omega * duration)
    participation = float(building.masses @ displacements / modal_mass)
    acceleration = 2 * omega**2 * damping_over_factor / participation  # eq. 6, solved for the input
    return ResonantState(ductilities, omega, damping, participation * displacements[-1], duration_factor, acceleration)


def state_at(building: ShearBuilding, largest: float, duration: float, start: FloatArray) -> ResonantState:
    """The state whose largest ductility is `largest`, sought from the shape `start`."""
    ductilities, converged = _mode_shape(
        start,
        largest,
        building.masses,
        building.yield_drifts,
        building.yield_shears,
        building.hardening,
        MAX_ITERATIONS,
    )
    if not converged:
        raise ConvergenceError(f"the equivalent first mode did not converge at ductility {largest:.3g}")
    return state_of(building, ductilities, duration)


def first_yield(building: ShearBuilding, duration: float) -> ResonantState:
    return state_at(building, 1.0, duration, np.ones(building.storeys))
