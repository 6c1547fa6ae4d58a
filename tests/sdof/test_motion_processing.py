"""What a Motion can do, against closed forms."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sdof import InputError, Motion, elastic_spectrum, group_delay, read_record

TIMES = np.arange(2001) * 0.01


def burst(times, frequency):
    return np.sin(2 * np.pi * frequency * times) * np.exp(-(((times - 10) / 2) ** 2))


def long_record(seed, seconds=300):
    """Noise under an envelope with two shocks and a long coda, as in a subduction earthquake."""
    times = np.arange(100 * seconds) * 0.01
    envelope = np.exp(-(((times - 90) / 8) ** 2)) + 0.7 * np.exp(-(((times - 130) / 8) ** 2)) + 0.01
    noise = np.random.default_rng(seed).standard_normal(times.size)
    return Motion(noise * envelope, 0.01, "long", "within").filtered(low_cut=0.15, high_cut=12)


def test_integrals_are_exact_for_a_ramp():
    motion = Motion(2 + 3 * TIMES, 0.01)
    assert motion.velocity == pytest.approx(2 * TIMES + 1.5 * TIMES**2)
    assert motion.displacement == pytest.approx(TIMES**2 + 0.5 * TIMES**3)


@pytest.mark.parametrize("dt", [0.02, 0.005, 0.004, 0.01 / np.pi, 0.01 * np.sqrt(2)])
def test_resampling_follows_the_continuous_signal(dt):
    motion = Motion(burst(TIMES, 8), 0.01).resampled(dt)
    assert motion.dt == dt
    assert 20 - dt < motion.duration <= 20 + 1e-9
    assert motion.acceleration == pytest.approx(burst(motion.times, 8), abs=2e-3)


def test_resampling_does_not_alias():
    assert Motion(burst(TIMES, 40), 0.01).resampled(0.02).peak_acceleration < 1e-3


@pytest.mark.parametrize(("frequency", "gain"), [(2, 1 / np.sqrt(257)), (4, 2**-0.5), (9, 1), (20, 2**-0.5)])
def test_filter_has_butterworth_gain_and_no_delay(frequency, gain):
    wave = np.sin(2 * np.pi * frequency * TIMES)
    kept = Motion(wave, 0.01).filtered(low_cut=4, high_cut=20).acceleration
    assert kept[500:1500] == pytest.approx(gain * wave[500:1500], abs=3e-3)


@given(st.floats(-1, 1), st.floats(-0.1, 0.1))
def test_baseline_correction_removes_offset_and_drift(offset, drift):
    wave = burst(TIMES, 2)
    corrected = Motion(wave + offset + drift * TIMES, 0.01).baseline_corrected()
    assert corrected.acceleration == pytest.approx(wave, abs=1e-8)
    assert abs(corrected.velocity[-1]) + abs(corrected.displacement[-1]) < 1e-9


def test_fourier_spectrum_of_a_gaussian():
    spectrum = Motion(np.exp(-np.pi * (TIMES - 10) ** 2), 0.01).fourier_spectrum()
    assert spectrum.amplitude == pytest.approx(np.exp(-np.pi * spectrum.frequencies**2), abs=1e-9)
    assert spectrum.phase[1] == pytest.approx(-2 * np.pi * spectrum.frequencies[1] * 10)


@pytest.mark.parametrize("seed", range(3))
def test_trimming_keeps_both_shocks_and_the_spectrum(seed):
    record = long_record(seed)
    kept = record.trimmed()
    assert 60 < kept.start_time < 85 and 135 < kept.end_time < 165
    assert kept.acceleration[0] == kept.acceleration[-1] == 0
    assert abs(kept.velocity[-1]) < 0.02 * abs(kept.velocity).max()
    first = round(kept.start_time / 0.01)
    assert np.array_equal(kept.acceleration[201:-201], record.acceleration[first + 201 :][: kept.times.size - 402])
    periods = np.geomspace(0.05, 5, 77)
    before, after = (elastic_spectrum(motion, periods).absolute_acceleration for motion in (record, kept))
    assert after == pytest.approx(before, rel=0.025)
    assert (kept.name, kept.location) == ("long", "within")


def test_trimming_keeps_a_weak_late_wave_that_governs_long_periods():
    times = np.arange(20000) * 0.01
    late = 0.08 * np.sin(2 * np.pi * times / 4) * np.exp(-(((times - 150) / 6) ** 2))
    assert np.sum(late**2) < 0.01 * np.sum((3 * burst(times, 8)) ** 2)
    assert Motion(3 * burst(times, 8) + late, 0.01).trimmed().end_time > 155


def test_trimming_by_hand_counts_from_the_original():
    kept = long_record(0).trimmed(start=50, end=200).trimmed(start=10)
    assert (kept.start_time, kept.end_time) == pytest.approx((60, 200))


def test_trimming_a_real_record(data):
    record = read_record(data / "records/RSN8883_14383980_13849360.AT2")
    kept = record.trimmed()
    assert kept.duration < record.duration / 2
    assert kept.peak_acceleration == record.peak_acceleration


def test_group_delay_of_a_pulse_is_its_time():
    result = group_delay(Motion(np.eye(1, 3000, 1234)[0], 0.01))
    assert result.mean == pytest.approx(12.34)
    assert result.deviation == pytest.approx(0, abs=1e-9)


def test_group_delay_of_a_dispersed_wave():
    # A delay of 40 + 5·log10(T) is the derivative of this phase.
    frequency = np.fft.rfftfreq(16384, 0.01)[1:]
    phase = -2 * np.pi * frequency * (40 - 5 * np.log10(frequency / np.e))
    result = group_delay(Motion(np.fft.irfft(np.append(0, np.exp(1j * phase))), 0.01))
    assert result.slope == pytest.approx(5, abs=0.01)


def test_plot_draws_japanese_and_dollars_as_text(recwarn):
    figure = Motion(burst(TIMES, 2), 0.01, "神戸 $x^$").plot()
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    assert not [warning for warning in recwarn if "Glyph" in str(warning.message)]
    assert figure.axes[0].lines[0].get_ydata() == pytest.approx(100 * burst(TIMES, 2))


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda motion: Motion([0, np.nan], 0.01), "finite"),
        (lambda motion: Motion(["a", "b"], 0.01), "numbers"),
        (lambda motion: Motion([0, 1], 0), "dt"),
        (lambda motion: Motion([0, 1], 0.01, location="roof"), "location"),
        (lambda motion: motion.scaled(np.inf), "scale"),
        (lambda motion: motion.scaled(0).scaled_to(1), "cannot scale"),
        (lambda motion: motion.resampled(1e-9), "cannot resample"),
        (lambda motion: motion.trimmed(start=5, end=25), "not a part"),
        (lambda motion: motion.filtered(low_cut=5, high_cut=1), "rising"),
        (lambda motion: motion.filtered(high_cut=80), "50 Hz"),
        (lambda motion: group_delay(motion.resampled(0.05)), "time step"),
    ],
)
def test_bad_arguments(action, message):
    with pytest.raises(InputError, match=message):
        action(Motion(burst(TIMES, 2), 0.01))


def test_causal_high_pass_answers_a_step_in_closed_form():
    times = np.arange(6000) * 0.01
    filtered = Motion(1.0 * (times > 10.005), 0.01).filtered(low_cut=0.05, order=2, causal=True).acceleration
    phase = 2 * np.pi * 0.05 / np.sqrt(2) * (times - 10.005)
    assert not filtered[phase < 0].any()
    assert filtered[phase > 0] == pytest.approx((np.exp(-phase) * (np.cos(phase) - np.sin(phase)))[phase > 0], abs=1e-4)
    wave = Motion(np.sin(2 * np.pi * 2 * times), 0.01).filtered(high_cut=2, causal=True)
    assert wave.acceleration[3000:].std() == pytest.approx(0.5, rel=1e-3)
    with pytest.raises(InputError, match="whole order"):
        wave.filtered(low_cut=1, order=2.5, causal=True)
