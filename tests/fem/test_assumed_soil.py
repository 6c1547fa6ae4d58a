"""Darendeli's curves, and the merging of thin layers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fem
import sdof
from fem.ground import simplification
from fem.soil.darendeli import ATMOSPHERE, DarendeliCurves, darendeli
from fem.soil.merging import cut_at, merge_layers


def test_darendeli_at_one_atmosphere_and_with_stress_plasticity_and_ocr():
    assert darendeli(ATMOSPHERE) == pytest.approx((0.000352, 0.008005))
    # By hand: (0.0352 + 0.030 × 1.2523) × 1.6207 and (0.8005 + 0.387 × 0.9286) × 0.6700, in per cent.
    assert darendeli(4 * ATMOSPHERE, 30, 2) == pytest.approx((0.0011794, 0.007771), rel=1e-3)


def test_darendeli_damping_is_that_of_the_backbones_own_masing_loop():
    curves = DarendeliCurves.of(5e-4, 0.01)
    for strain in (1.3e-4, 5e-4, 3e-3):
        ratio = 1 / (1 + (strain / 5e-4) ** 0.919)
        path = np.linspace(0, strain, 2001)
        work = np.mean(path / (1 + (path / 5e-4) ** 0.919)) * strain
        masing = 2 / np.pi * (2 * work / (ratio * strain**2) - 1)
        assert curves.modulus_ratio(strain) == pytest.approx(ratio, rel=5e-3)
        # Darendeli's cubic only approximates that loop.
        assert curves.damping(strain) == pytest.approx(0.01 + 0.6198 * ratio**0.1 * masing, rel=0.05)


def test_the_stretched_fit_is_the_tables_own():
    curves = DarendeliCurves.of(2e-4, 0.02)
    own = fem.TabulatedCurves(curves.strains, curves.modulus_ratios, curves.dampings).fit()
    assert curves.fit().curves.reference_strain == pytest.approx(own.curves.reference_strain, rel=1e-3)
    assert curves.fit().modulus_misfit == pytest.approx(0.06, abs=0.005)


def thin_site(seed, count=30):
    random = np.random.default_rng(seed)
    layers = [
        fem.Layer(
            random.uniform(0.2, 0.9),
            (120 + 4 * index) * random.uniform(0.85, 1.15),
            random.uniform(1.6, 1.9),
            0.49,
            0.02,
            DarendeliCurves.of(random.uniform(3e-4, 6e-4), 0.02),
        )
        for index in range(count)
    ]
    return fem.Site(layers, fem.Bedrock(400, 2.0))


def sway(site, coefficient=0.25):
    """Of the surface under a uniform seismic coefficient, by summing thin slices."""
    total = stress = 0.0
    for layer in site.layers:
        weight, soil = coefficient * sdof.GRAVITY * layer.density * layer.thickness, layer.ramberg_osgood
        linear = (stress + weight * (np.arange(200) + 0.5) / 200) / layer.shear_modulus
        total += layer.thickness * np.mean(
            linear * (1 + soil.alpha * (linear / soil.reference_strain) ** (soil.beta - 1))
        )
        stress += weight
    return total


@given(st.integers(0, 1000))
def test_merging_keeps_depth_mass_sway_and_the_structures_levels(seed):
    site = thin_site(seed, 12)
    merged = merge_layers(cut_at(site, [2.0]), 0.05, 1 / 75, [2.0])
    masses = [sum(layer.density * layer.thickness for layer in one.layers) for one in (site, merged)]
    assert len(merged.layers) < 9
    assert (merged.depth, masses[1]) == pytest.approx((site.depth, masses[0]))
    assert np.abs(merged.boundaries - 2.0).min() < 0.003
    assert sway(merged) == pytest.approx(sway(site), rel=0.03)


def test_layers_of_unlike_curves_stay_apart():
    soils = [None, None, *(fem.RambergOsgood.from_max_damping(damping, 1e-3) for damping in (0.15, 0.25))]
    site = fem.Site([fem.Layer(0.2, 150, 1.8, 0.45, 0.03, soil) for soil in soils])
    assert merge_layers(site, 1.0, 1 / 75) == site


def test_a_simplified_site_responds_as_the_whole_one_and_is_left_whole_if_none_does(monkeypatch):
    times = np.arange(400) * 0.01
    motion = sdof.Motion(2 * np.sin(2 * np.pi * times * (0.8 + times)) * np.sin(np.pi * times / 4), 0.01)
    site = thin_site(1)
    merged, misfit = simplification.simplified(site, [motion], [5.0])
    assert len(merged.layers) < 20
    spectra = [
        sdof.elastic_spectrum(fem.site_response(one, motion).motion_at(0), np.geomspace(0.1, 5, 33)).pseudo_acceleration
        for one in (site, merged)
    ]
    assert spectra[1] == pytest.approx(spectra[0], rel=0.05)
    monkeypatch.setattr(simplification, "MAX_MISFIT", misfit / 1000)
    assert simplification.simplified(site, [motion], [5.0])[0] is site
