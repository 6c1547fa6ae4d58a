"""Demand against capacity, and the verdict. The names in `__all__` are the public ones."""

from response_seismic_coeff.checks.items import Check, StoreyResidual
from response_seismic_coeff.checks.judging import check_members
from response_seismic_coeff.checks.outcome import CheckResult, CheckRun
from response_seismic_coeff.checks.shear import shear_capacity
from response_seismic_coeff.codes.capacity import ShearCapacity
from response_seismic_coeff.codes.limits import Limits

__all__ = [
    "Check",
    "CheckResult",
    "CheckRun",
    "Limits",
    "ShearCapacity",
    "StoreyResidual",
    "check_members",
    "shear_capacity",
]
