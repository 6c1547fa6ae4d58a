"""PEER AT2, old and new: title lines, a line with NPTS and DT, then samples along the rows."""

import re

from sdof.errors import InputError
from sdof.records.directions import axis_names
from sdof.records.header import read_header
from sdof.records.table.cells import Dialect, is_comment, looks_like_data, numbers
from sdof.records.trace import Lines, NotAcceleration, Trace, check_count, without_padding

NAME = "PEER AT2"
_HEADER_LINES = 30


def _count_line(lines: Lines) -> int | None:
    found = (index for index, (_, text) in enumerate(lines[:_HEADER_LINES]) if re.search(r"(?i)npts.*dt", text[:200]))
    return next((index for index in found if re.search(r"\d", lines[index][1])), None)


def recognises(lines: Lines) -> bool:
    """Columns that were saved under a PEER header are left to the column reader."""
    index = _count_line(lines)
    if index is None:
        return False
    dialect = Dialect.of(lines)
    rows = [dialect.cells(text) for _, text in lines[index + 1 : index + 4]]
    return not rows or (looks_like_data(rows[0][:1]) and not (len(rows) > 1 and len(rows[0]) in (2, 3)))


def read(lines: Lines) -> list[Trace]:
    start = (_count_line(lines) or 0) + 1
    header = read_header(lines[:start])
    # The line above the count is no free title: it names the quantity.
    if other := header.other or read_header(lines[start - 2 : start - 1]).guessed_other:
        raise NotAcceleration.holding(*other)
    if header.count is None or header.dt is None or header.count < 2 or header.dt <= 0:
        raise InputError(f"line {lines[start - 1][0]} does not give a count (NPTS) and a positive step (DT)")
    dialect = Dialect.of(lines[start:])
    rows = [(number, dialect.cells(text)) for number, text in lines[start:] if not is_comment(text)]
    if rows and re.fullmatch(r"(?i)\W*end\b[a-z\W]*", lines[-1][1]):
        rows.pop()
    values = without_padding(numbers(rows), header.count, len(rows[-1][1]) if rows else 0)
    check_count(values.size, header.count, lines[-1][0])

    title = lines[start - 3][1] if start >= 4 else ""
    named = re.search(r",\s*([\w-]{1,8})\s*(?:\(.*)?$", title.strip(',;"\t '))
    component = named[1] if named else ""
    return [Trace(values, header.dt, header.guessed_unit, component, axis_names(component), peaks=header.peaks)]
