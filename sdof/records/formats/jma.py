"""The Japan Meteorological Agency's CSV: KEY= lines, then a column for each component."""

import re

from sdof.errors import InputError
from sdof.records.formats import columns
from sdof.records.table.number_table import read_table
from sdof.records.table.time_column import rises
from sdof.records.trace import Given, Lines, NotAcceleration, Trace, plain

NAME = "JMA CSV"
_SPECTRUM = re.compile(r"(?i)spectr|period|damping|^\W*freq|スペクトル|周期|減衰")


def recognises(lines: Lines) -> bool:
    return any(re.match(r"(?i)\W*site code\s*=", text) for _, text in lines[:5])


def read(lines: Lines) -> list[Trace]:
    # The agency's spectrum files begin in the same way as its records.
    for number, text in lines[1:30]:
        if _SPECTRUM.search(text):
            raise NotAcceleration.holding("a spectrum", number)
    table = read_table(lines, free_form=False)
    first = table.values[:: table.width]
    if first.size > 10 and rises(first) and "TIME" not in plain("".join(table.headings)):
        raise NotAcceleration.holding("a spectrum", table.lines[0])
    if table.width > 1 and not table.headings:
        raise InputError(f"line {table.lines[0]}: a JMA record has the line NS,EW,UD just above its samples")
    return columns.traces(table, Given())
