"""What an inelastic spectrum reports, and how it follows from the kernel's outputs."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sdof.motion.motion import Motion
from sdof.oscillator.elastic import LATE_PEAK_MARGIN
from sdof.oscillator.hysteresis import Hysteresis
from sdof.oscillator.kernels.response import ACCELERATION, AT_REST, ENERGY, LATE_PEAK, PEAK, RESIDUAL, UNREST
from sdof.units import GRAVITY, FloatArray

TARGET_TOLERANCE = 0.01
BARELY_YIELDED = 1.01  # nearer to 1, the residual ratio is one small error over another


@dataclass(frozen=True, eq=False)
class InelasticSpectrum:
    """One value for each period, in m and m/s². Peaks are those during the record.

    `hysteretic_energy` is per unit mass (m²/s²). It and `residual_displacement`, a magnitude, are taken once
    free vibration has died. Where an oscillator `collapsed`, its displacements and ductility are infinite.
    `converged` is False there, where `target_ductility` was not reached, and where it did not come to rest.
    `ductility` exceeds the target where it jumps past it. In a constant-strength spectrum the target is None.
    """

    motion_name: str
    model: Hysteresis
    damping: float
    target_ductility: float | None
    periods: FloatArray
    yield_coefficient: FloatArray
    yield_displacement: FloatArray
    peak_displacement: FloatArray
    absolute_acceleration: FloatArray
    ductility: FloatArray
    hysteretic_energy: FloatArray
    residual_displacement: FloatArray
    residual_ratio: FloatArray
    collapsed: NDArray[np.bool_]
    converged: NDArray[np.bool_]
    peaks_after_record: NDArray[np.bool_]


def possible_residual(ductility: FloatArray | float, hardening: float) -> FloatArray:
    """The largest residual of a bilinear oscillator, in yield displacements (Kawashima, equation 3)."""
    plastic = np.maximum(np.asarray(ductility) - 1.0, 0.0)
    return (1 - hardening) * (np.minimum(plastic, 1 / hardening) if hardening > 0 else plastic)


def spectrum_from_outputs(
    motion: Motion,
    model: Hysteresis,
    damping: float,
    target: float | None,
    periods: FloatArray,
    signed_strengths: FloatArray,
    outputs: FloatArray,
) -> InelasticSpectrum:
    """Strengths and outputs are in the kernels' units; a negative strength marks an unfinished search."""
    strengths, ground = np.abs(signed_strengths), motion.peak_acceleration
    length = ground * (periods / (2 * np.pi)) ** 2
    late_ductility = outputs[LATE_PEAK] / strengths
    collapsed = ~(late_ductility < model.collapse_ductility)
    ductility = np.where(collapsed, np.inf, outputs[PEAK] / strengths)
    yielded = late_ductility > BARELY_YIELDED
    residual = np.abs(outputs[RESIDUAL]) * (late_ductility > 1)
    possible = strengths * possible_residual(np.maximum(late_ductility, BARELY_YIELDED), model.hardening)
    converged = ~collapsed & (signed_strengths > 0) & (outputs[UNREST] <= AT_REST)
    if target is not None:
        converged &= ductility >= (1 - TARGET_TOLERANCE) * target
    return InelasticSpectrum(
        motion_name=motion.name,
        model=model,
        damping=damping,
        target_ductility=target,
        periods=periods,
        yield_coefficient=strengths * (ground / GRAVITY),
        yield_displacement=strengths * length,
        peak_displacement=ductility * strengths * length,
        absolute_acceleration=outputs[ACCELERATION] * ground,
        ductility=ductility,
        hysteretic_energy=np.maximum(outputs[ENERGY], 0) * (late_ductility > 1) * ground * length,
        residual_displacement=np.where(collapsed, np.inf, residual * length),
        residual_ratio=np.where(collapsed, 1.0, yielded * residual / possible),  # Kawashima, equation 4
        collapsed=collapsed,
        converged=converged,
        peaks_after_record=outputs[LATE_PEAK] > LATE_PEAK_MARGIN * outputs[PEAK],
    )
