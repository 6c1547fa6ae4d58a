"""Finding the block of numbers in a text file, and the header and headings above it."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from sdof.errors import InputError
from sdof.records.cells import Dialect, is_comment, is_number, looks_like_data, numbers
from sdof.records.header import STEP_LABEL
from sdof.records.notes import without_notes
from sdof.records.trace import HEADER_LINES, Lines
from sdof.units import FloatArray

_Rows = list[tuple[int, list[str]]]
_SUMMARY = re.compile(r"(?i)\W*(?:max|min|peak|pga|mean|average|最大|最小|平均)")
_RUN = 4  # So many lines of numbers in a row are data, not part of a header.


@dataclass(frozen=True, eq=False)
class NumberTable:
    """`values` are in reading order, `width` to a line, and the last line may be short.

    `count` and `dt` come from bare numbers above the data. `headings` is empty or has `width` items.
    """

    header: Lines
    headings: list[str]
    values: FloatArray
    width: int
    lines: list[int]
    count: int | None
    dt: float | None

    def columns(self) -> FloatArray:
        if left := self.values.size % self.width:
            raise InputError(
                f"is cut short: line {self.lines[-1]} holds {left} of the {self.width} values that a row has"
            )
        return self.values.reshape(-1, self.width).T


def read_table(lines: Lines, *, preamble: bool = True) -> NumberTable:
    """`preamble` allows a count and a step on lines of their own above the data."""
    lines = without_notes(lines)
    dialect = Dialect.of(lines)
    start = _data_start(lines, dialect)
    rows = [(number, dialect.cells(text)) for number, text in lines[start:] if not is_comment(text)]
    rows = [row for row in rows if row[1]]
    while _is_footer(rows[-1][1]):
        rows.pop()
    width = Counter(len(cells) for _, cells in rows[-1000:]).most_common(1)[0][0]
    above = lines[:start]
    count, dt, taken = _preamble(rows, width, above) if preamble else (None, None, 0)
    rows = rows[taken:]
    if len(rows) < 1:
        raise InputError("holds no samples")
    header = [line for line in lines[: start + HEADER_LINES] if line[0] < rows[0][0]]
    header = [line for index, line in enumerate(header) if index < start or not looks_like_data(dialect.cells(line[1]))]
    _check_nothing_skipped(above, dialect, width, rows)

    rows, width = _without_card_numbers(rows, width)
    values = numbers(rows)
    for index, (number, cells) in enumerate(rows):
        if len(cells) > width or (len(cells) < width and index < len(rows) - 1):
            raise InputError(f"line {number} holds {len(cells)} values where the other lines hold {width}")
    headings, used = _headings(header, width)
    return NumberTable(header[: len(header) - used], headings, values, width, [row[0] for row in rows], count, dt)


def _data_start(lines: Lines, dialect: Dialect) -> int:
    run: list[int] = []
    for index, (_, text) in enumerate(lines[: 5 * HEADER_LINES]):
        if not is_comment(text):
            cells = dialect.cells(text)
            # A line of stars is a rule under the header, unless data came before it.
            run = [*run, index] if looks_like_data(cells) and (run or text.strip("* ")) else []
        if len(run) == _RUN:
            break
    if not run:
        raise InputError("holds no rows of numbers, and is in no record format that is known")
    return run[0]


def _is_footer(cells: list[str]) -> bool:
    """Such as END or a row of maxima, but not a last row with a bad cell in it."""
    text = " ".join(cells)
    return not looks_like_data(cells[:1]) and bool(_SUMMARY.match(text) or not re.search(r"^\W*\d|\.\d", text))


def _check_nothing_skipped(above: Lines, dialect: Dialect, width: int, rows: _Rows) -> None:
    """A bad cell in the first few rows must not turn those rows into a header."""
    labelled = False
    for index, (number, text) in enumerate(above):
        cells = [] if is_comment(text) else dialect.cells(text)
        leading = next((position for position, cell in enumerate(cells) if not is_number(cell)), len(cells))
        is_row = leading == width and (len(cells) == width or (width > 1 and "npts" not in text.lower()))
        if width > 1 and index == len(above) - 1 and len(cells) >= width and len(rows) > 1:
            is_row |= _comes_just_before(cells, rows[0][1], rows[1][1])
        if is_row and not labelled and len(above) - index <= _RUN:
            numbers([(line, dialect.cells(rest)) for line, rest in above[index:] if not is_comment(rest)])
            raise InputError(f"line {number} looks like a row of data, but stands in the header")
        labelled = bool(re.search(rf"(?:{STEP_LABEL}|npts|points|samples|数)\W*$", text.lower()))


def _comes_just_before(cells: list[str], first: list[str], second: list[str]) -> bool:
    """Whether a row with a bad cell in it still has the shape, or the time, of the row before `first`."""
    text = " ".join(cells)
    if _SUMMARY.match(text):
        return False
    if len(cells) <= len(first) + 1 and re.search(r"\d\.\d", text) and not re.search(r"[^\W\d]{2}|=", text):
        return True
    figures = [cell for cell in cells if is_number(cell)]
    if len(cells) == len(first) and len(figures) == len(cells) - 1 > 1 and any("." in cell for cell in figures):
        return True
    if not figures or not (is_number(cells[0]) or len(figures) == len(first)):
        return False
    try:
        return bool(np.isclose(float(figures[0]), 2 * float(first[0]) - float(second[0]), atol=1e-6))
    except ValueError:
        return False


def _preamble(rows: _Rows, width: int, above: Lines) -> tuple[int | None, float | None, int]:
    """A count and a step given as bare numbers, and the rows that they take up."""
    if len(rows) <= _RUN or not all(is_number(cell) for _, cells in rows[:_RUN] for cell in cells):
        return None, None, 0
    top = [numbers([row]) for row in rows[:_RUN]]
    if top[0].size == 1 and above and re.search(rf"{STEP_LABEL}\W*$", above[-1][1].lower()) and 0 < top[0][0] < 1:
        return None, float(top[0][0]), 1
    for taken in (2, 1):
        cells = [cell for _, row in rows[:taken] for cell in row]
        counts = [int(cell) for cell in cells if cell.isdigit() and int(cell) >= _RUN]
        steps = [float(value) for values in top[:taken] for value in values if 0 < value < 1]
        if len(counts) != 1 or len(steps) != len(cells) - 1 or len(cells) > 2:
            continue
        fits = counts[0] in (len(rows) - taken, sum(len(row) for _, row in rows[taken:]))
        # With the wrong count it is still no sample if it has another shape or is out of all proportion.
        following = max(abs(values[0]) for values in top[taken:])
        decimals = any("." in cell for _, row in rows[taken:_RUN] for cell in row)
        stands_out = top[0].size != width or (decimals and counts[0] >= max(100, 5 * following))
        if (fits and (decimals or steps or counts[0] >= 100)) or stands_out:
            return counts[0], steps[0] if steps else None, taken
    return None, None, 0


def _without_card_numbers(rows: _Rows, width: int) -> tuple[_Rows, int]:
    """Punched-card layouts, such as SHAKE's 8F9.6,I7, number each line at its end."""
    last = [cells[-1] for _, cells in rows]
    if width < 5 or len(rows) < 3 or not all(cell.isdigit() and len(cell) < 10 for cell in last):
        return rows, width
    if (np.diff(np.array(last, dtype=np.int64)) != 1).any():
        return rows, width
    return [(number, cells[:-1]) for number, cells in rows], width - 1


def _headings(header: Lines, width: int) -> tuple[list[str], int]:
    """A heading for each column, from a line of names and perhaps one of units; and the lines used."""
    ruled = int(bool(header) and not re.search(r"\w", header[-1][1]))
    found = [_split_headings(text, width) for _, text in header[: len(header) - ruled][-2:]]
    if width == 1 or not found or not found[-1]:
        return [], 0
    is_units = all(re.fullmatch(r"[(\[].*[)\]]|s|sec|ms|g|gal|[cm]?m(?:/s.*)?|-|", cell.lower()) for cell in found[-1])
    if is_units and len(found) == 2 and found[0]:
        units = [unit if unit[:1] in "([" else f"({unit})" for unit in found[1]]
        return [f"{name} {unit}".strip() for name, unit in zip(found[0], units, strict=True)], 2 + ruled
    return found[-1], 1 + ruled


def _split_headings(text: str, width: int) -> list[str]:
    text = text.replace('"', "").lstrip("#%!/ ").rstrip(",;\t| ")
    if re.search(r"[=:]\s*[-+.]?\d", text) or re.search(r"(?i)^\W*(?:units?|単位)\s*[=:]", text):
        return []
    # The last pattern splits at spaces, but keeps a bracketed unit with its name.
    for separator in (r"\t", ";", r",(?![^(\[]*[)\]])", r"\|", r"\s{2,}", r"\s+(?![\s(\[])"):
        cells = [cell.strip() for cell in re.split(separator, text)]
        for candidate in (cells, [cell for cell in cells if cell]):
            if len(candidate) == width and not is_number(candidate[0]):
                return candidate
    return []
