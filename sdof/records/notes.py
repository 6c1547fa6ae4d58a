"""Columns of text, and notes beside a table, which a spreadsheet saves along with the numbers."""

import csv
import re
from collections import Counter

from sdof.records.cells import is_comment
from sdof.records.trace import Lines

_FIGURE = re.compile(r"\s*[-+.]*\d[-+\d.,eEdD :/'TZ]*")
_LONGEST_LINE = 2000


def without_notes(lines: Lines) -> Lines:
    """The lines with those cells taken out. What a column holds is judged from the second half of the file."""
    later = lines[len(lines) // 2 :]
    sample = [text[:_LONGEST_LINE] for _, text in later[:: max(len(later) // 50, 1)]]
    separator = next((mark for mark in "\t;," if 2 * sum(mark in text for text in sample) > len(sample)), None)
    if separator is None or len(sample) < 4:
        return lines
    kinds = Counter(
        (index, bool(_FIGURE.fullmatch(cell)))
        for text in sample
        for index, cell in enumerate(_split(text, separator))
        if cell.strip()
    )
    usual = [kind for kind, count in kinds.items() if 2 * count > len(sample)]
    figures = sorted(index for index, is_figure in usual if is_figure)
    if not figures:
        return lines

    def kept(text: str) -> list[str] | None:
        """A row's own cells, unless a further number follows them directly, which may be a fault."""
        cells = _split(text, separator) if len(text) <= _LONGEST_LINE else []
        beside = cells[figures[-1] + 1 :]
        if len(cells) <= figures[-1] or (beside and _FIGURE.fullmatch(beside[0])):
            return None
        own = [cells[index] for index in figures]
        return own if sum(map(len, own)) < sum(map(len, cells)) else None

    def joined(cells: list[str]) -> str:
        return separator.join(f'"{cell}"' if separator in cell else cell for cell in cells)

    cleaned = list(lines)
    for index, (number, text) in enumerate(lines):
        is_plain = 2 * separator not in text.rstrip(separator) and _FIGURE.fullmatch(text.replace(separator, " "))
        cells = None if is_plain or is_comment(text) else kept(text)
        if cells and all(map(_FIGURE.fullmatch, cells)) and _is_among_rows(lines, index, separator, figures[0]):
            cleaned[index] = number, joined(cells)
            if index and cleaned[index - 1] == lines[index - 1] and (above := kept(lines[index - 1][1])):
                cleaned[index - 1] = lines[index - 1][0], joined(above)
    return cleaned


def _is_among_rows(lines: Lines, index: int, separator: str, column: int) -> bool:
    """A header line such as `dt,0.01` can have a row's shape, but not while the table's rows have no text."""
    cells = _split(lines[index][1], separator)
    middle = _split(lines[(len(lines) + index) // 2][1][:_LONGEST_LINE], separator)
    return not any(cells[:column]) or any(middle[:column])


def _split(text: str, separator: str) -> list[str]:
    return next(csv.reader([text], delimiter=separator)) if '"' in text else text.split(separator)
