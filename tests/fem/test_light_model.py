from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fem
import response_seismic_coeff as rsc
import sdof
from fem.light import frame as light_frame
from fem.light import response
from fem.light.frame import law_row, unbent
from fem.light.kernels import bending
from fem.light.kernels.marching import bend
from fem.light.response import LightModel
from fem.opensees import load_opensees
from fem.solvers.opensees.builder.laws import BilinearBending, TrilinearBending
from fem.solvers.opensees.solver import solve_dead_load
from response_seismic_coeff.methods.setup import case_model, free_field

BEDROCK = fem.Bedrock(450.0, 2.1)
TRILINEAR = TrilinearBending(
    ((2e-4, 60.0), (3e-3, 200.0), (4e-2, 230.0)), ((1.5e-4, 45.0), (2.5e-3, 120.0), (3e-2, 135.0)), 0.3
)


@pytest.mark.parametrize(
    "law", [TRILINEAR, BilinearBending(1e5, 200.0, 200.0, 0.02), BilinearBending(1e5, 200.0, 90.0, 0.02)]
)
@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_a_station_bends_as_the_opensees_material_does(law, seed):
    random = np.random.default_rng(seed)
    turns = np.append(0.0, random.normal(size=12) * np.geomspace(1e-4, 10 ** random.uniform(-3, -1.3), 12))
    path = np.interp(np.linspace(0, 12, 600), np.arange(13), random.permutation(turns))
    ops, tags = load_opensees(), iter(range(1, 9))
    ops.wipe()
    law.define(ops, tags.__next__)
    ops.testUniaxialMaterial(1)
    laws = np.array([law_row(law)])
    states = unbent(laws)
    found, expected = np.empty((2, len(path)))
    for step, curvature in enumerate(path):
        ops.setStrain(curvature)
        bend(laws, states, np.array([curvature]))
        found[step], expected[step] = states[0, bending.MOMENT], ops.getStress()
    # In the step that crosses zero, OpenSees unloads at the other sense's slope, and it may need another to recover.
    crossing = np.convolve(np.diff(np.sign(found), prepend=0) != 0, [1, 1, 1])[: len(path)] > 0
    assert found[~crossing] == pytest.approx(expected[~crossing], abs=0.01)


def light_steps(case):
    model = case_model(case)
    light = LightModel(model, free_field(case, model.mesh), solve_dead_load(model))
    return model, list(light.steps())


def small_plant(members="bilinear", scale=1.0, bedrock=BEDROCK):
    wall = fem.ConcreteSection(depth=0.4, reinforcement=fem.Reinforcement(bars="D19@200", cover=0.07))
    column = replace(wall, width=0.4, spacing=2.5)
    frame = fem.grid_frame(
        [4.0],
        [fem.Storey(4.0, wall, wall, 5.0), fem.Storey(3.0, column, wall, 10.0)],
        base_depth=4.0,
        base_slab=wall,
        piles=fem.Piles(fem.PipeSection(diameter=0.5, thickness=0.009, spacing=2.5), 3.0),
        tanks=[fem.Tank(0, 4, -4, 3)],
    )
    site = fem.Site((fem.Layer(8.0, 120.0, 1.8, 0.49, 0.04),), bedrock)
    motion = sdof.Motion(scale * np.sin(np.arange(101) * np.pi / 14) * np.hanning(101), 0.01)
    options = fem.ModelOptions(members=members, rigid_zones=True)
    return rsc.Case(site, frame, motion, mesh=fem.MeshOptions(margin=30.0), model=options)


@pytest.mark.parametrize(
    ("members", "scale", "bedrock"), [("bilinear", 0.1, None), ("bilinear", 3.0, BEDROCK), ("trilinear", 4.0, BEDROCK)]
)
def test_in_linear_soil_the_whole_history_is_that_of_opensees(members, scale, bedrock):
    case = small_plant(members, scale, bedrock)
    dynamic, (model, steps) = rsc.run_method(case, "dynamic"), light_steps(case)
    times = np.concatenate([one.instants for one in steps]) * case.dynamic.dt
    drift = np.vstack([one.sway for one in steps]) @ model.drift_weights
    expected = np.interp(times, dynamic.history.times, dynamic.history.drift)
    assert drift == pytest.approx(expected, abs=0.03 * dynamic.drift)
    assert (max(end.ductility for end in dynamic.sections) > 2) == (scale > 1)
    shears = np.vstack([one.shears for one in steps])
    ranges = (dynamic.greatest_forces - dynamic.least_forces)[:, 0, 1]
    assert np.ptp(shears, axis=0) == pytest.approx(ranges, abs=0.06 * ranges.max())


def test_the_batches_do_not_change_the_history(monkeypatch):
    case = small_plant("trilinear", 4.0)
    _, (whole,) = light_steps(case)
    monkeypatch.setattr(response, "_BATCH", 5000)
    _, batches = light_steps(case)
    assert len(batches) > 5
    assert np.vstack([one.ductilities for one in batches]) == pytest.approx(whole.ductilities, abs=1e-3)


def test_too_many_stations_are_refused(monkeypatch):
    monkeypatch.setattr(light_frame, "MAX_STATIONS", 10)
    with pytest.raises(sdof.InputError, match="at most 10;"):
        light_steps(small_plant())
