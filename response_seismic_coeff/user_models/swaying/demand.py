"""How far a part sways: a pushover makes it one oscillator, which is run on the motion that its supports hand it."""

import math
from dataclasses import dataclass

import numpy as np

from fem import GroundResponse
from fem.bare_frame.collapse import collapse_factor
from fem.model.model import Model
from fem.opensees.plugin.rebuilding import Rebuilder
from fem.soil.site import rayleigh_coefficients
from fem.structure.frame import TOLERANCE
from response_seismic_coeff.methods.setup import with_moduli_of
from response_seismic_coeff.user_models.swaying.capacity_curve import CapacityCurve
from response_seismic_coeff.user_models.swaying.oscillator import peak_displacement
from response_seismic_coeff.user_models.swaying.parts import Part
from sdof import GRAVITY, Motion, elastic_spectrum
from sdof.units import FloatArray

# Where the pushover is read, as multiples of the load that makes a mechanism. Cracking bends the curve sooner.
_PUSHOVER_POINTS = (0.45, 0.6, 0.75, 0.87, 0.95, 1.0, 1.04, 1.1, 1.2, 1.4, 1.8, 2.5, 4.0)
_CRACKING_POINTS = (0.1, 0.25)
# The periods that cracking may give, over the uncracked one.
_CRACKED_PERIODS = np.geomspace(1, 4, 9)
# A frame's second period is about a third of its first.
_HIGHER_PERIODS = np.array([1 / 2.5, 1 / 3, 1 / 3.5])
_HIGHER_DAMPING = 0.05
_MAX_DAMPING = 0.3


@dataclass(frozen=True, eq=False)
class Demand:
    """A part's seismic coefficients at `elevations`: the first mode's at its peak, which gives `sway`, and the others'.

    `used` is the first mode's load over the one that makes a mechanism.
    """

    part: Part
    elevations: FloatArray
    first_mode: FloatArray
    higher_modes: FloatArray
    sway: FloatArray
    used: float
    warnings: tuple[str, ...] = ()


def part_demand(model: Model, part: Part, ground: GroundResponse, support: Motion, solver: Rebuilder) -> Demand:
    """Push the part on soil at its secant moduli, and run the oscillator that results on `support`."""
    softened, masses, y = with_moduli_of(model, ground), part.masses, model.mesh.nodes[:, 1]
    # One step of inverse iteration from a uniform load is close enough to the first mode.
    field = solver.solve_static(softened.with_elastic_frame(), np.outer(masses, (1.0, 0.0)), 1).displacements
    elevations, level = np.unique(y[masses > 0].round(6), return_inverse=True)
    mode = np.bincount(level, (masses * field[:, 0])[masses > 0]) / np.bincount(level, masses[masses > 0])
    shape = np.interp(y, elevations, mode)
    weights = masses * shape / (masses @ shape)
    flexibility = float(weights @ shape)
    period = 2 * math.pi * math.sqrt(flexibility)
    on_soil = flexibility - _distortion(model, part, weights, field)

    def damping(period: float) -> float:
        return _damping(model, part, ground, period, 1 - on_soil * (2 * math.pi / period) ** 2)

    cracks = any(layout.cracks for layout in model.layouts)
    spectrum = elastic_spectrum(support, period * _CRACKED_PERIODS[: None if cracks else 1], damping=damping(period))
    elastic, most = float(spectrum.displacement.max()), 1.05 * float(spectrum.pseudo_acceleration.max())
    pattern = np.outer(masses * shape / flexibility, (1.0, 0.0))
    capacity = collapse_factor(model, pattern)
    points = (*_CRACKING_POINTS * cracks, *_PUSHOVER_POINTS)
    factors = [*(point * capacity for point in points if 0 < point * capacity < most), most]
    fields = solver.solve_pushover(softened, pattern, factors, (1.5 if cracks else 3) * elastic)
    curve = CapacityCurve(
        np.append(0.0, fields[..., 0] @ weights),
        np.append(0.0, factors[: len(fields)]),
        np.pad(fields[:, model.tracked_nodes, 0], ((1, 0), (0, 0))),
    )
    if cracks:  # The dead load has cracked it already.
        period = 2 * math.pi * math.sqrt(curve.displacements[1] / curve.accelerations[1])
    peak, warnings = peak_displacement(curve, support, period, damping(period), cracks=cracks)
    higher = elastic_spectrum(support, period * _HIGHER_PERIODS, damping=_HIGHER_DAMPING).absolute_acceleration.mean()
    acceleration = float(curve.acceleration_at(peak))
    return Demand(
        part,
        elevations,
        first_mode=mode / flexibility * acceleration / GRAVITY,
        higher_modes=(mode / flexibility - 1) * higher / GRAVITY,
        sway=curve.sway_at(peak),
        used=acceleration / capacity if capacity else math.inf,
        warnings=warnings,
    )


def _distortion(model: Model, part: Part, weights: FloatArray, field: FloatArray) -> float:
    """The part's weighted sway, less what the sliding and tilting of its feet give it."""
    (x, y), feet = model.mesh.nodes.T, part.feet
    offsets = x[feet] - x[feet].mean()
    tilt = -(offsets @ field[feet, 1]) / max(offsets @ offsets, TOLERANCE)
    return float(weights @ (field[:, 0] - tilt * (y - y[feet[0]])) - field[feet, 0].mean())


def _damping(model: Model, part: Part, ground: GroundResponse, period: float, distortion_share: float) -> float:
    """The part's Rayleigh damping and that of the soil beside the frame, each by its share of the flexibility."""
    ratio = float(np.mean([member.section.damping for member in part.members]))
    on_mass, on_stiffness = rayleigh_coefficients(ratio, model.site.damping_frequencies)
    own = on_mass * period / (4 * math.pi) + on_stiffness * math.pi / period
    soil = ground.damping[ground.depths[:-1] < -model.mesh.frame.base_level + TOLERANCE].mean()
    share = np.clip(distortion_share, 0, 1)
    return float(min(_MAX_DAMPING, share * own + (1 - share) * soil))
