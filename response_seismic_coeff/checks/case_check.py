"""A case's check over all its motions and states of the tanks."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from fem.notices import Notice
from response_seismic_coeff.checks.confirmation import confirmed, settled
from response_seismic_coeff.checks.judging import require_frame
from response_seismic_coeff.checks.outcome import CheckResult, CheckRun
from response_seismic_coeff.checks.runs import judge_runs, make_runs, planned_runs
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.methods import DEFAULT_METHOD, REGISTRY, require_method

# A snapshot adds nothing to the dynamic run that it needs.
CHECK_METHODS = tuple(method.name for method in REGISTRY.values() if not method.needs)


def check_case(
    case: Case,
    method: str = DEFAULT_METHOD,
    *,
    progress: Callable[[float], None] | None = None,
    static_only: bool = False,
    confirming: Callable[[str, float], None] | None = None,
) -> CheckResult:
    """Run a method for each motion and state of the tanks, and judge every place by its worst run.

    A run that does not converge makes the verdict "unconverged"; the others are still made. Where a static method
    passes by less than its own error, the doubtful runs are made dynamically and judged by that, unless
    `static_only`. `confirming` is told the label of each such run, and the share of it that is done.
    """
    require_method(method, CHECK_METHODS)
    require_frame(case.frame)

    def rerun(run: CheckRun) -> CheckRun:
        return make_runs(case, [run], "dynamic", partial(confirming, run.label) if confirming else None)[0]

    outcome = judge_runs(case, method, make_runs(case, planned_runs(case), method, progress))
    if not static_only:
        outcome = settled(case, outcome, rerun)
    if outcome.passed and case.model.initial_state == "gravity" and not _passes_at_rest(case):
        return replace(outcome, notes=(*outcome.notes, Notice("gravity-flatters")))
    if REGISTRY[method].time_history:
        return outcome
    return confirmed(case, outcome, None if static_only else rerun)


def _passes_at_rest(case: Case) -> bool:
    """The paper's initial state can hide a dead load that the structure does not carry."""
    return check_case(replace(case, model=replace(case.model, initial_state="at-rest")), static_only=True).passed
