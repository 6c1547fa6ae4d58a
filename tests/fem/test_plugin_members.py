"""Our cracked members in a user's model, and the ductility of the user's own elements."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import fem
from fem.opensees import Plugin
from sdof import InputError

pytestmark = pytest.mark.filterwarnings("error")

HEIGHT, YIELD = 3.0, 100.0
PLAIN = fem.ConcreteSection(depth=0.5, yield_moment=YIELD, hinge_length=0.2)
RIGIDITY = PLAIN.youngs_modulus * PLAIN.inertia
UNEQUAL = fem.ConcreteSection(
    depth=0.5, reinforcement=fem.Reinforcement(inside="D13@250", outside="D22@200", cover=0.07)
)


def post(ops, count):
    """A cantilever's nodes, from its foot up."""
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for tag, y in enumerate(np.linspace(0, HEIGHT, count + 1).tolist(), 1):
        ops.node(tag, 0.0, y)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    return list(range(1, count + 2))


def cracked_yield_moment(area):
    """As by hand: the bars at their yield stress, on a lever arm of 0.93 of the effective depth."""
    return area * 345e3 * 0.93 * 0.43


@pytest.mark.parametrize("model", ["bilinear", "trilinear", "fibre"])
@pytest.mark.parametrize("downwards", [False, True])
@pytest.mark.parametrize(("outside", "area"), [("left", 387.1e-6 / 0.2), ("right", 126.7e-6 / 0.25)])
def test_a_wall_yields_when_the_bars_of_its_stretched_face_do(ops, model, downwards, outside, area):
    nodes, plugin = post(ops, 2), Plugin()
    member = plugin.member(nodes[:: -1 if downwards else 1], UNEQUAL, model=model, axial=0.0, outside=outside)
    # A push to the right stretches the left face.
    ops.load(nodes[-1], 0.9 * cracked_yield_moment(area) / HEIGHT, 0.0, 0.0)
    plugin.run_static()
    assert 0 < plugin.ductility(member).max() < 1
    ops.loadConst("-time", 0.0)
    ops.pattern("Plain", 2, 1)
    ops.load(nodes[-1], 0.18 * cracked_yield_moment(area) / HEIGHT, 0.0, 0.0)
    plugin.run_static()
    assert plugin.ductility(member)[-1 if downwards else 0] > 1.1


@pytest.mark.parametrize("downwards", [False, True])
def test_a_rigid_end_shortens_the_cantilever(ops, downwards):
    nodes, plugin = post(ops, 3), Plugin()
    member = plugin.member(nodes[:: -1 if downwards else 1], replace(PLAIN, rigid_ends=(0.6, 0.0)))
    ops.load(nodes[-1], 40.0, 0.0, 0.0)
    plugin.run_static(1)
    elastic = 40 * (2.4**3 / (3 * RIGIDITY) + 2.4 / (PLAIN.shear_modulus * PLAIN.shear_area))
    assert ops.nodeDisp(nodes[-1], 1) == pytest.approx(elastic, rel=2e-3)
    assert plugin.ductility(member).max() == pytest.approx(40 * 2.4 / YIELD)


def test_a_pinned_pile_takes_no_moment_at_its_head(ops):
    nodes, plugin = post(ops, 3), Plugin()
    member = plugin.member(nodes, PLAIN, pile=True, pinned=True)
    ops.fix(nodes[-1], 0, 0, 1)
    ops.load(nodes[-1], 20.0, 0.0, 0.0)
    plugin.run_static(1)
    assert plugin.ductility(member)[[0, -1]] == pytest.approx([20 * HEIGHT / YIELD, 0.0], abs=1e-4)


def test_what_a_member_cannot_know_is_asked_for(ops):
    nodes = post(ops, 1)
    for section, options, message in [
        (UNEQUAL, {"axial": 0.0}, 'outside: "left" or "right"'),
        (UNEQUAL, {"axial": 0.0, "outside": "top"}, 'outside: "left" or "right"'),
        (UNEQUAL, {"outside": "left", "model": "trilinear"}, "axial"),
        (PLAIN, {"model": "fiber"}, "model: must be one of"),
        (replace(PLAIN, haunch=(0.3, 0.1)), {}, "rigid_ends"),
    ]:
        with pytest.raises(InputError, match=message):
            Plugin().member(nodes, section, **options)
    assert ops.getEleTags() == []


def own_elements(ops, nodes, points=3, order=("P", "Mz"), backwards=False, strength=YIELD):
    ops.uniaxialMaterial("Elastic", 1, 1e12)
    ops.uniaxialMaterial("Steel01", 2, strength, RIGIDITY, 1e-4)
    ops.section("Aggregator", 1, *(part for code in order for part in (1 + (code == "Mz"), code)))
    ops.beamIntegration("Lobatto", 1, 1, points)
    for tag, ends in enumerate(pairwise(nodes), 1):
        ops.element("forceBeamColumn", tag, *ends[:: -1 if backwards else 1], 1, 1)
    return list(range(1, len(nodes)))


def sway_for(ductility):
    """Of the cantilever's top, with a plastic hinge at its foot."""
    return YIELD / RIGIDITY * (HEIGHT**2 / 3 + (ductility - 1) * PLAIN.hinge_length * HEIGHT)


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize(
    ("count", "options"),
    [
        (1, {}),
        (6, {"points": 5}),
        (2, {"backwards": True}),
        (2, {"order": ("Mz", "P")}),
        (2, {"order": ("P", "Vy", "Mz"), "backwards": True}),
    ],
)
def test_own_elements_give_the_hinges_ductility_on_any_mesh(ops, count, options, sense):
    nodes, plugin = post(ops, count), Plugin()
    member = plugin.watch(own_elements(ops, nodes, **options)[::-1], PLAIN)
    ops.load(nodes[-1], 1.0, 0.0, 0.0)
    ops.test("NormUnbalance", 1e-4, 30)
    ops.system("FullGeneral")
    ops.integrator("DisplacementControl", nodes[-1], 1, sense * sway_for(6.0) / 30)
    ops.analysis("Static", "-noWarnings")
    for _ in range(30):
        assert ops.analyze(1) == 0
        plugin.record()
    assert member.nodes == tuple(nodes)
    assert plugin.ductility(member)[0] == pytest.approx(6.0, rel=0.01)


def test_a_spring_at_the_foot_counts_as_its_hinge(ops):
    post(ops, 1)
    plugin = Plugin()
    ops.node(3, 0.0, 0.0)
    ops.equalDOF(1, 3, 1, 2)
    ops.uniaxialMaterial("Steel01", 1, YIELD, 1e10, 1e-9)
    ops.element("zeroLength", 1, 3, 1, "-mat", 1, "-dir", 3)
    ops.element("elasticBeamColumn", 2, 3, 2, PLAIN.area, PLAIN.youngs_modulus, PLAIN.inertia, 1)
    member = plugin.watch([1, 2], PLAIN)
    ops.sp(2, 1, sway_for(4.0))
    plugin.run_static(10)
    assert plugin.ductility(member)[0] == pytest.approx(4.0, rel=0.01)


def test_a_loaded_elastic_beam_has_its_midspan_moment_and_is_named_once_it_should_yield(ops):
    nodes, plugin = post(ops, 1), Plugin()
    ops.remove("sp", 1, 3)
    ops.fix(2, 1, 0, 0)
    ops.element("elasticBeamColumn", 1, *nodes[::-1], PLAIN.area, PLAIN.youngs_modulus, PLAIN.inertia, 1)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", 48.0)
    member = plugin.watch([1], PLAIN, name="wall")
    plugin.run_static(1)
    assert plugin.ductility(member).max() == pytest.approx(48 * HEIGHT**2 / 8 / YIELD)
    plugin.run_static(1)
    with pytest.warns(UserWarning, match="member wall carry 1.08 times"):
        plugin.ductility(member)
    ops.eleLoad("-ele", 1, "-type", "-beamPoint", 1.0, 0.5)
    with pytest.warns(UserWarning, match="not uniform"):
        plugin.ductility(member)


def test_nonlinear_elements_stronger_than_their_section_are_named(ops):
    nodes, plugin = post(ops, 1), Plugin()
    member = plugin.watch(own_elements(ops, nodes, strength=1.5 * YIELD), PLAIN)
    ops.sp(nodes[-1], 1, sway_for(6.0))
    plugin.run_static()
    with pytest.warns(UserWarning, match="1.50 times"):
        plugin.ductility(member)


def test_elements_that_are_no_member_are_refused(ops):
    plugin = Plugin()
    own_elements(ops, post(ops, 3))
    plugin.watch([3], PLAIN, name="top")
    ops.element("truss", 4, 1, 4, 1.0, 1)
    for elements, options, message in [
        ([4], {}, "is a Truss"),
        ([1, 9], {}, "no element 9"),
        ([1, 3], {}, "share no node"),
        ([2, 3], {}, "3 belongs to member top"),
        ([1], {"name": "top"}, "another member"),
    ]:
        with pytest.raises(InputError, match=message):
            plugin.watch(elements, PLAIN, **options)
