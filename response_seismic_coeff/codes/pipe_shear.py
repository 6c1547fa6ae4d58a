"""Shear in a steel pipe. The formula is our own, from no code."""

import math

from fem.sections import Section
from response_seismic_coeff.codes.factors import Factors
from response_seismic_coeff.codes.shear import ShearCapacity


def shear(section: Section, axial: float, factors: Factors) -> ShearCapacity:
    """Von Mises, at the neutral axis, where the shear stress is twice its mean."""
    strength = (section.description.steel_strength or 0.0) / factors.steel_factor
    stress = math.sqrt(max(strength**2 - (axial / section.area) ** 2, 0.0) / 3)
    return ShearCapacity(0.0, stress * section.area / 2 / factors.steel_shear_factor)
