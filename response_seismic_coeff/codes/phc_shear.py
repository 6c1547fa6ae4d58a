"""Shear in a PHC pile: the force at which its wall cracks diagonally."""

import math

from fem.sections import Section
from response_seismic_coeff.codes.factors import Factors
from response_seismic_coeff.codes.shear import ShearCapacity


def shear(section: Section, axial: float, factors: Factors) -> ShearCapacity:
    pile = section.description
    wall = pile.wall or 0.0
    first_moment = (pile.depth**3 - (pile.depth - 2 * wall) ** 3) / 12
    compression = pile.prestress - axial / section.area
    stress = math.sqrt(max(1800 * (1800 + compression), 0.0))
    return ShearCapacity(2 * wall * section.inertia / first_moment * stress, 0.0)
