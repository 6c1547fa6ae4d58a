"""Shear in a PHC pile: the force at which its wall cracks diagonally."""

import math

from fem.sections import Section
from response_seismic_coeff.codes.capacity import Forces, ShearCapacity
from response_seismic_coeff.codes.factors import Factors
from response_seismic_coeff.codes.rule import PILE_DESIGN, Rule

PHC_SHEAR = Rule(
    "phc-shear",
    "Diagonal cracking of a PHC pile",
    "Q = (2 t I/S0) ½ √((σg + 2σt)² − σg²)\nσg = σce − N/A",
    PILE_DESIGN,
    "one-source",
)


def shear(section: Section, forces: Forces, factors: Factors, shear_span: float = math.inf) -> ShearCapacity:
    pile, tensile = section.description, factors.phc_tensile_strength
    wall = pile.wall or 0.0
    first_moment = (pile.depth**3 - (pile.depth - 2 * wall) ** 3) / 12
    compression = pile.prestress - forces.axial / section.area
    capacity = 2 * wall * section.inertia / first_moment * math.sqrt(max(tensile * (tensile + compression), 0.0))
    details = {"t": wall, "sigma_g": compression, "sigma_t": tensile, "Vcd": capacity * section.spacing}
    return ShearCapacity(capacity, 0.0, (PHC_SHEAR,), details)
