"""A section's shear capacity, by the formula of its own kind."""

import math

from fem.sections import Section
from response_seismic_coeff.codes.capacity import Forces, ShearCapacity
from response_seismic_coeff.codes.limits import Limits
from response_seismic_coeff.codes.member_codes import MEMBER_CODES
from sdof import InputError


def shear_capacity(
    section: Section, *, axial: float = 0.0, limits: Limits | None = None, shear_span: float = math.inf
) -> ShearCapacity:
    """Under an axial force in kN per metre of depth, positive in tension, and with the weaker face stretched.

    A `shear_span` in m counts only where the limits allow deep-beam action.
    """
    if section.construction is None:
        raise InputError(f"section {section.name}: has no reinforcement, so its shear capacity is unknown")
    formula = MEMBER_CODES[section.construction].shear
    capacities = (
        formula(section.as_checked, Forces(axial, moment=sign), limits or Limits(), shear_span) for sign in (1, -1)
    )
    return min(capacities, key=lambda capacity: capacity.total)
