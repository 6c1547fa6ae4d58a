"""The plug-in on models as users write them, with the slips that they make."""

import subprocess
import sys
from itertools import pairwise, product

import numpy as np
import pytest

import fem
from fem.opensees import Plugin
from sdof import GRAVITY, InputError

pytestmark = pytest.mark.filterwarnings("error")

MODULUS, DENSITY, DEPTH, COEFFICIENT = 2e4, 2.0, 4.0, 0.25
# Of a shear column under a uniform coefficient.
SWAY = COEFFICIENT * DENSITY * GRAVITY * DEPTH**2 / (2 * MODULUS)
COLUMNS, ROWS = (0.0, 3.0, 6.0, 9.0), (-4.0, -2.0, 0.0)
NODES = {place: tag for tag, place in enumerate(product(COLUMNS, ROWS), 1)}
SIDES = [NODES[x, y] for x in (0, 9) for y in ROWS[1:]]
BASE = [NODES[x, -4] for x in COLUMNS]


def profile(frame=(0.8, 0.8), frame_elevations=(-4.0, 0.0), top=0.0):
    return fem.CoefficientProfile(
        label="",
        soil_elevations=np.array([-DEPTH, top]),
        soil=np.full(2, COEFFICIENT),
        frame_elevations=np.array(frame_elevations),
        frame=np.array(frame),
    )


def ground(ops):
    ops.nDMaterial("ElasticIsotropic", 1, 2.6 * MODULUS, 0.3, DENSITY)
    for place, tag in NODES.items():
        ops.node(tag, *place)
    for tag, ((left, right), (low, high)) in enumerate(product(pairwise(COLUMNS), pairwise(ROWS)), 1):
        corners = NODES[left, low], NODES[right, low], NODES[right, high], NODES[left, high]
        ops.element("quad", tag, *corners, 1.0, "PlaneStrain", 1, 0.0, 0.0, 0.0, -DENSITY * GRAVITY)


def anchor(ops, node):
    ops.node(100 + node, *ops.nodeCoord(node))
    ops.fix(100 + node, 1, 1)
    return 100 + node


def link(ops, node, material, kind="zeroLength", directions=(1,)):
    materials = {"dashpot": ("Viscous", 900.0, 1.0), "eta": ("Elastic", 0.0, 900.0), "spring": ("Elastic", 1e10)}
    tags = [10 * node + direction for direction in directions]
    for tag, name in zip(tags, material.split(), strict=True):
        ops.uniaxialMaterial(materials[name][0], tag, *materials[name][1:])
    ops.element(kind, 100 + node, anchor(ops, node), node, "-mat", *tags, "-dir", *directions)


def fixed_base(ops):
    for node in BASE:
        ops.fix(node, 1, 1)


def tied_sides(ops, freedoms=(1, 2)):
    for y in ROWS[1:]:
        ops.equalDOF(NODES[0, y], NODES[9, y], *freedoms)


def fixed_sides(ops):
    for node in SIDES:
        ops.fix(node, 1, 0)


def lysmer_base(ops, material="dashpot", kind="zeroLength"):
    for node in BASE:
        ops.fix(node, 0, 1)
    for node in BASE[1:]:
        ops.equalDOF(BASE[0], node, 1)
    link(ops, BASE[0], material, kind)


def settle(ops, handler=("Transformation",)):
    """By a few long transient steps, as a model on a dashpot needs."""
    ops.constraints(*handler)
    ops.numberer("RCM")
    ops.system("FullGeneral")
    ops.test("NormDispIncr", 1e-9, 10)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 1.5, 1.0)
    ops.analysis("Transient")
    assert ops.analyze(6, 500.0) == 0
    ops.loadConst("-time", 0.0)


def displacements(ops):
    return np.array([ops.nodeDisp(node) for node in NODES.values()])


def sway(ops, plugin, **options):
    before = ops.nodeDisp(NODES[3, 0], 1)
    plugin.apply_coefficients(profile(), **options)
    plugin.run_static(1)
    return ops.nodeDisp(NODES[3, 0], 1) - before


@pytest.fixture
def column(ops):
    ground(ops)
    fixed_base(ops)
    tied_sides(ops)


@pytest.mark.parametrize("held", [False, True])
@pytest.mark.parametrize("same_plugin", [False, True])
def test_the_other_direction_on_a_pushed_model_says_to_rebuild(ops, column, held, same_plugin):
    plugin = Plugin()
    assert sway(ops, plugin) == pytest.approx(SWAY)
    if held:
        ops.loadConst("-time", 0.0)
    with pytest.raises(InputError, match="rebuild"):
        (plugin if same_plugin else Plugin()).apply_coefficients(profile(), factor=-1)
    ops.loadConst("-time", 0.0)
    assert sway(ops, plugin, factor=-2, on_top=True) == pytest.approx(-2 * SWAY)


def test_both_directions_at_once_are_refused_and_a_second_push_is_named(ops, column):
    plugin = Plugin()
    first = plugin.apply_coefficients(profile()).pattern
    with pytest.raises(InputError, match="cancel"):
        plugin.apply_coefficients(profile(), factor=-0.5)
    plugin.run_static()
    ops.loadConst("-time", 0.0)
    with pytest.warns(UserWarning, match="pushed before"):
        second = Plugin().apply_coefficients(profile()).pattern
    for pattern in (first, second):
        ops.remove("loadPattern", pattern)
    with pytest.warns(UserWarning, match="pushed before"):
        Plugin().apply_coefficients(profile(), factor=-1)


def test_a_rebuilt_model_takes_the_other_direction_even_with_the_same_tags(ops):
    for direction in (1, -1):
        ops.wipe()
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        ground(ops)
        fixed_base(ops)
        tied_sides(ops)
        if direction < 0:
            ops.timeSeries("Constant", 1)
            ops.pattern("Plain", 1, 1)
        settle(ops)
        assert sway(ops, Plugin(first_tag=1), factor=direction) == pytest.approx(direction * SWAY)


@pytest.mark.parametrize("tie", ["ASDEmbeddedNodeElement", "BeamContact2D"])
@pytest.mark.parametrize("on_nodes", [False, True])
def test_a_wall_on_ties_of_several_nodes_takes_the_frames_coefficient(ops, column, tie, on_nodes):
    ops.node(60, 0.0, 0.0)
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, y in ((51, -1.8), (52, -0.8)):
        ops.node(node, 2.5, y, "-mass", *[2.5 * on_nodes] * 2, 0.0)
    ops.geomTransf("Linear", 1)
    ops.element("elasticBeamColumn", 50, 51, 52, 0.5, 2e7, 0.01, 1, "-mass", 5.0 * (not on_nodes))
    if tie == "BeamContact2D":
        ops.nDMaterial("ContactMaterial2D", 2, 0.3, 1e3, 0.0, 0.0)
        ops.element(tie, 51, 51, 52, NODES[3, -2], 60, 2, 1.0, 1e-10, 1e-10)
    else:
        for node in (51, 52):
            ops.element(tie, node, node, NODES[0, -2], NODES[3, -2], NODES[3, 0], "-K", 1e8)
    applied = Plugin().apply_coefficients(profile())
    assert (applied.soil_mass, applied.frame_mass) == pytest.approx((72.0, 5.0))
    assert applied.force == pytest.approx(GRAVITY * (72 * COEFFICIENT + 5 * 0.8))


def side_springs(ops):
    for node in SIDES:
        link(ops, node, "spring")


def sides_tied_to_a_fixed_node(ops):
    for node in SIDES:
        ops.equalDOF(anchor(ops, node), node, 1)


def base_on_rollers(ops):
    for node in BASE:
        ops.fix(node, int(node == BASE[0]), 1)


def propped_post(ops):
    tied_sides(ops)
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(51, 3.0, -2.0)
    ops.node(52, 3.0, 0.0)
    ops.equalDOF(NODES[3, -2], 51, 1, 2)
    ops.fix(52, 1, 0, 0)
    ops.geomTransf("Linear", 1)
    ops.element("elasticBeamColumn", 50, 51, 52, 0.5, 2e7, 0.01, 1, "-mass", 1.0)


@pytest.mark.parametrize(
    ("base", "sides", "code"),
    [
        (fixed_base, fixed_sides, "plugin-sides-held"),
        (fixed_base, side_springs, "plugin-sides-held"),
        (fixed_base, sides_tied_to_a_fixed_node, "plugin-sides-held"),
        (fixed_base, lambda ops: None, "plugin-sides-free"),
        (fixed_base, lambda ops: tied_sides(ops, [1]), "plugin-sides-free"),
        (base_on_rollers, tied_sides, "plugin-base-slides"),
        (fixed_base, propped_post, "plugin-frame-held"),
    ],
)
def test_supports_that_spoil_the_sway_are_named_once(ops, base, sides, code):
    ground(ops)
    base(ops)
    sides(ops)
    plugin = Plugin()
    with pytest.warns(UserWarning) as said:
        applied, steps = plugin.apply_coefficients(profile()), plugin.run_static(1)
    assert [notice.code for notice in steps.warnings] == [code]
    assert applied.warnings == steps.warnings == tuple(str(warning.message) for warning in said)


def test_springs_hold_a_base_and_dashpots_do_not_hold_a_side(ops):
    ground(ops)
    lysmer_base(ops, "spring")
    for node in SIDES:
        link(ops, node, "dashpot spring", directions=(1, 2))
    settle(ops)
    assert sway(ops, Plugin()) == pytest.approx(SWAY, rel=1e-3)


@pytest.mark.parametrize(
    ("material", "kind"), [("dashpot", "zeroLength"), ("eta", "zeroLength"), ("dashpot", "twoNodeLink")]
)
def test_a_base_on_a_dashpot_is_refused_before_any_step(ops, material, kind):
    ground(ops)
    lysmer_base(ops, material, kind)
    tied_sides(ops)
    plugin = Plugin()
    with pytest.warns(UserWarning, match="dashpot"):
        plugin.apply_coefficients(profile())
    with pytest.raises(InputError, match="dashpot"):
        plugin.run_static()
    assert not displacements(ops).any()


@pytest.mark.parametrize(
    ("base", "sides"),
    [
        (fixed_base, fixed_sides),
        (fixed_base, tied_sides),
        (lysmer_base, tied_sides),
        (lysmer_base, fixed_sides),
        (base_on_rollers, fixed_sides),
    ],
)
def test_static_boundaries_move_nothing_and_give_the_shear_columns_sway(ops, base, sides):
    ground(ops)
    base(ops)
    sides(ops)
    settle(ops)
    plugin, settled = Plugin(), displacements(ops)
    assert settled[:, 1].min() < -1e-3
    plugin.set_static_boundaries()
    assert displacements(ops) == pytest.approx(settled, abs=1e-9)
    assert sway(ops, plugin) == pytest.approx(SWAY)
    assert displacements(ops)[:, 1] == pytest.approx(settled[:, 1], abs=1e-9)


@pytest.mark.parametrize("handler", [None, "Plain", "Lagrange", ("Penalty", 1e14, 1e14)])
def test_soil_starts_at_rest_between_rollers_put_on_settled_nodes(ops, handler):
    ground(ops)
    fixed_base(ops)
    fixed_sides(ops)
    settle(ops)
    plugin, settled = Plugin(), displacements(ops)
    material = plugin.soil(fem.Layer(4.0, 100.0, DENSITY, 0.45, 0.0, fem.RambergOsgood(2.0, 2.0, 1e-3)))
    for tag in ops.getEleTags():
        corners = ops.eleNodes(tag)
        ops.remove("ele", tag)
        ops.element("SSPquad", tag, *corners, material, "PlaneStrain", 1.0)
    for node in SIDES:
        ops.remove("sp", node, 1)
        ops.fix(node, 0, 1)
    plugin.start_soil_at_rest(constraints=handler)
    plugin.run_static(1, constraints=handler)
    assert displacements(ops) == pytest.approx(settled, abs=1e-7)


def post(ops, foot, top):
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.node(1, 0.0, foot)
    ops.node(2, 0.0, top, "-mass", 3.0, 3.0, 0.0)
    ops.fix(1, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    ops.element("elasticBeamColumn", 1, 1, 2, 0.5, 2e7, 0.01, 1)


@pytest.mark.parametrize(
    ("foot", "top", "message"),
    [
        (0.0, 3500.0, "in mm or cm"),
        (-3000.0, 0.0, "in mm or cm"),
        (-300.0, 350.0, "in mm or cm"),
        (12.0, 18.0, "`surface`"),
        (-30.0, -25.0, "`surface`"),
    ],
)
def test_a_frame_alone_in_other_units_or_out_of_place_is_refused(ops, foot, top, message):
    post(ops, foot, top)
    with pytest.raises(InputError, match=message):
        Plugin().apply_coefficients(profile())


def test_a_frame_is_placed_by_the_surface_and_one_taller_than_its_profile_is_named(ops):
    post(ops, 12.0, 18.0)
    rising = profile((0.2, 0.8), (-4.0, 2.0))
    assert Plugin().apply_coefficients(rising, surface=16.0).force == pytest.approx(3 * 0.8 * GRAVITY)
    with pytest.warns(UserWarning, match="reaches elevation 6 m, but its coefficients end at 2 m"):
        Plugin().apply_coefficients(rising, surface=12.0)


def test_soil_that_ends_below_the_surface_is_named(ops, column):
    deep = fem.CoefficientProfile(**{**vars(profile()), "soil_elevations": np.array([-20.0, 0.0])})
    with pytest.warns(UserWarning, match="soil ends at elevation -3 m"):
        Plugin().apply_coefficients(deep, surface=3.0)


def test_lagrange_on_a_partial_tie_gives_the_sway_or_opensees_reason(ops):
    ground(ops)
    fixed_base(ops)
    tied_sides(ops, [1])
    for node in SIDES:
        ops.fix(node, 0, 1)
    settle(ops)
    plugin, settled = Plugin(), ops.nodeDisp(NODES[3, 0], 1)
    plugin.apply_coefficients(profile())
    if ops.version().startswith("3.7"):
        with pytest.raises(InputError, match="ConstrainedDOFs size != Lagrange size"):
            plugin.run_static(constraints="Lagrange")
    else:
        plugin.run_static(constraints="Lagrange")
        assert ops.nodeDisp(NODES[3, 0], 1) - settled == pytest.approx(SWAY)


def test_opensees_last_words_are_shown_and_its_other_words_are_not():
    code = """
import sys
from fem.opensees import load_opensees
from fem.opensees.plugin.capture import captured
ops = load_opensees()
optional = () if ops.version().startswith("3.7") else (0.0, 100.0, 0.0)
optional += (-2, 1e-4, 0.9, 1e-3, 0.5)
ops.model("basic", "-ndm", 2, "-ndf", 2)
with captured():
    sys.stderr.write("harmless")
with captured():
    for _ in range(5000):
        sys.stderr.write("chatter\\n")
    ops.nDMaterial("PressureIndependMultiYield", 1, 2, 1.8, -1.0, 1e5, 30.0, 0.1, *optional)
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode and "harmless" not in done.stderr
    assert done.stderr.count("OpenSees ended the process") == 1 and "refShearModulus" in done.stderr
