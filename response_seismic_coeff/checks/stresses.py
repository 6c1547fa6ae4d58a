"""Allowable stresses: under the dead load by itself, and at Level 1."""

from collections.abc import Iterator, Sequence

from fem.structure.frame import TOLERANCE
from response_seismic_coeff.checks.along import Along, Spot
from response_seismic_coeff.checks.items import Check
from response_seismic_coeff.codes.allowable_stress import Service
from response_seismic_coeff.codes.capacity import Rating
from response_seismic_coeff.codes.member_codes import MEMBER_CODES


def stress_checks(along: Along, spots: Sequence[Spot], *, earthquake: bool) -> Iterator[Check]:
    prefix = "" if earthquake else "dead-"
    if along.member.section.construction is None:
        yield along.check(f"{prefix}concrete-stress", Rating(None, None, missing="reinforcement"))
        return
    for kind, rated in stress_ratings(along, spots, earthquake).items():
        yield from along.by_part(prefix + kind, rated)


def stress_ratings(along: Along, spots: Sequence[Spot], earthquake: bool) -> dict[str, list[tuple[Spot, Rating]]]:
    service = Service(along.limits, earthquake, _under_water(along))
    rated: dict[str, list[tuple[Spot, Rating]]] = {}
    for spot in spots:
        assert spot.section.construction
        for kind, rating in (
            MEMBER_CODES[spot.section.construction].stresses(spot.section, spot.forces, service).items()
        ):
            if spot.off_face or kind != "shear-stress":
                rated.setdefault(kind, []).append((spot, rating))
    return rated


def _under_water(along: Along) -> bool:
    """Whether any of the member is below the water table, or in or round a tank's water."""
    member, model = along.member, along.result.model
    (left, right), (bottom, top) = (sorted(pair) for pair in zip(member.start, member.end, strict=True))
    if model.site.water_table is not None and bottom - member.section.height / 2 < -model.site.water_table:
        return True
    return any(
        left < tank.right + TOLERANCE
        and right > tank.left - TOLERANCE
        and bottom < tank.floor + tank.water_depth
        and top > tank.floor - TOLERANCE
        for tank in model.mesh.frame.tanks
    )
