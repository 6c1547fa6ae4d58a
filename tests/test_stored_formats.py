"""Files as each format version had them still open, whole."""

import json
import runpy
from dataclasses import replace

import numpy as np
import pytest

import fem
import response_seismic_coeff as rsc
from response_seismic_coeff.study import load_study, read_run
from response_seismic_coeff.study.store import save_run, stored_form


@pytest.fixture
def folder(root):
    return root / "tests" / "stored" / "format_1"


def test_case_file(folder):
    case = rsc.load_case(folder / "case.toml")
    assert [member.name for member in case.frame.members] == ["S0-1", "W1-1", "W1-2", "S1-1", "W2-1", "P1", "P2"]
    assert case.frame.members[4].section.yield_moment_at(0) == 50
    assert case.frame.tanks == (fem.Tank(0, 3, -3, 2),)
    assert case.site.base == fem.Bedrock(400, 2.1, 0.01)
    assert [motion.location for motion in (case.motion, *case.other_motions)] == ["outcrop", "within"]
    assert (case.mesh.margin, case.static.steps, case.dynamic.dt, case.limits.ductility) == (8, 4, 0.005, 3)


def test_study_file_and_its_stored_run(folder):
    (combination,) = load_study(folder / "study.toml").cases
    run = read_run(folder / "run.npz")
    result = run.result(combination.case)
    assert result.drift == np.abs(result.history.drift).max() == run.summary["drift"]
    assert len(result.sections) == 14
    assert result.model.options.initial_state == "gravity"
    for member, start, end in zip(result.members, result.sections[::2], result.sections[1::2], strict=True):
        assert member.ductility[[0, -1]] == pytest.approx([start.ductility, end.ductility], rel=1e-6)
        assert member.peaks[[0, -1], 2] == pytest.approx([start.moment, end.moment], rel=1e-6)
    assert rsc.check_members(result).checks
    with pytest.raises(rsc.InputError, match="mesh is not the stored run's"):
        run.result(replace(combination.case, mesh=fem.MeshOptions(refinement=2)))
    with pytest.raises(rsc.InputError, match="no stored run"):
        read_run(folder / "case.toml")


def test_the_mesher_still_makes_the_meshes_of_format_1_runs(folder):
    digest = runpy.run_path(str(folder.parent / "meshes.py"))["mesh_digest"]
    released = json.loads((folder / "meshes.json").read_text())
    assert [digest(seed) for seed in range(len(released))] == released


def test_a_run_of_format_2_holds_its_own_mesh(folder, tmp_path):
    case = replace(rsc.load_case(folder / "case.toml"), model=fem.ModelOptions(members="fibre", rigid_zones=True))
    made = rsc.run_method(case, "secant")
    save_run(tmp_path, case, "secant", stored_form(made))
    run = read_run(*(tmp_path / "runs").iterdir())
    opened = run.result(replace(case, mesh=fem.MeshOptions(refinement=2), model=fem.ModelOptions()))
    assert np.array_equal(opened.model.mesh.nodes, made.model.mesh.nodes)
    assert np.array_equal(opened.model.initial.soil_stresses, made.model.initial.soil_stresses)
    assert (opened.sections, opened.model.options) == (made.sections, case.model)
    assert rsc.check_members(opened).checks == rsc.check_members(made).checks
    with pytest.raises(rsc.InputError, match="mesh is not the stored run's"):
        run.result(replace(case, frame=fem.Frame(case.frame.members[:-1])))


def test_case_file_of_format_2(folder):
    case = rsc.load_case(folder.with_name("format_2") / "case.toml")
    assert case.model == fem.ModelOptions(members="trilinear", rigid_zones=True)
    assert [member.pinned for member in case.frame.piles] == [True, True]
    assert case.frame.point_loads == (fem.PointLoad(1.3, 0.5, 30.0, 2.0),)
    assert (case.site.surcharge, case.site.layers[0].k0, case.limits.ductility) == (10, 0.55, 3)
    assert case.frame.members[1].section.haunch == fem.Haunch(length=0.3, depth=0.1)


@pytest.mark.parametrize("method", ["dynamic", "displacement-matched"])
def test_stored_runs_of_format_2(folder, method):
    (combination,) = load_study(folder.with_name("format_2") / "study.toml").cases
    run = read_run(folder.with_name("format_2") / f"{method}.npz")
    result = run.result(combination.case)
    assert (result.method, result.drift, result.model.options) == (method, run.summary["drift"], combination.case.model)
    assert (result.history is None) == bool(result.coefficients) == (method != "dynamic")
    for member, layout, start in zip(result.members, result.model.layouts, result.sections[::2], strict=True):
        assert member.distances[member.stations] == pytest.approx(layout.stations)
        assert member.ductility[: layout.prismatic_stations.start + 1].max() == pytest.approx(start.ductility)
    flexure = rsc.check_members(result, combination.case.conditions).governing["flexure"]
    assert flexure.demand == pytest.approx(max(place["ductility"] for place in run.summary["sections"]))
