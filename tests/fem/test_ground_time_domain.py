from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem.ground import masing, site_response
from fem.soil.curves import RambergOsgood, TabulatedCurves
from fem.soil.site import Bedrock, Layer, Site
from sdof.errors import ConvergenceError, InputError
from sdof.motion.motion import Motion

SILT = Layer(8, 125, 1.8, 0.49, 0.05, RambergOsgood(1.886, 1.915, 1.904e-3))
SAND = Layer(12, 300, 2.0, 0.47, 0.03, RambergOsgood(3.025, 2.597, 6.06e-4))
SITE = Site((SILT, SAND), Bedrock(600, 2.1))


def shaking(peak, seed=1, duration=6.0):
    times, random = np.arange(round(duration / 0.004) + 1) * 0.004, np.random.default_rng(seed)
    waves = np.sin(2 * np.pi * np.outer(times, random.uniform(0.4, 6, 30)) + random.uniform(0, 7, 30))
    acceleration = waves.sum(axis=1) * np.sin(np.pi * times / duration) ** 2
    return Motion(acceleration * peak / np.abs(acceleration).max(), 0.004)


def strain_path(soil, stresses):
    """Strains for a path of τ/G0."""
    reversals = np.empty((1, len(stresses), 2))
    constants = np.array([[soil.alpha, soil.beta, soil.reference_strain]])
    stress, strain, direction, count, strains = 0.0, 0.0, 0.0, 0, []
    for trial in stresses:
        strain, _, direction, count = masing.follow_loops(
            trial, stress, strain, direction, count, reversals, constants, 0
        )
        stress = trial
        strains.append(strain)
    return np.array(strains)


@pytest.mark.parametrize("soil", [SILT.curves, SAND.curves])
@pytest.mark.parametrize("amplitude", [1e-4, 2e-3, 4e-2])
def test_loop_matches_the_formulas(soil, amplitude):
    peak = amplitude * soil.modulus_ratio(amplitude)
    stresses = peak * np.cos(np.linspace(0, 2 * np.pi, 2001))
    strains = strain_path(soil, stresses)
    assert strains[[0, 1000, 2000]] == pytest.approx([amplitude, -amplitude, amplitude])
    area = np.sum((stresses[1:] + stresses[:-1]) / 2 * np.diff(strains))
    assert area / (2 * np.pi * peak * amplitude) == pytest.approx(soil.damping(amplitude), abs=1e-5)


def test_five_thousand_nested_loops_are_remembered():
    nested = 3e-3 * np.linspace(1, 0.01, 5000) * (-1.0) ** np.arange(5000)
    strains = strain_path(SILT.curves, [*nested, nested[3000], nested[10], 4e-3])
    assert strains[-3:] == pytest.approx([strains[3000], strains[10], *strain_path(SILT.curves, [4e-3])])


def iwan_column(site, depths, motion, fixed_base, dt=2e-4):
    """Another model and another integrator: sliders in parallel, stepped explicitly."""
    layers = [site.layer_at(top) for top in depths[:-1]]
    thickness, yields = np.diff(depths), np.logspace(-7, -1, 240)
    slopes = [
        np.diff(layer.shear_modulus * yields * layer.curves.modulus_ratio(yields), prepend=0)
        / np.diff(yields, prepend=0)
        for layer in layers
    ]
    springs = -np.diff(slopes, append=0, axis=1)
    modulus, density, damping = (
        np.array([getattr(layer, name) for layer in layers]) for name in ("shear_modulus", "density", "damping")
    )
    first, second = 2 * np.pi * np.array(site.damping_frequencies)
    difference = (np.eye(len(depths)) - np.eye(len(depths), k=1))[:-1]
    mass = np.abs(difference).T @ (density * thickness) / 2
    viscous = np.diag(np.abs(difference).T @ (damping * density * thickness) * first * second)
    viscous += difference.T @ np.diag(2 * damping * modulus / thickness) @ difference
    viscous /= first + second
    viscous[-1, -1] += 1e12 if fixed_base else site.base.density * site.base.vs
    inverse = np.linalg.inv(np.diag(mass) / dt + viscous / 2)
    velocity, elastic, strain, history = np.zeros(len(depths)), np.zeros_like(springs), 0, []
    for ground in np.interp(np.arange(0, motion.duration + dt / 2, dt), motion.times, motion.acceleration):
        stress = (springs * elastic).sum(axis=1)
        change = inverse @ (-mass * ground - difference.T @ stress - viscous @ velocity)
        history.append((strain + 0 * stress, stress, change[:-1] / dt + ground))
        velocity = velocity + change
        step = difference @ velocity * dt / thickness
        strain, elastic = strain + step, np.clip(elastic + step[:, None], -yields, yields)
    return np.array(history)[:: round(motion.dt / dt)].transpose(1, 0, 2)


@pytest.mark.parametrize("location", ["outcrop", "within"])
def test_strong_shaking_against_an_iwan_column(location):
    motion = replace(shaking(6, duration=4.0), location=location)
    ground = site_response(SITE, motion, dt=0.001)
    assert ground.peak_strain.max() > 5e-3
    ours = ground.strain[::4], ground.stress[::4], ground.acceleration[::4, :-1]
    for mine, theirs in zip(ours, iwan_column(SITE, ground.depths, motion, location == "within"), strict=True):
        assert np.abs(mine - theirs).max() < 0.005 * np.abs(theirs).max()


def test_second_order_in_time():
    runs = [site_response(SITE, shaking(3), dt=0.004 / 2**n).displacement[:: 2**n, 0] for n in range(4)]
    errors = [np.linalg.norm(coarse - fine) for coarse, fine in pairwise(runs)]
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.2)


def test_second_order_in_depth_towards_the_wave_solution():
    site, motion = Site([Layer(20, 200, 1.8, 0.3, 0.0)], Bedrock(500, 2.0)), shaking(1)
    exact = site_response(site, motion, "linear").displacement[:, 0]
    runs = [site_response(site, motion, depths=np.linspace(0, 20, n + 1), dt=0.0005) for n in (2, 4, 8)]
    errors = [np.linalg.norm(run.displacement[::8, 0] - exact) for run in runs]
    assert np.log2(np.divide(errors[:-1], errors[1:])) == pytest.approx(2, abs=0.3)


def test_small_strain_agrees_with_the_linear_method():
    motion = shaking(1e-4)
    nonlinear, linear = (site_response(SITE, motion, method) for method in ("nonlinear", "linear"))
    for name in ("peak_acceleration", "peak_displacement", "peak_strain", "peak_stress"):
        expected = getattr(linear, name)
        assert getattr(nonlinear, name) == pytest.approx(expected, abs=0.05 * expected.max())
    assert np.corrcoef(nonlinear.strain[:, 3], linear.strain[:, 3])[0, 1] > 0.99


@given(st.floats(0.01, 30), st.floats(0.02, 0.45), st.floats(0, 0.05), st.integers(0, 99))
def test_any_shaking_stays_within_the_backbone_and_is_symmetric(peak, max_damping, damping, seed):
    soil = RambergOsgood.from_max_damping(max_damping, 5e-4)
    site, motion = Site([replace(SILT, curves=soil, damping=damping)]), shaking(peak, seed, 2.0)
    ground = site_response(site, motion)
    assert ground.peak_stress == pytest.approx(ground.shear_modulus * ground.peak_strain, rel=1e-6)
    assert np.allclose(ground.strain, -np.diff(ground.displacement) / np.diff(ground.depths), atol=1e-12)
    assert np.allclose(site_response(site, motion.scaled(-1)).strain, -ground.strain, atol=1e-12)
    assert np.allclose(ground.acceleration[:, -1], motion.acceleration)


def test_a_step_that_does_not_converge_raises(monkeypatch):
    monkeypatch.setattr(masing, "MAX_ITERATIONS", 1)
    with pytest.raises(ConvergenceError, match=r"did not converge at 0\.\d+ s of 6\.000 s"):
        site_response(SITE, shaking(3))


@pytest.mark.parametrize("method", ["nonlinear", "equivalent-linear", "linear"])
def test_no_shaking_gives_no_response(method):
    ground = site_response(SITE, Motion(np.zeros(50), 0.01), method)
    assert not ground.acceleration.any()
    assert ground.converged


def test_motion_between_nodes():
    ground = site_response(SITE, shaking(1))
    motion = ground.motion_at(ground.mid_depths[2])
    assert motion.acceleration == pytest.approx(ground.acceleration[:, 2:4].mean(axis=1))
    assert (motion.location, motion.dt) == ("within", 0.004)
    assert ground.motion_at(20).acceleration == pytest.approx(ground.acceleration[:, -1])


def test_warnings():
    assert not site_response(SITE, shaking(3)).warnings
    assert "too coarse" in site_response(SITE, shaking(1), depths=[0, 8, 20]).warnings[0]
    assert "too long" in site_response(SITE, shaking(1), dt=0.02).warnings[0]
    assert "above 125 Hz" in site_response(SITE, Motion(np.sin(np.arange(999) * 1.5), 0.001)).warnings[0]
    table = TabulatedCurves((1e-6, 1e-4, 1e-3, 1e-2), (1, 0.9, 0.5, 0.1), (0.01, 0.03, 0.1, 0.2))
    assert "fit to the table" in site_response(Site([replace(SILT, curves=table)]), shaking(1)).warnings[0]


@pytest.mark.parametrize(
    ("message", "options"),
    [
        ("boundary at 8 m", {"depths": [0, 10, 20]}),
        ("from 0 to 20 m", {"depths": [0, 8]}),
        ("must increase", {"depths": [0, 8, 8, 20]}),
        ("method", {"method": "shake"}),
        ("dt", {"dt": 0}),
        ("past the limit", {"dt": 1e-9}),
        ("past the limit", {"max_frequency": 1e9}),
        ("strain_ratio", {"strain_ratio": 65}),
    ],
)
def test_bad_options_are_named(message, options):
    with pytest.raises(InputError, match=message):
        site_response(SITE, shaking(1), **options)
