"""The displacement-matched method. docs/displacement-matched.md gives its equations."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fem import CoefficientProfile, GroundResponse, Result
from fem.analysis.envelope import envelope
from fem.analysis.model import Model
from fem.analysis.solver_output import Response, SwayLimit
from fem.notices import Notice
from fem.opensees import solver as own_solver
from fem.opensees.solver import StaticSolver
from response_seismic_coeff.case import Case
from response_seismic_coeff.coefficients import depth_weights, ground_racking
from response_seismic_coeff.methods.matched.building import building_demand, masses_above_ground
from response_seismic_coeff.methods.matched.ground_load import governing_instants, matching_coefficients
from response_seismic_coeff.methods.matched.load_cases import higher_mode_cases, scaled, with_building
from response_seismic_coeff.methods.setup import case_model, free_field, mesh_warnings
from sdof import Motion
from sdof.units import FloatArray


def run_displacement_matched(case: Case) -> Result:
    model = case_model(case)
    ground = free_field(case, model.mesh)
    instants = governing_instants(ground, case.frame)
    racking = ground_racking(ground, case.frame)
    shears = [scaled(matching_coefficients(ground, instant), np.copysign(1, racking[instant])) for instant in instants]
    result = matched_result(model, ground, shears, case.static.steps, own_solver)
    return replace(result, warnings=(*mesh_warnings(case, model.mesh), *result.warnings))


def matched_result(
    model: Model,
    ground: GroundResponse,
    shears: Sequence[CoefficientProfile],
    steps: int,
    solver: StaticSolver,
    *,
    sways: bool = True,
) -> Result:
    """`shears` are the ground's loads, the peak racking's first. Unless it `sways`, a building gets no load."""
    profiles: list[CoefficientProfile] = []
    loads: list[FloatArray] = []
    responses: list[Response] = []

    def apply(profile: CoefficientProfile, limit: SwayLimit | None = None) -> None:
        forces = profile.forces(model)
        both = solver.solve_both_ways(model, forces, steps, limit)
        forward, reverse = (response.times[-1] for response in both)
        profiles.append(scaled(profile, max(forward, reverse)))
        loads.extend([forward * forces, -reverse * forces])
        responses.extend(both)

    masses = masses_above_ground(model)
    heights = np.unique(model.mesh.nodes[masses > 0, 1])
    for shear in shears:
        apply(with_building(shear, heights, 0 * heights, shear.label))
    warnings = ground.warnings
    if sways and masses.any():
        demand = building_demand(model, ground, _support_motion(model, ground, responses[0]), solver)
        warnings += demand.warnings
        # Both peaks at once would soften the structure past the sum of their drifts. They do not coincide, so
        # the loads rise together only until that sum is reached.
        ground_drift = max(abs(response.sway[-1] @ model.drift_weights) for response in responses[:2])
        limit = SwayLimit(model.drift_weights, ground_drift + abs(demand.sway @ model.drift_weights))
        apply(with_building(shears[0], demand.elevations, demand.first_mode, Notice("load-together")), limit)
        for profile in higher_mode_cases(model, shears[0], demand):
            apply(profile)

    result = envelope("displacement-matched", model, responses, float(ground.peak_acceleration[0]))
    warnings += result.warnings
    return replace(result, warnings=warnings, coefficients=tuple(profiles), loads=tuple(loads), ground=ground)


def _support_motion(model: Model, ground: GroundResponse, response: Response) -> Motion:
    """The motion that the buried part hands to the building's centre of mass.

    It is the base slab's plus a share of the ground's racking, which `response` to the ground's load tells:
    under 1 where a wide basement resists the racking, over 1 where a narrow one tilts.
    """
    frame, masses = model.mesh.frame, masses_above_ground(model)
    base = depth_weights(ground, -frame.base_level)
    instant = governing_instants(ground, frame)[0]
    racking = ground_racking(ground, frame)[instant]
    carried = masses @ response.displacements[:, 0] / masses.sum() * np.sign(racking)
    share = np.clip((carried - ground.displacement[instant] @ base) / racking, 0, 3)
    at_base = ground.acceleration @ base
    return Motion(at_base + share * (ground.acceleration[:, 0] - at_base), ground.dt)
