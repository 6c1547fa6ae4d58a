"""What a check finds in a case before any run."""

from response_seismic_coeff.checks.motions import motion_notices
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.inputs.claims.sections import undrawn_rigid_ends, wide_stirrups


def check_warnings(case: Case) -> tuple[str, ...]:
    """Those beyond `case.warnings`. They concern a verdict only, so other commands do not give them."""
    return (*motion_notices(case), *wide_stirrups(case.frame), *undrawn_rigid_ends(case.frame))
