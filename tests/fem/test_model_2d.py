"""The mesh, the masses and the self-weight stage."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fem
from fem.dead_load.water import tank_masses
from fem.mesh.adequacy import adequacy_warnings
from fem.model.model import Model
from fem.solvers.listed import prepare_model
from fem.solvers.opensees.builder.domain import Domain
from fem.solvers.opensees.solver import solve_static
from fem.solvers.opensees.tabulation import Tabulation
from sdof import GRAVITY, InputError

WALL = fem.ConcreteSection(depth=0.5, yield_moment=500)
SITE = fem.Site((fem.Layer(7.3, 110, 1.7, 0.45, 0.03), fem.Layer(30, 260, 2.0, 0.45, 0.03)), water_table=1.0)


def box(walls=WALL, **options):
    return fem.grid_frame([4, 4], [fem.Storey(3, walls, WALL)], **{"base_depth": 5, "base_slab": WALL, **options})


def dead_load_reactions(ops, model):
    tabulation = Tabulation(model)
    by_tag = {tag: force for tag, *force in Domain(ops, tabulation.tables).reactions()}
    return np.array([by_tag[tag] for tag in tabulation.tags])


def test_plant_reactions_balance_its_weight_by_hand(plant, ops):
    model = Model(plant.site, plant.build_mesh(), fem.ModelOptions(initial_state="gravity"))
    reactions = dead_load_reactions(ops, model)
    width = np.ptp(model.mesh.nodes[:, 0])
    soil = (width - 24) * (2 * 1.8 + 7 * 0.8) + width * 18 * 1.0
    buried = 24 * (1.0 + 2 * 0.5) + 9 * (2 * 0.8 + 3 * 0.5)
    building = (5 * 5 + 3 * 4) * 0.8 * 0.8 / 5 + 36 * 0.9 * 0.5 / 5
    piles = 5 * 12 * math.pi * 0.791 * 0.009 / 2.5 * (7.8 - 1)
    water = 18 * 4 - 24 * 7
    floors = 24 * (5 + 10 + 10) + 12 * 8
    weight = GRAVITY * (soil + 2.5 * (buried + building) + piles + water) + floors
    assert reactions[model.mesh.base_nodes, 1].sum() == pytest.approx(weight, rel=1e-9)
    assert reactions[:, 0].sum() == pytest.approx(0, abs=1e-6)


def test_level_ground_rests_at_k0_of_one_half(ops):
    site = fem.Site((fem.Layer(10, 150, 1.8, 0.49, 0.05),), water_table=0.0)
    model = Model(site, fem.build_mesh(site, fem.Frame()))
    reactions = dead_load_reactions(ops, model)
    assert reactions[model.mesh.left_nodes, 0].sum() == pytest.approx(0.5 * 0.8 * GRAVITY * 10**2 / 2)


@pytest.mark.parametrize("initial_state", ["gravity", "at-rest"])
def test_the_seismic_soil_takes_over_without_a_movement(plant, initial_state, ops):
    model = prepare_model(plant.site, plant.build_mesh(), fem.ModelOptions(initial_state=initial_state))
    forces = np.reshape(Domain(ops, Tabulation(model).tables).beam_forces(), (-1, 2, 3))
    response = solve_static(model, 1e-9 * model.masses, 2)
    assert np.abs(response.displacements).max() < 1e-7
    assert response.greatest_forces == pytest.approx(forces, abs=0.01)
    assert response.least_forces == pytest.approx(forces, abs=0.01)


def test_tank_water_has_housners_mass():
    mesh = fem.build_mesh(SITE, box())
    horizontal, vertical = tank_masses(mesh, fem.Tank(0, 4, -5, 2.2)).sum(axis=0)
    ratio = math.sqrt(3) * 2 / 2.2
    assert horizontal == pytest.approx(4 * 2.2 * math.tanh(ratio) / ratio)
    assert vertical == pytest.approx(4 * 2.2)


@given(
    st.lists(st.floats(2, 9), min_size=1, max_size=3),
    st.lists(st.floats(2, 5), min_size=1, max_size=3),
    st.integers(0, 160),
    st.floats(5, 25),
)
def test_any_grid_is_meshed_whole_and_fine_enough(bays, heights, decimetres, frequency):
    depth = decimetres / 10
    bays, heights = np.round(bays, 2).tolist(), np.round(heights, 2).tolist()
    storeys = [fem.Storey(height, WALL, WALL) for height in heights]
    frame = fem.grid_frame(bays, storeys, base_depth=depth, base_slab=WALL, piles=fem.Piles(WALL, 6.0, [0.7]))
    mesh = fem.build_mesh(SITE, frame, fem.MeshOptions(max_frequency=frequency))
    hole = sum(bays) * min(depth, sum(heights))
    assert mesh.corner_areas.min() > 0
    assert mesh.corner_areas.sum() == pytest.approx(np.ptp(mesh.nodes[:, 0]) * SITE.depth - hole)
    limits = np.array([110, 260])[mesh.quad_layers] / (5 * frequency)
    assert (np.ptp(mesh.nodes[mesh.quads, 1], axis=1) <= limits + 1e-6).all()
    for member, elements in zip(frame.members, mesh.member_elements, strict=True):
        assert mesh.element_lengths[elements].sum() == pytest.approx(member.length)


def test_a_set_back_below_ground_is_backfilled():
    storeys = [fem.Storey(3, WALL, WALL), fem.Storey(4, [WALL, WALL, None], [WALL, None])]
    mesh = fem.build_mesh(SITE, fem.grid_frame([4, 4], storeys, base_depth=5, base_slab=WALL))
    assert mesh.corner_areas.sum() == pytest.approx(np.ptp(mesh.nodes[:, 0]) * SITE.depth - 8 * 3 - 4 * 2)


@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (box([None, WALL, WALL]), "outer wall or slab is missing"),
        (box(base_depth=40), "not within the 37.3 m"),
        (box(piles=fem.Piles(WALL, 35)), "member P1: reaches below"),
        (fem.Frame((*box().members, fem.Member("loose", (0, 2), (4, 2), WALL))), "member loose: nothing joins"),
    ],
)
def test_a_frame_that_cannot_stand_is_refused(frame, cause):
    with pytest.raises(InputError, match=cause):
        fem.build_mesh(SITE, frame)


def test_a_huge_mesh_is_refused():
    with pytest.raises(InputError, match="past the limit"):
        fem.build_mesh(SITE, box(), fem.MeshOptions(element_size=0.05, refinement=8))


def test_a_huge_frame_is_refused_too():
    frame = fem.grid_frame([4], [fem.Storey(3, WALL, WALL)] * 12_000, base_depth=3, base_slab=WALL)
    with pytest.raises(InputError, match="past the limit"):
        fem.build_mesh(SITE, frame)


@pytest.mark.parametrize(
    ("options", "codes"),
    [({}, []), ({"margin": 1}, ["narrow-margin"]), ({"margin": 38}, []), ({"element_size": 4}, ["long-elements"])],
)
def test_a_mesh_that_understates_forces_bars_a_pass(options, codes):
    warnings = list(adequacy_warnings(SITE, fem.build_mesh(SITE, box(), fem.MeshOptions(**options))))
    assert [warning.code for warning in warnings if warning.bars_pass] == codes
