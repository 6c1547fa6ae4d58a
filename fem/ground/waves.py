"""Transfer functions of a layered column (Schnabel, Lysmer and Seed's multiple reflections)."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fem.ground.column import Column
from fem.soil.site import Bedrock
from sdof.compiling import kernel
from sdof.units import FloatArray

ComplexArray: TypeAlias = NDArray[np.complex128]


def transfer_functions(
    column: Column,
    modulus: FloatArray,
    damping: FloatArray,
    base: Bedrock | None,
    frequencies: FloatArray,
) -> tuple[ComplexArray, ComplexArray]:
    """Acceleration at the nodes and strain in the sublayers, per unit of input acceleration.

    `frequencies` are circular and evenly spaced from zero. The input is the outcrop motion of `base`, or
    with no base the motion of the lowest node. Both results are shaped (depth, frequency).
    """
    thickness, density = column.thickness, column.density
    speed = np.sqrt(modulus / density) * _damping_factor(damping)
    impedance = density * speed
    contrast = np.append(impedance[:-1] / impedance[1:], 0.0)
    if base:
        contrast[-1] = impedance[-1] / (base.density * base.vs * _damping_factor(np.array(base.damping)))
    delay = np.exp(-1j * frequencies[1] * thickness / speed)
    acceleration, strain = _propagate(delay, contrast, thickness, frequencies)
    mass_above = np.cumsum(density * thickness) - density * thickness / 2
    strain[:, 0] = (-mass_above / (impedance * speed)).real  # the static limit
    return acceleration, strain


def _damping_factor(damping: FloatArray) -> ComplexArray:
    """The root of G*/G = 1 − 2h² + 2ih√(1 − h²), as in SHAKE91."""
    return np.sqrt(1 - damping**2) + 1j * damping


@kernel
def _propagate(
    delay: ComplexArray, contrast: ComplexArray, thickness: FloatArray, frequencies: FloatArray
) -> tuple[ComplexArray, ComplexArray]:
    """Only ratios of waves and decaying exponentials appear, so a deep, damped column cannot overflow."""
    size, count = delay.size, frequencies.size
    acceleration = np.empty((size + 1, count), np.complex128)
    strain = np.empty((size, count), np.complex128)
    transmission = strain  # each row is read before its strain is written

    reflection = np.ones(count, np.complex128)  # the wave going down over the one coming up
    for i in range(size):
        travel = 1.0 + 0.0j
        same, opposite = (1 + contrast[i]) / 2, (1 - contrast[i]) / 2
        for k in range(count):
            acceleration[i, k] = 1 + reflection[k]
            returned = reflection[k] * travel * travel
            below = same + opposite * returned
            inverse = below.conjugate() * (1 / (below.real**2 + below.imag**2))
            transmission[i, k] = travel * inverse
            reflection[k] = (opposite + same * returned) * inverse
            travel *= delay[i]

    rising = np.full(count, 0.5 + 0.0j)  # half of an outcrop motion
    acceleration[size] = rising * (1 + reflection)
    to_displacement = -1 / np.maximum(frequencies, frequencies[1]) ** 2
    for i in range(size - 1, -1, -1):
        per_thickness = 1 / thickness[i]
        for k in range(count):
            rising[k] *= transmission[i, k]
            acceleration[i, k] *= rising[k]
            strain[i, k] = (acceleration[i, k] - acceleration[i + 1, k]) * (to_displacement[k] * per_thickness)
    return acceleration, strain
