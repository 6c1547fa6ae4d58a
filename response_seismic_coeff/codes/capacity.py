"""What the formulas for members return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from response_seismic_coeff.codes.rule import Rule


class Forces(NamedTuple):
    """Those that act together at one place, per metre of depth. The axial force is positive in tension."""

    axial: float
    shear: float = 0.0
    moment: float = 0.0

    @property
    def sign(self) -> int:
        return -1 if self.moment < 0 else 1


@dataclass(frozen=True)
class ShearCapacity:
    """Vcd and Vsd, in kN per metre of depth. `details` are the symbols of its `rules`, for one member."""

    concrete: float
    steel: float
    rules: tuple[Rule, ...] = field(default=(), compare=False, repr=False)
    details: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)

    @property
    def total(self) -> float:
        return self.concrete + self.steel


class Rating(NamedTuple):
    """A demand against its limit. Where that is None, `missing` names the keys that would give it."""

    demand: float | None
    limit: float | None
    rules: tuple[Rule, ...] = ()
    details: Mapping[str, float] = {}
    missing: str = ""
