"""The static load of one instant, and the guides that take the swaying members to their sway at it."""

from dataclasses import replace

import numpy as np

from fem import CoefficientProfile, GroundResponse
from fem.model.guides import Guides
from fem.model.model import Model
from fem.notices import Notice
from response_seismic_coeff.methods.matched.ground_load import matching_coefficients
from response_seismic_coeff.methods.matched.peaks import Instant, Peaks
from sdof.units import GRAVITY, FloatArray

# Over the member's secant stiffness at its peak. From 1 to 3 it changes the drift by under 1 % on average.
_GUIDE_STIFFNESS = 3.0


def sway_guides(model: Model, peaks: Peaks) -> Guides:
    """Beside each wall and column that the soil does not hold at both ends."""
    ends = np.array([(nodes[0], nodes[-1]) for nodes in model.mesh.member_nodes])
    sways = peaks.of_members("sway")
    own = (sways > 0) & ~model.mesh.held[ends].all(axis=1)
    return Guides(ends[own], _GUIDE_STIFFNESS * peaks.seismic_shears[own] / sways[own])


def instant_load(model: Model, ground: GroundResponse, instant: Instant) -> tuple[CoefficientProfile, FloatArray]:
    """The nodal forces, and for display their coefficients: the free field's, and the frame's mean at each level."""
    free_field = matching_coefficients(ground, instant.sample)
    forces = free_field.forces(model) - model.masses * instant.departures
    masses = model.frame_masses[:, 0]
    levels, level_of = np.unique(model.mesh.nodes[masses > 0, 1].round(4), return_inverse=True)
    mean = np.bincount(level_of, (masses * instant.departures[:, 0])[masses > 0]) / np.bincount(
        level_of, masses[masses > 0]
    )
    profile = replace(
        free_field,
        label=Notice("load-instant", time=instant.sample * ground.dt),
        frame_elevations=levels,
        frame=free_field.frame_at(levels) - mean / GRAVITY,
    )
    return profile, forces
