from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fem.ground import deconvolve, site_response
from fem.soil.curves import RambergOsgood, TabulatedCurves
from fem.soil.site import Bedrock, Layer, Site
from sdof.errors import InputError
from sdof.motion.motion import Motion
from sdof.units import GRAVITY

FOOT = 0.3048
SILT = Layer(12, 125, 1.8, 0.49, 0.05, RambergOsgood(1.886, 1.915, 1.904e-3))
SAND = Layer(18, 300, 2.0, 0.47, 0.05, RambergOsgood(3.025, 2.597, 6.06e-4))
SITE = Site((SILT, SAND), Bedrock(600, 2.1))


def shaking(peak, location=None):
    times, random = np.arange(1500) * 0.01, np.random.default_rng(3)
    waves = np.sin(2 * np.pi * np.outer(times, random.uniform(0.5, 8, 40)) + random.uniform(0, 7, 40))
    acceleration = waves.sum(axis=1) * np.sin(np.pi * times / times[-1]) ** 4
    return Motion(acceleration * peak / np.abs(acceleration).max(), 0.01, location=location)


def shake91_example(folder):
    """The deck's site, motion and node depths."""
    lines = (folder / "INP.DAT").read_text().splitlines()

    def table(first):
        strains, ratios, damping_strains, dampings = (
            np.array(" ".join(lines[first + row : first + row + 2]).split(), float) for row in (0, 2, 5, 7)
        )
        dampings = np.interp(np.log(strains), np.log(damping_strains), dampings)
        return TabulatedCurves(strains / 100, ratios, dampings / 100)

    curves, kcf = {1: table(4), 2: table(14)}, 16.0185
    layers = [
        Layer(thickness * FOOT, vs * FOOT, weight * kcf, 0.3, damping, curves[kind])
        for _, kind, thickness, damping, weight, vs in np.loadtxt(lines[33:49])
    ]
    site = Site(layers, Bedrock(4000 * FOOT, 0.140 * kcf, 0.01))
    spectrum = np.fft.rfft(np.loadtxt(folder / "DIAM.ACC", skiprows=3).ravel()[:1900], 4096)
    acceleration = np.fft.irfft(spectrum * (np.fft.rfftfreq(4096, 0.02) <= 25))[:1900]
    return site, Motion(acceleration * 0.1 * GRAVITY / np.abs(acceleration).max(), 0.02)


def test_shake91_example(data):
    site, motion = shake91_example(data / "shake91")
    ground = site_response(site, motion, "equivalent-linear", depths=site.boundaries, strain_ratio=0.5)
    peaks = np.loadtxt(data / "shake91/peak_acceleration.csv", delimiter=",", skiprows=1, usecols=2)
    layers = np.loadtxt(data / "shake91/final_layers.csv", delimiter=",", skiprows=1)
    assert ground.converged
    assert not ground.warnings
    assert ground.peak_acceleration / GRAVITY == pytest.approx(peaks[:17], rel=0.002)
    assert 50 * ground.peak_strain == pytest.approx(layers[:, 2], rel=0.01)
    assert ground.damping == pytest.approx(layers[:, 3], abs=1e-3)
    initial = [layer.shear_modulus for layer in site.layers]
    assert ground.shear_modulus / initial == pytest.approx(layers[:, 4], abs=2e-3)


@pytest.mark.parametrize("location", ["outcrop", "within"])
def test_uniform_layer_closed_form(location):
    motion, site = shaking(1, location), Site([Layer(30, 200, 1.8, 0.3, 0.04)], Bedrock(800, 2.2))
    ground = site_response(site, motion, "linear")
    speed = 200 * np.sqrt(1 - 2 * 0.04**2 + 0.08j * np.sqrt(1 - 0.04**2))
    omega = 2 * np.pi * np.fft.rfftfreq(2**15, 0.01) + 1e-4
    contrast = 1.8 * speed / (2.2 * 800) if location == "outcrop" else 0
    phase = omega * 30 / speed
    surface = np.fft.rfft(motion.acceleration, 2**15) / (np.cos(phase) + 1j * contrast * np.sin(phase))
    shape = np.cos(np.outer(phase, ground.depths / 30))
    acceleration = np.fft.irfft(surface[:, None] * shape, axis=0)[:1500]
    displacement = np.fft.irfft((-surface / omega**2)[:, None] * (shape - shape[:, -1:]), axis=0)[:1500]
    assert ground.acceleration == pytest.approx(acceleration, abs=1e-3 * np.abs(acceleration).max())
    assert ground.displacement == pytest.approx(displacement, abs=1e-3 * np.abs(displacement).max())


def test_ringing_does_not_wrap_round_to_the_start():
    late_pulse = Motion(np.concatenate([np.zeros(1000), np.hanning(40), np.zeros(200)]), 0.01)
    ground = site_response(Site([Layer(30, 100, 1.8, 0.3, 0.005)]), late_pulse, "linear")
    assert np.abs(ground.displacement[:800, 0]).max() < 2e-3 * ground.peak_displacement[0]


def test_a_record_that_ends_with_velocity_is_not_taken_for_ringing():
    motion = shaking(3)
    ground = site_response(SITE, Motion(motion.acceleration + 0.1, motion.dt), "equivalent-linear")
    padded = site_response(SITE, Motion(np.pad(motion.acceleration + 0.1, (0, 30_000)), 0.01), "equivalent-linear")
    assert ground.converged
    assert ground.peak_acceleration == pytest.approx(padded.peak_acceleration, rel=0.01)
    assert ground.peak_strain == pytest.approx(padded.peak_strain, rel=0.01)


def test_a_column_that_never_comes_to_rest_is_flagged_or_refused():
    pulse = Motion(np.hanning(20), 0.02)
    ground = site_response(Site([Layer(5, 100, 1.8, 0.3, 1e-6)]), pulse, "linear")
    assert not ground.converged
    assert "wraps round" in ground.warnings[0]
    with pytest.raises(InputError, match="damping"):
        site_response(Site([Layer(5, 100, 1.8, 0.3, 0)]), pulse, "linear")


def test_a_deep_damped_column_does_not_overflow():
    motion = Motion(np.hanning(500), 0.001)
    ground = site_response(Site([Layer(300, 100, 1.8, 0.3, 0.3)]), motion, "linear", depths=[0, 150, 300])
    assert np.isfinite(ground.acceleration).all()
    assert ground.acceleration[:, -1] == pytest.approx(motion.acceleration, abs=1e-9)


@given(st.floats(0.01, 8), st.floats(0.4, 1))
def test_properties_are_compatible_with_the_strain(peak, strain_ratio):
    ground = site_response(SITE, shaking(peak), "equivalent-linear", strain_ratio=strain_ratio)
    assert ground.converged
    for index, depth in enumerate(ground.mid_depths):
        layer, strain = SITE.layer_at(depth), strain_ratio * ground.peak_strain[index]
        expected = layer.shear_modulus * layer.curves.modulus_ratio(strain)
        assert ground.shear_modulus[index] == pytest.approx(expected, rel=1.1e-3)
        assert ground.damping[index] == pytest.approx(0.05 + layer.curves.damping(strain), rel=1.1e-3)
    assert any("0.1 %" in warning for warning in ground.warnings) == (ground.peak_strain.max() > 1e-3)


def test_an_unconverged_run_says_so():
    ground = site_response(SITE, shaking(4), "equivalent-linear", max_iterations=2)
    assert not ground.converged
    assert "did not converge in 2 iterations" in ground.warnings[0]
    assert not site_response(SITE, shaking(2, "surface"), max_iterations=1).converged


@pytest.mark.parametrize(("site", "location"), [(SITE, "outcrop"), (replace(SITE, base=None), "within")])
def test_deconvolution_recovers_the_bedrock_motion(site, location):
    bedrock = Motion(np.pad(shaking(0.6).acceleration, (0, 500)), 0.01)  # the surface comes to rest too
    found = deconvolve(site, site_response(site, bedrock, "equivalent-linear").motion_at(0))
    assert (found.motion.location, found.converged, found.warnings) == (location, True, ())
    assert found.motion.acceleration == pytest.approx(bedrock.acceleration, abs=0.005 * 0.6)
    assert found.misfit < 0.005


@pytest.mark.parametrize("method", ["linear", "equivalent-linear"])
def test_a_surface_motion_comes_back_at_the_surface(method):
    surface = shaking(1, "surface")
    ground = site_response(SITE, surface, method)
    assert ground.input_motion.location == "outcrop"
    assert ground.acceleration[:, 0] == pytest.approx(surface.acceleration, abs=0.005)


def test_unstable_deconvolution_is_bounded_and_reported():
    deep = Site([replace(SILT, thickness=60)], SITE.base)
    ground = site_response(deep, shaking(6, "surface"))
    assert ground.input_motion.peak_acceleration < 15 * 6
    for phrase in ("unstable from", "misses the record", "times the given peak"):
        assert any(phrase in warning for warning in ground.warnings)


def test_only_a_surface_motion_is_taken_down():
    with pytest.raises(InputError, match="only a surface motion"):
        deconvolve(SITE, shaking(1, "within"))
