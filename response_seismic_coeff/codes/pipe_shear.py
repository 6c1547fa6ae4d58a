"""Shear in a steel pipe. The formula is our own, from no code."""

import math

from fem.sections import Section
from response_seismic_coeff.codes.capacity import Forces, ShearCapacity
from response_seismic_coeff.codes.factors import Factors
from response_seismic_coeff.codes.rule import Rule

PIPE_SHEAR = Rule(
    "pipe-shear",
    "Shear capacity of a steel pipe",
    "Vyd = (A/2) √((fy/γs)² − (N/A)²)/(√3 γb)",
    "Von Mises's yield condition",
    "ours",
)


def shear(section: Section, forces: Forces, factors: Factors, shear_span: float = math.inf) -> ShearCapacity:
    """At the neutral axis, where the shear stress is twice its mean."""
    strength = (section.description.steel_strength or 0.0) / factors.steel_factor
    stress = math.sqrt(max(strength**2 - (forces.axial / section.area) ** 2, 0.0) / 3)
    capacity = stress * section.area / 2 / factors.steel_shear_factor
    details = {"A": section.area * section.spacing, "Vsd": capacity * section.spacing}
    return ShearCapacity(0.0, capacity, (PIPE_SHEAR,), details)
