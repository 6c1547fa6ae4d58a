"""Refusing members that are not joined as they seem to be."""

from collections.abc import Mapping, Sequence

import numpy as np

from fem.mesh.connections import linked_groups
from fem.mesh.gmsh.geometry import NEAR, cross, distances, nearby, place, quad_edges
from fem.mesh.gmsh.groups import MemberGroup
from fem.mesh.mesh import IndexArray, Mesh
from sdof.errors import InputError
from sdof.units import FloatArray


def soil_neighbours(quads: IndexArray, lines: IndexArray) -> IndexArray:
    """How many quadrilaterals have each line as a side."""
    edges = set(map(tuple, quad_edges(quads).tolist()))
    return np.array([((a, b) in edges) + ((b, a) in edges) for a, b in lines.tolist()], dtype=np.intp)


def require_bonded(nodes: FloatArray, quads: IndexArray, lines: IndexArray, groups: Sequence[str]) -> None:
    """A line is a side of the soil's elements, or clear of the soil and of other lines."""
    loose = np.flatnonzero(soil_neighbours(quads, lines) == 0)
    if not loose.size:
        return
    ends = nodes[lines[loose]]
    line, quad = nearby(ends.mean(axis=1), nodes[quads])
    corners = nodes[quads[quad]]
    sides = cross(np.roll(corners, -1, axis=1) - corners, ends[line].mean(axis=1)[:, None] - corners)
    if (buried := loose[line[(sides >= -1e-9).all(axis=1)]]).size:
        raise InputError(
            f"physical curve {groups[buried[0]]!r}: runs through the soil at {place(nodes[lines[buried[0]]])} "
            "without sharing its nodes; make the curve a boundary of the surfaces, or embed it (Curve In Surface)"
        )
    edges = nodes[np.vstack([lines, quad_edges(quads)])]
    # Where two segments cross, the shorter one's middle is within twice the longer one's radius of its own.
    edge, line = nearby(edges.mean(axis=1), ends, 2.0)
    other_line, other_edge = nearby(ends.mean(axis=1), edges, 2.0)
    line, edge = np.append(line, other_line), np.append(edge, other_edge)
    if (crossing := loose[line[_straddles(ends[line], edges[edge]) & _straddles(edges[edge], ends[line])]]).size:
        raise InputError(
            f"physical curve {groups[crossing[0]]!r}: crosses a member or the soil's face near "
            f"{place(nodes[lines[crossing[0]]])}, with no node in common"
        )


def _straddles(first: FloatArray, second: FloatArray) -> np.ndarray:
    """Whether the ends of each second segment lie on opposite sides of the first."""
    along = first[:, 1] - first[:, 0]
    offsets = cross(along[:, None], second - first[:, :1]) / np.linalg.norm(along, axis=1)[:, None]
    return (offsets.min(axis=1) < -NEAR / 2) & (offsets.max(axis=1) > NEAR / 2)


def require_pile_flags(
    nodes: FloatArray, quads: IndexArray, lines: IndexArray, names: Sequence[str], groups: Mapping[str, MemberGroup]
) -> None:
    """The drift counts from the lowest member that is no pile, so a pile must never pass for a wall."""
    neighbours = soil_neighbours(quads, lines)
    for line in np.flatnonzero(neighbours == 2).tolist():
        if groups[names[line]].pile is None:
            raise InputError(
                f"physical curve {names[line]!r}: has soil on both sides at {place(nodes[lines[line]])}; say "
                "pile = true or pile = false for it, or leave the structure's inside unmeshed"
            )
    in_soil = {names[line] for line in np.flatnonzero(neighbours).tolist()}
    for name, group in groups.items():
        if group.pile and name not in in_soil:
            raise InputError(f"physical curve {name!r}: is given as piles, but none of it is in the soil")


def require_held(mesh: Mesh) -> None:
    parts = linked_groups(mesh.elements, len(mesh.nodes))
    contacts = np.bincount(parts[mesh.soil_nodes], minlength=len(mesh.nodes))
    for member, nodes in zip(mesh.frame.members, mesh.member_nodes, strict=True):
        where = f"member {member.name}, at {place(mesh.nodes[list(nodes)])}"
        if contacts[parts[nodes[0]]] == 0:
            raise InputError(f"{where}: touches nothing that is joined to the ground")
        if contacts[parts[nodes[0]]] == 1:
            raise InputError(f"{where}: stands on one node of the soil, about which it turns freely")
    mesh.require_supported(mesh.base_nodes)
    _require_no_near_misses(mesh)


def _require_no_near_misses(mesh: Mesh) -> None:
    """A wall drawn up to a slab's face, and not to its centre line, would be left a cantilever."""
    members, segments = mesh.frame.members, mesh.nodes[mesh.elements]
    reaches = np.array([member.section.height / 2 + NEAR for member in members])[mesh.element_members]
    for tip in np.flatnonzero(np.bincount(mesh.elements.ravel()) == 1):
        own = mesh.element_members[(mesh.elements == tip).any(axis=1)][0]
        gaps = distances(mesh.nodes[tip], segments)
        for other in np.unique(mesh.element_members[gaps < np.minimum(reaches, members[own].length / 2)]):
            if set(mesh.member_nodes[other]).isdisjoint(mesh.member_nodes[own]):
                raise InputError(
                    f"member {members[own].name}: ends at {place(mesh.nodes[tip])}, inside member "
                    f"{members[other].name} but not joined to it; draw centre lines that meet at a point"
                )
