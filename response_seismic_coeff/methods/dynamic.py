"""The 2D time history and its static snapshot: Yuasa et al.'s cases 1 and 2."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fem import CoefficientProfile, Result
from fem.model.model import Model
from fem.results.envelope import envelope
from fem.solvers.opensees.solver import solve_dynamic, solve_each
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.methods.setup import case_model, free_field, mesh_warnings
from sdof import GRAVITY
from sdof.units import FloatArray


def run_dynamic(case: Case, progress: Callable[[float], None]) -> Result:
    model = case_model(case)
    # The column takes a surface motion down to bedrock, and its warnings on the soil and the step hold here too.
    ground = free_field(case, model.mesh)
    motion = ground.input_motion
    still = np.zeros(round(case.dynamic.free_vibration / motion.dt))
    padded = replace(motion, acceleration=np.append(motion.acceleration, still))
    response, history = solve_dynamic(model, padded, case.dynamic, progress)
    at_surface = float(np.abs(history.free_field_acceleration).max())
    result = envelope("dynamic", model, [response], at_surface, motion.duration)
    warnings = (*mesh_warnings(case, model.mesh), *ground.warnings, *result.warnings)
    return replace(result, warnings=warnings, history=history, load_factors=())


def run_snapshot(case: Case, dynamic: Result) -> Result:
    """Apply the inertia forces of the dynamic run's peak drift, horizontal and vertical, in both senses."""
    model, history = dynamic.model, dynamic.history
    assert history is not None
    forces = -model.masses * history.accelerations
    loads = (forces, -forces)
    responses = solve_each(model, loads, case.static.steps)
    result = envelope("snapshot", model, responses, dynamic.free_field_acceleration)
    sense = np.copysign(1, history.drift[np.abs(history.drift).argmax()])
    profile = _mean_profile(model, -sense * history.accelerations[:, 0] / GRAVITY, history.peak_time)
    warnings = tuple(dict.fromkeys([*dynamic.warnings, *result.warnings]))
    return replace(result, warnings=warnings, coefficients=(profile,), loads=loads)


def _mean_profile(model: Model, coefficients: FloatArray, time: float) -> CoefficientProfile:
    """For display: the far edge's coefficients, and the mean of the frame's at each level of joints."""
    mesh = model.mesh
    edge = mesh.left_nodes[::-1]
    joints = mesh.joints if mesh.joints.size else edge
    levels, level_of = np.unique(mesh.nodes[joints, 1].round(4), return_inverse=True)
    return CoefficientProfile(
        label=f"t = {time:.2f} s",
        soil_elevations=mesh.nodes[edge, 1],
        soil=coefficients[edge],
        frame_elevations=levels,
        frame=np.bincount(level_of, coefficients[joints]) / np.bincount(level_of),
    )
