"""Whether a member reaches its flexural strength before its shear capacity."""

from collections.abc import Iterator
from dataclasses import replace

from response_seismic_coeff.checks.along import Along
from response_seismic_coeff.checks.checker import MemberChecker
from response_seismic_coeff.checks.flexure import share_of_strength
from response_seismic_coeff.checks.items import Check, severity
from response_seismic_coeff.checks.kind import CheckKind
from response_seismic_coeff.checks.quantities import (
    FORCE,
    RATIO,
)
from response_seismic_coeff.checks.shear import shear_checks

FAILURE_MODE = CheckKind(
    "failure-mode", "Shear at flexural strength", FORCE, "Vmu", "Vyd", {"V": FORCE, "M/Mu": RATIO}, derived=True
)


def failure_mode_checks(along: Along) -> Iterator[Check]:
    """Forces grow in proportion until the first place reaches its flexural strength: Vmu = Mu / (M/V)."""
    shear = max(shear_checks(along), key=severity)
    demand, details = None, shear.details
    if shear.limit is not None:
        used = min(max(share_of_strength(along), 1e-9), 1.0)
        demand, details = (shear.demand or 0.0) / used, {**details, "M/Mu": used}
    yield replace(
        shear,
        kind=FAILURE_MODE.name,
        place=along.member.name,
        demand=demand,
        required=along.limits.require_flexure_first,
        details=details,
    )


CHECKER = MemberChecker((FAILURE_MODE,), failure_mode_checks)
