"""Crushing of a reinforced web in shear."""

from collections.abc import Iterator

from response_seismic_coeff.checks.along import Along, Rated
from response_seismic_coeff.checks.checker import MemberChecker
from response_seismic_coeff.checks.items import Check
from response_seismic_coeff.checks.kind import CheckKind
from response_seismic_coeff.checks.quantities import (
    FORCE,
    SIZE,
    STRESS,
    symbols,
)
from response_seismic_coeff.checks.shear import shear_bounds
from response_seismic_coeff.codes.member_codes import MEMBER_CODES

WEB_CRUSHING = CheckKind(
    "web-crushing", "Web crushing", FORCE, "γi V", "Vwcd", symbols(("bw d", SIZE), ("fwcd", STRESS))
)


def web_crushing_checks(along: Along) -> Iterator[Check]:
    construction, limits = along.member.section.construction, along.limits
    if construction and (formula := MEMBER_CODES[construction].web_crushing):
        bounds = shear_bounds(along, lambda section, forces: formula(section, forces, limits).limit or 0.0)
        rated = Rated.by(lambda spot: formula(spot.section, spot.forces, limits), along.spots.for_shear, bounds)
        yield along.worst(WEB_CRUSHING, rated)


CHECKER = MemberChecker((WEB_CRUSHING,), web_crushing_checks)
