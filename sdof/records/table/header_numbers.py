"""Bare numbers above the samples, such as a count, a step and a peak. They must never become samples.

Leading rows that are unlike the rows below them are a header. It is passed over if it holds the count of the
samples, which shows where it ends. Otherwise the file is refused.
"""

import re
from dataclasses import dataclass

import numpy as np

from sdof.errors import InputError
from sdof.records.header import STEP_LABEL
from sdof.records.table.cells import is_number, numbers
from sdof.records.table.time_column import rises
from sdof.records.trace import Lines, Rows, peak_agrees
from sdof.units import FloatArray

_MOST_ROWS = 8
_NEIGHBOURS = 20
_SMALLEST_COUNT = 4
_SURE_COUNT = 100  # A smaller whole number among whole numbers may well be a sample.


@dataclass(frozen=True)
class HeaderNumbers:
    rows: int = 0
    count: int | None = None
    dt: float | None = None


def header_numbers(rows: Rows, width: int, lines: Lines, start: int) -> HeaderNumbers:
    """`start` is the index in `lines` of the first row."""
    top = rows[: min(_MOST_ROWS, len(rows) // 2)]
    if len(rows) <= _SMALLEST_COUNT or not all(is_number(cell) for _, cells in top for cell in cells):
        return HeaderNumbers()
    unlike = _unlike_rows(rows, len(top), width, dict(lines[start : start + 300]))
    for taken in range(max(unlike, 1), len(top) + 1):
        if count := _count_of_the_rest(rows, taken, unlike):
            return HeaderNumbers(taken, count, _step(rows, taken, count))

    is_labelled = start and re.search(rf"{STEP_LABEL}\W*$", lines[start - 1][1].lower())
    if is_labelled and unlike <= 1 and len(top[0][1]) == 1 and 0 < (step := float(numbers(top[:1])[0])) < 1:
        return HeaderNumbers(1, None, step)
    if not unlike:
        return HeaderNumbers()
    cells = [cell for _, row in top[:unlike] for cell in row]
    counts = [int(cell) for cell in cells if cell.isdigit() and int(cell) >= _SMALLEST_COUNT]
    if len(counts) == 1 and ((step_found := _step(rows, unlike, counts[0])) or len(cells) == 1):
        # A count that does not fit: the file is padded or cut short, as the reader will find.
        return HeaderNumbers(unlike, counts[0], step_found)
    where = f"line {top[0][0]} is" if unlike == 1 else f"lines {top[0][0]} to {top[unlike - 1][0]} are"
    raise InputError(
        f"{where} unlike the samples below ({' '.join(cells)[:60]}). Put # before a line that belongs to the "
        "header; if these are samples, give the file a column of times"
    )


def stands_out(values: FloatArray, neighbours: FloatArray, peak: float) -> bool:
    """Whether any of the values is far larger than the samples beside it, and large enough to matter."""
    return peak > 0 and bool(np.abs(values).max() > max(5 * np.abs(neighbours).max(), min(0.1 * peak, _SURE_COUNT)))


def _unlike_rows(rows: Rows, most: int, width: int, texts: dict[int, str]) -> int:
    """How many rows there are down to the last of the first `most` that differs in length, size or format."""
    unlike = max((index + 1 for index in range(most) if len(rows[index][1]) != width), default=0)
    suspects = range(unlike, min(unlike + max(_MOST_ROWS // width, 1), most))
    body = [row for row in rows[suspects.stop :] if len(row[1]) == width]
    if len(body) < _SMALLEST_COUNT:
        return unlike
    near = numbers(body[:_NEIGHBOURS]).reshape(-1, width)
    spread = numbers(body[:: max(len(body) // 500, 1)]).reshape(-1, width)
    # Where there is a column of times, it alone shows whether a row belongs.
    clocks = [index for index in range(width) if width > 1 and rises(spread[:, index])]
    judged = clocks or list(range(width))
    formats = [_format(cells, texts[number]) for number, cells in body[:200] if number in texts]
    is_uniform = not clocks and len(formats) >= 100
    decimals, lengths = {form[0] for form in formats}, {form[1] for form in formats}
    is_padded = len(lengths) == 1 and texts.get(body[0][0], "").startswith("  ")
    for index in suspects:
        number, cells = rows[index]
        values = numbers([rows[index]])
        own_decimals, own_length = _format(cells, texts.get(number, ""))
        # The file's first line often loses its leading spaces, and a zero is often typed in by hand.
        misprinted = (len(decimals) == 1 and own_decimals not in decimals) or (
            is_padded and number > 1 and own_length not in lengths
        )
        if stands_out(values[judged], near[:, judged], np.abs(spread[:, judged]).max()) or (
            is_uniform and misprinted and values.any()
        ):
            unlike = index + 1
    return unlike


def _format(cells: list[str], text: str) -> tuple[tuple[int, ...], int]:
    """The decimals of each number, and the length of the line."""
    return tuple(len(re.split("[eEdD]", cell)[0].partition(".")[2]) for cell in cells), len(text.rstrip())


def _count_of_the_rest(rows: Rows, taken: int, unlike: int) -> int | None:
    """A whole number in the first `taken` rows that is the number of the rows, or of the values, below them."""
    for index, (_, cells) in enumerate(rows[:taken]):
        # Beyond the count and the unlike rows, only a step can pass for a sample.
        beyond = numbers(rows[max(index + 1, unlike) : taken])
        if beyond.size > 1 or not ((beyond > 0) & (beyond < 1)).all():
            continue
        for cell, value in zip(cells, numbers([rows[index]]), strict=True):
            if value < max(_SMALLEST_COUNT, len(rows) - taken) or not (cell.isdigit() or index < unlike):
                continue
            among_decimals = any("." in other for _, row in rows[: taken + _SMALLEST_COUNT] for other in row)
            totals = len(rows) - taken, sum(len(row) for _, row in rows[taken:])
            if value in totals and (among_decimals or (value >= _SURE_COUNT and index < max(unlike, 1))):
                return int(value)
    return None


def _step(rows: Rows, taken: int, count: int) -> float | None:
    """The header's one fraction, if each of its other numbers is the count, the duration or the samples' peak."""
    cells = [cell.lower().replace("d", "e") for _, row in rows[:taken] for cell in row]
    others = [cell for cell in cells if float(cell) != count]
    if len(others) > 1:
        samples = numbers([(number, row[-1:] if len(row) == 2 else row) for number, row in rows[taken:]])
        others = [cell for cell in others if not peak_agrees(samples, f"{float(cell):.6e}", tolerance=0.005)]
    step, *rest = sorted(map(float, others)) or [0.0]
    return step if 0 < step < 1 and all(abs(value - count * step) <= 1.01 * step for value in rest) else None
