"""Refusing a mesh whose soil is not the one block that the solver's boundaries assume."""

import numpy as np
from scipy.spatial import KDTree

from fem.mesh.gmsh.geometry import NEAR, cross, distances, nearby, place, quad_edges
from fem.mesh.mesh import IndexArray
from fem.structure.frame import TOLERANCE
from sdof.errors import InputError
from sdof.units import FloatArray

_OTHER_UNITS = {1000.0: "mm", 100.0: "cm", 1 / 0.3048: "feet"}


def require_plane(points: FloatArray) -> None:
    if not np.isfinite(points).all():
        raise InputError("a node has a coordinate that is not a number")
    if np.ptp(points[:, 2]) > TOLERANCE:
        low, high = points[:, 2].min(), points[:, 2].max()
        raise InputError(f"is not in the x-y plane: z runs from {low:g} to {high:g}. Draw the section with y up")


def require_extent(soil_points: FloatArray, depth: float) -> None:
    base, top = soil_points[:, 1].min(), soil_points[:, 1].max()
    for factor, unit in _OTHER_UNITS.items():
        if abs((top - base) / (factor * depth) - 1) < (0.5 if factor > 10 else 0.001):
            raise InputError(
                f"its soil is {top - base:g} deep and the site's layers {depth:g} m, so it seems to be in {unit}: "
                f"save it in m, with Mesh.ScalingFactor = {1 / factor:g}"
            )
    if abs(top) > TOLERANCE:
        raise InputError(f"the soil's top is at y = {top:g}, but the ground surface must be level at y = 0")
    if abs(base + depth) > TOLERANCE:
        raise InputError(f"the soil's base is at y = {base:g}, but the site's layers end at y = {-depth:g}")


def require_merged(nodes: FloatArray) -> None:
    gaps = KDTree(nodes).query(nodes, k=2)[0][:, 1]
    if (doubled := np.flatnonzero(gaps < NEAR)).size:
        raise InputError(
            f"two nodes stand at {place(nodes[doubled[0]])} without being one, so nothing joins there: let "
            "surfaces and members share their points and curves, or use Coherence Mesh"
        )


def anticlockwise(nodes: FloatArray, quads: IndexArray, surfaces: IndexArray) -> IndexArray:
    """Gmsh turns a whole surface the way its loop runs. An element that turns against its surface is inverted."""
    corners = nodes[quads]
    ahead, behind = np.roll(corners, -1, axis=1) - corners, np.roll(corners, 1, axis=1) - corners
    turns = cross(ahead, behind)
    backward = (np.bincount(surfaces, np.sign(turns).sum(axis=1)) < 0)[surfaces]
    turns[backward] *= -1
    sound = turns > 1e-6 * np.linalg.norm(ahead, axis=-1) * np.linalg.norm(behind, axis=-1)
    if (bad := np.flatnonzero(~sound.all(axis=1))).size:
        fault = "not convex, or has collapsed" if sound[bad[0]].sum() == 3 else "inverted"
        others = f" ({bad.size} are unfit in all)" if bad.size > 1 else ""
        raise InputError(f"the quadrilateral at {place(corners[bad[0]])} is {fault}{others}")
    return np.where(backward[:, None], quads[:, ::-1], quads)


def require_no_hanging_nodes(nodes: FloatArray, quads: IndexArray, lines: IndexArray) -> None:
    edges = np.unique(np.sort(np.vstack([quad_edges(quads), lines]), axis=1), axis=0)
    node, edge = nearby(nodes, nodes[edges])
    hanging = (edges[edge] != node[:, None]).all(axis=1) & (distances(nodes[node], nodes[edges[edge]]) < NEAR)
    if not hanging.any():
        return
    first = node[hanging].min()
    ends = edges[edge[hanging & (node == first)][0]]
    if np.isin([first, *ends], lines).any() and not np.isin([first, *ends], quads).all():
        cause = "a member's nodes must be those of the soil or the member that it runs along or meets"
    else:
        cause = "neighbours must share whole sides, and members the soil's nodes"
    raise InputError(f"the node at {place(nodes[first])} hangs on the side of an element: {cause}")


def require_block(nodes: FloatArray, quads: IndexArray, lines: IndexArray) -> None:
    """The soil's outline is a level base, upright sides, the surface, and otherwise members."""
    edges = quad_edges(quads)
    distinct, counts = np.unique(edges, axis=0, return_counts=True)
    if counts.max() > 1:
        raise InputError(f"quadrilaterals overlap at {place(nodes[distinct[counts.argmax()]])}: one is inverted")
    distinct, counts = np.unique(np.sort(edges, axis=1), axis=0, return_counts=True)
    outline = distinct[counts == 1]
    ends = nodes[outline]
    low, high = ends.min(axis=(0, 1)), ends.max(axis=(0, 1))
    explained = (np.abs(ends[..., 1]) < TOLERANCE).all(axis=1)
    for name, axis, at in (("base", 1, low), ("left side", 0, low), ("right side", 0, high)):
        on_it = (np.abs(ends[..., axis] - at[axis]) < TOLERANCE).all(axis=1)
        covered = np.ptp(ends[on_it][..., 1 - axis], axis=1).sum()
        if abs(covered - (whole := (high - low)[1 - axis])) > NEAR:
            raise InputError(
                f"the soil's {name} must be {'level' if axis else 'vertical'} and unbroken, but {covered:g} m of "
                f"its {whole:g} m lie at {'xy'[axis]} = {at[axis]:g}"
            )
        explained |= on_it
    lined = set(map(tuple, np.sort(lines, axis=1).tolist()))
    for edge in outline[~explained].tolist():
        if tuple(edge) not in lined:
            raise InputError(
                f"the soil has an open face at {place(nodes[edge])}: the ground surface must be level at y = 0, and "
                "a hollow lined by members. Gmsh saves no surface or curve that is in no physical group"
            )
