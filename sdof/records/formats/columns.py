"""Columns as people and spreadsheets save them, and tables with no format of their own.

Each column is an axis (time, row numbers, or the periods of a spectrum) or a signal, and each signal goes with the
axes beside it. What a signal holds is taken from its heading, then the header's statements, then the user, and
last from a title.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from sdof.errors import InputError
from sdof.records.directions import axis_names, direction_in
from sdof.records.header import Header, read_header
from sdof.records.quantities import SPECTRUM, has_multiplier, other_quantities, stated_unit, units_in
from sdof.records.table.along_rows import runs_along_rows
from sdof.records.table.header_numbers import stands_out
from sdof.records.table.headings import PERIOD_OR_FREQUENCY, TIME, bare_name
from sdof.records.table.number_table import NumberTable, read_table
from sdof.records.table.time_column import rises, time_step
from sdof.records.trace import Given, Lines, NotAcceleration, Trace, check_count, peak_agrees, plain, without_padding
from sdof.units import FloatArray

ALONG_ROWS = "rows"
_MILLISECONDS = re.compile(r"(?i)(?<![a-z/])(?:ms|msec|millisec\w*)(?![a-z\d-])|ミリ秒")


@dataclass(frozen=True, eq=False)
class _Column:
    """`other` is what the heading names, if that is not an acceleration history."""

    number: int
    heading: str
    values: FloatArray
    is_axis: bool
    is_time: bool
    other: str | None

    @classmethod
    def of(cls, number: int, heading: str, values: FloatArray, is_alone: bool) -> "_Column":
        climbs = not is_alone and rises(values)
        if PERIOD_OR_FREQUENCY.match(heading) and (climbs or rises(values[::-1]) or values.min() >= 0):
            return cls(number, heading, values, True, False, SPECTRUM)
        # A history's heading may well speak of spectra, but it goes negative and its times climb.
        may_be_spectrum = (values.min() >= 0 and not climbs) or bool(re.search("(?i)fourier|フーリエ", heading))
        other = next((name for name in other_quantities(heading) if name != SPECTRUM or may_be_spectrum), None)
        # A bare T may be the transverse component.
        is_time = bool(TIME.search(heading)) and not units_in(heading) and (climbs or len(heading) > 1)
        return cls(number, heading, values, is_time or (climbs and not other), is_time, other)


def read(lines: Lines, given: Given) -> tuple[str, list[Trace]]:
    """The layout's name and its traces. `given` settles what the table leaves open."""
    table = read_table(lines)
    rows = table.values.size // table.width
    if table.width == 1 or np.isnan(table.values).any():
        return "columns", traces(table, given)
    if table.width > 2 and table.values.size % 2 == table.width % 2 == 0 and _all_rise(table.values[::2]):
        # Pairs of time and acceleration, several to a line.
        table = replace(table, width=2, headings=[], lines=np.repeat(table.lines, table.width // 2).tolist())
    elif not rises(table.values[: rows * table.width : table.width]):
        count = table.says().count
        if plain(given.component or "") == plain(ALONG_ROWS) or runs_along_rows(table, count):
            # Whatever looked like headings was a title with that many words.
            title = [(table.lines[0] - 1, " ".join(table.headings))]
            values = without_padding(table.values, count, table.width)
            (trace,) = traces(replace(table, header=table.header + title, headings=[], values=values, width=1), given)
            return "fixed width", [replace(trace, aliases=(ALONG_ROWS,))]
        if table.values.size % table.width and not table.headings:
            raise InputError(
                f"is cut short at line {table.lines[-1]}, unless it is one history along its rows (--component rows)"
            )
    return "columns", traces(table, given)


def traces(table: NumberTable, given: Given) -> list[Trace]:
    """A trace for each column of acceleration."""
    header, heading_line = table.says(), table.lines[0] - 1
    headed = zip(table.headings or [""] * table.width, table.columns(), strict=True)
    columns = [_Column.of(number, *column, table.width == 1) for number, column in enumerate(headed, 1)]
    longest = max(column.values.size for column in columns)
    if longest < 2:
        raise InputError("holds fewer than two samples")
    # Some headers count the samples of all the channels together.
    if header.count is not None and header.count != sum(column.values.size for column in columns if not column.is_axis):
        check_count(longest, header.count, table.lines[-1])

    signals = [
        (signal, axes)
        for signal, axes in _with_their_axes(columns)
        if not signal.other and not any(axis.other == SPECTRUM for axis in axes)
    ]
    if not signals and table.headings and _has_unnamed_clock(columns):
        # Such as "Kobe, depth (m)": a title that has as many parts as the table has columns.
        titles = [(heading_line, heading) for heading in table.headings]
        return traces(replace(table, header=table.header + titles, headings=[]), given)
    if not signals:
        other = next((column.other for column in columns if column.other), None)
        raise NotAcceleration.holding(other, heading_line) if other else InputError("has no column of acceleration")
    if not any(units_in(signal.heading) for signal, _ in signals):
        _check_quantity(header, given, goes_negative=any(signal.values.min() < 0 for signal, _ in signals))

    found = []
    for signal, axes in signals:
        _check_shakes(signal.values, axes, table.lines[-1])
        step, why_no_step = _step(signal, axes, table.lines, header.dt, given.dt)
        if not axes and columns[0].heading:
            why_no_step = f"the first column is {columns[0].heading}, not time"
        header_peaks = header.peaks if len(signals) == 1 else ()
        unit = _unit(signal, replace(header, peaks=header_peaks), given)
        name, aliases = _names(signal, is_alone=len(signals) == 1)
        location = read_header([(heading_line, signal.heading)]).location or header.location
        found.append(Trace(signal.values, step, unit, name, aliases, location, header_peaks, why_no_step))
    return found


def _with_their_axes(columns: list[_Column]) -> list[tuple[_Column, list[_Column]]]:
    """Each signal with the axes before it, nearest first; or after it, if the table is laid out that way round."""
    if columns[-1].is_axis and not columns[0].is_axis:
        return _with_their_axes(columns[::-1])[::-1]
    runs = [list(run) for _, run in groupby(columns, lambda column: column.is_axis)]
    axes = next((run[::-1] for run in runs if run[0].is_axis), [])
    times = [column for column in columns if column.is_time]
    pairs = []
    for run in runs:
        if run[0].is_axis:
            axes = run[::-1]
            continue
        # Beside a column headed as time, one that merely climbs is a row number or a running total.
        named = [axis for axis in axes if axis.is_time or axis.other]
        pairs += [(signal, named or (times if len(times) == 1 else axes)) for signal in run]
    return pairs


def _has_unnamed_clock(columns: list[_Column]) -> bool:
    first = columns[0]
    is_named = first.is_time or len(first.heading) < 2 or any(column.other == SPECTRUM for column in columns)
    return len(columns) == 2 and not is_named and rises(first.values)


def _check_quantity(header: Header, given: Given, goes_negative: bool) -> None:
    if header.other:
        raise NotAcceleration.holding(*header.other)
    guess = header.guessed_other
    if guess and given.unit is None and not (guess[0] == SPECTRUM and goes_negative):
        raise NotAcceleration(f"{NotAcceleration.holding(*guess)}, to judge by its title. If it does not, pass --unit")


def _check_shakes(values: FloatArray, axes: list[_Column], last_line: int) -> None:
    # A bare T heads periods as often as times.
    if values.size < 10 or any(axis.is_time and len(bare_name(axis.heading)) > 1 for axis in axes):
        return
    if _all_rise(values):
        raise NotAcceleration.holding("values that only rise, as times do")
    if values.min() > 0 and values.max() > 3 * values.min():
        raise NotAcceleration.holding("values that are all positive, as a spectrum's are")
    body, last = values[:-3], values[-3:]
    extremes = np.abs([body.min(), body.max()])
    # A spreadsheet's MAX below the column, or an end mark such as -9999.
    strays = last[np.isin(np.abs(last), extremes) | (np.abs(last) > 2 * extremes.max())]
    if not axes and strays.size and stands_out(strays, body[-20:], extremes.max()):
        raise InputError(
            f"ends with {strays[0]:g}, which is unlike the samples before it (at or just above line {last_line}). "
            "Put # before a summary or an end mark; if it is a sample, give the file a column of times"
        )


def _step(
    signal: _Column, axes: list[_Column], lines: list[int], stated: float | None, given: float | None
) -> tuple[float | None, str]:
    """The step, or else why there is none."""
    steps: list[float] = []
    for axis in axes:
        # A second clock, such as a rounded timestamp, need not be sound.
        with suppress(*([InputError] if steps else [])):
            if axis.values.size < signal.values.size:
                raise InputError(f"line {lines[axis.values.size]} has a value in column {signal.number}, but no time")
            times = axis.values[: signal.values.size]
            if _MILLISECONDS.search(axis.heading):
                times = times / 1000
            elif np.median(np.diff(times)) >= 1:
                # Row numbers, or time in a unit that is not given. A gap still means lost rows.
                time_step(times, lines, None)
                continue
            steps.append(time_step(times, lines, stated or given))
    if not steps:
        return stated, "there is no column of time"
    if max(steps) > 1.01 * min(steps):
        return None, f"the columns of time before column {signal.number} go in different steps"
    if stated and abs(steps[0] / stated - 1) > 0.01:
        raise InputError(f"the header gives a step of {stated:g} s, but the times go in steps of {steps[0]:g} s")
    return steps[0], ""


def _unit(signal: _Column, header: Header, given: Given) -> float | None:
    if units_in(signal.heading) or has_multiplier(signal.heading):
        return stated_unit(signal.heading)
    # A peak's unit is the samples' unit only if it is also their peak.
    by_peak = next((peak.unit for peak in header.peaks if peak_agrees(signal.values, peak.text)), None)
    return header.unit or by_peak or (None if given.unit else header.guessed_unit)


def _names(signal: _Column, is_alone: bool) -> tuple[str, tuple[str, ...]]:
    """The component's name, and the other values of --component that pick it."""
    bare = bare_name(signal.heading)
    name = direction_in(signal.heading) or ("" if is_alone else bare or str(signal.number))
    words = [word for word in re.split(r"[\s_]+", bare) if not re.match(r"(?i)acc|comp|dir", word)]
    axes = axis_names(words[0]) if len(words) == 1 else ()
    return name, (str(signal.number), f"column {signal.number}", signal.heading, bare, *axes)


def _all_rise(values: FloatArray) -> bool:
    return bool((np.diff(values) > 0).all())
