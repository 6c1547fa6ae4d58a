"""From results to a verdict."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from fem import Frame, Mesh, Result
from response_seismic_coeff.checks.flotation import flotation_check
from response_seismic_coeff.checks.items import Check, StoreyResidual, severity
from response_seismic_coeff.checks.liquefaction import liquefaction_checks
from response_seismic_coeff.checks.members import member_checks
from response_seismic_coeff.checks.outcome import CheckResult, CheckRun
from response_seismic_coeff.checks.piles import allowed_pull_out
from response_seismic_coeff.checks.stability import stability_check
from response_seismic_coeff.checks.storeys import storey_checks, storey_residual
from response_seismic_coeff.codes.limits import Limits
from response_seismic_coeff.codes.settings import Code
from response_seismic_coeff.inputs.conditions import Conditions
from response_seismic_coeff.inputs.survey.liquefaction import Liquefaction
from response_seismic_coeff.inputs.survey.strata import Survey
from sdof import InputError


def check_members(result: Result, limits: Limits | Conditions | None = None) -> CheckResult:
    """Judge one result, static or dynamic.

    Give `case.conditions` for all that the case knows. With limits alone there are no N values, so liquefaction
    is listed as not checked.
    """
    mesh, site = result.model.mesh, result.model.site
    require_frame(mesh.frame)
    motion = result.motion or (result.ground.input_motion if result.ground else None)
    conditions = (
        limits if isinstance(limits, Conditions) else Conditions(site, Survey.of(site), Code(), limits or Limits())
    )
    if motion:
        conditions = replace(conditions, design_type=motion.design_type)
    run = CheckRun("1", motion, "full" if mesh.frame.tanks else None, result, result.failure)
    return judge(result.method, [replace(run, method=result.method, conditions=conditions)], mesh)


def require_frame(frame: Frame) -> None:
    if not frame.members:
        raise InputError("frame: the case has none, so there is nothing to check")


def judge(method: str, runs: Sequence[CheckRun], mesh: Mesh, notes: Sequence[str] = ()) -> CheckResult:
    checks: list[Check] = []
    storeys: list[list[StoreyResidual]] = []
    liquefaction: dict[str, Liquefaction] = {}
    for run in runs:
        conditions = run.conditions
        assert conditions is not None
        found: list[Check] = []
        if result := run.result:
            storeys.append([storey_residual(result, storey) for storey in result.storeys])
            found += (_at_level(check, run.level) for check in _run_checks(result, storeys[-1], conditions))
        # The ground is judged once for each design earthquake, and needs no analysis.
        for ground in conditions.liquefaction:
            if ground.earthquake not in liquefaction:
                liquefaction[ground.earthquake] = ground
                found += _ground_checks(mesh, conditions, ground)
        checks += (replace(check, run=run.label) for check in found)
        if run is runs[-1]:
            checks += _ground_checks(mesh, conditions, None)
    # While one run is missing or in doubt, no place is known to pass.
    converged = not any(run.failure for run in runs)
    return CheckResult(
        method,
        tuple(runs),
        tuple(replace(check, converged=converged) for check in _worst_at_each_place(checks)),
        tuple(
            max(same, key=lambda storey: (storey.residual_drift, storey.drift)) for same in zip(*storeys, strict=True)
        ),
        tuple(liquefaction.values()),
        tuple(notes),
    )


def _run_checks(result: Result, storeys: Sequence[StoreyResidual], conditions: Conditions) -> Iterator[Check]:
    for index in range(len(result.spans)):
        yield from member_checks(result, index, conditions)
    for storey in storeys:
        yield from storey_checks(storey, conditions.limits)
        yield stability_check(result, storey, conditions.code)


def _ground_checks(mesh: Mesh, conditions: Conditions, ground: Liquefaction | None) -> Iterator[Check]:
    """Those under one design earthquake, or with none."""
    if ground:
        yield from liquefaction_checks(ground, -mesh.frame.roof_level, conditions.strict)
    pull_out = allowed_pull_out(mesh.frame, conditions, ground.level if ground else None)
    if check := flotation_check(
        conditions.site,
        mesh,
        conditions.survey,
        conditions.code,
        liquefaction=ground,
        pull_out=pull_out,
        strict=conditions.strict,
    ):
        yield check


def _at_level(check: Check, level: int) -> Check:
    """The dead load's checks belong to no earthquake."""
    return check if check.kind.startswith("dead-") else replace(check, level=level)


def _worst_at_each_place(checks: Iterable[Check]) -> list[Check]:
    places: dict[tuple[object, ...], list[Check]] = {}
    for check in checks:
        places.setdefault((check.kind, check.member, check.place, check.level), []).append(check)
    return [
        max(same, key=lambda check: (check.status == "failed", check.required, check.undecided, severity(check)))
        for same in places.values()
    ]
