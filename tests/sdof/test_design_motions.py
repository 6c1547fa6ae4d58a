"""Standard spectra, ground types, synthesis and matching."""

import runpy
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import sdof
from sdof import ConvergenceError, InputError, Motion, TargetSpectrum, standard_spectrum, synthesize

FAMILIES = [("L1", None), ("I", 1996), ("I", 2012), ("II", None)]
GROUNDS = ["I", "II", "III"]
PERIODS = np.geomspace(0.1, 5.0, 347)


@pytest.mark.parametrize(
    ("motion_type", "edition", "ground", "gal"),
    [
        ("L1", None, "I", [160, 200, 110]),
        ("L1", None, "III", [240, 300, 225]),
        ("I", 1996, "I", [700, 700, 490]),
        ("I", 1996, "II", [700, 850, 680]),
        ("I", 2012, "I", [515.8, 1400, 420]),
        ("I", 2012, "III", [343.8, 1200, 840]),
        ("II", None, "I", [178.52, 2000, 347.74]),
        ("II", 2012, "III", [95.24, 1500, 928.56]),
    ],
)
def test_standard_values(motion_type, edition, ground, gal):
    values = standard_spectrum(motion_type, ground, [0.008, 0.55, 2.0], edition=edition)
    assert 100 * values == pytest.approx(gal, abs=0.01)


@pytest.mark.parametrize(("family", "ground"), list(product(FAMILIES, GROUNDS)))
def test_standard_spectra_are_continuous(family, ground):
    values = standard_spectrum(family[0], ground, np.geomspace(0.02, 6, 100_000), edition=family[1])
    assert np.abs(np.diff(np.log(values))).max() < 0.0013


def test_zone_and_damping_factors():
    assert standard_spectrum("II", "I", 0.5, damping=0.1, zone_factor=0.85) == pytest.approx(20 * 0.8 * 0.85)


@given(st.integers(1, 30))
def test_ground_type_boundaries_do_not_depend_on_layering(layers):
    types = [sdof.ground_type([depth / layers] * layers, [200] * layers) for depth in (9.99, 10, 29.99, 30)]
    assert types == ["I", "II", "II", "III"]


def test_site_from_n_values():
    velocities = [sdof.shear_velocity(8, "clay"), sdof.shear_velocity(27, "sand")]
    assert velocities == pytest.approx([200, 240])
    assert sdof.ground_period([10, 12], velocities) == pytest.approx(0.4)


# benchmarks/design_motions.py runs ten seeds of each.
@pytest.mark.parametrize(("seed", "kind"), list(enumerate(product(FAMILIES, GROUNDS), 100)))
def test_motion_meets_its_spectrum_and_ends_at_rest(seed, kind):
    (motion_type, edition), ground = kind
    duration = [None, 15, 20, 30, 40][seed % 5]
    motion = synthesize(motion_type, ground, edition=edition, seed=seed, duration=duration)
    target = standard_spectrum(motion_type, ground, PERIODS, edition=edition)
    assert np.abs(sdof.elastic_spectrum(motion, PERIODS).absolute_acceleration / target - 1).max() < 0.1
    assert motion.duration == pytest.approx(duration or 163.83)
    assert motion.acceleration[0] == motion.acceleration[-1] == 0
    assert abs(motion.velocity[-1]) < 1e-9 and abs(motion.displacement[-1]) < 1e-9


@pytest.mark.parametrize(
    ("kind", "options", "samples", "fingerprint"),
    [
        (("I", "I"), {"edition": 1996, "duration": 40}, 4001, [3.1908997, -0.7574357, -0.607538, 0.7132868]),
        (("II", "II"), {"seed": 1, "duration": 25}, 2501, [6.4930798, 2.4620796, -1.0566538, 1.778235]),
        (("II", "I"), {"seed": 4, "duration": 20}, 2001, [7.2832891, -1.1625556, -0.2574064, 1.4949159]),
        (("L1", "III"), {"seed": 7}, 16384, [1.669211, -0.0456476, 0.9838224, 0.164961]),
    ],
)
def test_a_seed_gives_the_same_motion_in_every_release(kind, options, samples, fingerprint):
    """Stored case files name motions by seed: if this fails, undo the change. Never update the numbers."""
    values = synthesize(*kind, **options).acceleration
    assert values.size == samples
    found = [np.abs(values).max(), values[samples // 5], values[samples // 2], values.std()]
    assert found == pytest.approx(fingerprint, abs=1e-6)


@pytest.mark.parametrize(
    ("motion_type", "slope", "spread", "deviation"),
    [
        ("I", 2.4, 0, [21.57, 14.59, 12.56, 11.19, 10.61, 10.98]),
        ("II", 0, 0, [18.94, 12.01, 11.42, 9.03, 8.34, 7.94]),
        ("II", 6, -1, [6.18, 5.05, 5.35, 4.52, 5.83, 5.61]),
    ],
)
def test_analysis_recovers_the_group_delay_that_went_in(motion_type, slope, spread, deviation):
    motion = synthesize(motion_type, "II", edition=1996, seed=3, delay_slope=slope, delay_spread=spread)
    result = sdof.group_delay(motion)
    assert result.deviation == pytest.approx(deviation, rel=0.15)
    assert result.slope == pytest.approx(slope, abs=0.3)


def test_user_spectrum_against_scipy():
    target = TargetSpectrum([0.2, 0.5, 1.0, 3.0], [4.0, 8.0, 8.0, 2.0], damping=0.1)
    motion = synthesize("II", target=target, duration=15)
    ratios = []
    for period in (0.2, 0.37, 1.0, 3.0):
        omega = 2 * np.pi / period
        system = ([0.2 * omega, omega**2], [1, 0.2 * omega, omega**2])
        ratios.append(np.abs(signal.lsim(system, motion.acceleration, motion.times)[1]).max() / target.at(period))
    assert np.abs(np.array(ratios) - 1).max() - 1e-3 <= sdof.spectrum_misfit(motion, target) < 0.1


def test_impossible_target_is_not_passed_off():
    # No oscillator of 0.1 s can respond a hundred times less than its neighbour of 0.11 s.
    target = TargetSpectrum([0.1, 0.11, 0.2], [0.1, 10.0, 10.0])
    with pytest.raises(ConvergenceError, match="off the target"):
        synthesize("II", target=target, duration=15)
    with pytest.raises(ConvergenceError, match="off the target"):
        sdof.match_spectrum(Motion(np.random.default_rng(0).standard_normal(1000), 0.01), target)


@pytest.mark.parametrize(("name", "options"), [("0111a.smc", {}), ("Elcentro_chopra_2col.dat", {"unit": "g"})])
def test_matching_keeps_a_real_phase(data, name, options):
    record = sdof.read_record(data / "records" / name, **options)
    matched = sdof.match_spectrum(record, TargetSpectrum.standard("II", "II"))
    ratio = sdof.elastic_spectrum(matched, PERIODS).absolute_acceleration / standard_spectrum("II", "II", PERIODS)
    assert np.abs(ratio - 1).max() < 0.1
    before, after = record.fourier_spectrum(), matched.fourier_spectrum()
    band = (before.frequencies > 0.2) & (before.frequencies < 10)
    assert np.average(np.cos(after.phase - before.phase)[band], weights=after.amplitude[band]) > 0.9


def swell_and_noise():
    """Shaking that rides on a swell of 9 s, as in a deep basin."""
    times = np.arange(2500) * 0.02
    noise = np.convolve(np.random.default_rng(5).normal(size=times.size), np.hanning(5), "same")
    return Motion((noise + 0.4 * np.sin(2 * np.pi * times / 9)) * np.hanning(times.size), 0.02)


@pytest.mark.parametrize("factor", [1, 2.5])
def test_a_record_matched_to_its_own_spectrum_comes_back(factor):
    record, periods, every = swell_and_noise(), np.geomspace(0.1, 5, 40), np.geomspace(0.02, 20, 200)
    own = TargetSpectrum(periods, factor * sdof.elastic_spectrum(record, periods).absolute_acceleration)
    matched, expected = sdof.match_spectrum(record, own), record.scaled(factor)
    before, after = (sdof.elastic_spectrum(each, every).displacement for each in (expected, matched))
    assert after == pytest.approx(before, rel=0.05)
    assert matched.velocity == pytest.approx(expected.velocity, abs=0.05 * np.abs(expected.velocity).max())


def test_matching_keeps_what_lies_beyond_the_target():
    record, periods, beyond = swell_and_noise(), np.geomspace(0.1, 3, 200), [8, 9, 12]
    raised = 1 + 0.8 * np.exp(-(np.log(periods / 0.5) ** 2) / 0.2)
    target = TargetSpectrum(periods, raised * sdof.elastic_spectrum(record, periods).absolute_acceleration)
    matched = sdof.match_spectrum(record, target)
    assert sdof.elastic_spectrum(matched, periods).absolute_acceleration == pytest.approx(target.acceleration, rel=0.1)
    before, after = (sdof.elastic_spectrum(each, beyond).displacement for each in (record, matched))
    assert after == pytest.approx(before, rel=0.05)
    assert matched.velocity[-1] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("deviation", [5, 20])
def test_one_deviation_for_all_bands(deviation):
    motion = synthesize("II", "I", delay_deviation=deviation, delay_slope=6)
    found = sdof.group_delay(motion)
    assert found.deviation == pytest.approx([deviation] * 6, rel=0.2)
    assert found.slope == pytest.approx(6, abs=0.5)


def test_no_slope_is_the_severe_case_as_yoshida_found(root):
    mean_acceleration = runpy.run_path(str(root / "examples/yoshida_sensitivity.py"))["mean_acceleration"]
    level, sloped = (mean_acceleration("II", delay_slope=slope) for slope in (0, 6))
    assert np.mean(sloped < level) > 0.8


def test_tables_2_and_3_of_records_with_known_delays():
    """Delays that swing by ±σ about Ktgr log10(T) from one frequency to the next, with a flat amplitude."""
    periods = 163.84 / (np.arange(8192) + 0.5)
    middles = 0.12 * 2 ** np.floor(np.log2(periods / 0.08))
    motions = []
    for slope, deviation in (1, 4), (2, 8), (6, 12):
        delays = 80 + slope * np.log10(middles) + deviation * (-1) ** np.arange(8192)
        motions.append(Motion(np.fft.irfft(np.exp(-2j * np.pi / 163.84 * np.append(0, np.cumsum(delays)))), 0.01))
    found = sdof.group_delay_statistics(motions)
    assert (found.count, found.slope_mean, found.slope_deviation) == pytest.approx((3, 3, np.sqrt(7)))
    assert found.deviation_mean == pytest.approx([8] * 6)
    assert found.deviation_deviation == pytest.approx([4] * 6)


def test_example_regression_returns_the_table_that_it_is_fed(root):
    example = runpy.run_path(str(root / "examples/yoshida_spectra.py"))
    formula, edges = example["required_yield_coefficient"], [0.1, 0.4, 1.2, 5.0]
    coefficients, _ = example["regression"](example["published"](formula, "II", "II")[None], edges)
    assert coefficients[1] == pytest.approx([-0.953, 0.243, -0.823, 0], abs=0.005)
    read_back = [example["tabulated"](formula, "II", "II", branch, 1) for branch in pairwise(edges)]
    assert coefficients == pytest.approx(np.array(read_back), abs=0.005)


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: standard_spectrum("I", "I", [1]), "1996 or 2012"),
        (lambda: synthesize("II", "I", delay_deviation=[5, 6]), "one number or 6"),
        (lambda: synthesize("II", "I", delay_deviation=0), "from 1 to 50"),
        (lambda: synthesize("II", "I", delay_deviation=5, delay_spread=1), "leave out"),
        (lambda: sdof.group_delay_statistics([]), "at least two"),
        (lambda: standard_spectrum("II", "IV", [1]), "ground"),
        (lambda: standard_spectrum("II", "I", [0]), "periods"),
        (lambda: standard_spectrum("II", "I", [1], damping=5), "5 % is 0.05"),
        (lambda: sdof.shear_velocity(30, "clay"), "1 to 25"),
        (lambda: sdof.ground_type([1, 2], [100]), "one of each"),
        (lambda: synthesize("I", "I"), "1996 or 2012"),
        (lambda: synthesize("III", "I"), "motion type"),
        (lambda: synthesize("II", "I", seed=-1), "seed"),
        (lambda: synthesize("II", "I", duration=5), "duration"),
        (lambda: synthesize("II", "I", target=TargetSpectrum.standard("II", "I")), "leave those out"),
        (lambda: TargetSpectrum([1, 0.5], [1, 1]), "must rise"),
        (lambda: TargetSpectrum.standard("II", "I").at(6), "0.1 to 5 s only"),
    ],
)
def test_bad_arguments(action, message):
    with pytest.raises(InputError, match=message):
        action()
