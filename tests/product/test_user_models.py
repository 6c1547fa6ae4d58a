"""Both directions, the ground load and the checks, on a box that a user's function builds."""

from dataclasses import replace
from functools import partial
from itertools import pairwise, product

import numpy as np
import pytest

import fem
import response_seismic_coeff as rsc
import sdof
from fem.notices import barring
from fem.opensees import Plugin, load_opensees
from fem.opensees.plugin.rebuilding import Rebuilder
from sdof import GRAVITY, InputError

ops = load_opensees()
SOIL = fem.Layer(8.0, 140.0, 1.8, 1 / 3, 0.05, fem.RambergOsgood(1.886, 1.915, 1.904e-3))
SITE = fem.Site((SOIL,), fem.Bedrock(500.0, 2.1))
WALL = fem.ConcreteSection(
    depth=0.5, reinforcement=fem.Reinforcement(bars="D25@125", cover=0.07, stirrups="D16@125x250")
)
COLUMNS, ROWS = (-24.0, -12.0, -5.0, -2.0, 0.0, 2.0, 4.0, 6.0, 9.0, 16.0, 28.0), (-8.0, -6.0, -4.0, -2.0, 0.0)
LINES = {
    "base": [(0, -4), (2, -4), (4, -4)],
    "roof": [(0, 0), (2, 0), (4, 0)],
    "left": [(0, -4), (0, -2), (0, 0)],
    "right": [(4, -4), (4, -2), (4, 0)],
}
MAST = {"mast": [(0, 0), (0, 2), (0, 4)]}


@pytest.fixture(scope="module")
def ground():
    times = np.arange(300) * 0.01
    return fem.site_response(SITE, sdof.Motion(2.5 * np.sin(2 * np.pi * times / 0.4) * np.sin(times), 0.01))


def frame_of(lines):
    return fem.Frame([fem.Member(name, points[0], points[-1], WALL) for name, points in lines.items()])


def build(plugin, *, modulus=None, lines=LINES, unwatched=(), gravity=GRAVITY, unit=1.0, top=0.0):
    """Elastic soil if it has a `modulus`, between fixed sides, around a box of elastic beams."""
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    places = [(x, y) for x, y in product(COLUMNS, ROWS) if not (lines and 0 < x < 4 and y > -4)]
    soil = {place: tag for tag, place in enumerate(places, 1)}
    for (x, y), tag in soil.items():
        ops.node(tag, x, y + top)
        if y == ROWS[0] or x in (COLUMNS[0], COLUMNS[-1]):
            ops.fix(tag, 1, int(y == ROWS[0]))
    material = 1 if modulus else plugin.soil(SOIL)
    ops.nDMaterial("ElasticIsotropic", 1, unit * 8 / 3 * (modulus or 1.0), 1 / 3, unit * SOIL.density)
    for tag, ((left, right), (low, high)) in enumerate(product(pairwise(COLUMNS), pairwise(ROWS)), 1):
        corners = [soil.get(place) for place in ((left, low), (right, low), (right, high), (left, high))]
        if all(corners):
            ops.element("SSPquad", tag, *corners, material, "PlaneStrain", 1.0)
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    frame = {place: 100 + tag for tag, place in enumerate(sorted({place for line in lines.values() for place in line}))}
    for (x, y), tag in frame.items():
        ops.node(tag, float(x), y + top)
        if (x, y) in soil:
            ops.equalDOF(soil[x, y], tag, 1, 2)
    ops.geomTransf("Linear", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for number, (name, line) in enumerate(lines.items()):
        tags = [100 + 2 * number, 101 + 2 * number]
        for tag, (start, end) in zip(tags, pairwise(line), strict=True):
            properties = WALL.area, unit * WALL.youngs_modulus, WALL.inertia
            ops.element("elasticBeamColumn", tag, frame[start], frame[end], *properties, 1, "-mass", unit * 1.25)
        weight = -unit * 1.25 * gravity
        ops.eleLoad("-ele", *tags, "-type", "-beamUniform", *((weight, 0.0) if name in "base roof" else (0.0, weight)))
        if name not in unwatched:
            plugin.watch(tags, WALL, name=name)
    plugin.run_static(1)
    return soil


def codes(result):
    return [notice.code for notice in result.warnings]


def uniform(coefficient):
    levels, values = np.array([-8.0, 0.0]), np.full(2, coefficient)
    return fem.CoefficientProfile(label="", soil_elevations=levels, soil=values, frame_elevations=levels, frame=values)


def test_the_ground_load_gives_a_coarse_mesh_the_1d_displacements(ground):
    ops.wipe()
    plugin = Plugin()
    soil = build(plugin, lines={})
    plugin.set_static_boundaries()
    ops.loadConst("-time", 0.0)
    (load,) = rsc.ground_coefficients(ground, fem.Frame(), depths=np.negative(ROWS))
    plugin.apply_coefficients(load)
    plugin.run_static()
    at_peak = ground.displacement[np.abs(ground.displacement[:, 0]).argmax()]
    expected = np.interp(np.negative(ROWS), ground.depths, at_peak * np.sign(at_peak[0]))
    assert ground.peak_strain.max() > SOIL.curves.reference_strain
    assert [ops.nodeDisp(soil[0, y], 1) for y in ROWS] == pytest.approx(expected, rel=0.01)
    with pytest.raises(InputError, match="depths"):
        rsc.ground_coefficients(ground, fem.Frame(), depths=ROWS)


def test_the_ground_load_alone_on_a_building_is_named_and_cannot_pass(ground):
    ops.wipe()
    plugin = Plugin()
    build(plugin, modulus=2e4, lines=LINES | MAST)
    plugin.set_static_boundaries()
    ops.loadConst("-time", 0.0)
    plugin.start_record(SITE)
    with pytest.warns(UserWarning, match="own sway is left out"):
        plugin.apply_coefficients(rsc.ground_coefficients(ground, frame_of(LINES | MAST), np.negative(ROWS))[0])
    plugin.run_static(1)
    barred_by = {notice.code for notice in rsc.check_members(plugin.result()).barred_by}
    assert barred_by == {"plugin-building-unloaded", "plugin-one-way"}


def test_a_dynamic_run_of_the_users_passes_until_a_run_stops_short():
    ops.wipe()
    plugin = Plugin()
    build(plugin, modulus=2e4)
    plugin.set_static_boundaries()
    ops.loadConst("-time", 0.0)
    plugin.start_record(SITE)
    ops.timeSeries("Trig", 2, 0.0, 1.0, 0.3, "-factor", 0.5)
    ops.pattern("UniformExcitation", 2, 1, "-accel", 2)
    plugin.run_transient(0.4, 0.02)
    assert rsc.check_members(plugin.result()).passed
    ops.node(300, 50.0, 0.0)  # Nothing holds it, so no step can be solved.
    with pytest.raises(sdof.ConvergenceError):
        plugin.run_transient(0.1, 0.02)
    assert rsc.check_members(plugin.result()).verdict == "unconverged"


def test_both_directions_give_the_statics_of_a_mast_and_of_the_roof(ground):
    model = partial(build, modulus=2e4, lines=LINES | MAST, top=8.0)
    result = rsc.push_model(model, ground, uniform(0.3), surface=8.0, steps=1)
    weight, members = 1.25 * GRAVITY, dict(zip(LINES | MAST, result.members, strict=True))
    mast, roof = members["mast"], members["roof"]
    assert mast.dead[0] == pytest.approx([-4 * weight, 0, 0], abs=1e-6)
    assert mast.greatest[0, 2] == pytest.approx(0.3 * weight * 4**2 / 2) == -mast.least[0, 2]
    ends_and_middle = np.interp([0, 2, 4], roof.distances, roof.dead[:, 2])
    assert ends_and_middle @ (-0.5, 1, -0.5) == pytest.approx(weight * 4**2 / 8)
    assert np.interp([0, 1, 2], roof.distances, roof.dead[:, 2]) @ (-0.5, 1, -0.5) == pytest.approx(weight * 2**2 / 8)
    assert not result.warnings and rsc.check_members(result).passed
    weak = rsc.check_members(result, rsc.Limits(drift_ratio=1e-5))
    assert weak.verdict == "failed"


@pytest.mark.parametrize("modulus", [SOIL.shear_modulus, 3e3])
def test_another_soil_is_loaded_until_it_shears_as_the_column_did(ground, modulus):
    result = rsc.push_model(partial(build, modulus=modulus), ground)
    racking = max(abs(row[0] - np.interp(4.0, ground.depths, row)) for row in ground.displacement)
    side = result.displacements[result.model.mesh.left_nodes[[0, 2]], 0]
    assert 0.95 < abs(side[0] - side[1]) / racking < 1.15
    assert "user-soil-differs" in codes(result)


def test_the_sites_own_soil_needs_no_scaling_and_a_building_gets_its_load_cases(ground):
    result = rsc.push_model(partial(build, lines=LINES | MAST), ground, steps=2)
    assert not {"user-soil-differs", "user-building-left-out"} & set(codes(result))
    # The mast is all but rigid on the ground's motion, so it takes at least the surface's acceleration.
    assert result.members[-1].peaks[0, 2] > 1.25 * ground.peak_acceleration[0] * 4**2 / 2
    assert len(result.loads) == 8


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"gravity": 0.0}, {"plugin-no-dead-load"}),
        ({"lines": LINES | MAST, "unwatched": ["mast"]}, {"plugin-unwatched", "user-building-left-out"}),
        ({"gravity": 100 * GRAVITY}, {"plugin-overstrength"}),
    ],
)
def test_what_a_check_would_miss_bars_a_pass(ground, options, expected):
    result = rsc.push_model(partial(build, modulus=1.5e4, **options), ground, steps=1)
    assert expected <= {notice.code for notice in barring(result.warnings)}
    assert not rsc.check_members(result).passed


def test_a_buildings_runs_have_elastic_soil_at_the_moduli_given(ground):
    solver = Rebuilder(partial(build, modulus=5e4), SITE, 0.0, None, None)
    model = replace(solver.model, soil_moduli=np.full(len(solver.model.mesh.quads), 1e4))
    field = solver.solve_static(model.with_elastic_frame(), uniform(0.1).forces(model), 1).displacements
    column = 0.1 * GRAVITY * SOIL.density * 8**2 / (2 * 1e4)
    assert field[model.mesh.left_nodes[0], 0] == pytest.approx(column, rel=0.03)


def test_soil_that_is_far_too_stiff_beside_one_storey_bars_a_pass(ground):
    def build_with_a_crust(plugin):
        build(plugin, modulus=1e4, lines=LINES | {"pile": [(2, -8), (2, -6), (2, -4)]})
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        ops.nDMaterial("ElasticIsotropic", 2, 3e5, 0.3, SOIL.density)
        for tag in range(1, 41):
            if tag in ops.getEleTags() and ops.nodeCoord(ops.eleNodes(tag)[0], 2) >= -4:
                ops.element("SSPquad", 200 + tag, *ops.eleNodes(tag), 2, "PlaneStrain", 1.0)
        plugin.run_static(1)

    (notice,) = [
        one for one in rsc.push_model(build_with_a_crust, ground).warnings if one.code == "user-soil-unmatched"
    ]
    assert notice.bars_pass and (notice.values["top"], notice.values["bottom"]) == (0, 4)


def test_a_member_given_more_axial_compression_than_it_has_bars_a_pass():
    ops.wipe()
    plugin = Plugin()
    build(plugin, modulus=2e4)
    ops.node(300, 0.0, 3.0)
    ops.node(301, 0.0, 0.0)
    ops.fix(301, 1, 1, 1)
    plugin.member([301, 300], WALL, axial=-1500.0, name="post")
    plugin.start_record(SITE)
    assert "member post was given an axial force of -1500 kN/m" in barring(plugin.result().warnings)[0]


@pytest.mark.parametrize("told", [None, "watch", "leave_unchecked"])
def test_a_hinge_spring_that_nothing_accounts_for_bars_a_pass(told):
    ops.wipe()
    plugin = Plugin()
    build(plugin, modulus=2e4)
    foot = next(node for node in ops.getNodeTags() if node >= 100 and ops.nodeCoord(node) == [0, 0])
    ops.node(300, 0.0, 0.0)
    ops.node(301, 0.0, 3.0)
    ops.uniaxialMaterial("Steel01", 1, 10.0, 1e8, 0.01)
    ops.element("zeroLength", 300, foot, 300, "-mat", 1, 1, 1, "-dir", 1, 2, 6)
    ops.element("elasticBeamColumn", 301, 300, 301, 0.5, 2e7, 0.01, 1)
    plugin.watch([300, 301] if told == "watch" else [301], WALL)
    plugin.leave_unchecked([300] if told == "leave_unchecked" else [])
    plugin.start_record(SITE)
    assert ("plugin-unwatched" in codes(plugin.result())) == (not told)


def test_a_submerged_box_is_checked_for_flotation(ground):
    wet = replace(ground, site=replace(SITE, water_table=0.0))
    outcome = rsc.check_members(rsc.push_model(partial(build, modulus=2e4), wet, uniform(0.1), steps=1))
    assert outcome.governing["flotation"].details["Us"] == pytest.approx(GRAVITY * 4.25 * 4.5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"unit": 1 / GRAVITY}, "0.102 times the mass"),
        ({"top": 8.0}, "`surface`"),
        ({"unwatched": LINES}, "no members"),
    ],
)
def test_a_model_that_cannot_be_checked_is_refused(ground, options, message):
    with pytest.raises(InputError, match=message):
        rsc.push_model(partial(build, modulus=2e4, **options), ground)


def test_a_function_that_builds_another_model_each_time_is_refused(ground):
    models = iter([LINES, LINES | MAST])
    with pytest.raises(InputError, match="one model each time"):
        rsc.push_model(lambda plugin: build(plugin, modulus=2e4, lines=next(models)), ground, uniform(0.1))
