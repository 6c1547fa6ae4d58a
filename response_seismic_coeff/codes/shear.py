"""What every shear formula returns."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ShearCapacity:
    """Vcd and Vsd, in kN per metre of depth."""

    concrete: float
    steel: float

    @property
    def total(self) -> float:
        return self.concrete + self.steel
