"""Least steel in reinforced concrete."""

from collections.abc import Iterator

import numpy as np

from response_seismic_coeff.checks.along import Along
from response_seismic_coeff.checks.checker import MemberChecker
from response_seismic_coeff.checks.items import Check
from response_seismic_coeff.checks.kind import CheckKind
from response_seismic_coeff.checks.quantities import FORCE, MOMENT, RATIO, SIZE, Quantity, symbols
from response_seismic_coeff.codes.least_steel import least_steel, least_steel_ratios

LEAST_STEEL = CheckKind(
    "least-steel",
    "Least steel",
    RATIO,
    symbols=symbols(("N", FORCE), ("M Mc Mu", MOMENT), ("As", Quantity("mm²/m", 0, 1e6, "m²/m")), ("s", SIZE)),
    heading="Least steel",
    note="The demand is the ratio of the moments, or that of As or s where it breaks its limit by more.",
)


def least_steel_checks(along: Along) -> Iterator[Check]:
    if along.member.section.construction != "reinforced":
        return
    spots, places = along.spots, along.places
    dead_axials = np.interp(spots.distances, places.distances, places.axials)
    ratios = np.empty(len(spots))
    for section, sign, own in spots.groups:
        ratios[own] = least_steel_ratios(section, sign, spots.axials[own], spots.moments[own], dead_axials[own])
    worst = int(ratios.argmax())
    spot = spots[worst]
    yield along.check_at(LEAST_STEEL, spot, least_steel(spot.section, spot.forces, dead_axials.item(worst)))


CHECKER = MemberChecker((LEAST_STEEL,), least_steel_checks)
