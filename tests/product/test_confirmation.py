"""A static pass that is within the method's error is put to the dynamic run."""

import json
from dataclasses import replace

import numpy as np
import pytest

import fem
import response_seismic_coeff as rsc
import sdof
from fem.notices import Notice
from response_seismic_coeff.checks import runs
from response_seismic_coeff.checks.static_error import allowance
from response_seismic_coeff.report.confirmation import doubts_table
from response_seismic_coeff.report.json_summaries import check_document
from response_seismic_coeff.report.verdict import verdict_lines
from response_seismic_coeff.report.words import Words
from sdof.file_output import json_text

WALL = fem.ConcreteSection(depth=0.7, reinforcement=fem.Reinforcement(bars="D25@125", cover=0.08, stirrups="4-D16@150"))
CASE = rsc.Case(
    fem.Site((fem.Layer(6.0, 150.0, 1.8, 0.45, 0.05),), fem.Bedrock(400, 2.0)),
    fem.grid_frame([3.0], [fem.Storey(3.0, WALL, WALL)], base_depth=3.0, base_slab=WALL, tanks=[fem.Tank(0, 3, -3, 2)]),
    sdof.Motion(np.sin(np.arange(31) * np.pi / 15), 0.01),
    mesh=fem.MeshOptions(margin=6.0),
    dynamic=fem.DynamicOptions(free_vibration=0.2),
)


@pytest.fixture(scope="module")
def drift_ratio():
    return rsc.check_case(CASE, static_only=True).governing["drift"].demand


def limited(ratio):
    return replace(CASE, limits=rsc.Limits(drift_ratio=ratio))


def with_dynamic_drift(monkeypatch, change):
    def run(case, method, **options):
        result = rsc.run_method(case, "displacement-matched")
        return change(result) if method == "dynamic" else result

    monkeypatch.setattr(runs, "run_method", run)


def test_a_wide_margin_needs_no_dynamic_run(drift_ratio):
    outcome = rsc.check_case(limited(1.01 * allowance("drift", "displacement-matched") * drift_ratio))
    assert outcome.passed
    assert (outcome.doubts, outcome.static_runs, outcome.beyond_evidence) == ((), (), ())


def test_a_narrow_margin_is_judged_by_the_dynamic_run_and_both_are_shown(drift_ratio):
    told, case = [], limited(1.25 * drift_ratio)
    outcome = rsc.check_case(case, confirming=lambda *given: told.append(given))
    assert outcome.passed
    assert [run.method for run in outcome.runs] == ["dynamic", "dynamic"]
    assert {("1-full", 1.0), ("1-empty", 1.0)} <= set(told)
    assert outcome.governing["drift"].ratio == max(doubt.dynamic.ratio for doubt in outcome.doubts)
    document = json.loads(json_text(check_document(case, outcome)))
    assert document["doubts"][0]["static_ratio"] == pytest.approx(0.8)
    assert (document["unconfirmed"], len(document["static_runs"])) == ([], 2)
    assert len(doubts_table(outcome, Words("ja")).rows) == 2


def test_the_dynamic_run_overturns_a_static_pass_and_one_failure_settles_it(drift_ratio, monkeypatch):
    def further(result):
        return replace(result, storeys=tuple(replace(storey, drift=1.3 * storey.drift) for storey in result.storeys))

    with_dynamic_drift(monkeypatch, further)
    outcome = rsc.check_case(limited(1.25 * drift_ratio))
    assert (outcome.verdict, len(outcome.static_runs)) == ("failed", 1)


def test_a_dynamic_run_that_stops_confirms_nothing(drift_ratio, monkeypatch):
    def stop(result):
        raise rsc.ConvergenceError("stopped")

    with_dynamic_drift(monkeypatch, stop)
    assert rsc.check_case(limited(1.25 * drift_ratio)).verdict == "unconverged"


def test_a_static_run_with_misgivings_is_made_dynamically_or_else_cannot_pass(monkeypatch):
    def run(case, method, **options):
        result = rsc.run_method(case, "displacement-matched")
        doubted = method != "dynamic" and case.frame.tanks
        return replace(result, warnings=(Notice("matched-drift-differs", static=1.0, light=2.0),) if doubted else ())

    monkeypatch.setattr(runs, "run_method", run)
    assert rsc.check_case(CASE, static_only=True).verdict == "incomplete"
    outcome = rsc.check_case(CASE)
    assert outcome.passed
    assert [run.method for run in outcome.runs] == ["dynamic", "displacement-matched"]
    assert [run.label for run in outcome.static_runs] == ["1-full"]


def test_static_only_names_what_is_unconfirmed(drift_ratio):
    outcome = rsc.check_case(limited(1.25 * drift_ratio), static_only=True)
    assert outcome.passed
    assert {doubt.static.kind for doubt in outcome.unconfirmed} == {"drift"}
    assert "No dynamic run confirms the margins of: Storey drift" in verdict_lines(outcome, Words())


def test_a_case_unlike_the_evidence_gets_its_closest_run_confirmed_whatever_its_margins(monkeypatch):
    with_dynamic_drift(monkeypatch, lambda result: result)
    outcome = rsc.check_case(replace(CASE, mesh=CASE.build_mesh()))
    assert [cause.code for cause in outcome.beyond_evidence] == ["beyond-shape"]
    assert sorted(run.method for run in outcome.runs) == ["displacement-matched", "dynamic"]


def test_a_case_unlike_the_evidence_gets_the_widest_allowances(drift_ratio):
    outcome = rsc.check_case(replace(limited(3 * drift_ratio), mesh=CASE.build_mesh()), static_only=True)
    found = [doubt.allowance for doubt in outcome.unconfirmed if doubt.static.kind == "drift"]
    assert found == [allowance("drift", "nonlinear")] * 2


def test_the_papers_initial_state_cannot_pass_a_box_that_water_breaks():
    thin = fem.ConcreteSection(depth=0.4, reinforcement=replace(WALL.reinforcement, bars="D19@200"))
    site = fem.Site((fem.Layer(12.0, 700.0, 2.0, 0.45, 0.05),), fem.Bedrock(900, 2.1), water_table=0.0)
    frame = fem.grid_frame([5.0], [fem.Storey(4.0, thin, thin)], base_depth=9.0, base_slab=thin)
    case = rsc.Case(site, frame, CASE.motion, model=fem.ModelOptions(initial_state="gravity"))
    outcome = rsc.check_case(case)
    assert (outcome.verdict, [notice.code for notice in outcome.barred_by]) == ("incomplete", ["gravity-flatters"])
