import runpy
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sdof
from sdof import GRAVITY, Bilinear, Takeda

MODELS = [Bilinear(), Bilinear(0.1), Bilinear(-0.05), Takeda(), Takeda(0.05, unloading_exponent=0.4)]
RISING = [model for model in MODELS if model.hardening >= 0]


def shaking(seed, samples=500, dt=0.02):
    noise = np.convolve(np.random.default_rng(seed).normal(size=samples), np.hanning(7), "same")
    return sdof.Motion(noise * np.hanning(samples), dt)


MOTION = shaking(0)


@pytest.fixture(scope="module")
def reference(root):
    return SimpleNamespace(**runpy.run_path(root / "benchmarks" / "spectra_reference.py"))


@pytest.fixture(scope="module")
def opensees(root):
    return runpy.run_path(root / "benchmarks" / "spectra_opensees.py")["displacements"]


@pytest.mark.parametrize(("hardening", "coefficient"), [(0, 0.1), (0.02, 0.1), (0.3, 0.03), (-0.03, 0.2)])
def test_history_and_residual_agree_with_steel01(opensees, hardening, coefficient):
    response = sdof.oscillator_response(MOTION, 0.4, coefficient, model=Bilinear(hardening))
    material = "Steel01", coefficient * GRAVITY, (2 * np.pi / 0.4) ** 2, hardening
    theirs = opensees(MOTION, 0.4, material, dt=response.dt / 2, duration=MOTION.duration + 10)[::2]
    assert response.ductility > (1 + 1 / hardening if hardening == 0.3 else 2)  # r(μ − 1) > 1 too
    slack = 0.002 * response.peak_displacement
    assert response.displacement == pytest.approx(theirs[: response.displacement.size], abs=slack)
    assert response.residual_displacement == pytest.approx(abs(theirs[-1]), abs=slack)


def test_takeda_outer_loops_agree_with_opensees_hysteretic(opensees):
    times = np.arange(600) * 0.01
    growing = sdof.Motion(0.6 * times * np.sin(2 * np.pi * times / 0.7), 0.01)
    response = sdof.oscillator_response(growing, 0.5, 0.15, model=Takeda(0.05))
    force, length = 0.15 * GRAVITY, response.yield_displacement
    skeleton = np.array([force, length, force * (1 + 0.05 * 99), 100 * length])
    material = "Hysteretic", *skeleton, *-skeleton, 1.0, 1.0, 0.0, 0.0, 0.5
    theirs = opensees(growing, 0.5, material, dt=response.dt, duration=growing.duration)
    assert response.ductility > 4
    assert response.displacement == pytest.approx(theirs, abs=0.005 * response.peak_displacement)


def test_takeda_reference_by_hand(reference):
    memory = reference.new_takeda()
    # Out to 4, so unloading has the slope 1/2; an inner turn at -0.5; a zero at 0.5 + 1/3; back at that turn.
    path = [(4, 1), (3, 0.5), (2, 0), (-0.5, -5 / 6), (1 / 3, 0), (13 / 6, 0.5), (7 / 6, 0), (1 / 3, -5 / 12)]
    path += [(-0.5, -5 / 6), (-1, -1), (-2, -1)]
    assert [reference.takeda_force(memory, at, 0.0, 0.5) for at, _ in path] == pytest.approx([f for _, f in path])


@pytest.mark.parametrize("model", [Takeda(), Takeda(0.4), Takeda(-0.02, unloading_exponent=0.3)])
def test_takeda_loop_follows_the_rules(reference, model):
    response = sdof.oscillator_response(MOTION, 0.4, 0.12, model=model)
    memory, ductilities = reference.new_takeda(), response.displacement / response.yield_displacement
    expected = [reference.takeda_force(memory, at, model.hardening, model.unloading_exponent) for at in ductilities]
    assert response.ductility > 3
    assert response.force / (0.12 * GRAVITY) == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize("load", [0.6, 0.75, 0.9])
def test_step_load_in_closed_form(load):
    """Undamped and perfectly plastic, the work of the load gives μ = 1 / (2 (1 − p/fy))."""
    step = sdof.Motion(np.full(400, load * GRAVITY), 0.01)
    response = sdof.oscillator_response(step, 0.5, 1.0, damping=0)
    assert response.ductility == pytest.approx(1 / (2 - 2 * load), rel=1e-3)
    spectrum = sdof.constant_ductility_spectrum(step, [0.1, 0.5], 1 / (2 - 2 * load), damping=0)
    assert spectrum.yield_coefficient == pytest.approx(1, rel=3e-3)


def test_free_vibration_after_an_impulse_in_closed_form():
    impulse = sdof.Motion([0, 1000, 0], 1e-3)  # 1 m/s
    response = sdof.oscillator_response(impulse, 1.0, 0.2, damping=0)
    dissipated = 0.5 - 0.2 * GRAVITY * response.yield_displacement / 2
    assert response.peaks_after_record
    assert response.hysteretic_energy == pytest.approx(dissipated, rel=2e-3)
    assert response.residual_displacement == pytest.approx(dissipated / (0.2 * GRAVITY), rel=2e-3)
    assert response.residual_ratio == pytest.approx(1, abs=2e-3)


@pytest.mark.parametrize("model", MODELS)
def test_energy_balances(model):
    padded = sdof.Motion(np.pad(MOTION.acceleration, (0, 1000)), MOTION.dt)
    response = sdof.oscillator_response(padded, 0.5, 0.2, model=model)
    ground = np.interp(response.times, padded.times, padded.acceleration)
    left = -(ground * response.velocity + 0.1 * (2 * np.pi / 0.5) * response.velocity**2).sum() * response.dt
    assert response.hysteretic_energy == pytest.approx(left, rel=2e-3)
    unpadded = sdof.oscillator_response(MOTION, 0.5, 0.2, model=model)
    assert unpadded.residual_displacement == pytest.approx(abs(response.displacement[-1]), rel=5e-3)


@pytest.mark.parametrize("model", MODELS)
def test_strength_within_one_per_cent_of_a_fine_scan(reference, model):
    periods = [0.1, 0.23, 0.6, 1.5, 4]
    for spectrum in sdof.constant_ductility_spectra(MOTION, periods, [1.5, 6], models=model):
        expected = [reference.highest_yield_force(MOTION, at, spectrum.target_ductility, model) for at in periods]
        assert spectrum.converged.all()
        assert spectrum.yield_coefficient * GRAVITY == pytest.approx(expected, rel=0.01)


@given(st.integers(0, 1000), st.floats(0.1, 4), st.floats(1, 10), st.sampled_from(MODELS))
def test_no_higher_strength_reaches_the_target(seed, period, target, model):
    motion = shaking(seed)
    found = sdof.constant_ductility_spectrum(motion, period, target, model=model)
    higher = found.yield_coefficient * np.geomspace(1.01, 8, 400)
    scan = sdof.constant_strength_spectrum(motion, [period] * 400, higher, model=model, tolerance=1e-3)
    assert found.converged[0]
    assert scan.ductility.max() < target


def test_the_highest_of_several_roots_is_taken(data):
    motion = sdof.read_record(data / "records" / "Elcentro_chopra_2col.dat", unit="g")
    spectrum = sdof.constant_ductility_spectrum(motion, np.geomspace(0.2, 3, 40), 1.5)
    strengths, several = np.geomspace(1.2, 0.03, 1500), 0
    for period, found in zip(spectrum.periods, spectrum.yield_coefficient, strict=True):
        scan = sdof.constant_strength_spectrum(motion, [period] * strengths.size, strengths, tolerance=2e-3)
        reached = scan.ductility >= 1.5
        several += np.count_nonzero(np.diff(reached)) > 1
        assert found == pytest.approx(strengths[reached.argmax()], rel=0.01)
    assert several >= 3


def test_a_late_burst_is_not_cut_off():
    quiet = np.zeros(3000)
    late = sdof.Motion(np.concatenate([0.8 * shaking(1).acceleration, quiet, MOTION.acceleration, quiet]), 0.02)
    for spectrum in sdof.constant_ductility_spectra(late, np.geomspace(0.1, 3, 20), 3, models=MODELS):
        assert spectrum.ductility == pytest.approx(3, rel=0.01)


def two_shocks(seed, second):
    """A shock, then a slower one `second` times as strong, between stretches of faint noise."""
    slow = np.interp(np.arange(1500) / 3, np.arange(500), shaking(seed + 1).acceleration)
    parts = np.zeros(700), shaking(seed).acceleration, np.zeros(900), second * slow, np.zeros(2000)
    return sdof.Motion(np.concatenate(parts) + 0.003 * np.random.default_rng(seed).normal(size=5600), 0.02)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("second", [0.15, 0.6])
def test_skipping_the_quiet_parts_keeps_the_strength(reference, model, second):
    motion, periods = two_shocks(3, second), [0.25, 1.1]
    expected = [reference.highest_yield_force(motion, period, 5, model, scan=0.01) for period in periods]
    spectrum = sdof.constant_ductility_spectrum(motion, periods, 5, model=model)
    assert spectrum.yield_coefficient * GRAVITY == pytest.approx(expected, rel=0.01)


@given(st.integers(0, 1000), st.floats(0.1, 1.5), st.floats(1.2, 8), st.sampled_from(RISING), st.floats(0.01, 0.3))
def test_the_whole_record_gives_the_ductility_found_on_a_part(seed, second, target, model, damping):
    periods = np.geomspace(0.1, 4, 16)
    found = sdof.constant_ductility_spectrum(two_shocks(seed, second), periods, target, model=model, damping=damping)
    assert found.ductility.min() > 0.99 * target
    assert np.sort(found.ductility)[-2] < 1.01 * target  # one may jump past it


def test_a_late_swell_that_only_a_softened_spring_feels(reference):
    swell = 0.5 * np.sin(2 * np.pi * np.arange(2000) * 0.02 / 0.9) * np.hanning(2000)
    motion = sdof.Motion(np.concatenate([0.4 * MOTION.acceleration, np.zeros(500), swell]), 0.02)
    found = sdof.constant_ductility_spectrum(motion, 0.3, 8, model=Takeda()).yield_coefficient * GRAVITY
    assert found == pytest.approx(reference.highest_yield_force(motion, 0.3, 8, Takeda()), rel=0.01)


@pytest.mark.parametrize("damping", [0.05, 0.6])
def test_a_late_peak_after_an_impulse_is_awaited(reference, damping):
    impulse = sdof.Motion(np.pad([1.0], (1, 800)), 0.01)
    found = sdof.constant_ductility_spectrum(impulse, 3, 8, damping=damping).yield_coefficient * GRAVITY
    assert found == pytest.approx(reference.highest_yield_force(impulse, 3, 8, Bilinear(), damping), rel=0.01)


@pytest.mark.parametrize("model", [Bilinear(), Takeda()])
def test_a_period_does_not_depend_on_the_others(model):
    together = sdof.constant_ductility_spectrum(MOTION, [3, 0.04, 0.7], 4, model=model).yield_coefficient
    assert together[2] == sdof.constant_ductility_spectrum(MOTION, 0.7, 4, model=model).yield_coefficient


def test_records_shared_between_threads_keep_their_order():
    motions, done = [shaking(seed) for seed in range(5)], []
    shared = sdof.constant_ductility_spectra(motions, [0.2, 1], [2, 4], threads=2, progress=done.append)
    alone = sdof.constant_ductility_spectra(motions, [0.2, 1], [2, 4], threads=1)
    assert [each.yield_coefficient.tolist() for each in shared] == [each.yield_coefficient.tolist() for each in alone]
    assert done == sorted(set(done))
    assert done[-1] == 1


@given(st.floats(-8, 8), st.sampled_from(MODELS))
def test_scaling_the_record_scales_the_strength(exponent, model):
    factor = -(10**exponent)
    plain, scaled = sdof.constant_ductility_spectra([MOTION, MOTION.scaled(factor)], [0.2, 1], 3, models=model)
    assert scaled.yield_coefficient == pytest.approx(-factor * plain.yield_coefficient, rel=1e-4)
    assert scaled.residual_ratio == pytest.approx(plain.residual_ratio, abs=1e-3)


@pytest.mark.parametrize("model", [Bilinear(), Takeda()])
def test_ductility_one_is_the_elastic_spectrum(model):
    periods = np.geomspace(0.02, 10, 30)
    fine = sdof.Motion(np.interp(np.arange(7985) / 800, MOTION.times, MOTION.acceleration), 1 / 800)
    elastic = sdof.elastic_spectrum(fine, periods)
    spectrum = sdof.constant_ductility_spectrum(MOTION, periods, 1, model=model)
    assert spectrum.yield_displacement == pytest.approx(elastic.displacement, rel=0.01)
    assert spectrum.absolute_acceleration == pytest.approx(elastic.absolute_acceleration, rel=0.01)
    assert not spectrum.residual_ratio[~spectrum.peaks_after_record].any()


@pytest.mark.parametrize("model", MODELS)
def test_spectrum_agrees_with_the_history(model):
    spectrum = sdof.constant_ductility_spectrum(MOTION, [0.1, 0.7, 3], 4, model=model)
    for index, period in enumerate(spectrum.periods):
        response = sdof.oscillator_response(MOTION, period, spectrum.yield_coefficient[index], model=model)
        for name in "peak_displacement", "yield_displacement", "hysteretic_energy":
            assert getattr(spectrum, name)[index] == pytest.approx(getattr(response, name), rel=0.01)
        assert spectrum.absolute_acceleration[index] == pytest.approx(
            np.abs(response.absolute_acceleration).max(), rel=0.01
        )
        assert spectrum.residual_ratio[index] == pytest.approx(response.residual_ratio, abs=0.01)


def test_many_at_once_are_in_order_whatever_the_threads():
    motions, periods, done = [MOTION, shaking(1)], np.geomspace(3, 0.1, 9), []
    spectra = sdof.constant_ductility_spectra(
        motions, periods, [4, 2], models=MODELS[:2], threads=3, progress=done.append
    )
    cases = [(motion, model, target) for motion in motions for model in MODELS[:2] for target in (4, 2)]
    for spectrum, (motion, model, target) in zip(spectra, cases, strict=True):
        alone = sdof.constant_ductility_spectrum(motion, periods, target, model=model, threads=1)
        assert spectrum.yield_coefficient == pytest.approx(alone.yield_coefficient, rel=0.005)
    assert done == [0.5, 1]


@pytest.mark.parametrize("model", [Bilinear(-0.2), Takeda(-0.2)])
def test_collapse_is_flagged(model):
    spectrum = sdof.constant_strength_spectrum(MOTION, [0.3, 0.3], [0.02, 5], model=model)
    assert spectrum.collapsed.tolist() == [True, False]
    assert spectrum.converged.tolist() == [False, True]
    assert spectrum.ductility[0] == spectrum.residual_displacement[0] == np.inf
    beyond = sdof.constant_ductility_spectrum(MOTION, np.geomspace(0.1, 3, 20), 8, model=model)  # it falls at 6
    assert not beyond.converged.any()
    for each in spectrum, beyond:
        assert not any(np.isnan(value).any() for value in vars(each).values() if isinstance(value, np.ndarray))
    response = sdof.oscillator_response(MOTION, 0.3, 0.02, model=model)
    assert response.collapsed
    assert abs(response.displacement[-1]) == pytest.approx(6 * response.yield_displacement, rel=0.02)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: sdof.constant_ductility_spectrum(MOTION, 1, 0.9), "ductility: must be at least 1"),
        (lambda: sdof.constant_ductility_spectrum(MOTION, 1, [2, 4]), "constant_ductility_spectra"),
        (lambda: sdof.constant_ductility_spectrum(MOTION, [0, 1], 2), "periods: must be positive"),
        (lambda: sdof.constant_ductility_spectrum(MOTION, 1e-6, 2), "limit of"),
        (lambda: sdof.constant_ductility_spectrum(MOTION, 1, 2, model="takeda"), "model: must be"),
        (lambda: sdof.constant_ductility_spectrum(MOTION, 1, 2, tolerance=0), "tolerance"),
        (lambda: sdof.constant_ductility_spectrum(MOTION.scaled(0), 1, 2), "zero throughout"),
        (lambda: sdof.constant_ductility_spectra([], 1, 2), "motions: needs"),
        (lambda: sdof.constant_strength_spectrum(MOTION, [1, 2, 3], [0.1, 0.2]), "2 values for 3 periods"),
        (lambda: sdof.oscillator_response(MOTION, 1, 0), "yield_coefficient: must be positive"),
        (lambda: sdof.oscillator_response(MOTION, np.inf, 1), "period: must be one finite"),
        (lambda: Bilinear(2), "hardening"),
        (lambda: Takeda(unloading_exponent=-1), "unloading_exponent"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(sdof.InputError, match=cause):
        call()
