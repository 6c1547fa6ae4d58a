"""A member's line through the user's nodes: its joints, and which way round its bars lie."""

from types import ModuleType
from typing import Literal, TypeAlias

import numpy as np

from fem.members.joints import given_joint_depths, turned_section
from fem.members.kinds import MemberKind
from fem.members.layout import MemberLayout
from fem.sections import Section
from fem.structure.frame import Member
from sdof.errors import InputError
from sdof.units import FloatArray

Side: TypeAlias = Literal["left", "right", "top", "bottom"]


def node_distances(ops: ModuleType, nodes: list[int]) -> FloatArray:
    if len(nodes) < 2:
        raise InputError("nodes: a member needs at least two")
    known = set(ops.getNodeTags())
    for node in nodes:
        if node not in known:
            raise InputError(f"nodes: the model has no node {node}")
        if ops.getNDF(node)[0] != 3:
            raise InputError(f"nodes: node {node} has {ops.getNDF(node)[0]} freedoms, and a member needs 3")
    points = np.array([ops.nodeCoord(node) for node in nodes])
    offsets = points - points[0]
    along = offsets[-1] / max(float(np.hypot(*offsets[-1])), 1e-12)
    distances = offsets @ along
    if np.abs(offsets @ (along[::-1] * (-1, 1))).max() > 1e-3 or np.diff(distances).min() < 1e-4:
        raise InputError(f"nodes: {nodes} must lie apart and in order on one straight line")
    return distances


def line_layout(line: Member, distances: FloatArray, kind: MemberKind, outside: Side | None) -> MemberLayout:
    """The plug-in does not know what a member meets, so only the section's `rigid_ends` give its joints a size."""
    if line.section.haunch and not line.section.rigid_ends:
        raise InputError(f"member {line.name}: a haunch starts at the support's face, so give the section rigid_ends")
    depths = given_joint_depths(line) or (0.0, 0.0)
    head = float(distances[-1]) - depths[1] if line.rise > 0 else depths[0]
    return MemberLayout.between(_oriented(line, outside), kind, distances, depths, head if line.pinned else None)


def _oriented(line: Member, outside: Side | None) -> Section:
    def outer_side() -> int:
        sides = ("right", "left") if line.upright else ("bottom", "top")
        if outside not in sides:
            raise InputError(
                f"outside: member {line.name} has other bars inside than outside, so say which face is its outside: "
                f'"{sides[1]}" or "{sides[0]}"'
            )
        return -1 if (outside == sides[0]) == line.forward else 1

    return turned_section(line, outer_side)
