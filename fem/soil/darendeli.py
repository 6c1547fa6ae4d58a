"""Darendeli's (2001) curves for a soil that has no tests of its own, at 1 Hz and 10 cycles."""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from fem.soil.curves import CurveFit, TabulatedCurves
from fem.validation import require_between

ATMOSPHERE = 101.325
_CURVATURE = 0.919
_CYCLES = 10
# Strain over the reference strain: ten points a decade, with one at the reference strain itself.
_RELATIVE_STRAINS = 10.0 ** (np.arange(-30, 21) / 10)
_REFERENCE = 30
# The formulas run away as the stress goes to zero, and the table must end below a strain of 1.
_LEAST_STRESS, _LARGEST_REFERENCE_STRAIN = 5.0, 0.009


@dataclass(frozen=True)
class DarendeliCurves(TabulatedCurves):
    """All have one shape, stretched by the reference strain and lifted by the small-strain damping."""

    @classmethod
    def of(cls, reference_strain: float, least_damping: float) -> "DarendeliCurves":
        shape = _shape()
        strains = _RELATIVE_STRAINS * min(reference_strain, _LARGEST_REFERENCE_STRAIN)
        return cls(tuple(strains), shape.modulus_ratios, tuple(np.add(shape.dampings, least_damping)))

    @property
    def reference_strain(self) -> float:
        """Where the modulus is halved."""
        return self.strains[_REFERENCE]

    def fit(self) -> CurveFit:
        fit = _fitted_shape()
        stretch = self.reference_strain / _shape().strains[_REFERENCE]
        return replace(fit, curves=replace(fit.curves, reference_strain=fit.curves.reference_strain * stretch))


def darendeli(mean_stress: float, plasticity_index: float = 0.0, ocr: float = 1.0) -> tuple[float, float]:
    """The reference strain and the small-strain damping, as ratios, under a mean effective stress in kPa."""
    require_between(0, 200, plasticity_index=plasticity_index)
    require_between(1, 50, ocr=ocr)
    stress = max(mean_stress, _LEAST_STRESS) / ATMOSPHERE
    reference_strain = (0.0352 + 0.0010 * plasticity_index * ocr**0.3246) * stress**0.3483
    damping = (0.8005 + 0.0129 * plasticity_index * ocr**-0.1069) * stress**-0.2889
    return reference_strain / 100, damping / 100


@cache
def _shape() -> TabulatedCurves:
    strain, a = _RELATIVE_STRAINS, _CURVATURE
    modulus = 1 / (1 + strain**a)
    # The Masing damping of a plain hyperbola in per cent, then its correction for the curvature.
    plain = 100 / math.pi * (4 * (strain - np.log1p(strain)) * (1 + strain) / strain**2 - 2)
    masing = (
        (-1.1143 * a**2 + 1.8618 * a + 0.2523) * plain
        + (0.0805 * a**2 - 0.0710 * a - 0.0095) * plain**2
        + (-0.0005 * a**2 + 0.0002 * a + 0.0003) * plain**3
    )
    damping = (0.6329 - 0.0057 * math.log(_CYCLES)) * modulus**0.1 * masing / 100
    damping = np.maximum.accumulate(damping - damping[0])
    return TabulatedCurves(tuple(1e-3 * strain), tuple(modulus), tuple(damping))


@cache
def _fitted_shape() -> CurveFit:
    return _shape().fit()
