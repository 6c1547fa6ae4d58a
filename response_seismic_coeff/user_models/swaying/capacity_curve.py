"""A pushover curve in the oscillator's terms, and the bilinear that stands for it."""

from dataclasses import dataclass

import numpy as np

from sdof.units import FloatArray


@dataclass(frozen=True, eq=False)
class CapacityCurve:
    """The oscillator's restoring acceleration and the model's tracked sway, against the oscillator's displacement.

    All three start at zero, and go on at their last slope.
    """

    displacements: FloatArray
    accelerations: FloatArray
    sway: FloatArray

    def acceleration_at(self, displacement: FloatArray | float) -> FloatArray:
        return self._read(self.accelerations, displacement)

    def sway_at(self, displacement: float) -> FloatArray:
        return np.array([self._read(values, displacement) for values in self.sway.T])

    def bilinear(self, stiffness: float, displacement: float) -> tuple[float, float] | None:
        """The yield acceleration and hardening that match the curve's end point and area, or None if it is straight."""
        curve = self.acceleration_at(np.linspace(0, displacement, 101))
        lost = stiffness * displacement - curve[-1]
        if lost < 0.01 * curve[-1]:
            return None
        area = (curve[1:] + curve[:-1]).mean() / 2 * displacement
        corner = np.clip((2 * area - curve[-1] * displacement) / lost, 0.02 * displacement, 0.99 * displacement)
        hardening = (curve[-1] / stiffness - corner) / (displacement - corner)
        return float(stiffness * corner), float(np.clip(hardening, 0.0, 0.95))

    def _read(self, values: FloatArray, at: FloatArray | float) -> FloatArray:
        points = self.displacements
        slope = (values[-1] - values[-2]) / (points[-1] - points[-2])
        return np.interp(at, points, values) + slope * np.maximum(0, at - points[-1])
