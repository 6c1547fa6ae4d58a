"""Axial force against the strength under that force alone."""

from collections.abc import Iterator

import numpy as np

from response_seismic_coeff.checks.along import Along, Rated
from response_seismic_coeff.checks.checker import MemberChecker
from response_seismic_coeff.checks.governing import ratio_bounds
from response_seismic_coeff.checks.items import Check
from response_seismic_coeff.checks.kind import CheckKind
from response_seismic_coeff.checks.quantities import (
    FORCE,
)
from response_seismic_coeff.codes.axial import AXIAL, axial_strengths
from response_seismic_coeff.codes.capacity import Rating

AXIAL_FORCE = CheckKind("axial", "Axial force", FORCE, symbols={"N": FORCE}, always_required=True)


def axial_checks(along: Along) -> Iterator[Check]:
    spots = along.spots
    demands, limits = along.limits.structure_factor * np.abs(spots.axials), None
    if along.member.section.construction:
        strengths = np.array([axial_strengths(section) for section in spots.sections])
        limits = strengths[spots.section_numbers, (spots.axials > 0).astype(int)]

    def rating(at: int) -> Rating:
        return Rating(demands.item(at), None if limits is None else limits.item(at), (AXIAL,), missing="reinforcement")

    yield along.worst(AXIAL_FORCE, Rated(spots, rating, None if limits is None else ratio_bounds(demands, limits)))


CHECKER = MemberChecker((AXIAL_FORCE,), axial_checks)
