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
    refused = rsc_command("spectrum", records[1], "--periods", "0,1")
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


def test_design_formulas_need_no_record(tmp_path):
    (found,) = document("--type", "II", "--ground", "II", "--ductility", 5, "--periods", 1, "--out", tmp_path)[
        "design_spectra"
    ]
    assert found["equal_energy_coefficient"] == pytest.approx([1.75 / 3], rel=1e-3)
    (pier,) = document("--pier", "0.0939,0.709", "--hardening", 0.03)["pier"]  # Kawashima's thirteenth
    assert pier["pier_residual_displacement"] == pytest.approx([0.310], abs=5e-4)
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
        ("--type I", "together"),
        ("--type I --ground I --ductility 9", "from 1 to 8"),
        ("--pier 0.1", "--pier: needs"),
    ],
)
def test_bad_options(records, arguments, cause):
    with pytest.raises(sdof.InputError, match=cause):
        run(records[1], *arguments.split())
