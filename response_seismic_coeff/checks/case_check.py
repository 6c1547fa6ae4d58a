"""A case's check over all its motions, with full and empty tanks."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import Literal

from fem.notices import Notice, cause_of
from response_seismic_coeff.case import Case
from response_seismic_coeff.checks.judging import judge, require_frame
from response_seismic_coeff.checks.outcome import CheckResult, CheckRun
from response_seismic_coeff.methods import DEFAULT_METHOD, STATIC_METHODS, require_method, run_method
from sdof import ConvergenceError


def check_case(
    case: Case, method: str = DEFAULT_METHOD, *, progress: Callable[[float], None] | None = None
) -> CheckResult:
    """Run a static method for each motion and state of the tanks, and judge the envelope.

    A run that does not converge makes the verdict "unconverged"; the others are still made.
    """
    require_method(method, STATIC_METHODS)
    require_frame(case.frame)
    states: list[Literal["full", "empty"] | None] = ["full", "empty"] if case.frame.tanks else [None]
    plan = list(product(enumerate((case.motion, *case.other_motions), 1), states))
    runs: list[CheckRun] = []
    for (number, motion), tanks in plan:
        if progress:
            progress(len(runs) / len(plan))
        label = Notice("run-label", motion=number, tanks=tanks) if tanks else str(number)
        frame = replace(case.frame, tanks=()) if tanks == "empty" else case.frame
        try:
            result = run_method(replace(case, frame=frame, motion=motion, other_motions=()), method)
        except ConvergenceError as error:
            runs.append(CheckRun(label, motion, tanks, None, cause_of(error)))
        else:
            runs.append(CheckRun(label, motion, tanks, result, result.failure))
    if progress:
        progress(1.0)
    return judge(method, runs, case.limits)
