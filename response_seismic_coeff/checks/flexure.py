"""Flexure: ductility, and the ultimate moment and curvature under the axial force that acts with them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from fem import SectionResult
from response_seismic_coeff.checks.along import Along, Spot
from response_seismic_coeff.checks.items import Check
from response_seismic_coeff.codes.capacity import Rating
from response_seismic_coeff.codes.flexure import CRACKING, DUCTILITY, ultimate_rules
from sdof.units import FloatArray


def ductility_checks(along: Along) -> Iterator[Check]:
    result, index = along.result, along.index
    allowed = along.limits.allowed_ductility(pile=along.member.pile)
    for place in (result.sections[2 * index], result.spans[index], result.sections[2 * index + 1]):
        spot, details = _bending_at(along, place)
        rules = (DUCTILITY, CRACKING) if "Mc" in details else (DUCTILITY,)
        yield along.worst("flexure", [(spot, Rating(place.ductility, allowed, rules, details))], place.name)


def ultimate_checks(along: Along) -> Iterator[Check]:
    """A bilinear member has no real curvature, and a fibre member cannot pass its own ultimate moment."""
    if along.member.section.construction is None:
        yield along.check("ultimate-moment", Rating(None, None, missing="reinforcement"))
        return
    model, factor = _member_model(along), along.limits.flexure_factor
    if model != "fibre" or factor > 1:
        yield from along.by_part("ultimate-moment", moment_ratings(along.shaken, factor))
    if model != "bilinear":
        bent = [_bent(along, station, sign) for station in range(len(along.forces.stations)) for sign in (1, -1)]
        curvatures, _ = _ultimates([spot for spot, _ in bent])
        rules = ultimate_rules(along.member.section, curvature=True)
        rated = [
            (spot, Rating(curvature, ultimate / factor, rules, {"phi": curvature, "phi_u": ultimate}))
            for (spot, curvature), ultimate in zip(bent, curvatures.tolist(), strict=True)
        ]
        yield from along.by_part("ultimate-curvature", rated)


def moment_ratings(spots: Sequence[Spot], factor: float) -> list[tuple[Spot, Rating]]:
    section = spots[0].section
    rules = ultimate_rules(section, curvature=False)
    return [
        (spot, Rating(abs(spot.forces.moment), moment / factor, rules, {"Mu": moment * section.spacing}))
        for spot, moment in zip(spots, _ultimates(spots)[1].tolist(), strict=True)
    ]


def share_of_strength(along: Along) -> float:
    """The largest moment over the flexural strength, which is no less than a given yield moment."""
    section = along.member.section
    strengths = np.maximum(_ultimates(along.shaken)[1], max((section.yield_moment or 0.0) / section.spacing, 1e-9))
    return float(np.max(np.abs([spot.forces.moment for spot in along.shaken]) / strengths))


def _member_model(along: Along) -> str:
    return along.result.model.layouts[along.index].kind


def _ultimates(spots: Sequence[Spot]) -> FloatArray:
    """The ultimate curvature and moment of each, in the sign of its moment."""
    groups, found = defaultdict(list), np.zeros((2, len(spots)))
    for at, spot in enumerate(spots):
        groups[id(spot.section), spot.forces.sign].append(at)
    for (_, sign), own in groups.items():
        section, axials = spots[own[0]].section, [spots[at].forces.axial for at in own]
        # With unequal bars, an axial force that leaves no strength in one sign would itself bend the member to failure.
        found[:, own] = np.array(section.ultimate(axials, sign)) * (section.ultimate(axials, -sign)[1] > 0)
    return found


def _bent(along: Along, station: int, sign: int) -> tuple[Spot, float]:
    """A station where it is bent most in one sign, and its curvature then."""
    own, greatest = along.forces, int(sign > 0)
    place = int(own.stations[station])
    axial, shear, moment = own.states[place, 4 + greatest].tolist()
    if _member_model(along) != "bilinear":
        axial = float(own.curvature_axials[station, greatest])
    curvature = max(sign * float(own.curvatures[station, greatest]), 0.0)
    # A moment that never took this sign is next to nothing in it.
    return along.spot(place, (axial, shear, sign * max(sign * moment, 1e-12))), curvature


def _bending_at(along: Along, place: SectionResult) -> tuple[Spot, dict[str, float]]:
    """The state behind a ductility, in the sign that governs."""
    own, model = along.forces, _member_model(along)
    distance = math.dist(along.member.start, (place.x, place.y))
    station = int(np.abs(own.distances[own.stations] - distance).argmin())
    found = []
    for sign in (1, -1):
        spot, curvature = _bent(along, station, sign)
        section, axial, spacing = spot.section, spot.forces.axial, spot.section.spacing
        yield_moment = float(own.yield_moments[station, int(sign < 0)])
        details, used = {"My": yield_moment * spacing}, abs(spot.forces.moment) / yield_moment
        if section.construction:
            details["Mu"] = section.ultimate_moment_at(axial, sign) * spacing
        if model != "bilinear":
            details |= {"phi": curvature, **_corners(along, station, spot, model)}
            used = curvature / max(details["phi_y"], 1e-12)
        found.append((used, spot, details))
    return max(found, key=lambda entry: entry[0])[1:]


def _corners(along: Along, station: int, spot: Spot, model: str) -> dict[str, float]:
    """A fibre member yields under the axial force that acts, and a trilinear one under the dead load's."""
    section, axial, sign = spot.section, spot.forces.axial, spot.forces.sign
    found = {"phi_u": float(section.ultimate(axial, sign)[0])} if section.construction else {}
    if model == "fibre":
        curvature, moment = map(float, section.first_yield(axial, sign))
        return {**found, "phi_y": curvature, "My": moment * section.spacing}
    assert along.result.model.strengths
    skeleton = along.result.model.strengths[along.index].skeletons[station]
    branch = skeleton.positive if sign > 0 else skeleton.negative
    cracking = {"Mc": branch.crack.moment * section.spacing} if branch.crack else {}
    return {**found, **cracking, "phi_y": branch.first_yield.curvature}
