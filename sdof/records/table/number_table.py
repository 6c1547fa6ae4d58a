"""Finding the block of numbers in a text file, and the header and headings above it."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from sdof.errors import InputError
from sdof.records.header import STEP_LABEL, Header, read_header
from sdof.records.table.cells import Dialect, is_comment, is_number, looks_like_data, numbers
from sdof.records.table.header_numbers import HeaderNumbers, header_numbers
from sdof.records.table.headings import find_headings
from sdof.records.table.notes import without_notes
from sdof.records.table.short_columns import filled_cells
from sdof.records.trace import HEADER_LINES, Lines, Rows
from sdof.units import FloatArray

_SUMMARY = re.compile(
    r"(?i)\W*(?:abs\W*)?(?:max|min|peak|pga|mean|average|rms|total|sum\b|合計|count|npts|データ[個点]?数|(?:絶対)?最大|最小|平均)"
)
_RUN = 4  # So many lines of numbers in a row are data, not part of a header.
_LONGEST_FOOTER = 12


@dataclass(frozen=True, eq=False)
class NumberTable:
    """`values` are in reading order, `width` to a line. The last line may be short, and NaN follows a column's end.

    `count` and `dt` come from bare numbers above the data. `headings` is empty or has `width` items.
    """

    header: Lines
    headings: list[str]
    values: FloatArray
    width: int
    lines: list[int]
    count: int | None
    dt: float | None

    def columns(self) -> list[FloatArray]:
        if left := self.values.size % self.width:
            raise InputError(
                f"is cut short: line {self.lines[-1]} holds {left} of the {self.width} values that a row has"
            )
        return [column[~np.isnan(column)] for column in self.values.reshape(-1, self.width).T]

    def says(self) -> Header:
        header = read_header(self.header)
        return replace(header, count=self.count or header.count, dt=self.dt or header.dt)


def read_table(lines: Lines, *, free_form: bool = True) -> NumberTable:
    """`free_form` allows bare numbers above the data, and columns of unequal length."""
    lines = without_notes(lines)
    dialect = Dialect.of(lines)
    start = _data_start(lines, dialect)
    rows = [(number, dialect.cells(text)) for number, text in lines[start:] if not is_comment(text)]
    rows = _without_footer([row for row in rows if row[1]])
    width = Counter(len(cells) for _, cells in rows[:40]).most_common(1)[0][0]
    bare = header_numbers(rows, width, lines, start) if free_form else HeaderNumbers()
    rows = rows[bare.rows :]
    header = [line for line in lines[: start + HEADER_LINES] if line[0] < rows[0][0]]
    header = [line for index, line in enumerate(header) if index < start or not looks_like_data(dialect.cells(line[1]))]
    _check_nothing_skipped(lines[:start], dialect, width, rows)

    rows, width = _without_card_numbers(rows, width)
    values = _values(rows, width, lines if free_form else None)
    headings, header = find_headings(header, width)
    return NumberTable(header, headings, values, width, [row[0] for row in rows], bare.count, bare.dt)


def _values(rows: Rows, width: int, lines: Lines | None) -> FloatArray:
    """With `lines` to show which cells are empty, columns may end early."""
    values = numbers(rows)
    odd = next((index for index, (_, cells) in enumerate(rows) if len(cells) != width), None)
    if odd is None:
        return values
    if lines and (filled := filled_cells(rows, odd, width, lines)) is not None:
        grid = np.full(filled.size, np.nan)
        grid[filled.ravel()] = values
        return grid
    number, cells = rows[odd]
    if len(cells) > width or odd < len(rows) - 1:
        raise InputError(f"line {number} holds {len(cells)} values where the other lines hold {width}")
    return values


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
        number, text = lines[len(lines) // 2]
        raise InputError(
            f"holds no rows of numbers, and is in no record format that is known; line {number} is {text[:60]!r}"
        )
    return run[0]


def _without_footer(rows: Rows) -> Rows:
    """A footer begins at a label such as Max, whose figures may stand on the lines below it."""
    last_few = range(max(len(rows) - _LONGEST_FOOTER, 1), len(rows))
    end = next((index for index in last_few if _SUMMARY.match(" ".join(rows[index][1]))), len(rows))
    while _is_footer(rows[end - 1][1]):
        end -= 1
    return rows[:end]


def _is_footer(cells: list[str]) -> bool:
    """Such as END, but not a last row with a bad cell in it."""
    return not looks_like_data(cells[:1]) and not re.search(r"^\W*\d|\.\d", " ".join(cells))


def _check_nothing_skipped(above: Lines, dialect: Dialect, width: int, rows: Rows) -> None:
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
        # Times that were rounded in print are off by up to half a step.
        step = float(second[0]) - float(first[0])
        return bool(np.isclose(float(figures[0]), float(first[0]) - step, atol=max(0.51 * step, 1e-6)))
    except ValueError:
        return False


def _without_card_numbers(rows: Rows, width: int) -> tuple[Rows, int]:
    """Punched-card layouts, such as SHAKE's 8F9.6,I7, number each line at its end."""
    last = [cells[-1] for _, cells in rows]
    if width < 5 or len(rows) < 3 or not all(cell.isdigit() and len(cell) < 10 for cell in last):
        return rows, width
    if (np.diff(np.array(last, dtype=np.int64)) != 1).any():
        return rows, width
    return [(number, cells[:-1]) for number, cells in rows], width - 1
