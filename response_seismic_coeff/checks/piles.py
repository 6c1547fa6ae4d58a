"""A pile in the ground and in the slab: bearing, pull-out and the head. A `level` of None is the dead load alone."""

import math
from collections.abc import Iterator, Sequence

from fem import Frame, Member
from fem.structure.frame import TOLERANCE, Point
from response_seismic_coeff.checks.along import Along, Spot
from response_seismic_coeff.checks.flexure import moment_ratings
from response_seismic_coeff.checks.items import Check
from response_seismic_coeff.checks.stresses import stress_ratings
from response_seismic_coeff.codes import pile_head
from response_seismic_coeff.codes.axial import AXIAL, axial_strengths
from response_seismic_coeff.codes.capacity import Rating
from response_seismic_coeff.codes.pile_bearing import BEARING, PULL_OUT, Resistance, skin_friction
from response_seismic_coeff.inputs.conditions import Conditions
from response_seismic_coeff.inputs.survey.strata import water_pressure
from sdof import GRAVITY


def pile_checks(along: Along) -> Iterator[Check]:
    """They belong to a pile's top member, where a mesh file gives it several."""
    frame, pile = along.result.model.mesh.frame, along.member
    if not (slab := _slab_above(frame, pile)):
        return
    for level, spots in ((None, along.dead), (along.limits.level, along.shaken)):
        top = spots[0 if pile.start == _head(pile) else -1].distance
        at_head, prefix = [spot for spot in spots if spot.distance == top], "" if level else "dead-"
        for kind, sign, limit in zip(
            ("bearing", "pull-out"), (-1, 1), _limits(frame, pile, along.conditions, level), strict=True
        ):
            rated = [(spot, limit._replace(demand=max(sign * spot.forces.axial, 0.0))) for spot in at_head]
            # A pile that is never pulled needs no resistance to it.
            if kind == "bearing" or limit.limit or any(rating.demand for _, rating in rated):
                yield along.worst(prefix + kind, rated)
        yield from _head_checks(along, slab, at_head, level)


def allowed_pull_out(frame: Frame, conditions: Conditions, level: int | None) -> float | None:
    """What all the piles may carry, per metre of depth; None where that of one is not known."""
    total = 0.0
    for pile in frame.members:
        if pile.pile and _slab_above(frame, pile):
            if (limit := _limits(frame, pile, conditions, level)[1].limit) is None:
                return None
            anchors = pile_head.anchor_section(pile.section)
            # A head that is known to have no anchor bars holds nothing down.
            total += min(limit, axial_strengths(anchors)[1] if anchors else 0.0 if pile.section.head else math.inf)
    return total


def _limits(frame: Frame, pile: Member, conditions: Conditions, level: int | None) -> tuple[Rating, Rating]:
    """Of bearing and of pull-out, with no demand yet."""
    section, limits = pile.section.as_checked, conditions.limits
    if not (ground := _resistance(frame, pile, conditions, level)):
        return Rating(None, None, (BEARING,), missing="bearing"), Rating(None, None, (PULL_OUT,), missing="bearing")

    def rating(sense: int, allowed: float, details: dict[str, float]) -> Rating:
        rules = ((BEARING, PULL_OUT)[sense],)
        if level == 2 and section.construction:
            details[("Nc", "Nt")[sense]] = body = axial_strengths(section)[sense] * section.spacing
            allowed = min(allowed, body)
        return Rating(None, allowed / section.spacing, rules, {**details, ("Ra", "Pa")[sense]: allowed})

    return rating(0, *ground.allowed_bearing(level, limits)), rating(1, *ground.allowed_pull_out(level, limits))


def _resistance(frame: Frame, pile: Member, conditions: Conditions, level: int | None) -> Resistance | None:
    parts, water = list(_down_from(frame, pile)), conditions.site.water_table
    slab = _slab_above(frame, pile)
    underside = -_head(pile)[1] + (slab.section.height / 2 if slab and not slab.upright else 0.0)
    reduction = conditions.reduction if level else lambda top, bottom: 1.0
    friction = weight = replaced = tip = 0.0
    for part in parts:
        section, shape = part.section, part.section.description
        if not section.bearing:
            return None
        bottom = -_foot(part)[1]
        top = min(max(-_head(part)[1], underside), bottom)
        friction += skin_friction(shape, section.bearing, top, bottom, reduction)
        soil = conditions.survey.effective_stress(bottom, water) - conditions.survey.effective_stress(top, water)
        lift = water_pressure(bottom, water) - water_pressure(top, water)
        solid = section.area * section.spacing
        replaced += soil * shape.enclosed_area
        weight += solid * (GRAVITY * section.density * (bottom - top) - lift) + (shape.enclosed_area - solid) * soil
        tip = section.bearing.tip_resistance * shape.enclosed_area
    return Resistance(tip + friction, friction, weight, replaced)


def _head_checks(along: Along, slab: Member, spots: Sequence[Spot], level: int | None) -> Iterator[Check]:
    pile, limits, prefix = along.member.section, along.limits, "" if level else "dead-"
    place = f"{along.member.name} head"
    if not (head := pile.head):
        yield along.check(f"{prefix}head-bearing", Rating(None, None, missing="head"), place)
        return
    punching = ((spot, pile_head.punching(pile, head, slab.section, spot.forces, limits)) for spot in spots)
    yield along.worst(f"{prefix}head-punching", punching, place)
    sideways = ((spot, pile_head.side_bearing(pile, head, slab.section, spot.forces, limits, level)) for spot in spots)
    yield along.worst(f"{prefix}head-bearing", sideways, place)

    anchors = pile_head.anchor_section(pile, slab.section.description.concrete_strength)
    if pulled := [spot for spot in spots if spot.forces.axial > 0]:
        limit, rules = axial_strengths(anchors)[1] if anchors else None, (AXIAL,)
        rated = ((spot, Rating(spot.forces.axial, limit, rules, missing="head.anchors")) for spot in pulled)
        yield along.worst(f"{prefix}head-tension", rated, place)
    if anchors:
        in_slab = [spot._replace(section=anchors, off_face=False) for spot in spots]
        if level == 2:
            kinds = {"ultimate-moment": moment_ratings(in_slab, limits.flexure_factor)}
        else:
            kinds = stress_ratings(along, in_slab, earthquake=level == 1)
        for kind, pairs in kinds.items():
            rated = ((spot, rating._replace(rules=(*rating.rules, pile_head.ANCHORS))) for spot, rating in pairs)
            yield along.worst(prefix + kind, rated, place)


def _head(pile: Member) -> Point:
    return pile.end if pile.rise > 0 else pile.start


def _foot(pile: Member) -> Point:
    return pile.start if pile.rise > 0 else pile.end


def _slab_above(frame: Frame, pile: Member) -> Member | None:
    """The thinnest slab at the pile's head, or any member there if no slab is."""
    meeting = (
        member
        for member in frame.members
        if not member.pile and min(math.dist(_head(pile), end) for end in (member.start, member.end)) < 10 * TOLERANCE
    )
    return min(meeting, key=lambda member: (member.upright, member.section.height), default=None)


def _down_from(frame: Frame, pile: Member) -> Iterator[Member]:
    part: Member | None = pile
    while part:
        yield part
        foot = _foot(part)
        below = (other for other in frame.members if other.pile and _foot(other)[1] < foot[1])
        part = next((other for other in below if math.dist(_head(other), foot) < 10 * TOLERANCE), None)
