"""Sections, members and frames against closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

import fem
from fem.bare_frame.collapse import collapse_factor
from fem.members.hinges import hinge_lengths
from fem.results.envelope import envelope
from fem.solvers.listed import prepare_model
from fem.solvers.opensees.solver import solve_static
from sdof import GRAVITY, InputError

ROCK = fem.Site((fem.Layer(4.0, 1e5, 2.0, 0.25, 0.0),))


def cantilever_model(section, height, refinement=1):
    """A wall on a rigid footing on rigid ground."""
    footing = fem.ConcreteSection(depth=20.0, yield_moment=1e9, youngs_modulus=1e9)
    frame = fem.grid_frame(
        [0.2, 0.2], [fem.Storey(height, [None, section, None], None)], base_depth=0, base_slab=footing
    )
    model = prepare_model(ROCK, fem.build_mesh(ROCK, frame, fem.MeshOptions(margin=4, refinement=refinement)))
    return model, model.mesh.nodes[:, 1].argmax()


def push_tip(model, tip, force):
    forces = np.zeros_like(model.mesh.nodes)
    forces[tip, 0] = force
    return envelope("push", model, [solve_static(model, forces, 4)], 0.0)


def test_deep_cantilever_deflects_as_timoshenko_says():
    modulus, depth, height, force = 2.3e6, 1.0, 2.0, 100.0
    section = fem.ConcreteSection(depth=depth, yield_moment=1e6, youngs_modulus=modulus)
    bending = force * height**3 / (3 * modulus * depth**3 / 12)
    shear = force * height / (5 / 6 * modulus / 2.4 * depth)
    assert shear > 0.15 * bending
    assert push_tip(*cantilever_model(section, height), force).drift == pytest.approx(bending + shear, rel=1e-3)


@pytest.mark.parametrize("refinement", [1, 2, 4])
def test_hinge_rotates_by_its_length_on_any_mesh(refinement):
    height, yield_moment, hinge = 5.0, 200.0, 0.4
    section = fem.ConcreteSection(depth=0.5, yield_moment=yield_moment, hinge_length=hinge)
    model, tip = cantilever_model(section, height, refinement)
    elastic = push_tip(model, tip, 0.5 * yield_moment / height).drift
    result = push_tip(model, tip, 1.05 * yield_moment / height)

    # At a slope of 0.01, 5 % more moment is a ductility of 6, of which 1.05 is elastic.
    rotation = (6 - 1.05) * yield_moment / (section.youngs_modulus * 0.5**3 / 12) * hinge
    assert result.drift == pytest.approx(2.1 * elastic + rotation * height, rel=1e-4)
    assert {item.name: item.ductility for item in result.sections}["W1-2 bottom"] == pytest.approx(6, rel=1e-4)
    assert max(span.ductility for span in result.spans) < 1.05
    assert result.hinge_count == 1


@given(st.lists(st.floats(0.05, 2), min_size=2, max_size=12), st.floats(0.1, 3))
def test_hinges_share_out_the_whole_member(elements, depth):
    stations = np.cumsum([0, *elements])
    lengths = hinge_lengths(depth, stations)
    assert lengths.min() >= -1e-12
    assert lengths.sum() == pytest.approx(stations[-1])
    assert lengths[[0, -1]] == pytest.approx(min(depth, stations[-1] / 2))


def fibre_moment(width, depth, area, cover, compression):
    """First yield by summing 4,000 fibres."""
    heights = (np.arange(4000) + 0.5) / 4000 * depth

    def resultants(face):
        def strain(y):
            return face + (-345e3 / 2.058e8 - face) * y / (depth - cover)

        share = np.clip(strain(heights) / 0.002, 0, 1)
        concrete = 0.98 * 0.85 * 20.6e3 * share * (2 - share) * width * depth / 4000
        bars = np.array([cover, depth - cover])
        steel = area * np.clip(2.058e8 * strain(bars), -345e3, 345e3)
        return concrete.sum() + steel.sum(), concrete @ (depth / 2 - heights) + steel @ (depth / 2 - bars)

    return resultants(brentq(lambda face: resultants(face)[0] - compression, -1e-3, 0.0035))[1]


@given(st.floats(0.3, 1.5), st.floats(0.002, 0.02), st.floats(-0.01, 0.25))
def test_yield_moment_matches_a_fibre_sum(depth, steel_ratio, axial_ratio):
    width, spacing = 0.6, 4.0
    area, compression = steel_ratio * width * depth, axial_ratio * 20.6e3 * width * depth
    bars = fem.Reinforcement(area=area, cover=0.06)
    section = fem.ConcreteSection(depth=depth, width=width, spacing=spacing, reinforcement=bars)
    expected = fibre_moment(width, depth, area, 0.06, compression) / spacing
    assert section.yield_moment_at(-compression / spacing) == pytest.approx(expected, rel=1e-4)


def test_a_crushed_section_is_refused():
    section = fem.ConcreteSection(depth=0.3, reinforcement=fem.Reinforcement(area=1e-3, cover=0.05))
    with pytest.raises(InputError, match="compression of 9000 kN"):
        section.yield_moment_at(-9000)


def test_pipe_pile_of_800_by_9():
    pile = fem.PipeSection(diameter=0.8, thickness=0.009, spacing=2.0)
    radius = 0.4 - 0.0045  # A thin ring: A = 2πrt, I = πr³t.
    assert pile.area == pytest.approx(2 * math.pi * radius * 0.009 / 2)
    stress = 235e3 - 1000 / (2 * math.pi * radius * 0.009)
    assert pile.yield_moment_at(-500) == pytest.approx(stress * math.pi * radius**3 * 0.009 / 0.4 / 2, rel=1e-3)


def portal():
    column = fem.ConcreteSection(depth=0.2, yield_moment=100, density=0.01)
    beam = fem.ConcreteSection(depth=5, yield_moment=1e5, density=0.01)
    return fem.grid_frame([20.0], [fem.Storey(4.0, column, beam, 10.0)], base_depth=0, base_slab=beam)


def test_portal_period_is_the_shear_building_one():
    modulus = 2.303e7
    stiffness = 2 / (4**3 / (12 * modulus * 0.2**3 / 12) + 4 / (5 / 6 * modulus / 2.4 * 0.2))
    mass = 20 * (10 / GRAVITY + 0.05)
    assert fem.frame_period(portal()) == pytest.approx(2 * math.pi * math.sqrt(mass / stiffness), rel=2e-3)


def test_portal_collapses_by_four_hinges():
    model = prepare_model(ROCK, fem.build_mesh(ROCK, portal()))
    forces = np.zeros_like(model.mesh.nodes)
    forces[model.mesh.joints_at(4.0), 0] = 25.0
    assert collapse_factor(model, forces) == pytest.approx(4 * 100 / 4 / 50)
