import runpy
import sys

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


def test_mean_residual_ratio_falls_with_hardening(data):
    motions = [sdof.read_record(path) for path in (data / "records").glob("*.smc")]
    motions += [sdof.read_record(path) for path in (data / "records").glob("*.AT2")]
    motions += [sdof.read_record(data / "records" / "Elcentro_chopra_2col.dat", unit="g")]
    models = [sdof.Bilinear(hardening) for hardening in (0.1, 0, -0.05)]
    spectra = sdof.constant_ductility_spectra(motions, np.geomspace(0.1, 3, 30), [2, 4, 6], models=models)
    curve = design.residual_ratio_curve(spectra)
    assert curve.hardening.tolist() == [-0.05, 0, 0.1]
    assert curve.mean[0] > 0.8
    assert curve.mean[2] == pytest.approx(0.2, abs=0.1)
    assert curve.deviation[1] == pytest.approx(0.3, abs=0.05)
    assert max(spectrum.residual_ratio.max() for spectrum in spectra) < 1.005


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
