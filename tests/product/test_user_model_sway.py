"""A building's own sway on a user's model, which is found from pushovers."""

import runpy
from dataclasses import replace

import numpy as np
import pytest

import fem
import response_seismic_coeff as rsc
import sdof
from response_seismic_coeff.user_models.ground_instants import governing_instants
from response_seismic_coeff.user_models.swaying.capacity_curve import CapacityCurve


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


def test_a_yielded_building_sways_as_on_the_built_in_route_and_gets_its_higher_modes(root):
    """The two routes share no dynamics: one has an oscillator, and the other the dynamic run."""
    typed = runpy.run_path(str(root / "benchmarks" / "plug_in.py"))
    motion = sdof.synthesize("II", ground="I", duration=15.0).scaled(0.8)
    mesh, options = fem.MeshOptions(element_size=2.0, margin=18.0), fem.ModelOptions(initial_state="gravity")
    case = rsc.Case(typed["SITE"], typed["frame_of"](2, 0.5), motion, mesh=mesh, model=options)
    pushed = rsc.push_model(typed["builder"](case.build_mesh()), fem.site_response(case.site, motion))
    assert pushed.hinge_count > 2
    # One oscillator errs on the safe side here, by a third.
    assert 1 < pushed.drift / rsc.run_method(case, "displacement-matched").drift < 1.5
    labels = [profile.label.code for profile in pushed.coefficients]
    assert labels[-3:] == ["load-together", "load-top-heavy", "load-bottom-heavy"]
    together, top_heavy, bottom_heavy = (profile.frame_at(np.array([4.0, 8.0])) for profile in pushed.coefficients[-3:])
    assert top_heavy[1] > 1.2 * together[1]
    assert bottom_heavy[0] > bottom_heavy[1]
