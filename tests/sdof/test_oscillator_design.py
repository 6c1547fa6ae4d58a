import runpy
import sys
from dataclasses import replace

import numpy as np
import pytest

import sdof
from sdof import design, plots

CASES = [(motion_type, ground) for motion_type in ("I", "II") for ground in ("I", "II", "III")]
NOISE = [sdof.Motion(np.random.default_rng(seed).normal(size=300) * np.hanning(300), 0.02) for seed in range(3)]

# Kawashima's Table 4: ratio, allowable ductility, then u_r,max and u_r at that ductility, at 5 and at 10.
TABLE_4 = [
    (0.90, 11.0, 5.5, 5.0, 2.2, 2.0, 5.0, 4.5),
    (0.86, 6.0, 4.7, 4.0, 3.8, 3.2, 8.5, 7.3),
    (0.76, 3.5, 3.5, 2.7, 5.5, 4.2, 12.4, 9.5),
    (0.89, 8.9, 15.0, 13.3, 7.6, 6.8, 17.2, 15.3),
    (0.84, 5.5, 12.6, 10.6, 11.2, 9.4, 25.1, 21.1),
    (0.80, 3.8, 12.4, 9.9, 17.9, 14.3, 40.2, 32.2),
    (0.70, 3.3, 11.7, 8.2, 20.4, 14.3, 45.8, 32.1),
    (0.90, 12.5, 33.4, 30.0, 11.6, 10.5, 26.2, 23.6),
    (0.87, 8.0, 28.2, 24.6, 16.2, 14.1, 36.4, 31.7),
    (0.84, 5.9, 28.7, 24.1, 23.6, 19.8, 53.1, 44.6),
    (0.81, 4.9, 26.8, 21.7, 27.2, 22.1, 61.3, 49.6),
    (0.88, 9.8, 43.1, 37.9, 19.6, 17.2, 44.1, 38.8),
    (0.78, 5.4, 39.8, 31.0, 36.5, 28.5, 82.1, 64.0),
]


def test_kawashima_table_4(root, capsys):
    runpy.run_path(root / "examples" / "kawashima_piers.py", run_name="__main__")
    printed = np.loadtxt(capsys.readouterr().out.splitlines()[2:])[:, 1:]
    assert printed[:, 3].tolist() == np.array(TABLE_4)[:, 3].tolist()
    assert printed[:, 1:] == pytest.approx(np.array(TABLE_4)[:, 1:], abs=0.1001)  # its inputs are printed rounded


@pytest.fixture(scope="module")
def records(data):
    folder = data / "records"
    motions = [sdof.read_record(path) for path in sorted([*folder.glob("*.smc"), *folder.glob("*.AT2")])]
    return [*motions, sdof.read_record(folder / "Elcentro_chopra_2col.dat", unit="g")]


def test_design_ratio_is_the_mean_plus_deviation_of_other_records(records):
    """The curve is typed from Table 4, so it is judged by what it stands for, on records that the paper lacked."""
    ratios = [0.01, 0.017, 0.022, 0.03, 0.04]
    models = [sdof.Bilinear(ratio) for ratio in ratios]
    spectra = sdof.constant_ductility_spectra(records, np.geomspace(0.1, 3, 30), [2, 4, 6], models=models)
    found = design.residual_ratio_curve(spectra).mean_plus_deviation
    # The mean of five records has a standard error of about 0.04.
    assert [design.design_residual_ratio(ratio) for ratio in ratios] == pytest.approx(found, abs=0.1)


def test_kansai_piers(root, data, reference_strength, capsys, monkeypatch, tmp_path):
    record = data / "records" / "np01002p_4225c_a.smc"
    monkeypatch.setattr(sys, "argv", ["kansai_piers.py", str(record), "--plot", str(tmp_path / "plot.png")])
    runpy.run_path(root / "examples" / "kansai_piers.py", run_name="__main__")
    lines = capsys.readouterr().out.splitlines()[1:]
    assert [line.split()[6] for line in lines] == ["135,"] * 3 + ["105,"] * 3 + ["75,"] * 3
    force = reference_strength(sdof.read_record(record), 0.62, 5, sdof.Takeda())
    assert float(lines[1].split()[4]) == pytest.approx(600 * 4 * force * (0.62 / (2 * np.pi)) ** 2, rel=0.01)
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.fixture
def reference_strength(root):
    return runpy.run_path(root / "benchmarks" / "spectra_reference.py")["highest_yield_force"]


@pytest.mark.parametrize("hardening", [-0.05, 0, 0.1])
def test_residual_ratios_of_a_real_record_agree_with_opensees(root, records, hardening):
    opensees, motion = runpy.run_path(root / "benchmarks" / "spectra_opensees.py")["displacements"], records[-1]
    spectrum = sdof.constant_ductility_spectrum(motion, [0.3, 0.8, 2], 4, model=sdof.Bilinear(hardening))
    for period, coefficient, ratio in zip(
        spectrum.periods, spectrum.yield_coefficient, spectrum.residual_ratio, strict=True
    ):
        force, stiffness = coefficient * sdof.GRAVITY, (2 * np.pi / period) ** 2
        material = "Steel01", force, stiffness, hardening
        path = opensees(motion, period, material, dt=period / 150, duration=motion.duration + 20 * period)
        path = np.abs(path) * stiffness / force
        assert ratio == pytest.approx(path[-1] / ((path.max() - 1) * (1 - hardening)), abs=0.02)


def test_kawashimas_findings_hold_on_other_records(records):
    """Section 4: the ratio falls with hardening; ductility raises it where r < 0, and lowers it where r > 0."""
    models = [sdof.Bilinear(hardening) for hardening in (-0.05, 0, 0.1)]
    spectra = sdof.constant_ductility_spectra(records, np.geomspace(0.3, 2, 30), [2, 4, 6], models=models)
    curves = [design.residual_ratio_curve(spectra[first::3]) for first in range(3)]
    means = np.array([curve.mean for curve in curves])  # by ductility and hardening
    assert (np.diff(means, axis=1) < 0).all()
    assert (np.diff(means[:, 0]) > 0).all()
    assert (np.diff(means[:, 2]) < 0).all()
    # Its "about 0.2" is for a ductility of 4, and its "about 0.3" for any.
    assert means[1, 2] == pytest.approx(0.2, abs=0.05)
    assert [curve.deviation[1] for curve in curves] == pytest.approx([0.3] * 3, abs=0.05)
    assert max(spectrum.residual_ratio.max() for spectrum in spectra) < 1.005


def test_tilts_that_kawashima_quotes():
    tilts = [design.residual_tilt(residual, 20) for residual in (0.31, 0.64, 0.379)]
    assert np.degrees(tilts) == pytest.approx([0.89, 1.83, 1.09], abs=0.005)


def with_ratios(ratios):
    spectrum = sdof.constant_ductility_spectrum(NOISE[0], [0.5, 1], 4)
    return [replace(spectrum, residual_ratio=np.array(pair, float)) for pair in ratios]


def test_regression_on_magnitude_and_distance_by_hand():
    # A square of M = 6 or 8 and Δ + 30 = 100 or 1000. At 1 s, a twist of ±0.1 in the log is beyond the formula.
    magnitudes, distances = [6, 6, 8, 8], [70, 970, 70, 970]
    logs = -1 + 0.05 * np.array(magnitudes) + 0.1 * np.array([2, 3, 2, 3])
    spectra = with_ratios(zip(10**logs, 10 ** (logs + np.array([0.1, -0.1, -0.1, 0.1])), strict=True))
    fit = design.residual_ratio_regression(spectra, magnitudes, distances)
    assert pytest.approx(np.array([[0.1, 0.05, 0.1]] * 2)) == np.array([fit.a, fit.b, fit.c]).T
    assert fit.correlation == pytest.approx([1, np.sqrt(0.005 / 0.015)])
    assert fit.ratio(7, 70) == pytest.approx([10**-0.45] * 2)
    for wrong, cause in ([7] * 4, "must vary"), ([6, 7, 8], "one for each"), ([60, 7, 8, 7], "from 0 to 10"):
        with pytest.raises(sdof.InputError, match=cause):
            design.residual_ratio_regression(spectra, wrong, distances)


def test_table_1_gives_the_ratios_of_other_records(records):
    """It is a fit of logarithms, so it stands for a geometric mean."""
    table = design.published_residual_regression()
    found = [sdof.constant_ductility_spectrum(motion, table.periods, 4).residual_ratio for motion in records]
    logs = np.log(found / table.ratio(7, 60))
    assert abs(logs.mean()) < 2 * logs.std() / np.sqrt(logs.size)
    assert table.ratio(7, 70)[6] == pytest.approx(0.169 * 1.0839 * 2.5119, rel=1e-4)


def test_statistics_by_ground_by_hand():
    spectra = with_ratios([(0.1, 0), (0.9, 1), (0.3, 0), (0.7, 1), (0.5, 0)])
    groups = design.by_ground(spectra, ["III", "I", "III", "I", "III"])
    assert list(groups) == ["I", "III"]
    soft = design.spectrum_statistics(groups["III"], "residual_ratio")
    assert (soft.mean[0], soft.mean_minus_deviation[0]) == pytest.approx((0.3, 0.1))
    assert design.residual_ratio_curve(groups["I"]).mean == pytest.approx([0.9])
    with pytest.raises(sdof.InputError, match="I, II or III"):
        design.by_ground(spectra, ["IV"] * 5)


def test_residual_formulas_outside_the_printed_range():
    assert [design.design_residual_ratio(ratio) for ratio in (-0.1, 0, 0.005, 0.3)] == [1, 1, 0.95, 0.7]
    assert design.possible_residual_displacement(0.01, 20, 0.2) == pytest.approx(0.04)  # r(μ − 1) > 1
    with pytest.raises(sdof.InputError, match="past collapse"):
        design.pier_residual_displacement(0.01, 12, -0.1)
    with pytest.raises(sdof.InputError, match="less than the yield"):
        design.allowable_ductility(0.02, 0.01)


def test_bridge_check():
    check = design.bridge_residual_check(0.03, 8, 10.5)
    assert (check.residual_displacement, check.allowable_displacement) == pytest.approx((0.126, 0.105))
    assert not check.passed
    assert design.bridge_residual_check(0.03, 8, 10.5, hardening=0.2).passed


@pytest.mark.parametrize("case", CASES)
def test_yoshida_at_ductility_one_is_the_standard_spectrum(case):
    periods = np.geomspace(0.1, 5, 200)
    standard = sdof.standard_spectrum(*case, periods, edition=1996)
    assert design.nonlinear_acceleration(*case, periods, 1) == pytest.approx(standard, rel=0.005)
    assert design.required_yield_coefficient(*case, periods, 1) == pytest.approx(standard / 10, rel=0.005)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("formula", [design.nonlinear_acceleration, design.required_yield_coefficient])
def test_yoshida_branches_meet(case, formula):
    values = formula(*case, np.geomspace(0.1, 5, 20_000), 8)
    assert np.abs(np.diff(np.log(values))).max() < 0.002


def test_yoshida_by_hand():
    # At μ = 4 and 1 s, Type II on ground II: a = −0.953 log 4 + 0.243 and A = −0.907 log 4 + 3.243.
    assert design.required_yield_coefficient("II", "II", 1, 4) == pytest.approx(0.4669, abs=1e-4)
    assert design.nonlinear_acceleration("II", "II", 1, 4) == pytest.approx(4.977, abs=1e-3)
    assert design.equal_energy_coefficient([0.6, 1.5], 5) == pytest.approx([0.2, 0.5])


@pytest.mark.parametrize(
    "arguments",
    [
        ("I", "I", 0.09, 2),
        ("I", "I", 5.1, 2),
        ("I", "I", 1, 8.1),
        ("I", "I", 1, 0.5),
        ("L1", "I", 1, 2),
        ("I", "IV", 1, 2),
    ],
)
def test_yoshida_refuses_to_extrapolate(arguments):
    with pytest.raises(sdof.InputError):
        design.required_yield_coefficient(*arguments)


def test_statistics_leave_out_what_collapsed():
    spectra = [sdof.elastic_spectrum(NOISE[0].scaled(factor), [0.2, 1]) for factor in (1, 2, 3)]
    statistics = design.spectrum_statistics(spectra, "displacement")
    assert statistics.mean_plus_deviation == pytest.approx(3 * spectra[0].displacement)
    with pytest.raises(sdof.InputError, match="no 'ductility'"):
        design.spectrum_statistics(spectra, "ductility")
    model = sdof.Bilinear(-0.2)
    spectra = [sdof.constant_strength_spectrum(NOISE[0].scaled(factor), 0.3, 1, model=model) for factor in (1, 2, 90)]
    statistics = design.spectrum_statistics(spectra, "ductility")
    assert (statistics.count, statistics.left_out) == (2, 1)
    assert statistics.mean == pytest.approx(1.5 * spectra[0].ductility, rel=0.005)


def test_tripartite_scales_are_at_45_degrees_and_read_true():
    spectrum = sdof.constant_ductility_spectrum(NOISE[0], np.geomspace(0.1, 5, 20), 3)
    figure = plots.tripartite_figure(spectrum, structures=[design.Structure("$橋脚_{$", 0.5, 10)])
    figure.draw_without_rendering()
    axes = figure.axes[0]
    scales = [line for line in axes.lines if line.get_linewidth() == 0.7]
    runs = np.array([np.diff(axes.transData.transform(line.get_xydata()), axis=0)[0] for line in scales])
    assert runs[:, 1] / runs[:, 0] == pytest.approx([1, 1, -1, -1])

    factors, readings = [], []
    for text in axes.texts[1:]:
        period, velocity = text.get_position()
        omega = 2 * np.pi / period
        if text.get_text()[0].isdigit():
            readings.append(
                float(text.get_text()) / (velocity / omega if text.get_rotation() == 45 else velocity * omega)
            )
        else:
            assert readings == pytest.approx([readings[0]] * len(readings))
            factors, readings = [*factors, readings[0]], []
    assert factors == pytest.approx([1, 0.6 * 2, 0.1, 1 / 9806.65])  # from mm and mm/s²
