import numpy as np
import pytest
from numba import njit

from sdof.oscillator.kernels.magnitudes import clamped, peak_with
from sdof.simd.lanes import load_row, store_row


# Two lanes never take the AVX-512 instruction, so one processor tests both ways.
@pytest.mark.parametrize(("dtype", "count"), [(np.float32, 2), (np.float32, 32), (np.float64, 8), (np.float64, 32)])
def test_limits_and_peaks_agree_with_numpy(dtype, count):
    @njit
    def run(table):
        value, limit = load_row(table, 0, count), load_row(table, 1, count)
        store_row(table, 0, clamped(value, limit))
        store_row(table, 1, peak_with(limit, value))

    random = np.random.default_rng(0)
    values, limits = random.normal(size=64).astype(dtype), random.random(64).astype(dtype)
    values[:5] = np.inf, -np.inf, 0, limits[3], -limits[4]
    for value, limit in zip(values.reshape(-1, count), limits.reshape(-1, count), strict=True):
        table = np.array([value, limit])
        run(table)
        assert table.tolist() == [np.clip(value, -limit, limit).tolist(), np.maximum(limit, abs(value)).tolist()]

    table = np.array([np.full(count, np.nan), limits[:count]], dtype)
    run(table)
    assert table[1].tolist() == limits[:count].tolist()  # a runaway trial keeps its peak
