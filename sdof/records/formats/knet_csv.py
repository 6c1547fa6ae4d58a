"""K-NET and KiK-net CSV: a # header, a timestamp column, and offsets that are yet to be subtracted."""

import re

from sdof.errors import InputError
from sdof.records.formats.knet import sensor
from sdof.records.quantities import other_quantity, stated_unit
from sdof.records.table.cells import Dialect, numbers
from sdof.records.table.number_table import read_table
from sdof.records.table.time_column import time_step
from sdof.records.trace import Lines, NotAcceleration, Trace, check_count, plain
from sdof.units import FloatArray

NAME = "K-NET CSV"
_HEADER_LINES = 40


def recognises(lines: Lines) -> bool:
    labels = {plain(text[:80]) for _, text in lines[:_HEADER_LINES]}
    return bool(labels & {"KNETCSV", "KIKNETCSV"}) or {"OFFSET", "SAMPLINGFREQUENCYHZ"} <= labels


def read(lines: Lines) -> list[Trace]:
    start = _index(lines, "Time,RelativeTime(s)")
    headings = [cell for cell in re.split(r'[,;\t"]', lines[start][1]) if cell.strip()][2:]
    # The timestamp is dropped unread, since a spreadsheet rewrites it and rounds it.
    body = [(number, re.sub(r'^\s*(?:"[^"]*"|[^,;\t]*)[,;\t]', "", text)) for number, text in lines[start + 1 :]]
    table = read_table(body, free_form=False)
    if table.header or table.headings:
        raise InputError(f"line {body[0][0]} holds something that is not a number")
    times, *columns = table.columns()

    dialect = Dialect.of(body)
    rate = _values(lines, "SamplingFrequency(Hz)", 1, dialect)[0]
    duration = _values(lines, "DurationTime(s)", 1, dialect)[0]
    offsets = _values(lines, "Offset", 2, dialect)
    if not len(columns) == len(headings) == offsets.size:
        raise InputError(
            f"line {lines[start][0]}: {len(headings)} components are named, "
            f"with {offsets.size} offsets and {len(columns)} columns of samples"
        )
    check_count(times.size, max(round(rate * duration), 2), lines[-1][0])
    step = time_step(times, table.lines, 1 / rate if rate > 0 else None)
    if abs(step * rate - 1) > 0.01:
        raise InputError(f"the header gives {rate:g} Hz, but the times go in steps of {step:g} s")

    traces = []
    for heading, column, offset in zip(headings, columns, offsets, strict=True):
        if other := other_quantity(heading):
            raise NotAcceleration.holding(other, lines[start][0])
        direction = heading.partition("(")[0]
        name, location = sensor(direction)
        traces.append(Trace(column - offset, 1 / rate, stated_unit(heading), name, (direction,), location))
    return traces


def _index(lines: Lines, label: str) -> int:
    for index, (_, text) in enumerate(lines[:_HEADER_LINES][: len(lines) - 2]):
        if plain(text).startswith(plain(label)):
            return index
    raise InputError(f"is cut short, or its K-NET CSV header has no line #{label}")


def _values(lines: Lines, label: str, lines_below: int, dialect: Dialect) -> FloatArray:
    number, text = lines[_index(lines, label) + lines_below]
    # A spreadsheet leaves the first cell, with its #, as text: its point is not turned into a comma.
    cells = Dialect(dialect.decimal_comma, None, 0).cells(text.replace("#", " "))
    return numbers([(number, cells or [text])])
