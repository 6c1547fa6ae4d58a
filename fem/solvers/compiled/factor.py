"""A band's Cholesky factor, cut into the panels that the kernel solves with."""

import numpy as np
from numpy.typing import DTypeLike
from scipy.linalg import cholesky_banded

from fem.solvers.compiled.kernels.solve import GROUP, Factor
from sdof.simd.blocks import WIDTH, aligned_zeros
from sdof.units import FloatArray

# Panels are cut in batches of about this many numbers, to bound the memory.
_BATCH = 1_000_000


def factorise(band: FloatArray, free: np.ndarray, precision: DTypeLike) -> Factor:
    """`band` is LAPACK's lower one, and is overwritten. What is not `free` solves to nil."""
    sizes = np.sqrt(band[0])
    lower = cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
    panels = np.arange(lower.shape[1] // WIDTH)
    batches = np.array_split(panels, min(len(panels), 1 + lower.size // _BATCH))
    sweeps = [(batch, False) for batch in batches] + [(batch[::-1], True) for batch in batches[::-1]]
    counts, values, sources = zip(*(_panels(lower, sizes, free, *sweep, precision) for sweep in sweeps), strict=True)
    columns = aligned_zeros((sum(map(len, values)), WIDTH), precision)
    np.concatenate(values, out=columns)
    ends = np.cumsum(np.concatenate(counts)) // GROUP
    return Factor(np.append(panels, panels[::-1]), ends, columns, np.concatenate(sources).reshape(-1, GROUP))


def _panels(
    lower: FloatArray, sizes: FloatArray, free: np.ndarray, panels: np.ndarray, back: bool, precision: DTypeLike
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each panel's number of columns, those columns, and the equation that each multiplies.

    A panel's own equations come first, and those solved last come last, so that its sum starts before they are known.
    """
    height, count = lower.shape
    own, distances = WIDTH * panels[:, None] + np.arange(WIDTH), np.arange(height + GROUP, 0, -1)
    sources = np.hstack([own, own[:, -1:] + distances if back else own[:, :1] - distances])
    inside = (sources >= 0) & (sources < count)
    # How far below the diagonal of L each entry is, shaped (source, equation). That is alike in every panel.
    depths = (sources[0, :, None] - own[0]) * (1 if back else -1)
    sources = sources.clip(0, count - 1)
    in_columns = own[:, None] if back else sources[:, :, None]
    entries = lower.T.ravel()[in_columns * height + depths.clip(0, height - 1)]
    entries *= (depths >= 0) & (depths < height)
    # An entry far below rounding in its own row of L changes nothing.
    in_rows = sizes[sources][:, :, None] if back else sizes[own][:, None]
    kept = inside & (np.abs(entries) > 0.01 * np.finfo(precision).eps * in_rows).any(axis=2)  # type: ignore[arg-type]

    inverses = np.linalg.inv(entries[:, :WIDTH]) * free[own][:, None]
    entries = np.concatenate([inverses, -entries[:, WIDTH:] @ inverses], axis=1)
    entries *= kept[..., None] & (np.abs(entries) > 1e-25)  # Subnormal products would be slow.
    kept |= np.cumsum(~kept, axis=1) <= (-kept.sum(axis=1) % GROUP)[:, None]
    return kept.sum(axis=1), entries[kept].astype(precision), sources[kept].astype(np.uint32)
