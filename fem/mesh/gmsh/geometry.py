"""Plane geometry for checking a mesh."""

import numpy as np
from scipy.spatial import KDTree

from fem.mesh.mesh import IndexArray
from sdof.units import FloatArray

# A gap or an offset smaller than this, in m, was not meant.
NEAR = 1e-3


def place(points: FloatArray) -> str:
    """Where a point is, or the middle of several."""
    x, y = np.reshape(points, (-1, 2)).mean(axis=0).round(3) + 0.0
    return f"x = {x:g}, y = {y:g}"


def cross(first: FloatArray, second: FloatArray) -> FloatArray:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def quad_edges(quads: IndexArray) -> IndexArray:
    """Four to each, in its order."""
    return np.stack([quads, np.roll(quads, -1, axis=1)], axis=-1).reshape(-1, 2)


def distances(points: FloatArray, segments: FloatArray) -> FloatArray:
    """From points to segments, shaped (..., end, 2)."""
    start, along = segments[..., 0, :], segments[..., 1, :] - segments[..., 0, :]
    share = np.clip(((points - start) * along).sum(axis=-1) / (along**2).sum(axis=-1), 0, 1)
    return np.linalg.norm(points - start - share[..., None] * along, axis=-1)


def nearby(points: FloatArray, shapes: FloatArray, reach: float = 1.0) -> tuple[IndexArray, IndexArray]:
    """Index pairs of a point and a shape (its corners), within `reach` times the shape's radius."""
    centres = shapes.mean(axis=1)
    radii = np.linalg.norm(shapes - centres[:, None], axis=-1).max(axis=1)
    found = KDTree(points).query_ball_point(centres, reach * radii + NEAR)
    pairs = [(point, shape) for shape, near in enumerate(found) for point in near]
    indices = np.array(pairs, dtype=np.intp).reshape(-1, 2)
    return indices[:, 0], indices[:, 1]
