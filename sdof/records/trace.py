"""What every reader returns, and the checks that they share."""

import re
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from sdof.errors import InputError
from sdof.motion.motion import Location
from sdof.units import FloatArray

# The lines that are not blank, each with its number in the file.
Lines: TypeAlias = list[tuple[int, str]]
# The same, with each line split into the cells that are not empty.
Rows: TypeAlias = list[tuple[int, list[str]]]

HEADER_LINES = 200


class NotAcceleration(InputError):
    """A sound file of something else, such as velocity or a spectrum."""

    @classmethod
    def holding(cls, quantity: str, line: int | None = None) -> "NotAcceleration":
        return cls(f"holds {quantity}, not acceleration against time" + (f" (line {line})" if line else ""))


class Given(NamedTuple):
    """What the user states of a record. `unit` is m/s² for each of its units."""

    component: str | None = None
    unit: float | None = None
    dt: float | None = None


class StatedPeak(NamedTuple):
    """A header's peak as printed, and m/s² for each of its units."""

    text: str
    unit: float
    line: int


@dataclass(frozen=True, eq=False)
class Trace:
    """One component as the file has it. `unit` is m/s² for each of its units; None is "does not say".

    `fault` says why it cannot be used, which need not spoil the file's other components.
    """

    values: FloatArray
    dt: float | None
    unit: float | None
    component: str = ""
    aliases: tuple[str, ...] = ()
    location: Location | None = None
    peaks: tuple[StatedPeak, ...] = ()
    why_no_step: str = ""
    why_no_unit: str = ""
    fault: str = ""


def check_count(found: int, promised: int, last_line: int) -> None:
    if found != promised:
        cause = "is cut short or has lost lines" if found < promised else "has lines too many"
        raise InputError(
            f"holds {found} samples where the header promises {promised}: it {cause}, and ends at line {last_line}"
        )


def without_padding(values: FloatArray, promised: int | None, per_line: int) -> FloatArray:
    """Some writers fill the last line with zeros, or add a line of them."""
    if promised and 0 < values.size - promised <= per_line and not values[promised:].any():
        return values[:promised]
    return values


def peak_agrees(values: FloatArray, printed: str, tolerance: float = 0.02) -> bool:
    mantissa, _, exponent = printed.lower().partition("e")
    last_digit = 10.0 ** min(int(exponent or 0) - len(mantissa.partition(".")[2]), 30)
    stated = abs(float(printed))
    return bool(abs(np.abs(values).max() - stated) <= tolerance * stated + last_digit)


def check_peak(values: FloatArray, printed: str, line: int, tolerance: float = 0.02) -> None:
    if not peak_agrees(values, printed, tolerance):
        raise InputError(
            f"the samples peak at {np.abs(values).max():.6g} where the header promises {printed} "
            f"(line {line}): the file is corrupt or was edited"
        )


def plain(label: str) -> str:
    """A label in capitals with no punctuation, so that N-S, ns and NS are one."""
    return re.sub(r"[\W_]", "", label).upper()
