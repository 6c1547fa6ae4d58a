"""The displacement-matched method. docs/displacement-matched.md gives its equations."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from fem import GroundResponse, Result
from fem.light.response import LightModel
from fem.model.model import Model
from fem.results.envelope import envelope
from fem.solvers.opensees.solver import solve_dead_load, solve_each
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.methods.coefficients import ground_racking
from response_seismic_coeff.methods.matched.agreement import disagreements
from response_seismic_coeff.methods.matched.ground_load import matching_coefficients, scaled
from response_seismic_coeff.methods.matched.instants import choose_instants
from response_seismic_coeff.methods.matched.loads import instant_load, sway_guides
from response_seismic_coeff.methods.matched.peaks import find_peaks
from response_seismic_coeff.methods.setup import case_model, free_field, mesh_warnings
from sdof.units import FloatArray

_NAME = "displacement-matched"


def run_displacement_matched(case: Case) -> Result:
    model = case_model(case)
    if case.frame.members:
        with ThreadPoolExecutor(1) as pool:
            dead_load = pool.submit(solve_dead_load, model)
            ground = free_field(case, model.mesh)
        result = _with_structure(model, ground, dead_load.result(), case.static.steps)
    else:
        ground = free_field(case, model.mesh)
        result = _ground_alone(model, ground, case.static.steps)
    warnings = (*mesh_warnings(case, model.mesh), *ground.warnings, *result.warnings)
    return replace(result, warnings=warnings, ground=ground)


def _with_structure(model: Model, ground: GroundResponse, self_weight_forces: FloatArray, steps: int) -> Result:
    peaks = find_peaks(LightModel(model, ground, self_weight_forces))
    guides, profiles, guided = sway_guides(model, peaks), [], []
    for instant in choose_instants(peaks):
        profile, forces = instant_load(model, ground, instant)
        sense = float(np.copysign(1, instant.sway @ model.drift_weights))
        profiles.append(scaled(profile, sense))
        guided += [direction * (forces + guides.forces(model, instant.sway)) for direction in (sense, -sense)]
    # With no mechanism to find, half the steps give the same result to within about 1 %.
    responses = solve_each(model, guided, math.ceil(steps / 2), guides)
    result = envelope(_NAME, model, responses, float(ground.peak_acceleration[0]))
    loads = [forces - guides.forces(model, run.sway[-1]) for forces, run in zip(guided, responses, strict=True)]
    return replace(
        result,
        warnings=(*result.warnings, *disagreements(result, peaks)),
        coefficients=tuple(profiles),
        loads=tuple(loads),
        guided=(guides, tuple(guided)),
    )


def _ground_alone(model: Model, ground: GroundResponse, steps: int) -> Result:
    racking = ground_racking(ground, model.mesh.frame)
    peak = int(np.abs(racking).argmax())
    profile = scaled(matching_coefficients(ground, peak), float(np.copysign(1, racking[peak])))
    loads = (profile.forces(model), -profile.forces(model))
    result = envelope(_NAME, model, solve_each(model, loads, steps), float(ground.peak_acceleration[0]))
    return replace(result, coefficients=(profile,), loads=loads)
