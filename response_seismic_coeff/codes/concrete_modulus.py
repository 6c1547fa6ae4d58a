"""Young's modulus of concrete, from its strength."""

import numpy as np

from response_seismic_coeff.codes.rule import HIGHWAY_PROGRAMS, Rule

MODULUS = Rule(
    "concrete-modulus",
    "Young's modulus from the concrete's strength",
    "Ec/1000 = 23.5, 25, 26.5, 28, 31, 33, 35 (σck = 21, 24, 27, 30, 40, 50, 60)",
    HIGHWAY_PROGRAMS,
    "one-source",
)

_STRENGTHS = (21e3, 24e3, 27e3, 30e3, 40e3, 50e3, 60e3)
_MODULI = (2.35e7, 2.5e7, 2.65e7, 2.8e7, 3.1e7, 3.3e7, 3.5e7)


def concrete_modulus(strength: float) -> float:
    """In kPa, interpolated. Below the table it goes with the cube root of the strength, which is our own extension."""
    return float(np.interp(strength, _STRENGTHS, _MODULI) * min(strength / _STRENGTHS[0], 1.0) ** (1 / 3))
