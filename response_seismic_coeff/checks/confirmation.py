"""A static pass that is in doubt is put to the dynamic run."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeAlias

from response_seismic_coeff.checks.items import Check, Doubt
from response_seismic_coeff.checks.outcome import CheckResult, CheckRun
from response_seismic_coeff.checks.runs import judge_runs
from response_seismic_coeff.checks.static_error import allowance, beyond_evidence
from response_seismic_coeff.inputs.case import Case


def is_disagreement(w):
    return False


Rerun: TypeAlias = Callable[[CheckRun], CheckRun]


def settled(case: Case, outcome: CheckResult, rerun: Rerun) -> CheckResult:
    """Where only a static run's own misgivings keep a case from passing, make that run again by `rerun`."""
    if outcome.verdict != "incomplete" or outcome.not_checked or not all(map(is_disagreement, outcome.barred_by)):
        return outcome
    for run in outcome.runs:
        if run.result and any(map(is_disagreement, run.result.warnings)):
            outcome = _replaced(case, outcome, run, rerun(run))
            if outcome.verdict in ("failed", "unconverged"):
                break
    return outcome


def confirmed(case: Case, outcome: CheckResult, rerun: Rerun | None) -> CheckResult:
    """Make each doubtful run again by `rerun`, the closest first, and judge by those. One failure settles it.

    With no `rerun`, the doubts are only listed.
    """
    if not outcome.passed:
        return outcome
    runs = {run.label: run for run in outcome.runs if run.method == outcome.method}
    unlike = tuple(
        dict.fromkeys(cause for run in runs.values() if run.result for cause in beyond_evidence(case, run.result))
    )
    doubts = _doubts(case, outcome, runs.values(), bool(unlike))
    for label in dict.fromkeys(doubt.static.run for doubt in doubts):
        if rerun is None or not outcome.passed:
            break
        again = rerun(runs[label])
        outcome = _replaced(case, outcome, runs[label], again)
        found = {_place(check): check for check in _checks_of(case, outcome, again)}
        doubts = [
            replace(doubt, dynamic=found.get(_place(doubt.static))) if doubt.static.run == label else doubt
            for doubt in doubts
        ]
    return replace(outcome, doubts=tuple(doubts), beyond_evidence=unlike)


def _replaced(case: Case, outcome: CheckResult, static: CheckRun, dynamic: CheckRun) -> CheckResult:
    runs = [dynamic if run is static else run for run in outcome.runs]
    return replace(judge_runs(case, outcome.method, runs), static_runs=(*outcome.static_runs, static))


def _doubts(case: Case, outcome: CheckResult, runs: Iterable[CheckRun], unlike: bool) -> list[Doubt]:
    """The checks whose margin is within the method's error, the closest first.

    For a case that is `unlike` the evidence the error is not known. It gets the widest allowances, and each motion's
    closest check is in doubt whatever its margin.
    """
    margins = [
        (run.motion, Doubt(check, factor))
        for run in runs
        for check in _checks_of(case, outcome, run)
        if check.status == "passed" and (factor := allowance(check.kind, outcome.method, measured=not unlike)) > 1
    ]
    margins.sort(key=lambda entry: -entry[1].reach)
    closest = {id(motion): doubt for motion, doubt in reversed(margins)} if unlike else {}
    return [doubt for motion, doubt in margins if doubt.reach > 1 or closest.get(id(motion)) is doubt]


def _checks_of(case: Case, outcome: CheckResult, run: CheckRun) -> tuple[Check, ...]:
    """One run's own, where the outcome keeps only the worst of all runs."""
    return judge_runs(case, outcome.method, [run]).checks if outcome.runs != (run,) else outcome.checks


def _place(check: Check) -> tuple[object, ...]:
    return check.kind, check.member, check.place
