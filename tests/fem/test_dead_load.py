"""The structure in ground at rest, against hand statics and a bare frame."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fem
from fem.dead_load.outline import outline_of
from fem.results.envelope import envelope
from fem.solvers.listed import SOLVERS, prepare_model
from fem.solvers.opensees.solver import solve_static
from sdof import GRAVITY, InputError

STRONG = fem.ConcreteSection(depth=0.6, yield_moment=1e5)
WEIGHT = 0.6 * 2.5 * GRAVITY
COARSE = fem.MeshOptions(margin=6, max_frequency=5)


def ground(vs=150.0, water_table=None, k0=0.5, surcharge=0.0):
    return fem.Site((fem.Layer(24.0, vs, 1.9, 0.45, 0.03, k0=k0),), water_table=water_table, surcharge=surcharge)


def box(width, height, cover, section=STRONG, **options):
    storeys = [fem.Storey(height, section, section)]
    return fem.grid_frame([width], storeys, base_depth=cover + height, base_slab=section, **options)


def at_rest(site, frame, **options):
    model = prepare_model(site, fem.build_mesh(site, frame, COARSE), fem.ModelOptions(**options))
    return envelope("dead", model, [solve_static(model, 1e-9 * model.masses, 1)], 0.0)


def along(result, name, shares=(0, 0.5, 1)):
    """The dead load's N, V and M at shares of a member's length."""
    member = result.members[[member.name for member in result.model.mesh.frame.members].index(name)]
    return [np.interp(np.multiply(shares, member.distances[-1]), member.distances, force) for force in member.dead.T]


def ring_moments(width, height, on_roof, on_base, at_top, at_bottom):
    """A closed frame of one EI under symmetric pressures, by slope deflection: hogging at its top and bottom."""
    fixed_wall = height**2 * np.array([3 * at_top + 2 * at_bottom, 2 * at_top + 3 * at_bottom]) / 60
    fixed_slabs = width**2 / 12 * np.array([on_roof, on_base])
    stiffness = np.array([[4, -2], [-2, 4]]) / height + 2 / width * np.eye(2)
    return fixed_slabs - 2 / width * np.linalg.solve(stiffness, fixed_slabs - fixed_wall)


@settings(max_examples=12)
@given(
    st.integers(8, 14),
    st.integers(8, 14),
    st.integers(3, 10),
    st.floats(0, 8),
    st.floats(0.35, 0.9),
    st.floats(90, 220),
)
def test_any_box_takes_the_whole_pressure_as_a_bare_frame_does(wide, tall, deep, table, k0, vs):
    width, height, cover, surcharge = wide / 2, tall / 2, deep / 2, 10.0
    result = at_rest(ground(vs, table, k0, surcharge), box(width, height, cover))

    def pressures(depth):
        water = GRAVITY * max(depth - table, 0)
        return surcharge + 1.9 * GRAVITY * depth - water, water

    side = [k0 * pressures(depth)[0] + pressures(depth)[1] for depth in (cover, cover + height)]
    on_roof = sum(pressures(cover - 0.3)) + WEIGHT
    # The roof's face is 0.6 m wider than its centre line, and so is the base's, whose overhangs take only water.
    overhangs = 0.6 * (sum(pressures(cover - 0.3)) - pressures(cover + height + 0.3)[1])
    on_base = on_roof + (2 * height * WEIGHT + overhangs) / width
    upper, lower = ring_moments(width, height, on_roof, on_base, *side)
    assert along(result, "S1-1")[2] == pytest.approx([-upper, on_roof * width**2 / 8 - upper, -upper], abs=0.1 * upper)
    assert -along(result, "W1-1", (0, 1))[2] == pytest.approx([lower, upper], rel=0.1)

    contact = result.model.initial.soil_forces[:, 1]
    assert contact.min() > -1e-3
    assert contact.sum() == pytest.approx((on_base + WEIGHT - pressures(cover + height + 0.3)[1]) * width, rel=1e-6)


def test_soil_does_not_hold_down_a_slab_that_water_lifts():
    result = at_rest(ground(300.0, 0.0), box(8.0, 8.0, 4.0))
    _, _, (end, middle, _) = along(result, "S0-1")
    assert abs(end) + abs(middle) >= (12 * GRAVITY - WEIGHT) * 8**2 / 8 * (1 - 1e-6)
    assert result.model.initial.soil_forces[:, 1].min() > -1e-3
    _, _, (end, middle, _) = along(at_rest(ground(300.0, 0.0), box(8.0, 8.0, 4.0), initial_state="gravity"), "S0-1")
    assert abs(end) + abs(middle) < 500


def test_piles_carry_the_net_weight_and_no_settling_ground():
    pile = fem.PHCSection(diameter=0.5, phc_type="B", spacing=2.5)
    frame = fem.grid_frame(
        [5.0, 5.0],
        [fem.Storey(4.0, STRONG, STRONG, 5.0)],
        base_depth=4.0,
        base_slab=STRONG,
        piles=fem.Piles(pile, 18.0),
        tanks=[fem.Tank(0, 5, -4, 3)],
        point_loads=[fem.PointLoad(7.0, 0.0, 90.0, spacing=3.0)],
    )
    result = at_rest(ground(100.0, 2.0), frame)
    heads = [along(result, name, [1])[0][0] for name in ("P1", "P2", "P3")]
    # The middle wall ends in two slabs, and the water acts on a base 10.6 m wide and 4.3 m deep.
    assert -sum(heads) == pytest.approx((32 - 0.6) * WEIGHT + 80 + GRAVITY * (5 * 3 - 10.6 * 2.3), rel=1e-6)
    assert max(heads) < 0
    assert along(result, "S1-1")[0].max() < 0
    # Friction only unloads a pile on its way down.
    assert all(along(result, name, [0.3])[0][0] > head for name, head in zip(("P1", "P2", "P3"), heads, strict=True))


def test_a_stepped_base_rests_on_soil_below_and_on_piles_above():
    storeys = [fem.Storey(3.0, [STRONG, STRONG, None], STRONG), fem.Storey(3.0, STRONG, STRONG)]
    pipe = fem.PipeSection(diameter=0.6, thickness=0.012, spacing=2.0)
    piles = [fem.Piles(pipe, 9.0, [6.0]), fem.Piles(pipe, 12.0, [10.0], head="pinned")]
    frame = fem.grid_frame([4.0, 6.0], storeys, base_depth=6.0, base_slab=[STRONG, None], piles=piles)
    assert [(pile.start, pile.end) for pile in frame.piles] == [((6, -12), (6, -3)), ((10, -15), (10, -3))]
    result = at_rest(ground(), frame)
    (first, _, fixed), (second, _, pinned) = (np.ravel(along(result, name, [1])) for name in ("P1", "P2"))
    assert abs(pinned) < 1e-3 * abs(fixed)
    mesh, contact = result.model.mesh, result.model.initial.soil_forces[:, 1]
    bearing = contact[result.model.supports.bearing > 0]
    assert bearing.min() > -1e-3
    assert contact[mesh.joints_at(-6.0)].min() > 0
    assert bearing.sum() - first - second == pytest.approx((39 - 1.2) * WEIGHT, rel=1e-6)


def test_a_tank_that_floats_says_so():
    assert [warning.code for warning in at_rest(ground(water_table=0.0), box(12.0, 8.0, 0.0)).warnings] == ["floats"]
    assert not at_rest(ground(water_table=4.0), box(12.0, 8.0, 0.0)).warnings


def test_a_point_load_bends_a_beam_and_adds_its_mass():
    column = fem.ConcreteSection(depth=0.05, yield_moment=1e5, density=0.01)
    beam = replace(STRONG, density=0.01)
    bare = fem.grid_frame([7.0], [fem.Storey(4.0, column, beam)], base_depth=0, base_slab=STRONG)
    result = at_rest(ground(), replace(bare, point_loads=(fem.PointLoad(2.0, 4.0, 200.0, spacing=2.0),)))
    # On such slender columns the beam is simply supported.
    assert result.spans[-1].moment == pytest.approx(100 * 2 * 5 / 7, rel=0.01)
    assert along(result, "S1-1", (0.1, 0.9))[1] == pytest.approx([100 * 5 / 7, -100 * 2 / 7], rel=0.01)
    added = result.model.frame_masses - at_rest(ground(), bare).model.frame_masses
    assert added.sum(axis=0) == pytest.approx(100 / GRAVITY)
    with pytest.raises(InputError, match="on no member's centre line"):
        replace(bare, point_loads=(fem.PointLoad(2.0, 4.3, 200.0),))


@pytest.mark.parametrize("members", ["bilinear", "trilinear"])
def test_a_beam_yields_at_midspan_with_no_node_there(members):
    beam = fem.ConcreteSection(depth=0.5, yield_moment=100.0, density=0.01)
    column = fem.ConcreteSection(depth=0.05, yield_moment=1e5, density=0.01)
    frame = fem.grid_frame([7.0], [fem.Storey(4.0, column, beam, 16.6)], base_depth=0, base_slab=STRONG)
    result = at_rest(ground(), frame, members=members)
    assert len(result.model.mesh.member_nodes[-1]) % 2 == 0
    assert result.spans[-1].moment == pytest.approx(16.65 * 7**2 / 8, rel=0.01)
    assert result.spans[-1].ductility > 1.5
    assert result.warnings[0].values["members"] == ("S1-1",)


@pytest.mark.parametrize("initial_state", ["at-rest", "gravity"])
def test_the_soils_initial_stresses(initial_state):
    site = ground(water_table=3.0, surcharge=15.0)
    mesh = fem.build_mesh(site, box(6.0, 5.0, 0.0), fem.MeshOptions(max_frequency=5))
    stresses = prepare_model(site, mesh, fem.ModelOptions(initial_state=initial_state)).initial.soil_stresses
    x, y = mesh.nodes[mesh.quads].mean(axis=1).T
    free_field = 15 - 1.9 * GRAVITY * y + GRAVITY * np.minimum(y + 3, 0)
    far = x == x.min()
    assert -stresses[far, :2] == pytest.approx(np.outer(free_field[far], (0.5, 1)), rel=0.03)
    # The empty box is lighter than the soil that it replaced. Its net weight is 29 kPa, where the soil's was 89.
    below = (np.abs(x - 3) < 1.5) & (y < -5) & (y > -6.5)
    assert 0.33 < (-stresses[below, 1] / free_field[below]).mean() < 0.7


def test_haunches_have_weight():
    sections = (STRONG, replace(STRONG, haunch=fem.Haunch(0.9, 0.3)))
    plain, haunched = (at_rest(ground(), box(6.0, 5.0, 0.0, section)).model for section in sections)
    assert (haunched.frame_masses - plain.frame_masses)[:, 1].sum() == pytest.approx(8 * 0.9 * 0.3 / 2 * 2.5)


def test_tank_water_presses_on_a_wall_above_ground():
    frame = fem.grid_frame(
        [5.0], [fem.Storey(6.0, STRONG, None)], base_depth=0, base_slab=STRONG, tanks=[fem.Tank(0, 5, 0, 6)]
    )
    _, shear, moment = along(at_rest(ground(), frame), "W1-1", [0])
    assert abs(shear[0]) == pytest.approx(GRAVITY * 6**2 / 2)
    assert abs(moment[0]) == pytest.approx(GRAVITY * 6**3 / 6, rel=0.06)


@pytest.mark.parametrize("solver", ["compiled", "tuned"])
def test_water_acts_on_the_outer_faces(solver):
    wall, base, pile = (
        replace(STRONG, depth=0.9),
        replace(STRONG, depth=1.5),
        fem.PHCSection(diameter=0.5, phc_type="B", spacing=2.0),
    )
    frame = fem.grid_frame(
        [6.0],
        [fem.Storey(8.0, wall, replace(STRONG, depth=0.2))],
        base_depth=8.0,
        base_slab=base,
        piles=fem.Piles(pile, 8.0),
    )
    site = ground(water_table=0.0)
    model = prepare_model(site, fem.build_mesh(site, frame, COARSE), solver=SOLVERS[solver])
    heads = [model.initial.axial_forces[own.stop - 1, 1] for own in model.mesh.member_elements[-2:]]
    concrete = 6.9 * 8.85 - 5.1 * 7.15
    assert sum(heads) == pytest.approx(GRAVITY * (6.9 * 8.75 - 2.5 * concrete), abs=0.01)
    assert GRAVITY * (6 * 8 - 2.5 * concrete) < -100 < sum(heads)


@given(st.integers(0, 10**6))
def test_water_round_any_buried_outline_gives_archimedes_force(seed):
    random = np.random.default_rng(seed)
    a, b, c, d = (replace(STRONG, depth=depth) for depth in random.uniform(0.3, 1.2, 4).round(2).tolist())
    storeys = [fem.Storey(3.0, [a, b, None], [c, d]), fem.Storey(3.0, [b, c, a], [d, a])]
    frame = fem.grid_frame([4.0, 5.0], storeys, base_depth=8.0, base_slab=[b, None])
    outline = outline_of(fem.build_mesh(ground(), frame, COARSE))
    forces = -(outline.water_pressures(0.0) * outline.lengths) @ outline.normals
    (x1, y1), (x2, y2) = outline.ends.transpose(1, 2, 0)
    area = abs((x1 * y2 - x2 * y1).sum()) / 2
    assert 39 < area < 39 + 0.6 * 30 + 4 * 0.36
    assert forces == pytest.approx([0, GRAVITY * area], abs=1e-6)
