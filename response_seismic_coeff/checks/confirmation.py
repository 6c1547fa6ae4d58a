"""A static pass that is in doubt is put to the dynamic run."""

from collections.abc import Callable
from dataclasses import replace

from response_seismic_coeff.case import Case
from response_seismic_coeff.checks.items import Check, Doubt
from response_seismic_coeff.checks.outcome import CheckResult, CheckRun
from response_seismic_coeff.checks.runs import judge_runs
from response_seismic_coeff.checks.static_error import allowance, beyond_evidence


def confirmed(case: Case, outcome: CheckResult, rerun: Callable[[CheckRun], CheckRun] | None) -> CheckResult:
    """Make each doubtful run again by `rerun`, the closest first, and judge by those. One failure settles it.

    With no `rerun`, the doubts are only listed.
    """
    if not outcome.passed:
        return outcome
    unlike = tuple(
        dict.fromkeys(cause for run in outcome.runs if run.result for cause in beyond_evidence(case, run.result))
    )
    doubts, runs, replaced = _doubts(case, outcome, bool(unlike)), list(outcome.runs), []
    for label in dict.fromkeys(doubt.static.run for doubt in doubts) if rerun else ():
        assert rerun
        at = [run.label for run in runs].index(label)
        replaced.append(runs[at])
        runs[at] = rerun(runs[at])
        found = {_place(check): check for check in _checks_of(case, outcome, runs[at])}
        doubts = [
            replace(doubt, dynamic=found.get(_place(doubt.static))) if doubt.static.run == label else doubt
            for doubt in doubts
        ]
        if not (outcome := judge_runs(case, outcome.method, runs)).passed:
            break
    return replace(outcome, doubts=tuple(doubts), beyond_evidence=unlike, static_runs=tuple(replaced))


def _doubts(case: Case, outcome: CheckResult, unlike: bool) -> list[Doubt]:
    """The checks whose margin is within the method's error, the closest first.

    For a case that is `unlike` the evidence the error is not known, so each motion's closest check is one too.
    """
    margins = [
        (run.motion, Doubt(check, factor))
        for run in outcome.runs
        for check in _checks_of(case, outcome, run)
        if check.status == "passed" and (factor := allowance(check.kind, outcome.method)) > 1
    ]
    margins.sort(key=lambda entry: -entry[1].reach)
    closest = {id(motion): doubt for motion, doubt in reversed(margins)} if unlike else {}
    return [doubt for motion, doubt in margins if doubt.reach > 1 or closest.get(id(motion)) is doubt]


def _checks_of(case: Case, outcome: CheckResult, run: CheckRun) -> tuple[Check, ...]:
    """One run's own, where the outcome keeps only the worst of all runs."""
    return judge_runs(case, outcome.method, [run]).checks if outcome.runs != (run,) else outcome.checks


def _place(check: Check) -> tuple[object, ...]:
    return check.kind, check.member, check.place
