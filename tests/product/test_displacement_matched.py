from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fem
import response_seismic_coeff as rsc
import sdof
from response_seismic_coeff.methods.matched.capacity_curve import CapacityCurve
from response_seismic_coeff.methods.matched.ground_load import governing_instants

METHOD = "displacement-matched"


@settings(max_examples=10)
@given(st.floats(80, 300), st.floats(0.1, 0.3), st.floats(0.05, 2))
def test_ground_alone_returns_the_1d_profile(plant, vs, max_damping, scale):
    silt = replace(plant.site.layers[0], vs=vs, curves=fem.RambergOsgood.from_max_damping(max_damping, 1e-3))
    site = replace(plant.site, layers=(silt, plant.site.layers[1]))
    result = rsc.run_method(rsc.Case(site, fem.Frame(), plant.motion.scaled(scale)), METHOD)
    history = result.ground.displacement
    expected = history[np.abs(history[:, 0]).argmax()]
    found = result.displacements[result.model.mesh.left_nodes, 0]
    assert found * np.sign(found[0] * expected[0]) == pytest.approx(expected, rel=0.02, abs=1e-9)


@pytest.mark.parametrize("strength", [1e4, 30.0])
def test_a_portal_on_rock_moves_as_its_oscillator(strength):
    """One mass on two fixed-ended columns is a bilinear oscillator, elastic or yielding."""
    column = fem.ConcreteSection(depth=0.3, yield_moment=strength, density=0.01, damping=0.05)
    floor = fem.ConcreteSection(depth=8, yield_moment=1e6, density=0.01, damping=0.05)
    frame = fem.grid_frame([20.0], [fem.Storey(3.0, column, floor, 10.0)], base_depth=0, base_slab=floor)
    period = fem.frame_period(frame)
    site = fem.Site((fem.Layer(3.0, 5000, 2.0, 0.25, 0.05),), rayleigh_frequencies=(1 / period, 5 / period))
    motion = sdof.synthesize("II", "I", seed=1, duration=15).scaled(0.3)
    result = rsc.run_method(rsc.Case(site, frame, motion), METHOD)

    # Hinges 0.3 m long at a slope of 0.01 add 99 × 6 × 0.3/3 times the columns' bending flexibility.
    model = sdof.Bilinear(hardening=1 / (1 + 99 * 6 * 0.3 / 3))
    weight = 20 * (10 + 0.08 * sdof.GRAVITY)
    expected = sdof.oscillator_response(motion, period, 4 * strength / 3 / weight, model=model)
    assert (expected.ductility > 2) == (strength < 100)
    assert result.drift == pytest.approx(expected.peak_displacement, rel=0.05)


def test_heavy_yielding_does_not_run_away(plant):
    case = replace(plant, motion=plant.motion.scaled(3))
    matched, paper = (rsc.run_method(case, method) for method in (METHOD, "nonlinear"))
    assert any("mechanism" in warning for warning in paper.warnings)
    assert matched.hinge_count > 30
    assert matched.drift < 0.7 * paper.drift


def test_depths_that_peak_apart_get_their_own_instants(plant):
    ground = fem.site_response(plant.site, plant.motion)
    beside, below = np.clip(9 - ground.depths, 0, None), np.minimum(27 - ground.depths, 18)
    displacement = np.zeros_like(ground.displacement)
    displacement[100], displacement[200] = beside, below
    assert governing_instants(replace(ground, displacement=displacement + 1e-9 * beside), plant.frame) == [100, 200]
    displacement[100] += below
    assert governing_instants(replace(ground, displacement=displacement), plant.frame) == [100]


def test_a_bilinear_curve_is_fitted_by_itself():
    curve = CapacityCurve(np.array([0, 0.01, 0.03]), np.array([0, 4.0, 4.8]), np.zeros((3, 1)))
    assert curve.bilinear(400, 0.05) == pytest.approx((4.0, 0.1))
    assert curve.bilinear(400, 0.008) is None


def cantilever_period(wall, height):
    return 2 * np.pi / 1.875**2 * height**2 * np.sqrt(wall.density * wall.area / (wall.youngs_modulus * wall.inertia))


def test_a_free_wall_below_ground_resonates():
    shell = fem.ConcreteSection(depth=2.0, yield_moment=1e5)
    divider = fem.ConcreteSection(depth=0.25, yield_moment=1e4, damping=0.05)
    frame = fem.grid_frame([3.0, 3.0], [fem.Storey(6.0, [shell, divider, shell], None)], base_depth=6, base_slab=shell)
    period = cantilever_period(divider, 6.0)
    site = fem.Site((fem.Layer(8.0, 3000, 2.0, 0.25, 0.05),), rayleigh_frequencies=(1 / period, 5 / period))
    motion = sdof.Motion(np.sin(2 * np.pi / period * np.arange(200) * 0.01), 0.01)
    result = rsc.run_method(rsc.Case(site, frame, motion), METHOD)
    # A uniform cantilever's first mode has 0.613 of its mass, at 0.727 of its height.
    spectral = sdof.elastic_spectrum(motion, [period]).pseudo_acceleration[0]
    assert spectral > 8 * motion.peak_acceleration
    expected = 0.613 * 6 * 0.25 * 2.5 * spectral * 0.727 * 6
    assert next(end.moment for end in result.sections if end.name == "W1-2 bottom") == pytest.approx(expected, rel=0.1)


def test_each_tower_sways_at_its_own_period():
    floor = fem.ConcreteSection(depth=8, yield_moment=1e6, density=0.01, damping=0.05)
    stiff, soft = (
        fem.ConcreteSection(depth=depth, yield_moment=1e4, density=0.01, damping=0.05) for depth in (0.45, 0.25)
    )
    storey = fem.Storey(3.0, [stiff, stiff, soft, soft], [floor, None, floor], 20.0)
    frame = fem.grid_frame([12.0, 3.0, 12.0], [storey], base_depth=0, base_slab=floor)
    alone = [
        fem.grid_frame([12.0], [fem.Storey(3.0, wall, floor, 20.0)], base_depth=0, base_slab=floor)
        for wall in (stiff, soft)
    ]
    periods = [fem.frame_period(tower) for tower in alone]
    site = fem.Site((fem.Layer(3.0, 5000, 2.0, 0.25, 0.05),), rayleigh_frequencies=tuple(1 / np.array(periods)))
    motion = sdof.Motion(np.sin(2 * np.pi / periods[0] * np.arange(200) * 0.005), 0.005)
    result = rsc.run_method(rsc.Case(site, frame, motion), METHOD)
    shears = {end.name: end.shear for end in result.sections}
    expected = 6 * (20 / sdof.GRAVITY + 0.08) * sdof.elastic_spectrum(motion, periods).pseudo_acceleration
    found = [(shears[f"W1-{line} top"] + shears[f"W1-{line + 1} top"]) / 2 for line in (1, 3)]
    assert found == pytest.approx(expected, rel=0.1)
    assert expected[0] > 5 * expected[1]


def test_a_portal_of_fibres_sways_at_its_cracked_period():
    bars = fem.Reinforcement(bars="D22@125", cover=0.06)
    column = fem.ConcreteSection(depth=0.3, reinforcement=bars, density=0.01, damping=0.05, rigid_ends=(0, 0))
    floor = fem.ConcreteSection(depth=8, yield_moment=1e6, density=0.01, damping=0.05)
    frame = fem.grid_frame([20.0], [fem.Storey(3.0, column, floor, 2.0)], base_depth=0, base_slab=floor)
    curvature, moment = column.skeleton(-28.0).positive.first_yield
    period = 2 * np.pi * np.sqrt(20 * (2 / sdof.GRAVITY + 0.08) / (24 * moment / curvature / 27))
    assert period > 1.6 * fem.frame_period(frame)
    site = fem.Site((fem.Layer(3.0, 5000, 2.0, 0.25, 0.05),), rayleigh_frequencies=(1 / period, 5 / period))
    # One pulse, whose spectrum has no sharp peak. A wrong period would give a quite different displacement.
    motion = sdof.Motion(np.append(15 * np.sin(np.linspace(0, np.pi, 5)), np.zeros(100)), 0.005)
    result = rsc.run_method(rsc.Case(site, frame, motion, model=fem.ModelOptions(members="fibre")), METHOD)
    assert result.drift == pytest.approx(sdof.elastic_spectrum(motion, [period]).displacement[0], rel=0.15)


def test_higher_modes_load_the_top_storey_of_a_yielded_building(plant):
    """The first mode is capped by the lower storey's strength, and the others are not."""
    result = rsc.run_method(plant, METHOD)
    labels = [profile.label.code for profile in result.coefficients]
    assert labels[-3:] == ["load-together", "load-top-heavy", "load-bottom-heavy"]
    together, top_heavy, bottom_heavy = (profile.frame_at(np.array([5.0, 9.0])) for profile in result.coefficients[-3:])
    assert top_heavy[1] > 1.3 * together[1]
    assert bottom_heavy[0] > bottom_heavy[1]
    assert len(result.loads) == 2 * len(labels)
