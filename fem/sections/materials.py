"""Stress-strain laws. The solver and the fibres use these same ones."""

import math
from dataclasses import dataclass
from typing import TypeAlias

# Yuasa et al., Table 2, in kPa.
STEEL_MODULUS = 2.058e8
CRUSHING_STRAIN = 0.0035

# From one shortening to another, the compressive stress is c0 + c1 ε + c2 ε²: (from, to, c0, c1, c2).
Piece: TypeAlias = tuple[float, float, float, float, float]


def usual_cracking_stress(strength: float) -> float:
    """σbt = 0.23 σck^(2/3) in N/mm², from one secondary source."""
    return 230 * (strength / 1e3) ** (2 / 3)


@dataclass(frozen=True)
class Concrete:
    """A parabola up to `peak_stress` at `peak_strain`, level after it, and no tension. All values are positive."""

    peak_stress: float
    peak_strain: float = 0.002
    crushing_strain: float = CRUSHING_STRAIN

    @classmethod
    def of_strength(cls, strength: float, crushing_strain: float = CRUSHING_STRAIN) -> "Concrete":
        """Yuasa et al.'s equation 3."""
        return cls(0.98 * 0.85 * strength, crushing_strain=crushing_strain)

    @property
    def pieces(self) -> tuple[Piece, ...]:
        stress, strain = self.peak_stress, self.peak_strain
        return (0.0, strain, 0.0, 2 * stress / strain, -stress / strain**2), (strain, math.inf, stress, 0.0, 0.0)


@dataclass(frozen=True)
class ElasticConcrete(Concrete):
    """A straight line through the peak and beyond, with no tension: the law of allowable-stress design."""

    @property
    def pieces(self) -> tuple[Piece, ...]:
        return ((0.0, math.inf, 0.0, self.peak_stress / self.peak_strain, 0.0),)


@dataclass(frozen=True)
class Steel:
    """Elastic, then level at `yield_strength`. A tendon is stretched by `initial_strain` at zero section strain."""

    yield_strength: float
    modulus: float = STEEL_MODULUS
    initial_strain: float = 0.0

    @property
    def strain_to_yield(self) -> float:
        """How far the section must stretch to yield it."""
        return self.yield_strength / self.modulus - self.initial_strain
