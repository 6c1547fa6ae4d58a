import multiprocessing
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import signal

import sdof

NOISE = sdof.Motion(np.random.default_rng(1).normal(size=400), 0.01)


def test_peer_spectrum(data):
    motion = sdof.read_record(data / "records" / "RSN8883_14383980_13849360.AT2")
    periods, published = np.loadtxt(data / "records" / "RSN8883_360_peer_psa.csv", delimiter=",", skiprows=1).T
    error = sdof.elastic_spectrum(motion, periods).pseudo_acceleration / sdof.GRAVITY / published - 1
    assert np.abs(error[periods >= 0.1]).max() < 1e-4
    assert np.abs(error).max() < 0.02


def test_chopra_el_centro(data):
    motion = sdof.read_record(data / "records" / "Elcentro_chopra_2col.dat", unit="g")
    inches = sdof.elastic_spectrum(motion, [0.5, 1, 2], 0.02).displacement / 0.0254
    assert inches == pytest.approx([2.674, 5.966, 7.465], rel=5e-4)


@given(st.floats(-3.7, 3), st.sampled_from([0, 0.02, 0.3, 0.999]))
def test_equals_a_matrix_exponential_solution(log_period, damping):
    period = 10**log_period
    omega, substeps = 2 * np.pi / period, int(np.clip(np.ceil(0.2 / period - 1e-9), 1, 64))
    # The lull is crossed in leaps, and the burst after it inherits the state that they leave.
    short = sdof.Motion(NOISE.acceleration[:150] * np.repeat([1, 0.02, 2], [20, 110, 20]), NOISE.dt)
    times = np.linspace(0, short.duration, 149 * substeps + 1)
    spring = [-(omega**2), -2 * damping * omega]
    system = signal.StateSpace([[0, 1], spring], [[0], [-1]], [[1, 0], [0, 1], spring], np.zeros((3, 1)))
    expected = np.abs(signal.lsim(system, np.interp(times, short.times, short.acceleration), times)[1]).max(0)
    spectrum = sdof.elastic_spectrum(short, period, damping)
    found = np.concatenate([spectrum.displacement, spectrum.velocity, spectrum.absolute_acceleration])
    assert found == pytest.approx(expected, rel=1e-6)


def test_a_peak_between_coarse_samples_is_found():
    step = sdof.elastic_spectrum(sdof.Motion(np.ones(3), 0.02), 0.06, 0)  # the peak is at 0.03 s
    assert step.pseudo_acceleration == pytest.approx(2, rel=0.013)


@given(st.floats(0.1, 20), st.sampled_from([0, 0.05, 0.4]))
def test_flags_a_peak_after_the_record(period, damping):
    pulse = np.sin(np.linspace(0, np.pi, 51))
    during = sdof.elastic_spectrum(sdof.Motion(pulse, 0.01), period, damping)
    padded = sdof.elastic_spectrum(sdof.Motion(np.pad(pulse, (0, 2000)), 0.01), period, damping)
    growth = padded.displacement / during.displacement
    assume(abs(growth - 1.01) > 0.002)  # A peak between samples is found only that closely.
    assert during.peaks_after_record == (growth > 1.01)


def test_period_zero_is_the_ground():
    spectrum = sdof.elastic_spectrum(NOISE, [0.5, 0, 1e-4])
    peak = np.abs(NOISE.acceleration).max()
    assert spectrum.pseudo_acceleration[1] == spectrum.absolute_acceleration[1] == peak
    assert spectrum.displacement[1] == spectrum.velocity[1] == spectrum.pseudo_velocity[1] == 0
    assert spectrum.displacement[0] == pytest.approx(sdof.elastic_spectrum(NOISE, 0.5).displacement[0])
    assert spectrum.pseudo_acceleration[2] == pytest.approx(peak, rel=0.01)
    assert sdof.elastic_spectrum(NOISE, 0).pseudo_acceleration == peak
    assert sdof.design.spectrum_statistics([spectrum] * 2, "pseudo_acceleration").mean[1] == peak
    assert sdof.elastic_response(NOISE, 0).absolute_acceleration.tolist() == NOISE.acceleration.tolist()


@given(st.floats(-1.7, 2), st.sampled_from([0, 0.05, 0.9]))
def test_history_under_a_step_and_a_ramp_in_closed_form(log_period, damping):
    response = sdof.elastic_response(sdof.Motion(2 + 3 * np.arange(200) * 0.01, 0.01), 10**log_period, damping)
    omega, times = 2 * np.pi / 10**log_period, response.times
    pole = omega * complex(-damping, np.sqrt(1 - damping**2))
    offset, rate = -(2 - 6 * damping / omega) / omega**2, -3 / omega**2
    free = complex(-offset, (rate - offset * pole.real) / pole.imag) * np.exp(pole * times)
    expected = offset + rate * times + free.real
    assert times[-1] == pytest.approx(1.99)
    assert response.displacement == pytest.approx(expected, abs=1e-8 * np.abs(expected).max())
    assert response.velocity == pytest.approx(rate + (pole * free).real, abs=1e-8)
    assert response.absolute_acceleration == pytest.approx((pole**2 * free).real + 2 + 3 * times, abs=1e-7)


@pytest.mark.parametrize("period", [0.013, 0.1, 2])
def test_history_peaks_as_the_spectrum_does(period):
    response, spectrum = sdof.elastic_response(NOISE, period), sdof.elastic_spectrum(NOISE, period)
    for name in "displacement", "velocity", "absolute_acceleration":
        assert np.abs(getattr(response, name)).max() == pytest.approx(getattr(spectrum, name)[0], rel=1e-9)


def test_rotd_of_a_motion_along_one_line():
    """The peak in a direction is |cos| of the whole, and the median of that is 1/√2."""
    periods, angle = [0, 0.05, 1], np.radians(30)
    found = sdof.rotated_spectrum(NOISE.scaled(np.cos(angle)), NOISE.scaled(np.sin(angle)), periods)
    whole = sdof.elastic_spectrum(NOISE, periods).pseudo_acceleration
    assert found.rotd100 == pytest.approx(whole)
    assert found.rotd50 == pytest.approx(whole / np.sqrt(2))
    assert found.rotd100_angle == pytest.approx([angle] * 3)


def test_rotd_of_long_shaking_in_one_direction_and_a_weak_blow_across_it():
    steady, blow = np.r_[np.ones(5000), np.zeros(2)], np.r_[np.zeros(5000), 0.8, 0]
    found = sdof.rotated_spectrum(sdof.Motion(steady, 0.01), sdof.Motion(blow, 0.01), 0)
    angles = np.radians(range(180))
    assert found.rotd50 == pytest.approx(np.median(np.maximum(abs(np.cos(angles)), 0.8 * np.sin(angles))))


def test_rotd_equals_the_spectra_of_turned_records():
    north, east = np.random.default_rng(2).normal(size=(2, 3000)) * [[1], [0.3]]
    east[2900:], periods = 0, [0.04, 0.3, 3]
    turned = [sdof.Motion(north * np.cos(at) + east * np.sin(at), 0.01) for at in np.radians(range(180))]
    each = np.array([sdof.elastic_spectrum(motion, periods, 0.02).pseudo_acceleration for motion in turned])
    found = sdof.rotated_spectrum(sdof.Motion(north, 0.01), sdof.Motion(east[:2900], 0.01), periods, 0.02)
    assert found.rotd50 == pytest.approx(np.median(each, axis=0))
    assert found.rotd100 == pytest.approx(each.max(axis=0))
    with pytest.raises(sdof.InputError, match="steps differ"):
        sdof.rotated_spectrum(NOISE, NOISE.resampled(0.02), 1)
    with pytest.raises(sdof.InputError, match="trim both alike"):
        sdof.rotated_spectrum(NOISE, NOISE.trimmed(start=1), 1)


def _displacements(threads=2):
    return sdof.elastic_spectrum(NOISE, np.geomspace(5, 0.02, 51_000), threads=threads).displacement


def test_order_and_threads_change_nothing():
    alone = _displacements(1)
    assert alone[[0, -1]] == pytest.approx(sdof.elastic_spectrum(NOISE, [5, 0.02]).displacement, rel=1e-12)
    with ThreadPoolExecutor(3) as pool:
        assert all(np.array_equal(each, alone) for each in pool.map(_displacements, [2, 3, 4]))


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork here")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_works_in_a_process_forked_after_threads_ran():
    expected = _displacements()
    context = multiprocessing.get_context("fork")
    child = context.Process(target=lambda: np.testing.assert_array_equal(_displacements(), expected), daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"periods": [0, 1e-9]}, "periods: must be from"),
        ({"periods": -1}, "periods: must be positive"),
        ({"periods": []}, "periods: needs"),
        ({"periods": [np.nan]}, "periods: must be finite"),
        ({"periods": ["soon"]}, "periods: must be numbers"),
        ({"damping": 5}, "0.05 for 5 %"),
        ({"threads": 0}, "threads"),
        ({"motion": [1, 2]}, "must be a Motion"),
        ({"motion": sdof.Motion([0, 0, 0], 0.01)}, "zero throughout"),
    ],
)
def test_bad_input(change, cause):
    with pytest.raises(sdof.InputError, match=cause):
        sdof.elastic_spectrum(**{"motion": NOISE, "periods": 1} | change)
