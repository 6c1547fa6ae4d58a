import csv
import json

import numpy as np
import pytest
import typer
from typer.testing import CliRunner

import sdof
from response_seismic_coeff.cli.commands.spectrum import spectrum


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    folder = tmp_path_factory.mktemp("records")
    paths = [folder / name for name in ("=神戸$a_$.csv", "b.csv", "c.csv", "d.csv")]
    for seed, path in enumerate(paths):
        gal = 200 * np.random.default_rng(seed).normal(size=300) * np.hanning(300)
        np.savetxt(path, np.c_[np.arange(300) * 0.02, gal], "%.3f", ",", header="time (s),acc (gal)", comments="")
    return paths


def run(*arguments):
    app = typer.Typer()
    app.command()(spectrum)
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def document(*arguments):
    return json.loads(run(*arguments, "--json").stdout)


def test_elastic_json_and_exit_statuses(rsc_command, records):
    finished = rsc_command("spectrum", records[1], "--periods", "0.1,0.5", "--damping", 0.02, "--json")
    expected = sdof.elastic_spectrum(sdof.read_record(records[1]), [0.1, 0.5], 0.02)
    for key in "periods", "displacement", "pseudo_acceleration", "absolute_acceleration":
        assert json.loads(finished.stdout)[key] == getattr(expected, key).tolist()
    refused = rsc_command("spectrum", records[1], "--periods", "-1,1")
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "--periods: must be positive" in refused.stderr


def test_ductility_with_a_structure_and_files(records, tmp_path):
    arguments = records[0], "--periods", "0.1:2:5", "--ductility", 4, "--model", "takeda", "--hardening", 0.05
    found = document(*arguments, "--structure", "P:1:2:0.5", "--structure", "Q:2:90", "--out", tmp_path)
    expected = sdof.constant_ductility_spectrum(
        sdof.read_record(records[0]), found["periods"], 4, model=sdof.Takeda(0.05)
    )
    for key in "yield_coefficient", "yield_displacement", "ductility", "residual_ratio":
        assert found[key] == pytest.approx(getattr(expected, key), rel=1e-3)
    (checks,) = found["structures"]
    assert (checks["name"], checks["passed"]) == (["P:1", "Q"], [False, True])
    assert checks["residual_displacement"][0] == pytest.approx(0.6 * 3 * 0.95 * expected.yield_displacement[-1])

    assert json.loads((tmp_path / "summary.json").read_text()) == found
    rows = list(csv.DictReader((tmp_path / "spectra.csv").read_text("utf-8-sig").splitlines()))
    assert rows[0]["record"].startswith("'=神戸")
    assert [float(row["yield_displacement (mm)"]) for row in rows] == pytest.approx(1000 * expected.yield_displacement)
    assert {path.name for path in tmp_path.glob("*.png")} == {"spectra.png", "tripartite.png"}
    assert f"{1000 * expected.yield_displacement[-1]:#.4g}" in run(*arguments).stdout


def test_many_records_give_statistics(records, tmp_path):
    found = document(
        *records, "--periods", "0.3,1", "--ductility", "2,4", "--hardening", "-0.05,0.1", "--out", tmp_path
    )
    first = np.array([each["yield_coefficient"] for each in found["spectra"][::4]])
    assert len(first) == 4
    assert found["statistics"][0]["mean_plus_deviation_yield_coefficient"] == pytest.approx(
        first.mean(0) + first.std(0, ddof=1)
    )
    assert found["residual_ratio_curve"][0]["count"] == [16, 16]
    assert (tmp_path / "residual_ratio.png").exists()
    assert "4 records: Elastic" in run(*records, "--periods", 1).stdout


def test_collapse_is_told_and_histories_are_written(records, tmp_path):
    arguments = records[1], "--periods", "0.1,3", "--yield-coefficient", 0.05, "--hardening", -0.2
    found = document(*arguments, "--history", "--out", tmp_path)
    assert found["collapsed"] == [True, False]
    assert found["ductility"][0] is None
    assert "collapse at 0.1 s" in found["warnings"][0]
    assert "COLLAPSED" in run(*arguments).stdout
    history = np.loadtxt(tmp_path / "history_2.csv", delimiter=",", skiprows=1, encoding="utf-8-sig")
    assert np.abs(history[:, 1]).max() == pytest.approx(1000 * found["peak_displacement"][1], rel=0.01)


def test_elastic_histories_period_zero_and_the_high_pass(records, tmp_path):
    found = document(records[1], "--periods", "0,0.5", "--history", "--high-pass", 0.5, "--out", tmp_path)
    filtered = sdof.read_record(records[1]).filtered(low_cut=0.5, order=2, causal=True)
    assert (found["pseudo_acceleration"][0], found["high_pass"]) == (filtered.peak_acceleration, 0.5)
    history = np.loadtxt(tmp_path / "history_2.csv", delimiter=",", skiprows=1, encoding="utf-8-sig")
    assert np.abs(history[:, 1]).max() == pytest.approx(1000 * found["displacement"][1])


def test_rotd_of_two_files_or_two_columns(records, tmp_path):
    north, east = map(sdof.read_record, records[1:3])
    both, columns = tmp_path / "both.csv", [north.times, north.acceleration, east.acceleration, east.acceleration**2]
    np.savetxt(both, np.transpose(columns), delimiter=",", header="time (s),NS (m/s2),EW (m/s2),UD (m/s2)", comments="")
    for inputs in records[1:3], [both, "--component", "NS,EW", "--out", tmp_path / "out"]:
        (found,) = document(*inputs, "--rotd", "--periods", "0,1")["rotd"]
        assert found["rotd100"][0] == pytest.approx(np.hypot(north.acceleration, east.acceleration).max(), rel=1e-4)
        assert found["rotd50"] == pytest.approx(sdof.rotated_spectrum(north, east, [0, 1]).rotd50)
    assert (tmp_path / "out" / "rotd.png").exists()
    for components, cause in ("NS,UD", "is vertical"), ("EW,EW", "one direction"):
        with pytest.raises(sdof.InputError, match=cause):
            run(both, "--rotd", "--component", components)


def test_what_the_papers_ask_of_a_set_of_records(records):
    sites = "--grounds", "ii,I,II,III", "--magnitudes", "6.5,7,7.5,7", "--distances", "20,90,40,200"
    found = document(*records, "--periods", 0.5, "--ductility", 4, "--hardening", "0,0.1", "--group-delay", *sites)
    ratios = np.array([each["residual_ratio"][0] for each in found["spectra"][::2]])
    second = found["statistics_by_ground"][0]
    assert second["ground"] == "II"
    assert second["mean_minus_deviation_residual_ratio"] == pytest.approx(
        [ratios[::2].mean() - ratios[::2].std(ddof=1)]
    )
    assert found["residual_ratio_curve_by_ground"][2]["mean"][0] == pytest.approx(ratios[3])
    assert "ground I: has only one record" in found["warnings"][-2]
    terms = np.c_[[6.5, 7, 7.5, 7], np.log10([50, 120, 70, 230]), np.ones(4)]
    assert found["residual_ratio_regression"][0]["b"] == pytest.approx(np.linalg.pinv(terms)[:1] @ np.log10(ratios))
    assert found["group_delay"][0]["count"] == 4


def test_design_formulas_need_no_record(tmp_path):
    (found,) = document("--type", "II", "--ground", "II", "--ductility", 5, "--periods", 1, "--out", tmp_path)[
        "design_spectra"
    ]
    assert found["equal_energy_coefficient"] == pytest.approx([1.75 / 3], rel=1e-3)
    (pier,) = document("--pier", "0.0939,0.709,20", "--hardening", 0.03)["pier"]  # Kawashima's thirteenth
    assert pier["pier_residual_displacement"] == pytest.approx([0.310], abs=5e-4)
    assert np.degrees(pier["residual_tilt"]) == pytest.approx([0.89], abs=0.005)
    assert "safe-side" in document("--pier", "0.0939,0.709")["warnings"][0]


def test_an_input_is_not_overwritten(records, tmp_path):
    record = tmp_path / "spectra.csv"
    record.write_bytes(records[1].read_bytes())
    with pytest.raises(sdof.InputError, match="is an input"):
        run(record, "--out", tmp_path)
    assert record.read_bytes() == records[1].read_bytes()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--periods 0.1;0.5", "--periods: must be numbers"),
        ("--periods 0.1:5", "FROM:TO:COUNT"),
        ("--ductility 0.5", "at least 1"),
        ("--model takeda", "need --ductility"),
        ("--ductility 2 --model clough", "bilinear or takeda"),
        ("--ductility 2 --unloading-exponent 0.4", "needs --model takeda"),
        ("--ductility 2 --yield-coefficient 0.2", "cannot go with"),
        ("--ductility 2 --structure P1:0.5", "NAME:PERIOD:HEIGHT"),
        ("--ductility 2 --history", "--history: needs"),
        ("--periods 0,1 --ductility 2", "only an elastic spectrum"),
        ("--periods 0:5:10", "cannot reach 0"),
        ("--rotd", "needs two FILEs"),
        ("--rotd --ductility 2", "for elastic spectra"),
        ("--high-pass 30", "between 0 and 25 Hz"),
        ("--grounds I,II", "one for each of the 1"),
        ("--magnitudes 7", "together"),
        ("--group-delay", "at least two"),
        ("--type I", "together"),
        ("--type I --ground I --ductility 9", "from 1 to 8"),
        ("--pier 0.1", "--pier: needs"),
    ],
)
def test_bad_options(records, arguments, cause):
    with pytest.raises(sdof.InputError, match=cause):
        run(records[1], *arguments.split())
