"""Which formula gives a section's shear capacity."""

from fem.sections import Section
from response_seismic_coeff.checks.limits import Limits
from response_seismic_coeff.codes import jsce_shear, phc_shear, pipe_shear
from response_seismic_coeff.codes.shear import ShearCapacity
from sdof import InputError

_FORMULAS = {
    "reinforced": jsce_shear.shear,
    "prestressed": phc_shear.shear,
    "steel": pipe_shear.shear,
}


def shear_capacity(section: Section, *, axial: float = 0.0, limits: Limits | None = None) -> ShearCapacity:
    """Under an axial force in kN per metre of depth, positive in tension."""
    if section.construction is None:
        raise InputError(f"section {section.name}: has no reinforcement, so its shear capacity is unknown")
    return _FORMULAS[section.construction](section.as_checked, axial, limits or Limits())
