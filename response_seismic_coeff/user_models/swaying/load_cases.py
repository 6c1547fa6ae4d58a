"""The ground's load and the swaying parts', put together."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from fem import CoefficientProfile
from fem.bare_frame.collapse import collapse_factor
from fem.model.model import Model
from fem.notices import Notice
from fem.opensees.plugin.rebuilding import SwayLimit
from fem.structure.frame import TOLERANCE
from response_seismic_coeff.methods.matched.ground_load import scaled
from response_seismic_coeff.user_models.swaying.demand import Demand
from response_seismic_coeff.user_models.swaying.parts import Part
from sdof.units import GRAVITY, FloatArray

# Fitted: the share of the ground's peak that goes with the higher modes' peak, and the factor on those modes, which a
# yielding frame excites more than its support does.
_COMPANION_GROUND = 0.5
_HIGHER_MODE_FACTOR = 2.0
# These load cases are there for the forces, so they stop short of a mechanism, whose drift no force can tell.
_SHORT_OF_MECHANISM = 0.97
_HIGHER_MODES_AT_MOST = 0.9
# A part that uses more of its strength than this leads a load case, and is held to this in those that others lead.
_NEAR_YIELD = 0.8


@dataclass(frozen=True, eq=False)
class LoadCase:
    """Nodal `forces`, which rise until any `limit` is reached. `profile` shows the ground's and the leading part's."""

    profile: CoefficientProfile
    forces: FloatArray
    limit: SwayLimit | None = None


def with_building(
    ground: CoefficientProfile, elevations: FloatArray, coefficients: FloatArray, label: str
) -> CoefficientProfile:
    """The ground's profile, with the frame's coefficients given anew from the first of the elevations up."""
    below = ground.frame_elevations < elevations.min(initial=np.inf)
    return replace(
        ground,
        label=label,
        frame_elevations=np.append(ground.frame_elevations[below], elevations),
        frame=np.append(ground.frame[below], coefficients),
    )


def ground_case(model: Model, ground: CoefficientProfile, parts: Sequence[Part] = ()) -> LoadCase:
    """Nothing above ground is loaded, and nor are the `parts`, which get loads of their own."""
    y = model.mesh.nodes[:, 1]
    heights = np.unique(y[(model.frame_masses[:, 0] > 0) & (y > TOLERANCE)])
    profile = with_building(ground, heights, 0 * heights, ground.label)
    forces = profile.forces(model)
    for part in parts:
        forces[part.masses > 0] = 0.0
    return LoadCase(profile, forces)


def together_cases(
    model: Model, ground: CoefficientProfile, demands: Sequence[Demand], ground_sways: Sequence[FloatArray]
) -> list[LoadCase]:
    """The ground and the parts' first modes. `ground_sways` are those under the ground's load alone.

    Both peaks at once would soften the structure past the sum of their drifts. They do not coincide, so the loads
    rise together only until the leading part has swayed by that sum.
    """
    cases = []
    for leader in [demand for demand in demands if demand.used > _NEAR_YIELD] or demands[:1]:
        loads = [(leader, leader.first_mode)]
        loads += [(one, one.first_mode * min(1.0, _NEAR_YIELD / one.used)) for one in demands if one is not leader]
        weights = leader.part.sway_weights
        sway = max(abs(float(sway @ weights)) for sway in ground_sways) + abs(float(leader.sway @ weights))
        label = Notice("load-together")
        if len(demands) > 1:
            label = Notice("load-led-by", member=leader.part.members[0].name)
        cases.append(replace(_case(model, ground, loads, label), limit=SwayLimit(weights, sway)))
    return cases


def higher_mode_cases(model: Model, ground: CoefficientProfile, demands: Sequence[Demand]) -> list[LoadCase]:
    """The parts' loads made top-heavy against the ground's, and bottom-heavy with it."""
    cases = []
    for sense, label in ((1, Notice("load-top-heavy")), (-1, Notice("load-bottom-heavy"))):
        loads = []
        for demand in demands:
            higher = sense * _HIGHER_MODE_FACTOR * demand.higher_modes
            higher *= min(1.0, _HIGHER_MODES_AT_MOST * collapse_factor(model, _forces(model, demand, higher)))
            # Yielding caps the first mode and hardly the others, so the first mode gives way.
            left = collapse_factor(model, _forces(model, demand, demand.first_mode), _forces(model, demand, higher))
            loads.append((demand, min(1.0, _SHORT_OF_MECHANISM * left) * demand.first_mode + higher))
        cases.append(_case(model, scaled(ground, -sense * _COMPANION_GROUND), loads, label))
    return cases


def _case(model: Model, ground: CoefficientProfile, loads: Sequence[tuple[Demand, FloatArray]], label: str) -> LoadCase:
    forces = ground_case(model, ground, [demand.part for demand, _ in loads]).forces
    for demand, coefficients in loads:
        forces += _forces(model, demand, coefficients)
    leader, coefficients = loads[0]
    return LoadCase(with_building(ground, leader.elevations, coefficients, label), forces)


def _forces(model: Model, demand: Demand, coefficients: FloatArray) -> FloatArray:
    at_nodes = np.interp(model.mesh.nodes[:, 1], demand.elevations, coefficients)
    return np.outer(demand.part.masses * at_nodes, (GRAVITY, 0.0))
