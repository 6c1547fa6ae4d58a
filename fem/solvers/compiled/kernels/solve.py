"""Forward and back substitution with a Cholesky factor, a panel of 16 equations at a time.

A panel's own triangle is inverted beforehand, so its unknowns are a plain sum of columns times numbers already known.
"""

from typing import NamedTuple

import numpy as np

from sdof.compiling import inlined, lean_kernel
from sdof.simd.blocks import WIDTH
from sdof.simd.lanes import Lanes, filled, load_row, store_row
from sdof.simd.scalars import Pointer, row_of

# Each panel has a multiple of this many columns, which are summed apart so that no sum waits for the one before.
GROUP = 4


class Factor(NamedTuple):
    """The panels come in the order of both sweeps. Each has its `targets` row of the vector, and `ends` at a column.

    A column multiplies the equation in `sources`, which has a row for each group.
    """

    targets: np.ndarray
    ends: np.ndarray
    columns: np.ndarray
    sources: np.ndarray


@inlined
def _term(factor: Factor, known: Pointer, group: int, member: int) -> Lanes:
    return load_row(factor.columns, GROUP * group + member, WIDTH) * known[row_of(factor.sources, group)[member]]


@lean_kernel
def solve(factor: Factor, vector: np.ndarray) -> None:
    """In place. `vector` has a row for each panel."""
    known, start = row_of(vector, 0), 0
    for panel in range(len(factor.targets)):
        first = second = third = fourth = filled(load_row(vector, 0, WIDTH), 0)
        for group in range(start, factor.ends[panel]):
            first, second = first + _term(factor, known, group, 0), second + _term(factor, known, group, 1)
            third, fourth = third + _term(factor, known, group, 2), fourth + _term(factor, known, group, 3)
        store_row(vector, factor.targets[panel], (first + second) + (third + fourth))
        start = factor.ends[panel]
