"""Reading a member's forces and curvatures from OpenSees, and keeping their extremes."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from fem.members.ductility import station_ductilities
from fem.members.extremes import AXIAL, CURVATURE, MOMENT, SHEAR, extreme_states
from fem.members.layout import MemberLayout
from fem.members.strength import MemberStrength, member_strength
from fem.notices import Notice
from fem.structure.frame import Member
from sdof.errors import InputError
from sdof.units import FloatArray

# A member is too strong if the axial force that it was given raises a yield moment by more than this factor.
_TOO_STRONG = 1.1


@dataclass(eq=False)
class Gauge(ABC):
    """`read` sets `forces`, shaped (element, end, 3), and the `curvatures` at the layout's stations.

    `backwards` marks the elements that run against the member.
    """

    ops: ModuleType
    line: Member
    layout: MemberLayout
    strength: MemberStrength
    nodes: tuple[int, ...]
    elements: tuple[int, ...]

    def __post_init__(self) -> None:
        ops, line, layout, elements = self.ops, self.line, self.layout, self.elements
        self.forces, self.curvatures = np.zeros((len(elements), 2, 3)), np.zeros(len(layout.stations))
        points = np.array([[ops.nodeCoord(node) for node in ops.eleNodes(tag)] for tag in elements])
        self.backwards = (points[:, 1] - points[:, 0]) @ line.direction < 0
        self._extremes = np.zeros((1, len(layout.stations), 4))
        x, y = line.direction
        self._into_member = np.array([[x, -y, 0.0], [y, x, 0.0], [0.0, 0.0, 1.0]])

    def read(self) -> None:
        ends = [self.ops.eleResponse(tag, "globalForce") for tag in self.elements]
        if not all(ends):
            raise InputError(
                f"member from node {self.nodes[0]} to {self.nodes[-1]}: its elements are gone from the model; "
                "after ops.wipe(), make a new Plugin"
            )
        forces = np.reshape(ends, (-1, 2, 3)) @ self._into_member
        forces[self.backwards] = forces[self.backwards, ::-1]
        self.forces = forces * ((-1, 1, -1), (1, -1, 1))
        at_stations = self.forces_at(self.layout.stations, self.layout.station_elements)
        self.curvatures = self._curvatures(at_stations)
        state = np.column_stack([at_stations, self.curvatures])
        self._extremes = extreme_states(np.concatenate([self._extremes, state[None]]))

    @property
    def line_loads(self) -> FloatArray:
        """Along each element and across it, as the uniform loads that its end forces imply."""
        return np.diff(self.forces[..., :MOMENT], axis=1)[:, 0] * (-1, 1) / np.diff(self.layout.nodes)[:, None]

    def forces_at(self, distances: FloatArray, elements: np.ndarray) -> FloatArray:
        lengths = np.diff(self.layout.nodes)[elements]
        shares = (distances - self.layout.nodes[elements]) / lengths
        forces = self.forces[elements, 0] + shares[:, None] * np.diff(self.forces[elements], axis=1)[:, 0]
        forces[:, MOMENT] -= self.line_loads[elements, SHEAR] * lengths**2 * shares * (1 - shares) / 2
        return forces

    def ductility(self) -> FloatArray:
        """At each node: the largest at the stations that are nearest to it."""
        layout = self.layout
        bent, curved = (self._extremes[[2 * at + 1, 2 * at]].transpose(1, 0, 2) for at in (MOMENT, CURVATURE))
        peaks = bent[..., MOMENT], curved[..., CURVATURE], curved[..., AXIAL]
        at_stations = station_ductilities(layout, self.strength, *peaks).max(axis=1)
        at_nodes = at_stations[layout.nearest_stations(layout.nodes)]
        np.maximum.at(at_nodes, np.abs(layout.stations[:, None] - layout.nodes).argmin(axis=1), at_stations)
        return at_nodes

    def present_strength(self) -> MemberStrength:
        """Under the axial forces last read."""
        ends = self.forces[..., AXIAL]
        try:
            return member_strength(self.layout, np.array([ends[0, 0], *(ends[:-1, 1] + ends[1:, 0]) / 2, ends[-1, 1]]))
        except InputError as error:
            raise InputError(f"member {self.line.name}, under self-weight: {error}; work in kN and m") from error

    @abstractmethod
    def note_dead_load(self) -> None:
        """The forces last read are those of the dead load."""

    @abstractmethod
    def notices(self) -> tuple[Notice, ...]:
        """Why the readings so far may not be those of the member's section."""

    @abstractmethod
    def _curvatures(self, at_stations: FloatArray) -> FloatArray: ...


@dataclass(eq=False)
class StationGauge(Gauge):
    """Of our own elements. `readings` name the element, point and component of each cracked station's curvature."""

    readings: Sequence[tuple[int, int, int]]
    _notices: tuple[Notice, ...] = ()

    def note_dead_load(self) -> None:
        present = self.present_strength()
        if self.layout.has_fibres:
            self.strength = present
        elif (ratios := (self.strength.yield_moments / present.yield_moments).max(axis=1)).max() > _TOO_STRONG:
            given, real = (strength.axials[ratios.argmax()] for strength in (self.strength, present))
            self._notices = (Notice("plugin-other-axial", member=self.line.name, given=given, real=real),)

    def notices(self) -> tuple[Notice, ...]:
        return self._notices

    def _curvatures(self, at_stations: FloatArray) -> FloatArray:
        if not self.readings:
            return np.zeros(len(at_stations))
        return np.array([self.ops.sectionDeformation(*reading) for reading in self.readings])
