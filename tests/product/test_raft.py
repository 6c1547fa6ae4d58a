"""A base without piles, against printed examples and hand statics."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fem
import response_seismic_coeff as rsc
import sdof
from fem.dead_load.outline import outline_of
from fem.model.model import Model
from response_seismic_coeff.checks.footing import footing_of, is_held_by_piles
from response_seismic_coeff.checks.raft import judge_footing
from response_seismic_coeff.codes import raft
from response_seismic_coeff.inputs.survey.strength import strengths

G = sdof.GRAVITY
WALL = fem.ConcreteSection(
    depth=0.6, reinforcement=fem.Reinforcement(bars="D29@125", cover=0.08, stirrups="D19@150x250")
)
LAYER = fem.Layer(14.0, 300.0, 1.8, 0.45, 0.03)
SLOW = sdof.Motion(np.hanning(201), 0.01)


def on(*strata, width=4.0, height=6.0, depth=0.0, load=0.0, water=None, **frame):
    """A closed box. Each of the `strata` is a thickness and the keys of its survey."""
    layers = [replace(LAYER, thickness=thickness) for thickness, _ in strata]
    site = fem.Site(layers, fem.Bedrock(600.0, 2.0), water)
    tops = site.boundaries.tolist()
    survey = rsc.Survey(
        tuple(rsc.Stratum(top, layer, **keys) for top, layer, (_, keys) in zip(tops, layers, strata, strict=False))
    )
    box = fem.grid_frame([width], [fem.Storey(height, WALL, WALL, load)], base_depth=depth, base_slab=WALL, **frame)
    mesh, dynamic = fem.MeshOptions(margin=15.0), fem.DynamicOptions(free_vibration=0.2)
    return rsc.Case(site, box, SLOW, survey=survey, mesh=mesh, dynamic=dynamic)


def sand(n_value=15, thickness=14.0):
    return thickness, {"soil": "sand", "n_value": n_value, "alluvial": False}


def clay(n_value, thickness=14.0, **keys):
    return thickness, {"soil": "clay", "n_value": n_value, **keys}


def checks_of(case, coefficient=0.0, level=None):
    """Under one seismic coefficient on the whole structure."""
    model = Model(case.site, case.build_mesh())
    inertia = model.inertia(np.tile((-coefficient * G, 0.0), (1, len(model.mesh.nodes), 1)))
    return {
        check.kind: check for check in judge_footing(footing_of(model, case.conditions), inertia, level, case.limits)
    }


def test_the_printed_examples():
    assert 9 * raft.allowed_moment(2, 16825.97 / 9, 7.0, np.array(2507.16)) == pytest.approx(52617, rel=1e-3)
    assert raft.peak_pressure(16825.97 / 7, 9.0, 3.219) == pytest.approx(1251, rel=1e-3)
    assert raft.peak_pressure(600.0, 6.0, 0.5) == pytest.approx(150)
    assert raft.bearing_factors(30.0) == pytest.approx((30.1, 15.7, 18.4), rel=0.003)
    assert raft.bearing_factors(0.0) == pytest.approx((5.14, 0, 1), rel=0.001)


def test_a_box_on_sand_by_hand():
    """N = 15 gives φ = 30°. The box is 4.6 m wide outside, and its underside is 0.3 m deep."""
    weight, overburden, sides = 20 * 0.6 * 2.5 * G, 0.3 * 1.8 * G, (3 - 1 / 3) * 1.8 * G * 0.3**2 / 2
    dead = checks_of(on(sand()))
    ultimate = 0.5 * 1.8 * G * 4.6 * 15.67 + overburden * 18.40
    assert dead["raft-bearing"].demand == pytest.approx(weight)
    assert dead["raft-bearing"].limit == pytest.approx(4.6 * (overburden + (ultimate - overburden) / 3), rel=0.002)
    assert dead["sliding"].limit == pytest.approx(weight * math.tan(math.radians(20)) / 1.5 + sides / 3)
    assert dead["overturning"].limit == pytest.approx(weight * 4.6 / 6, rel=0.002)

    shaken = checks_of(on(sand()), 0.2, level=1)
    assert shaken["sliding"].demand == pytest.approx(0.2 * weight)
    assert shaken["sliding"].limit == pytest.approx(weight * math.tan(math.radians(20)) / 1.2 + sides / 2)
    assert shaken["overturning"].demand == pytest.approx(0.2 * weight * 3.3)
    assert shaken["overturning"].limit == pytest.approx(weight * 4.6 / 3, rel=0.002)
    width, angle = 4.6 - 2 * 0.2 * 3.3, math.degrees(math.atan(0.2 - sides / 2 / weight))
    ultimate = 0.5 * (1 - angle / 30) ** 2 * 1.8 * G * width * 15.67 + (1 - angle / 90) ** 2 * overburden * 18.40
    assert shaken["raft-bearing"].limit == pytest.approx(width * (overburden + (ultimate - overburden) / 2), rel=0.003)

    level_2 = checks_of(on(sand()), 0.2, level=2)
    assert level_2["sliding"].limit == pytest.approx(weight * math.tan(math.radians(20)) + sides)
    most = level_2["overturning"]
    assert most.limit == pytest.approx(weight * 2.3 * (1 - weight / (most.details["qu"] * 4.6)), rel=0.002)


def test_a_buried_box_on_clay_by_hand():
    """c = 50 kPa, and the sides give σ + 2c above the depth at which the active pressure begins."""
    found = checks_of(on(clay(8), depth=2.7), 0.3, level=2)
    overburden = 3 * 1.8 * G
    assert checks_of(on(clay(8), depth=2.7), level=2)["raft-bearing"].limit == pytest.approx(
        4.6 * (5.142 * 50 + overburden), rel=0.001
    )
    assert found["sliding"].limit == pytest.approx(
        (4.6 - 2 * found["sliding"].details["e"]) * 50 + 3 * (100 + overburden / 2)
    )
    # The buried part is lighter than the soil that it replaced, so only what stands above the ground counts.
    above = 4 * 1.5 + 2 * 3.3 * 1.5
    assert 0.9 < found["sliding"].demand / (0.3 * G * above) <= 1
    # The soil pushes back above one depth and forward below it, so that it balances the shear and the base's friction.
    pressure = np.polynomial.Polynomial([100, 1.8 * G])
    force, moment = pressure.integ(), (pressure * [3, -1]).integ()
    turn = (2 * force - force(3) - found["sliding"].demand - 2.3 * 50).roots().max()
    assert found["overturning"].details["Ms"] == pytest.approx(2 * moment(turn) - moment(3), rel=0.01)


def test_a_heavy_box_fails_on_mud_also_under_a_crust_but_a_light_buried_one_does_not():
    assert checks_of(on(clay(1), load=40))["raft-bearing"].status == "failed"
    assert checks_of(on(sand(30), load=40))["raft-bearing"].status == "passed"
    crust = checks_of(on(sand(30, 1.3), clay(1, 12.0), load=40))["raft-bearing"]
    assert (crust.status, crust.details["z"]) == ("failed", pytest.approx(1.0))
    assert crust.limit == pytest.approx(4.6 * 0.3 * 1.8 * G + 5.6 * 5.142 * 6.25 / 3, rel=0.001)
    for level in (None, 1, 2):
        for soil in (clay(0), sand(3)):
            buried = checks_of(on(soil, depth=6.0, water=1.0), 0.4 * (level or 0), level)
            assert {check.status for check in buried.values()} == {"passed"}


def test_a_given_strength_counts_as_far_as_n_allows():
    def of(**keys):
        return strengths(rsc.Stratum(0.0, replace(LAYER, vs=160.0), **keys), 0.0, 3.0, 10.0)

    assert of(soil="clay", n_value=2, cohesion=30.0) == [(30.0, 0.0, ())]
    assert of(soil="clay", n_value=2, cohesion=300.0)[0][:2] == (50.0, 0.0)
    assert of(soil="sand", n_value=0, friction_angle=40.0)[0][:2] == (0.0, 27.0)
    assert of(soil="clay", n_value=20, tests=((1.0, 2), (2.0, 4), (9.0, 40)))[0].cohesion == 6.25 * 3
    # With nothing but Vs = 160, it is a sand of N = 8 or a clay of N = 4.1.
    assert [one[:2] for one in of()] == [pytest.approx((0, 15 + 120**0.5)), pytest.approx((25.6, 0))]
    assert [rule.key for rule in of()[0].rules] == ["strength-from-n", "own-strength"]


@given(
    st.sampled_from([sand, clay]),
    st.integers(0, 40),
    st.integers(1, 10),
    st.floats(0, 0.8),
    st.sampled_from([0.0, 2.0]),
)
def test_weaker_soil_or_stronger_shaking_never_does_better(soil, n_value, more, coefficient, depth):
    weak, firm = (checks_of(on(soil(n), depth=depth), coefficient, 2) for n in (n_value, n_value + more))
    harder = checks_of(on(soil(n_value), depth=depth), coefficient + 0.1, 2)
    for kind, check in weak.items():
        assert firm[kind].ratio <= check.ratio * (1 + 1e-9) + 1e-9
        assert harder[kind].status == "failed" or check.status == "passed"


@pytest.mark.parametrize("method", ["compiled", "tuned", "nonlinear", "displacement-matched", "snapshot"])
def test_under_a_slow_pulse_each_method_gives_the_rigid_bodys_resultant(method):
    case = replace(on(sand(40), load=20.0), motion=sdof.Motion(np.hanning(301), 0.01))
    solver = method if method in ("compiled", "tuned") else None
    result = rsc.run_method(
        replace(case, dynamic=fem.DynamicOptions(solver=solver or "compiled")), "dynamic" if solver else method
    )
    found = rsc.check_members(result, case.conditions).governing
    assert found["sliding"].demand == pytest.approx(30 + 80 / G, rel=0.03)
    assert found["overturning"].demand == pytest.approx(30 * 3.3 + 80 / G * 6.3, rel=0.03)


def test_a_slender_tower_overturns_and_one_pile_in_its_middle_does_not_hide_that():
    pile = fem.PHCSection(diameter=0.3, phc_type="A", spacing=3.0)
    for piles in (None, fem.Piles(pile, 5.0, [1.5])):
        tower = replace(on(sand(50), width=3.0, height=9.0, piles=piles), motion=SLOW.scaled(4.5))
        assert rsc.check_case(tower).governing["overturning"].status == "failed"
    held = on(sand(50), width=3.0, height=9.0, piles=fem.Piles(pile, 5.0))
    assert "overturning" not in rsc.check_members(rsc.run_method(held, "dynamic"), held.conditions).governing


def test_the_part_of_a_base_beyond_its_piles_must_bear():
    pile = fem.PipeSection(diameter=0.5, thickness=0.012, spacing=3.0)
    case = on(clay(1), width=8.0, height=4.0, load=80.0, piles=fem.Piles(pile, 3.0, [0.0, 4.2]))
    outcome = rsc.check_members(rsc.run_method(case, "dynamic"), case.conditions)
    assert outcome.governing["dead-raft-bearing"].status == "failed"


def test_a_result_with_no_inertia_leaves_the_base_undecided():
    case = replace(on(sand(40)), format_version=2)
    outcome = rsc.check_members(replace(rsc.run_method(case, "dynamic"), inertia=None), case.conditions)
    assert {"raft-bearing", "sliding", "overturning"} <= {check.kind for check in outcome.not_checked}


@pytest.mark.parametrize("sense", [1, -1])
def test_piles_alone_hold_a_tower_down_against_its_moment(sense):
    bearing = fem.Bearing(tip_resistance=3000.0, friction=(fem.SkinFriction(bottom=9.0, stress=20.0),))
    pile = fem.PipeSection(diameter=0.6, thickness=0.012, spacing=2.0, bearing=bearing)
    case = on(sand(40), piles=fem.Piles(pile, 5.3))
    result = rsc.run_method(case, "dynamic")
    # Each pile holds by its friction and its own weight, and carries half of 2 × (4 + 6) m of wall.
    friction = math.pi * 0.6 * 5.0 * 20 / 2
    weight = 5.0 * G * math.pi * (0.588 * 0.012 * 7.85 + 0.288**2 * 1.8) / 2
    moment = 4.0 * (friction + weight + 10 * 0.6 * 2.5 * G)
    for share, status in ((0.98, "passed"), (1.02, "failed")):
        swayed = replace(result, inertia=np.array([[0.0, -0.5], [0.0, 1.0]]) * sense * share * moment)
        assert rsc.check_members(swayed, case.conditions).governing["group-overturning"].status == status


def footing(case):
    return footing_of(Model(case.site, case.build_mesh()), case.conditions)


@pytest.mark.parametrize("level", [1, 2])
def test_the_worst_instant_governs_in_either_sense(level):
    case = on(sand(10), depth=1.0)
    base, worst = footing(case), np.array([[150.0, 300.0]])

    def ratios(inertia):
        return [check.ratio for check in judge_footing(base, inertia, level, case.limits)]

    assert ratios(np.outer((0.0, 0.7, -1.0, 0.9), worst)) == pytest.approx(ratios(worst))
    assert all(np.greater(ratios(worst), ratios(0.9 * worst)))


def test_the_dead_loads_own_shear_and_moment_add_to_the_inertia():
    case = on(sand(30))
    case = replace(case, frame=replace(case.frame, point_loads=(fem.PointLoad(3.5, 6.0, 100.0),)))
    base = footing(case)
    assert base.moment == pytest.approx(150)
    found = {
        c.kind: c.demand for c in judge_footing(replace(base, shear=5.0), np.array([[20.0, 40.0]]), 1, case.limits)
    }
    assert (found["sliding"], found["overturning"]) == pytest.approx((25, 190 + 20 * 0.3))


def test_the_strata_under_a_base_count_down_to_its_width():
    def ratios(*strata):
        return {kind: check.ratio for kind, check in checks_of(on(*strata), 0.1, 2).items()}

    firm, near, far = ratios(sand(40)), ratios(sand(40, 1.0), clay(3, 13.0)), ratios(sand(40, 5.0), clay(3, 9.0))
    assert far == pytest.approx(firm)
    assert near["raft-bearing"] > 2 * firm["raft-bearing"] and near["overturning"] > 1.5 * firm["overturning"]


def test_firm_tests_further_down_do_not_speak_for_the_soil_under_the_base():
    tests = tuple((depth + 0.5, 3.0 if depth < 4 else 40.0) for depth in range(14))
    (bed,) = footing(on(clay(30, tests=tests))).beds
    assert bed.strength.cohesion == pytest.approx(6.25 * 3)


def test_soil_of_no_class_resists_as_the_weaker_of_a_sand_and_a_clay():
    cases = [on((14.0, {"soil": soil, "n_value": 8}), depth=2.0) for soil in (None, "sand", "clay")]
    unknown, *known = (footing(case).sides.forces[-1] for case in cases)
    assert unknown == pytest.approx(min(known)) != max(known)
    unknown, *known = (checks_of(case, 0.3, 1)["sliding"].limit for case in cases)
    assert unknown == pytest.approx(min(known), rel=0.01)


@pytest.mark.parametrize(("positions", "held"), [([0.8, 3.2], True), ([0.9, 3.1], False), ([2.0], False)])
def test_piles_hold_a_base_upright_if_they_stand_over_half_its_width(positions, held):
    piles = fem.Piles(fem.PipeSection(diameter=0.4, thickness=0.009, spacing=2.0), 5.0, positions)
    mesh = on(sand(), piles=piles).build_mesh()
    assert is_held_by_piles(mesh.frame, outline_of(mesh)) == held


@pytest.mark.parametrize(("level", "safety"), [(1, 2), (2, 1)])
def test_a_lopsided_group_of_piles_under_a_buried_base_by_hand(level, safety):
    pile = fem.PipeSection(diameter=0.6, thickness=0.012, spacing=2.0, bearing=fem.Bearing(tip_resistance=3000.0))
    thin = replace(pile, spacing=4.0)
    piles = [fem.Piles(pile, 5.0, [0.0]), fem.Piles(thin, 5.0, [4.0])]
    case = replace(on(sand(15), depth=2.0, piles=piles), limits=rsc.Limits(level=level))
    result = rsc.run_method(case, "dynamic")
    # Rankine's net pressure at 30° is 8/3 of the overburden, and acts a third of the way up.
    by_sides = 8 / 3 * 1.8 * G * 2**3 / 6 / safety
    for sense, name in ((1, "P1"), (-1, "P2")):
        swayed = replace(result, inertia=sense * np.array([[10.0, 100.0], [-1.0, -100.0]]))
        check = rsc.check_members(swayed, case.conditions).governing["group-overturning"]
        own = check.details
        assert (check.demand, own["Ms"]) == pytest.approx((120, by_sides), rel=0.01)
        assert own["x"] == pytest.approx(-4 / 3 if name == "P1" else 8 / 3)
        assert check.limit == pytest.approx(4 * (own["Pa"] + own["N0"]) + by_sides, rel=0.01) and own["Pa"] > 0


def test_the_sides_push_back_no_harder_than_the_base_can_answer():
    case = on(sand(15), depth=3.0, height=3.0)
    base = footing(case)
    (_, _, overturning) = judge_footing(base, np.array([[0.0, 50.0]]), 1, case.limits)
    # They push forward below a depth z, so that p (2z² − D²)/2 is the base's friction.
    slope, depth, friction = 8 / 3 * 1.8 * G / 2, 3.3, base.weight * math.tan(math.radians(20)) / 1.2
    turn = math.sqrt(friction / slope + depth**2 / 2)
    assert turn < depth
    moment = slope * (depth * turn**2 - 2 * turn**3 / 3 - depth**3 / 6)
    assert overturning.details["Ms"] == pytest.approx(moment, rel=0.01)


def test_sliding_is_worst_where_the_moment_has_lifted_the_base():
    case = on(clay(8))
    base = footing(case)
    inertia = np.array([[60.0, 0.0], [50.0, 1.8 * base.weight]])
    assert {check.kind: check.demand for check in judge_footing(base, inertia, 2, case.limits)}["sliding"] == 50


def test_the_part_of_a_base_that_reaches_beyond_its_piles_bears_on_the_soil():
    pile = fem.PipeSection(diameter=0.6, thickness=0.012, spacing=2.0)
    found = [
        rsc.check_members(rsc.run_method(case, "dynamic"), case.conditions).governing.get("dead-raft-bearing")
        for case in (on(clay(2), width=12.0, piles=fem.Piles(pile, 5.0, at)) for at in ([0.0, 6.5], [0.0, 12.0]))
    ]
    assert found[0].demand > 0 and found[1] is None


def test_the_outermost_pile_governs_a_groups_overturning():
    pile = fem.PipeSection(diameter=0.4, thickness=0.009, spacing=2.0, bearing=fem.Bearing(tip_resistance=3000.0))
    case = on(sand(15), piles=fem.Piles(pile, 5.0, [0.0, 1.5, 2.5, 4.0]))
    swayed = replace(rsc.run_method(case, "dynamic"), inertia=np.array([[0.0, -100.0]]))
    assert rsc.check_members(swayed, case.conditions).governing["group-overturning"].details["x"] == pytest.approx(2)


def test_a_dead_push_on_the_roof_turns_the_base_about_its_underside():
    case = on(sand(15), depth=3.0, height=3.0)
    model = Model(case.site, case.build_mesh())
    pushed = model.structure_loads.copy()
    pushed[model.mesh.member_nodes[-1][0], 0] += 10.0
    vars(model)["structure_loads"] = pushed
    base = footing_of(model, case.conditions)
    assert (base.shear, base.moment) == pytest.approx((10, 10 * 3.3), rel=1e-3)
