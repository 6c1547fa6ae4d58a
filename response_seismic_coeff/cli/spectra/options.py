"""The options of `rsc spectrum`, and how their text is read."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from typer import Option

from sdof import Bilinear, InputError, Takeda
from sdof.design import Structure
from sdof.design.nonlinear_spectra import PERIOD_RANGE
from sdof.oscillator.arguments import checked_periods
from sdof.oscillator.hysteresis import Hysteresis
from sdof.units import FloatArray

_MOST_PERIODS = 10_000

Periods = Annotated[
    str | None,
    Option(metavar="T,T,...|FROM:TO:COUNT", help="Periods in s: a list, or log-spaced. By default 0.05:5:100."),
]
Ductility = Annotated[str | None, Option(metavar="MU,...", help="Constant-ductility spectra.")]
YieldCoefficient = Annotated[str | None, Option(metavar="KHY,...", help="Constant-strength spectra.")]
Hardening = Annotated[str | None, Option(metavar="R,...", help="Post-yield over initial stiffness; 0 by default.")]
Structures = Annotated[
    list[str] | None,
    Option(metavar="NAME:PERIOD:HEIGHT", help="Check its residual displacement (s, m). May be repeated."),
]
Pier = Annotated[
    str | None,
    Option(metavar="YIELD,ULTIMATE[,HEIGHT]", help="A pier, in m, for Kawashima's residual displacement and tilt."),
]
Rotd = Annotated[bool, Option("--rotd", help="Add RotD50 and RotD100 of two FILEs, or of --component NS,EW.")]
HighPass = Annotated[float | None, Option(metavar="HZ", help="Filter records first: causal, second order.")]
Grounds = Annotated[str | None, Option(metavar="I,II,...", help="Each record's ground type, for statistics by type.")]
Magnitudes = Annotated[str | None, Option(metavar="M,...", help="Each record's magnitude, for Kawashima's regression.")]
Distances = Annotated[str | None, Option(metavar="KM,...", help="Each record's epicentral distance, likewise.")]
GroupDelay = Annotated[bool, Option("--group-delay", help="Add the records' statistics of group delay.")]


@dataclass(frozen=True, eq=False)
class Request:
    periods: FloatArray
    damping: float
    ductilities: list[float]
    yield_coefficients: list[float]
    models: list[Hysteresis]
    structures: list[Structure]
    tolerance: float
    threads: int | None
    grounds: list[str]
    magnitudes: list[float]
    distances: list[float]


def numbers(option: str, text: str | None, separator: str = ",") -> list[float]:
    try:
        return [] if text is None else [float(part) for part in text.split(separator)]
    except ValueError:
        raise InputError(f"{option}: must be numbers with {separator!r} between them, not {text!r}") from None


def period_list(text: str | None, *, design: bool) -> FloatArray:
    if text is None:
        return np.geomspace(PERIOD_RANGE[0] if design else 0.05, PERIOD_RANGE[1], 100)
    if ":" not in text:
        return checked_periods(numbers("--periods", text), "--periods", rigid=not design)
    *ends, count = numbers("--periods", text, ":")
    if len(ends) != 2 or not count.is_integer() or not 2 <= count <= _MOST_PERIODS:
        raise InputError(f"--periods: a range is FROM:TO:COUNT, with 2 to {_MOST_PERIODS} periods, not {text!r}")
    if 0 in ends:
        raise InputError("--periods: a range is spaced by logarithm, so it cannot reach 0; give a list, as in 0,0.1,1")
    first, last = checked_periods(ends, "--periods")
    return np.geomspace(first, last, int(count))


def model_list(name: str | None, hardening: str | None, unloading_exponent: float | None) -> list[Hysteresis]:
    ratios = dict.fromkeys(numbers("--hardening", hardening) or [0.0])
    kind = "bilinear" if name is None else name.lower()
    if kind == "takeda":
        exponent = Takeda.unloading_exponent if unloading_exponent is None else unloading_exponent
        return [Takeda(ratio, unloading_exponent=exponent) for ratio in ratios]
    if kind != "bilinear":
        raise InputError(f"--model: must be bilinear or takeda, not {name!r}")
    if unloading_exponent is not None:
        raise InputError("--unloading-exponent: needs --model takeda")
    return [Bilinear(ratio) for ratio in ratios]


def parse_structure(text: str) -> Structure:
    try:
        name, period, height = text.rsplit(":", 2)
        values = float(period), float(height)
    except ValueError:
        raise InputError(f"--structure: must be NAME:PERIOD:HEIGHT, such as P1:0.62:13.5, not {text!r}") from None
    return Structure(name, *values)
