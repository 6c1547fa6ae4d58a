"""Warnings are data, with a wording in each language."""

import ast
import copy
import json
import math
import pickle
import re
from dataclasses import FrozenInstanceError, replace
from string import Formatter

import numpy as np
import pytest

import response_seismic_coeff as rsc
import sdof
from fem.ground import frequency_domain
from fem.notices import WORDING, Notice, as_record, cause_of, from_record, worded
from response_seismic_coeff.study import load_study, read_run, run_study
from response_seismic_coeff.study.job import Job, run_job
from response_seismic_coeff.study.store import StoredRun, save_run, stored_form
from response_seismic_coeff.user_models.swaying import oscillator
from response_seismic_coeff.user_models.swaying.capacity_curve import CapacityCurve


def fields(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


def test_every_code_has_english_and_japanese_with_the_same_fields():
    for code, entry in WORDING.items():
        assert {"en", "ja"} <= set(entry) <= {"en", "ja", "bars_pass", "unconverged"}, code
        assert fields(entry["en"]) == fields(entry["ja"]), code


def test_every_notice_in_the_source_is_worded_and_given_its_values(root):
    calls = [
        node
        for package in ("fem", "response_seismic_coeff")
        for path in (root / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Notice"
    ]
    assert len(calls) > 30
    for call in calls:
        if isinstance(code := call.args[0], ast.Constant):
            given = {keyword.arg for keyword in call.keywords}
            assert None in given or fields(WORDING[code.value]["en"]) <= given, code.value


@pytest.fixture
def nested():
    cause = Notice("iteration-unconverged", iterations=np.int64(3), percent=math.inf, depth=np.float64(2))
    return Notice("deconvolution", cause=cause)


def test_a_notice_is_a_frozen_text_that_takes_on_what_it_holds(nested):
    assert nested.startswith("taking the surface motion down to bedrock: the equivalent-linear run did not")
    assert nested.unconverged and nested.bars_pass
    assert not re.search("[a-z]{4}", worded(nested, "ja"))
    assert worded(Notice("self-weight-yields", members=["{a}", "b"]), "ja").endswith("{a}、b")
    assert worded(str(nested), "ja") == nested
    assert cause_of(rsc.ConvergenceError(nested)) is nested
    with pytest.raises(FrozenInstanceError):
        nested.unconverged = False


def test_a_notice_survives_pickling_copying_and_json(nested):
    through_json = from_record(json.loads(json.dumps(as_record(nested), allow_nan=False)))
    for again in (pickle.loads(pickle.dumps(nested)), copy.deepcopy(nested), through_json):
        assert (again, again.code, again.unconverged) == (nested, "deconvolution", True)
        assert worded(again, "ja") == worded(nested, "ja")


@pytest.fixture(scope="module")
def study(root):
    return load_study(root / "tests" / "stored" / "format_1" / "study.toml", methods=["equivalent-linear"])


@pytest.fixture(scope="module")
def result(study):
    return rsc.run_method(study.cases[0].case, "equivalent-linear")


def test_the_verdict_follows_a_notices_data_and_not_its_words(result, nested, monkeypatch):
    assert rsc.check_members(replace(result, warnings=(nested,))).verdict == "unconverged"
    assert rsc.check_members(replace(result, warnings=(str(nested),))).verdict != "unconverged"
    monkeypatch.setitem(WORDING, "doubt", {"en": "in doubt", "bars_pass": True})
    outcome = rsc.check_members(replace(result, warnings=()))
    met = replace(outcome, checks=tuple(check for check in outcome.checks if check.status == "passed"))
    assert met.verdict == "passed"
    doubted = replace(met.runs[0], result=replace(result, warnings=(Notice("doubt"),)))
    assert replace(met, runs=(doubted,)).verdict == "incomplete"


@pytest.mark.parametrize("with_codes", [True, False])
def test_a_stored_unconverged_run_is_known_and_not_reused(study, result, nested, tmp_path, with_codes):
    case, run = study.cases[0].case, stored_form(replace(result, warnings=("mine", nested)))
    summary = {key: value for key, value in run.summary.items() if with_codes or key != "notices"}
    save_run(tmp_path, case, run.method, StoredRun(run.method, summary, run.arrays))
    opened = read_run(next((tmp_path / "runs").iterdir())).result(case)
    assert (opened.warnings, opened.failure) == (("mine", nested), nested)
    if not with_codes:
        assert not run_study(study, tmp_path, workers=1).runs[0].reused


def test_a_study_takes_an_unconverged_column_for_a_failure(study, monkeypatch):
    monkeypatch.setattr(frequency_domain, "RINGING_LIMIT", 0.0)
    monkeypatch.setattr(frequency_domain, "MAX_PADDED_PERIODS", 1)
    assert run_job(Job(study.cases[0].case, "equivalent-linear")).code == "wrap-around"


def test_an_oscillator_that_does_not_settle_is_warned_of(monkeypatch):
    curve = CapacityCurve(np.array([0, 0.002, 0.01, 0.1]), np.array([0, 1.0, 2.0, 2.2]), np.zeros((4, 1)))
    motion = sdof.Motion(4 * np.sin(np.arange(200) * 0.15), 0.01)

    def codes():
        _, warnings = oscillator.peak_displacement(curve, motion, 2 * np.pi / 500**0.5, 0.05, cracks=False)
        return [warning.code for warning in warnings]

    assert "refit-cap" not in codes()
    monkeypatch.setattr(oscillator, "_MAX_FITS", 1)
    assert "refit-cap" in codes()
