"""Columns of text, and notes beside a table, which a spreadsheet saves along with the numbers."""

import csv
import re
from collections import Counter

from sdof.records.table.cells import is_comment
from sdof.records.trace import HEADER_LINES, Lines

_FIGURE = re.compile(r"\s*[-+.]*\d[-+\d.,eEdD :/'TZ]*")
# Such as "0.01 s": a column of these is no text to pass over, but numbers that cannot be read.
_MARKED_FIGURE = re.compile(r"\s*[^\w\s]?\d*[.,]\d+\s*[^\d\s]{1,6}\d?\s*")
_LONGEST_LINE = 2000
_LONGEST_NOTE = 30  # rows


def _separator_of(lines: Lines) -> str | None:
    """The mark between the cells of a spreadsheet's file. Spaces are none, since they keep no empty cell."""
    sample = _later_sample(lines)
    return next((mark for mark in "\t;," if 2 * sum(mark in text for text in sample) > len(sample)), None)


def split(text: str, separator: str) -> list[str]:
    return next(csv.reader([text], delimiter=separator)) if '"' in text else text.split(separator)


def without_notes(lines: Lines) -> Lines:
    """The lines with those cells taken out."""
    separator = _separator_of(lines)
    figures = _columns_of_figures(lines, separator) if separator else []
    if not separator or not figures:
        return lines

    cleaned, has_begun = list(lines), False
    for index, (number, text) in enumerate(lines):
        is_plain = 2 * separator not in text.rstrip(separator) and _FIGURE.fullmatch(text.replace(separator, " "))
        if (is_plain and has_begun) or is_comment(text) or len(text) > _LONGEST_LINE:
            continue
        cells = split(text, separator)
        own = _own_cells(cells, figures)
        if own is None or not _are_figures(own) or not _is_among_rows(lines, index, separator, figures[0]):
            has_begun = False
            continue
        has_notes = sum(map(len, own)) < sum(map(len, cells))
        if has_notes:
            cleaned[index] = number, _joined(own, separator)
        if index and not has_begun:
            # The headings of the columns that are dropped, or are empty throughout, go too.
            above = split(lines[index - 1][1][:_LONGEST_LINE], separator)
            headings = _own_cells(above, figures)
            if headings and (has_notes or (len(above) == len(cells) and all(map(_is_word, headings)))):
                cleaned[index - 1] = lines[index - 1][0], _joined(headings, separator)
        has_begun = True
    return cleaned


def _own_cells(cells: list[str], figures: list[int]) -> list[str] | None:
    """A row's cells in the columns of figures, unless a further number follows them directly, which may be a fault."""
    beside = cells[figures[-1] + 1 :]
    if len(cells) <= figures[-1] or (beside and _FIGURE.fullmatch(beside[0])):
        return None
    return [cells[index] for index in figures]


def _joined(cells: list[str], separator: str) -> str:
    return separator.join(f'"{cell}"' if separator in cell else cell for cell in cells)


def _is_word(cell: str) -> bool:
    return bool(cell.strip()) and not _FIGURE.fullmatch(cell)


def _later_sample(lines: Lines) -> list[str]:
    later = lines[len(lines) // 2 :]
    return [text[:_LONGEST_LINE] for _, text in later[:: max(len(later) // 50, 1)]]


def _columns_of_figures(lines: Lines, separator: str) -> list[int]:
    """Those that hold figures in the second half of the file, and shorter ones that are too long for a note."""

    def figures_in(text: str) -> set[int]:
        cells = enumerate(split(text, separator))
        return {index for index, cell in cells if _FIGURE.fullmatch(cell) or _MARKED_FIGURE.fullmatch(cell)}

    sample = _later_sample(lines)
    if len(sample) < 4:
        return []
    later = Counter(index for text in sample for index in figures_in(text))
    usual = {index for index, count in later.items() if 2 * count > len(sample)}
    top = (figures_in(text[:_LONGEST_LINE]) for _, text in lines[: HEADER_LINES + _LONGEST_NOTE])
    early = Counter(index for found in top if usual & found for index in found)
    return sorted(usual | {index for index, count in early.items() if count > _LONGEST_NOTE})


def _are_figures(cells: list[str]) -> bool:
    """Empty cells may be those of columns that have ended."""
    return any(cells) and all(_FIGURE.fullmatch(cell) for cell in cells if cell)


def _is_among_rows(lines: Lines, index: int, separator: str, column: int) -> bool:
    """A header line such as `dt,0.01` can have a row's shape, but not while the table's rows have no text."""
    cells = split(lines[index][1], separator)
    middle = split(lines[(len(lines) + index) // 2][1][:_LONGEST_LINE], separator)
    return not any(cells[:column]) or any(middle[:column])
