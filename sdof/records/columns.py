"""Columns as people and spreadsheets save them, and tables with no format of their own."""

import re
from dataclasses import replace

import numpy as np

from sdof.errors import InputError
from sdof.records import header as words
from sdof.records.fixed_width import runs_along_rows
from sdof.records.header import Header, read_header
from sdof.records.table import NumberTable, read_table
from sdof.records.time_column import rises, time_step
from sdof.records.trace import (
    Lines,
    NotAcceleration,
    Trace,
    check_count,
    peak_agrees,
    plain,
    without_padding,
)
from sdof.units import FloatArray

ALONG_ROWS = "rows"
_TIME = re.compile(
    r"(?i)^\W*(?:(?:relative|elapsed)?[ _]?time(?! ?(?:hist|series))|(?:t|s|secs?|seconds)(?![a-z\d]))"
    r"|時刻(?!歴)|時間|秒\)?$"
)
_MILLISECONDS = re.compile(r"(?i)(?<![a-z/])(?:ms|msec|millisec\w*)(?![a-z\d-])|ミリ秒")
_DIRECTION = re.compile(r"(?i)(?<![a-z])(N-?S|E-?W|U-?D)([12]?)(?![a-z\d])")


def read(lines: Lines, component: str | None, dt: float | None) -> tuple[str, list[Trace]]:
    """The layout's name and its traces. `component` and `dt` settle what the table leaves open."""
    table = read_table(lines)
    header = table_header(table)
    rows = table.values.size // table.width
    if table.width > 2 and table.values.size % 2 == table.width % 2 == 0 and _all_rise(table.values[::2]):
        # Pairs of time and acceleration, several to a line.
        table = replace(table, width=2, headings=[], lines=np.repeat(table.lines, table.width // 2).tolist())
    elif table.width > 1 and not rises(table.values[: rows * table.width : table.width]):
        named = any(_DIRECTION.search(heading) or _TIME.search(heading) for heading in table.headings)
        if plain(component or "") == plain(ALONG_ROWS) or (not named and runs_along_rows(table, header.count)):
            # Whatever looked like headings was a title with that many words.
            title = [(table.lines[0] - 1, " ".join(table.headings))]
            values = without_padding(table.values, header.count, table.width)
            table = replace(table, header=table.header + title, headings=[], values=values, width=1)
            (trace,) = traces(table, table_header(table), dt)
            return "fixed width", [replace(trace, aliases=(ALONG_ROWS,))]
    return "columns", traces(table, header, dt)


def table_header(table: NumberTable) -> Header:
    header = read_header(table.header)
    return replace(header, count=table.count or header.count, dt=table.dt or header.dt)


def traces(table: NumberTable, header: Header, dt: float | None) -> list[Trace]:
    """A trace for each column of acceleration."""
    columns = table.columns()
    headings = table.headings or [""] * table.width
    heading_line = table.lines[0] - 1
    if columns.shape[1] < 2:
        raise InputError("holds fewer than two samples")
    if header.count is not None:
        check_count(columns.shape[1], header.count, table.lines[-1])
    # A history's title may well speak of spectra or periods, but only a spectrum is never negative.
    ignored = "a spectrum" if (columns < 0).any() else None
    named = {index: words.other_quantity(heading) for index, heading in enumerate(headings)}
    others = {index: None if quantity == ignored else quantity for index, quantity in named.items()}
    if others[0] == "a spectrum":
        raise NotAcceleration.holding("a spectrum", heading_line)

    rising = [index for index, column in enumerate(columns) if table.width > 1 and rises(column)]
    # A bare T may be the transverse component.
    timed = [
        index
        for index, heading in enumerate(headings)
        if _TIME.search(heading) and not words.units_in(heading) and (index in rising or len(heading) > 1)
    ]
    signals = [index for index in range(table.width) if index not in rising + timed and not others[index]]
    if not signals:
        other = next(filter(None, others.values()), None)
        raise NotAcceleration.holding(other, heading_line) if other else InputError("has no column of acceleration")
    if header.other and header.other[0] != ignored and not any(words.units_in(headings[index]) for index in signals):
        raise NotAcceleration.holding(*header.other)

    clocks = timed or [index for index in rising if not others[index]]
    step = _step(table, columns, headings, clocks, header.dt, dt)
    why_no_step = f"the first column is {headings[0]}, not time" if headings[0] else "there is no column of time"
    found = []
    for index in signals:
        _check_shakes(columns[index], has_headings=bool(timed))
        heading = headings[index]
        said = words.units_in(heading) or words.has_multiplier(heading)
        unit = words.stated_unit(heading) if said else header.unit
        peaks = header.peaks if len(signals) == 1 else ()
        if unit is None and not said:
            # A peak's unit is the samples' unit only if it is also their peak.
            unit = next((peak.unit for peak in peaks if peak_agrees(columns[index], peak.text)), None)
        name = _component_name(heading, index, len(signals))
        location = read_header([(heading_line, heading)]).location or header.location
        aliases = (str(index + 1), f"column {index + 1}", heading, re.sub(r"[(\[].*", "", heading))
        found.append(Trace(columns[index], step, unit, name, aliases, location, peaks, why_no_step))
    return found


def _step(
    table: NumberTable,
    columns: FloatArray,
    headings: list[str],
    clocks: list[int],
    stated: float | None,
    given: float | None,
) -> float | None:
    for index in reversed(clocks):
        times, heading = columns[index], headings[index]
        if _MILLISECONDS.search(heading):
            times = times / 1000
        elif np.median(np.diff(times)) >= 1:
            # Row numbers, or time in a unit that is not given. A gap still means lost rows.
            time_step(times, table.lines, None)
            continue
        step = time_step(times, table.lines, stated or given)
        if stated and abs(step / stated - 1) > 0.01:
            raise InputError(f"the header gives a step of {stated:g} s, but the times go in steps of {step:g} s")
        return step
    return stated


def _all_rise(values: FloatArray) -> bool:
    return bool((np.diff(values) > 0).all())


def _check_shakes(values: FloatArray, has_headings: bool) -> None:
    if has_headings or values.size < 10:
        return
    if _all_rise(values):
        raise NotAcceleration.holding("values that only rise, as times do")
    if values.min() > 0 and values.max() > 3 * values.min():
        raise NotAcceleration.holding("values that are all positive, as a spectrum's are")


def _component_name(heading: str, index: int, signal_count: int) -> str:
    if direction := _DIRECTION.search(heading):
        return plain(direction[0])
    name = re.sub(r"\s*[(\[].*", "", heading) or str(index + 1)
    return name if signal_count > 1 else ""
