"""From results to a verdict."""

from collections.abc import Sequence
from dataclasses import replace

from fem import Frame, Result
from response_seismic_coeff.checks.items import Check, StoreyResidual, severity
from response_seismic_coeff.checks.limits import Limits
from response_seismic_coeff.checks.members import member_checks
from response_seismic_coeff.checks.outcome import CheckResult, CheckRun
from response_seismic_coeff.checks.storeys import storey_checks, storey_residual
from sdof import InputError


def check_members(result: Result, limits: Limits | None = None) -> CheckResult:
    """Judge every member, pile and storey of one result, static or dynamic."""
    frame = result.model.mesh.frame
    require_frame(frame)
    motion = result.ground.input_motion if result.ground else None
    run = CheckRun("1", motion, "full" if frame.tanks else None, result, result.failure)
    return judge(result.method, [run], limits or Limits())


def require_frame(frame: Frame) -> None:
    if not frame.members:
        raise InputError("frame: the case has none, so there is nothing to check")


def judge(method: str, runs: Sequence[CheckRun], limits: Limits) -> CheckResult:
    # While one run is missing or in doubt, no place is known to pass.
    converged = not any(run.failure for run in runs)
    checks: list[list[Check]] = []
    storeys: list[list[StoreyResidual]] = []
    for run in runs:
        if result := run.result:
            storeys.append([storey_residual(result, storey) for storey in result.storeys])
            found = [c for index in range(len(result.spans)) for c in member_checks(result, index, limits)]
            found += [check for storey in storeys[-1] for check in storey_checks(storey, limits)]
            checks.append([replace(check, run=run.label, converged=converged) for check in found])
    return CheckResult(
        method,
        tuple(runs),
        tuple(max(same, key=severity) for same in zip(*checks, strict=True)),
        tuple(
            max(same, key=lambda storey: (storey.residual_drift, storey.drift)) for same in zip(*storeys, strict=True)
        ),
    )
