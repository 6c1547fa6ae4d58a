"""The runs of a check: one for each motion and state of the tanks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from fem.notices import Notice, cause_of
from response_seismic_coeff.checks.judging import judge
from response_seismic_coeff.checks.outcome import CheckResult, CheckRun
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.methods import REGISTRY, run_method
from response_seismic_coeff.methods.coefficients import SeismicCoefficients
from sdof import ConvergenceError

# Free vibration lasts this many of the site's periods, but between these seconds.
_FREE_PERIODS, _FREE_VIBRATION = 6, (5.0, 20.0)


def planned_runs(case: Case) -> list[CheckRun]:
    """The runs of a check, as yet without results."""
    return [
        replace(run, motion=motion, conditions=replace(case, motion=motion).conditions)
        for number, motion in enumerate((case.motion, *case.other_motions), 1)
        for run in _tank_states(case, number)
    ]


def _tank_states(case: Case, number: int) -> Iterator[CheckRun]:
    cells = len(case.frame.tanks)
    if not cells:
        yield CheckRun(str(number), None, None, None)
        return
    yield CheckRun(Notice("run-label", motion=number, tanks="full"), None, "full", None)
    yield CheckRun(Notice("run-label", motion=number, tanks="empty"), None, "empty", None)
    for cell in range(1, cells + 1) if cells > 1 and case.code.single_cells else ():
        yield CheckRun(Notice("run-label-cell", motion=number, cell=cell), None, "one-empty", None, empty_cell=cell)


def case_of(case: Case, run: CheckRun) -> Case:
    """The case with the run's one motion and its state of the tanks, and time for a dynamic run to come to rest."""
    tanks = [tank for cell, tank in enumerate(case.frame.tanks, 1) if run.tanks != "empty" and cell != run.empty_cell]
    frame = replace(case.frame, tanks=tuple(tanks))
    shortest, longest = _FREE_VIBRATION
    seconds = case.dynamic.free_vibration or min(max(_FREE_PERIODS * case.site.period, shortest), longest)
    dynamic = replace(case.dynamic, free_vibration=seconds)
    return replace(case, frame=frame, motion=run.motion or case.motion, other_motions=(), dynamic=dynamic)


def make_runs(
    case: Case, runs: Sequence[CheckRun], method: str, progress: Callable[[float], None] | None = None
) -> list[CheckRun]:
    """Make planned runs, or make finished ones again by another method."""
    made: list[CheckRun] = []

    def report(share: float) -> None:
        if progress:
            progress((len(made) + share) / max(len(runs), 1))

    options: dict[str, Any] = {"progress": report} if REGISTRY[method].time_history else {}
    for run in runs:
        report(0.0)
        try:
            result = run_method(case_of(case, run), method, **options)
        except ConvergenceError as error:
            made.append(replace(run, method=method, result=None, failure=cause_of(error)))
        else:
            made.append(replace(run, method=method, result=result, failure=result.failure))
    report(0.0)
    return made


def judge_runs(case: Case, method: str, runs: Sequence[CheckRun]) -> CheckResult:
    """The verdict on runs of a case, which may be by different methods."""
    notes = list(case.notes)
    # Only the paper's methods use the frame's period, and one that is too long lowers their load.
    by_period = (
        run for run in runs if run.result and any(isinstance(c, SeismicCoefficients) for c in run.result.coefficients)
    )
    if run := next(by_period, None):
        doubts = (note for note in case.notes if isinstance(note, Notice) and note.code == "single-joint-period")
        notes += (Notice("period-unfit", method=run.method, cause=doubt) for doubt in doubts)
    return judge(method, runs, case.build_mesh(), notes)
