"""The checks of each member and pile in one result."""

from collections.abc import Iterator
from dataclasses import replace

from fem import Result
from response_seismic_coeff.checks.along import Along, Spot
from response_seismic_coeff.checks.flexure import ductility_checks, share_of_strength, ultimate_checks
from response_seismic_coeff.checks.items import Check, severity
from response_seismic_coeff.checks.piles import pile_checks
from response_seismic_coeff.checks.stresses import stress_checks
from response_seismic_coeff.codes.axial import AXIAL, axial_strengths
from response_seismic_coeff.codes.capacity import Rating
from response_seismic_coeff.codes.member_codes import MEMBER_CODES
from response_seismic_coeff.inputs.conditions import Conditions


def member_checks(result: Result, index: int, conditions: Conditions) -> Iterator[Check]:
    along = Along(result, index, conditions)
    shear = list(_shear_checks(along))
    yield from ductility_checks(along)
    yield from ultimate_checks(along)
    yield from shear
    yield from _web_crushing_checks(along)
    yield _axial_check(along)
    yield _failure_mode(along, max(shear, key=severity))
    yield from stress_checks(along, along.dead, earthquake=False)
    if along.limits.level == 1:
        yield from stress_checks(along, along.shaken, earthquake=True)
    if along.member.pile:
        yield from pile_checks(along)


def _shear_checks(along: Along) -> Iterator[Check]:
    construction, limits, (start, end) = along.member.section.construction, along.limits, along.forces.faces
    # M/V at one place would be nil at a point of contraflexure, so the shear span goes by the member's peak moment.
    peak = max(abs(spot.forces.moment) for spot in along.shaken)

    def rating(spot: Spot) -> Rating:
        shear = abs(spot.forces.shear)
        if construction is None:
            return Rating(limits.structure_factor * shear, None, missing="reinforcement")
        span = max(peak / max(shear, 1e-9), (end - start) / 4)
        capacity = MEMBER_CODES[construction].shear(spot.section, spot.forces, limits, span)
        return Rating(limits.structure_factor * shear, capacity.total, capacity.rules, capacity.details)

    return along.by_part("shear", [(spot, rating(spot)) for spot in along.shaken if spot.off_face])


def _web_crushing_checks(along: Along) -> Iterator[Check]:
    construction = along.member.section.construction
    if construction and (formula := MEMBER_CODES[construction].web_crushing):
        spots = (spot for spot in along.shaken if spot.off_face)
        yield along.worst("web-crushing", ((spot, formula(spot.section, spot.forces, along.limits)) for spot in spots))


def _axial_check(along: Along) -> Check:
    def rating(spot: Spot) -> Rating:
        axial = spot.forces.axial
        limit = axial_strengths(spot.section)[axial > 0] if spot.section.construction else None
        return Rating(along.limits.structure_factor * abs(axial), limit, (AXIAL,), missing="reinforcement")

    return along.worst("axial", ((spot, rating(spot)) for spot in along.shaken))


def _failure_mode(along: Along, shear: Check) -> Check:
    """Forces grow in proportion until the first place reaches its flexural strength: Vmu = Mu / (M/V)."""
    demand, details = None, shear.details
    if shear.limit is not None:
        used = min(max(share_of_strength(along), 1e-9), 1.0)
        demand, details = (shear.demand or 0.0) / used, {**details, "M/Mu": used}
    return replace(
        shear,
        kind="failure-mode",
        place=along.member.name,
        demand=demand,
        required=along.limits.require_flexure_first,
        details=details,
    )
