"""The peaks of the light model's response, and the state at each of them."""

from dataclasses import dataclass

import numpy as np

from fem.light.response import LightModel, Steps
from fem.members.extremes import AXIAL, SHEAR
from fem.model.model import Model
from sdof.units import FloatArray

# There is one drift, a sway for each member, the next two for each station, and the last two for each element.
KINDS = ("drift", "sway", "ductility", "moment", "shear", "axial")


@dataclass(frozen=True, eq=False)
class Instant:
    """`sample` counts in the 1D response, and `departures` are the nodes' accelerations less the free field's.

    `sizes` are those of all quantities, in the worse of the two directions.
    """

    sample: int
    sway: FloatArray
    departures: FloatArray
    sizes: FloatArray


@dataclass(frozen=True, eq=False)
class Peaks:
    """Each quantity has one of the `KINDS`, a member, its peak among the `sizes`, and the instant of that.

    `seismic_shears` are each member's largest, without the dead load's.
    """

    kinds: np.ndarray
    members: np.ndarray
    sizes: FloatArray
    instants: list[Instant]
    seismic_shears: FloatArray

    def of_members(self, kind: str, sizes: FloatArray | None = None) -> FloatArray:
        """Each member's largest of one kind, among the peaks or other `sizes`."""
        own = self.kinds == kind
        return _largest_by(self.members[own], (self.sizes if sizes is None else sizes)[own])


def find_peaks(light: LightModel) -> Peaks:
    model, mesh, chords = light.model, light.model.mesh, _chords(light.model)
    elements, stations = mesh.element_members, mesh.element_members[light.frame.elements]
    members = np.zeros(1, dtype=np.intp), np.arange(len(mesh.frame.members)), stations, stations, elements, elements
    at_middles = light.self_weight_forces.mean(axis=1)
    unloaded = np.zeros(sum(map(len, members[:3])))
    dead = np.concatenate([unloaded, light.frame.dead_moments, at_middles[:, SHEAR], at_middles[:, AXIAL]])

    def changes(steps: Steps) -> FloatArray:
        drift = steps.sway @ model.drift_weights
        return np.column_stack(
            [drift, steps.sway @ chords, steps.ductilities, steps.moments, steps.shears, steps.axials]
        )

    sizes, instants, shears = np.full(len(dead), -1.0), np.empty(len(dead), dtype=object), np.zeros(len(elements))
    for steps in light.steps():
        values = changes(steps)
        totals = np.abs(values + dead)
        rows = totals.argmax(axis=0)
        largest = totals[rows, np.arange(len(rows))]
        for row in np.unique(rows[largest > sizes]):
            state = steps.sway[row].copy(), light.at_nodes(steps.departures[row]), np.abs(values[row]) + np.abs(dead)
            instants[(largest > sizes) & (rows == row)] = Instant(int(steps.instants[row]), *state)
        sizes, shears = np.maximum(sizes, largest), np.maximum(shears, np.abs(steps.shears).max(axis=0))
    kinds = np.repeat(KINDS, [len(own) for own in members])
    return Peaks(kinds, np.concatenate(members), sizes, instants.tolist(), _largest_by(elements, shears))


def _largest_by(groups: np.ndarray, values: FloatArray) -> FloatArray:
    largest = np.zeros(groups.max() + 1)
    np.maximum.at(largest, groups, values)
    return largest


def _chords(model: Model) -> FloatArray:
    """Turns the tracked nodes' sway into that of each wall's or column's end against its start."""
    mesh = model.mesh
    chords = np.zeros((len(model.tracked_nodes), len(mesh.frame.members)))
    for index, (member, nodes) in enumerate(zip(mesh.frame.members, mesh.member_nodes, strict=True)):
        if member.upright and not member.pile:
            chords[np.searchsorted(mesh.joints, [nodes[0], nodes[-1]]), index] = -1.0, 1.0
    return chords
