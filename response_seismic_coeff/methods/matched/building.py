"""The part above ground as one bilinear oscillator."""

import math
from dataclasses import dataclass

import numpy as np

from fem import GroundResponse
from fem.analysis.model import Model
from fem.bare_frame.collapse import collapse_factor
from fem.notices import Notice
from fem.opensees.solver import StaticSolver
from fem.soil.site import rayleigh_coefficients
from fem.structure.frame import TOLERANCE
from response_seismic_coeff.methods.matched.capacity_curve import CapacityCurve
from response_seismic_coeff.methods.setup import with_moduli_of
from sdof import GRAVITY, Bilinear, Motion, elastic_spectrum, oscillator_response
from sdof.units import FloatArray

# Where the pushover is read, as multiples of the load that makes a mechanism.
_PUSHOVER_POINTS = (0.45, 0.6, 0.75, 0.87, 0.95, 1.0, 1.04, 1.1, 1.2, 1.4, 1.8, 2.5, 4.0)
# A frame's second period is about a third of its first.
_HIGHER_PERIODS = np.array([1 / 2.5, 1 / 3, 1 / 3.5])
_HIGHER_DAMPING = 0.05
_MAX_DAMPING = 0.3
_MAX_FITS = 8


@dataclass(frozen=True, eq=False)
class BuildingDemand:
    """Seismic coefficients at `elevations`: the first mode's at its peak, which gives `sway`, and the others'."""

    elevations: FloatArray
    first_mode: FloatArray
    higher_modes: FloatArray
    sway: FloatArray
    warnings: tuple[str, ...] = ()


def masses_above_ground(model: Model) -> FloatArray:
    return model.frame_masses[:, 0] * (model.mesh.nodes[:, 1] > TOLERANCE)


def building_demand(model: Model, ground: GroundResponse, support: Motion, solver: StaticSolver) -> BuildingDemand:
    """Push the building on soil at its secant moduli, and run the oscillator that results on `support`."""
    softened, masses = with_moduli_of(model, ground), masses_above_ground(model)
    y = model.mesh.nodes[:, 1]
    # One step of inverse iteration from a uniform load is close enough to the first mode.
    field = solver.solve_static(softened.with_elastic_frame(), np.outer(masses, (1.0, 0.0)), 1).displacements
    elevations, level = np.unique(y[masses > 0].round(6), return_inverse=True)
    mode = np.bincount(level, (masses * field[:, 0])[masses > 0]) / np.bincount(level, masses[masses > 0])
    shape = np.interp(y, elevations, mode)
    weights = masses * shape / (masses @ shape)
    flexibility = float(weights @ shape)
    period = 2 * math.pi * math.sqrt(flexibility)
    damping = _damping(model, ground, period, _distortion(model, weights, field) / flexibility)

    pattern = np.outer(masses * shape / flexibility, (1.0, 0.0))
    elastic = float(elastic_spectrum(support, [period], damping=damping).displacement[0])
    higher = elastic_spectrum(support, period * _HIGHER_PERIODS, damping=_HIGHER_DAMPING).absolute_acceleration.mean()
    capacity, most = collapse_factor(model, pattern), 1.05 * elastic / flexibility
    factors = [*(point * capacity for point in _PUSHOVER_POINTS if 0 < point * capacity < most), most]
    fields = solver.solve_pushover(softened, pattern, factors, 3 * elastic)
    curve = CapacityCurve(
        np.append(0.0, fields[..., 0] @ weights),
        np.append(0.0, factors[: len(fields)]),
        np.pad(fields[:, model.tracked_nodes, 0], ((1, 0), (0, 0))),
    )
    peak, warnings = _peak_displacement(curve, support, period, damping, elastic)
    return BuildingDemand(
        elevations,
        first_mode=mode / flexibility * curve.acceleration_at(peak) / GRAVITY,
        higher_modes=(mode / flexibility - 1) * higher / GRAVITY,
        sway=curve.sway_at(peak),
        warnings=warnings,
    )


def _peak_displacement(
    curve: CapacityCurve, support: Motion, period: float, damping: float, elastic: float
) -> tuple[float, tuple[str, ...]]:
    """The bilinear is fitted up to the peak, so the two are found in turn. The larger of the last two is kept."""
    peaks = [elastic]
    while fit := curve.bilinear((2 * math.pi / period) ** 2, peaks[-1]):
        if len(peaks) > _MAX_FITS:
            return max(peaks[-2:]), (Notice("refit-cap", fits=_MAX_FITS, percent=100 * abs(peaks[-1] / peaks[-2] - 1)),)
        model = Bilinear(hardening=fit[1])
        response = oscillator_response(support, period, fit[0] / GRAVITY, model=model, damping=damping, tolerance=0.01)
        peaks.append(response.peak_displacement)
        if abs(peaks[-1] / peaks[-2] - 1) < 0.01:
            break
    return max(peaks[-2:]), ()


def _distortion(model: Model, weights: FloatArray, field: FloatArray) -> float:
    """The building's weighted sway, less what the sliding and tilting of the frame at ground level give it."""
    mesh = model.mesh
    x, y = mesh.nodes.T
    level = y[np.intersect1d(mesh.frame_nodes, mesh.soil_nodes)].max()
    feet = mesh.frame_nodes[np.abs(y[mesh.frame_nodes] - level) < TOLERANCE]
    offsets = x[feet] - x[feet].mean()
    tilt = -(offsets @ field[feet, 1]) / max(offsets @ offsets, TOLERANCE)
    return float(weights @ (field[:, 0] - tilt * (y - level)) - field[feet, 0].mean())


def _damping(model: Model, ground: GroundResponse, period: float, distortion_share: float) -> float:
    """The frame's Rayleigh damping and the damping of the soil beside it, each by its share of the flexibility."""
    frame = model.mesh.frame
    ratios = [member.section.damping for member in frame.members if max(member.start[1], member.end[1]) > TOLERANCE]
    on_mass, on_stiffness = rayleigh_coefficients(float(np.mean(ratios)), model.site.damping_frequencies)
    own = on_mass * period / (4 * math.pi) + on_stiffness * math.pi / period
    soil = ground.damping[ground.depths[:-1] < -frame.base_level + TOLERANCE].mean()
    share = np.clip(distortion_share, 0, 1)
    return float(min(_MAX_DAMPING, share * own + (1 - share) * soil))
