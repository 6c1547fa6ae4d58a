"""One run, as a worker sees it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from fem.notices import cause_of
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.methods import REGISTRY, STATIC_METHODS, run_method
from response_seismic_coeff.methods.setup import free_field
from response_seismic_coeff.study.keys import versions
from response_seismic_coeff.study.store import StoredRun, stored_form
from sdof import ConvergenceError, InputError

_warmed_up: set[str] = set()


@dataclass(frozen=True, eq=False)
class Job:
    """`dynamic` is the stored run that a snapshot starts from, and `versions` are those in the run's key."""

    case: Case
    method: str
    dynamic: StoredRun | None = None
    versions: Mapping[str, Any] | None = None


def run_job(job: Job, progress: Callable[[float], None] | None = None) -> StoredRun | str:
    """The finished run, or why it failed."""
    if job.versions not in (None, versions(job.method)):
        return f"its worker has versions {versions(job.method)}, but the study has {job.versions}"
    try:
        _warm_up(job)
        dynamic = job.dynamic.result(job.case) if job.dynamic else None
        result = run_method(job.case, job.method, dynamic=dynamic, progress=progress)
        return result.failure or stored_form(result)
    except (ConvergenceError, InputError) as error:
        return cause_of(error)
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def _warm_up(job: Job) -> None:
    """Loading the compiled kernels takes as long as a static run, and is no part of a method's time."""
    if job.method in _warmed_up:
        return
    if job.method in STATIC_METHODS:
        run_method(job.case, job.method)
    elif REGISTRY[job.method].time_history:
        free_field(job.case, job.case.build_mesh())
    _warmed_up.add(job.method)
