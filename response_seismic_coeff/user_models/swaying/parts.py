"""The parts of a structure that can sway by themselves: a building, each of its towers, a wall that stands free."""

from dataclasses import dataclass

import numpy as np

from fem import Member
from fem.mesh.connections import linked_groups
from fem.mesh.mesh import IndexArray
from fem.model.model import Model
from fem.structure.frame import TOLERANCE
from sdof.units import FloatArray


@dataclass(frozen=True, eq=False)
class Part:
    """`masses` are horizontal, at every node of the mesh, and zero outside the part.

    `feet` are the frame's held nodes on the level that it rises from. `sway_weights` turn the sway of the model's
    tracked nodes into that of the part's top against the base slab.
    """

    members: tuple[Member, ...]
    masses: FloatArray
    feet: IndexArray
    sway_weights: FloatArray


def swaying_parts(model: Model) -> list[Part]:
    """The heaviest first. A wall between two floors that the soil holds has no joint that sways, and is no part."""
    mesh, held = model.mesh, model.mesh.held
    y, parts = mesh.nodes[:, 1], []
    groups = linked_groups(mesh.elements[~held[mesh.elements].any(axis=1)], len(mesh.nodes))
    for group in np.unique(groups[mesh.joints[~held[mesh.joints]]]):
        own = groups == group
        elements = np.flatnonzero(own[mesh.elements].any(axis=1))
        touched = mesh.elements[elements].ravel()
        if not held[touched].any() or not model.frame_masses[own, 0].any():
            continue
        level = y[touched[held[touched]]].max()
        feet = np.intersect1d(mesh.frame_nodes, np.flatnonzero(held & (np.abs(y - level) < TOLERANCE)))
        on_top = np.append(own[mesh.joints] & (y[mesh.joints] > y[own].max() - TOLERANCE), [False, False])
        parts.append(
            Part(
                tuple(mesh.frame.members[index] for index in np.unique(mesh.element_members[elements])),
                model.frame_masses[:, 0] * own,
                feet,
                on_top / on_top.sum() - model.level_weights(mesh.frame.base_level),
            )
        )
    return sorted(parts, key=lambda part: -part.masses.sum())
