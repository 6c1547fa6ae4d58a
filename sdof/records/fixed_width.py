"""Several samples to a line, as SHAKE and other Fortran programs write them."""

import re

import numpy as np

from sdof.records.table import NumberTable


def runs_along_rows(table: NumberTable, count: int | None) -> bool:
    """Whether a table with no time column shows that it is one history, not a column for each of several."""
    rows = table.values.size // table.width
    if rows == 1:
        return True
    if count is not None and (count == rows or abs(count - table.values.size) <= table.width):
        return count != rows
    if any(re.search(rf"(?i)(?<![\w.]){table.width}[fe]\d+\.\d", text) for _, text in table.header):
        return True
    if table.width < 4 or rows < 8:
        return False
    # In one history, neighbours along a line and across its end are closer than neighbours down a column.
    grid = table.values[: rows * table.width].reshape(rows, table.width)
    along, down = np.mean(np.diff(grid, axis=1) ** 2), np.mean(np.diff(grid, axis=0) ** 2)
    across = np.mean((grid[1:, 0] - grid[:-1, -1]) ** 2)
    return bool(max(along, across) < 0.8 * down and across < 4 * along)
