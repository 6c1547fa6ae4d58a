"""USGS SMC: 11 lines of text, 48 integers, 50 reals, comments, then fields that run together."""

import re

from sdof.errors import InputError
from sdof.records.directions import axis_names
from sdof.records.table.cells import Dialect, numbers
from sdof.records.trace import Lines, NotAcceleration, Trace, check_count, check_peak
from sdof.units import GAL

NAME = "USGS SMC"
_KIND = re.compile(r"(?i)\W*\d\s+((?:un)?corrected acc|velocity|displacement|response spectra|fourier|unknown)")
_OTHER_KINDS = {"v": "velocity", "d": "displacement", "r": "a spectrum", "f": "a spectrum"}
_INTEGER_LINES, _REAL_LINES = 6, 10
_UNDEFINED_REAL = 1e38


def recognises(lines: Lines) -> bool:
    return any(_KIND.match(text) for _, text in lines[:5]) and any("-32768" in text for _, text in lines[:22])


def read(lines: Lines) -> list[Trace]:
    kind_line, kind = next((number, found[1].lower()) for number, text in lines if (found := _KIND.match(text)))
    if kind[0] in _OTHER_KINDS:
        raise NotAcceleration.holding(_OTHER_KINDS[kind[0]], kind_line)
    plain_cells = Dialect(False, None, 0).cells
    rows = [(number, plain_cells(text)) for number, text in lines[:40]]
    start = next((index for index, (_, cells) in enumerate(rows) if _is_integer_line(cells)), len(rows))
    end = start + _INTEGER_LINES + _REAL_LINES
    integers, reals = (
        numbers(rows[start : start + _INTEGER_LINES]),
        numbers(rows[start + _INTEGER_LINES : end]),
    )
    if (integers.size, reals.size) != (48, 50):
        raise InputError(
            f"is cut short or corrupt: an SMC header has 48 integers and 50 reals after line {kind_line + 10}"
        )
    count, rate = int(integers[16]), reals[1]
    if not 0 < rate < _UNDEFINED_REAL:
        raise InputError(
            f"has uneven time steps: line {rows[start + _INTEGER_LINES][0]} gives no sampling rate, so the "
            "samples are pairs of time and value; use the corrected record"
        )

    # Comments begin with a bar, and may be blank or not, so the bar or else their count marks them.
    first_sample_line = lines[end - 1][0] + max(int(integers[15]), 0) + 1
    body = [line for line in lines[end:] if line[0] >= first_sample_line and not line[1].lstrip('" ').startswith("|")]
    dialect = Dialect(False, None, Dialect.of(body).field_width)
    values = numbers([(number, dialect.cells(text)) for number, text in body])
    check_count(values.size, max(count, 2), lines[-1][0])
    extremes = abs(reals[[29, 31]])
    if (extremes < _UNDEFINED_REAL).all() and extremes.any():
        check_peak(values, f"{extremes.max():.4e}", rows[start + _INTEGER_LINES + 5][0])

    named = re.search(r"(?i)component *= *([\w+-]+)", "\n".join(text for _, text in lines[:start]))
    component = named[1] if named else ""
    return [Trace(values, 1 / rate, None if kind == "unknown" else GAL, component, axis_names(component))]


def _is_integer_line(cells: list[str]) -> bool:
    return len(cells) == 8 and all(re.fullmatch(r"-?\d+", cell) for cell in cells)
