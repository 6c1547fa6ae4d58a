"""The soil's law in plane strain."""

from typing import Any, NamedTuple

# Poisson's ratio of the soil under self-weight, which makes K0 = 0.5 (Yuasa et al., section 3.6).
DEAD_LOAD_POISSON = 1 / 3


class Soil(NamedTuple):
    """Its volume is elastic. In shear it follows Masing's rule on its `backbone`, or is elastic without one."""

    layer: str
    initial_modulus: float  # G0
    shear_modulus: float  # as the earthquake starts
    poisson: float
    damping: float  # Rayleigh factor on its initial stiffness
    backbone: list[tuple[float, float]]  # strain and G/G0


def bulk_modulus(shear_modulus: Any, poisson: Any) -> Any:
    """Of numbers or of arrays."""
    return 2 * shear_modulus * (1 + poisson) / (3 * (1 - 2 * poisson))
