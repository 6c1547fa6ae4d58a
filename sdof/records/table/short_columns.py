"""Columns of unequal length, as in a sheet that holds several records side by side."""

import re

import numpy as np
from numpy.typing import NDArray

from sdof.records.table.notes import split
from sdof.records.trace import Lines, Rows


def filled_cells(rows: Rows, first_short: int, width: int, lines: Lines) -> NDArray[np.bool_] | None:
    """Which cells of the table hold a value, if its short rows are those in which some columns have ended.

    It is None if a column has a gap, if the file is cut in its last row, or if nothing shows which column ended.
    """
    if first_short < 2:
        return None
    texts = dict(lines)
    full, last = texts[rows[first_short - 1][0]], texts[rows[-1][0]]
    separator = next((mark for mark in "\t;|," if mark in full), None)
    if first_short == len(rows) - 1 and not (separator and last.count(separator) == full.count(separator)):
        return None
    columns = _places(full, separator)
    if len(columns) != width:
        separator = None  # The commas were decimal commas.
        columns = _places(full, separator)
    if len(columns) != width:
        return None
    filled = np.ones((len(rows), width), dtype=bool)
    for index in range(first_short, len(rows)):
        number, cells = rows[index]
        places = _places(texts[number], separator)
        filled[index] = [place in places for place in columns]
        if not filled[index].sum() == len(places) == len(cells):
            return None
    return None if (filled[1:] & ~filled[:-1]).any() else filled


def _places(text: str, separator: str | None) -> list[int]:
    """Where each value stands: the number of its cell or, between spaces, the position of its last character."""
    if separator:
        return [index for index, cell in enumerate(split(text, separator)) if cell.strip()]
    return [cell.end() for cell in re.finditer(r"\S+", text)]
