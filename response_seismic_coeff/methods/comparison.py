"""Several methods on one case."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from fem import Result
from fem.notices import Notice, cause_of
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.methods import METHODS, REGISTRY, run_method, with_needs
from sdof import ConvergenceError, InputError


@dataclass(frozen=True, eq=False)
class Comparison:
    """`results` holds the methods that finished, and `failures` says how far each of the others got.

    `compiled` is the compiled solver's run, where it was made beside a dynamic run in OpenSees.
    """

    case: Case
    results: Mapping[str, Result]
    failures: Mapping[str, str]
    compiled: Result | None = None


def compare(
    case: Case, methods: Sequence[str] = METHODS, *, progress: Callable[[str, float], None] | None = None
) -> Comparison:
    """Run the methods. One that does not converge is listed in `failures`, and the others still run."""
    if not methods:
        raise InputError("methods: needs at least one")
    report = progress or (lambda method, fraction: None)
    results: dict[str, Result] = {}
    failures: dict[str, str] = {}
    for method in with_needs(methods):
        needs = REGISTRY[method].needs or ""
        if needs in failures:
            failures[method] = Notice("needed-run-failed", method=needs)
            continue
        report(method, 0.0)
        try:
            results[method] = run_method(case, method, dynamic=results.get(needs), progress=partial(report, method))
        except ConvergenceError as error:
            failures[method] = cause_of(error)
        report(method, 1.0)
    return Comparison(case, results, failures)
