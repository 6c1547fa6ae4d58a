"""Several samples to a line, as SHAKE and other Fortran programs write them."""

import re

import numpy as np

from sdof.records.table.headings import name_channels
from sdof.records.table.number_table import NumberTable

_MOST_CHANNELS = 4  # With more values to a line, a Fortran format or a short last line suggests one history.


def runs_along_rows(table: NumberTable, count: int | None) -> bool:
    """Whether a table with no time column shows that it is one history, not a column for each of several."""
    rows = table.values.size // table.width
    if name_channels(table.headings):
        return False
    if rows == 1:
        return True
    if count is not None and (count == rows or abs(count - table.values.size) <= table.width):
        return count != rows
    has_format = any(re.search(rf"(?i)(?<![\w.]){table.width}[fe]\d+\.\d", text) for _, text in table.header)
    is_likely = (has_format or table.values.size % table.width > 0) and table.width > _MOST_CHANNELS
    if rows < 8 or (table.width < _MOST_CHANNELS and not has_format):
        return is_likely and has_format
    # In one history, neighbours along a line and across its end are closer than neighbours down a column.
    grid = table.values[: rows * table.width].reshape(rows, table.width)
    along, down = np.mean(np.diff(grid, axis=1) ** 2), np.mean(np.diff(grid, axis=0) ** 2)
    across = np.mean((grid[1:, 0] - grid[:-1, -1]) ** 2)
    return bool(max(along, across) < (1.3 if is_likely else 0.8) * down and across < 4 * along)
