"""How far a number is from the usual, and what follows from that."""

import math
from dataclasses import dataclass
from typing import TypeAlias

from fem.notices import Notice
from response_seismic_coeff.inputs.case_file.plausibility.units import NUMBER, PER_CENT, RATIO, other_units
from sdof import InputError

Span: TypeAlias = tuple[float, float]
ANY: Span = (-math.inf, math.inf)


@dataclass(frozen=True)
class Bands:
    """A number outside `possible` is refused, and one outside `usual` gets a warning.

    Outside `trusted` the warning also bars a pass. That is for values that no real site or structure has and that
    flatter the result, but that somebody may want in a trial run. Zero means "none", and is never unusual.
    A number that is `signed` is judged by its size.
    """

    unit: str
    possible: Span = ANY
    usual: Span = ANY
    trusted: Span = ANY
    signed: bool = False

    def judge(self, place: str, key: str, value: float) -> list[Notice]:
        """The warning for a key of the table at `place`, if it needs one."""
        value = abs(value) if self.signed else value
        if not _within(value, self.possible):
            low, high = self.possible
            unit = {RATIO: f", as {RATIO}", NUMBER: "", PER_CENT: f" {PER_CENT}"}.get(self.unit, f" {self.unit}")
            cause = f"{key}: must be from {low:g} to {high:g}{unit}, not {value:g}{self._likely_slip(value)}"
            raise InputError(f"{place}: {cause}" if place else cause)
        if self.is_usual(value):
            return []
        low, high = max(self.usual[0], self.possible[0]), min(self.usual[1], self.possible[1])
        name = f"{place}.{key}" if place else key
        return [self.graded(value, Notice("unusual-value", key=name, value=value, low=low, high=high, unit=self.unit))]

    def is_usual(self, value: float) -> bool:
        return value == 0 or _within(value, self.usual)

    def graded(self, value: float, warning: Notice) -> Notice:
        return warning if _within(value, self.trusted) else Notice("unusual-beyond-trust", cause=warning)

    def _likely_slip(self, value: float) -> str:
        others = other_units(self.unit).items()
        fits = (name for name, factor in others if _within(value * factor, self.usual, self.possible))
        return next((f"; is it in {name}?" for name in fits), "") if value else ""


def _within(value: float, *spans: Span) -> bool:
    return all(low <= value <= high for low, high in spans)
