"""A member made of the user's own elements, and the curvature that they imply.

Raw curvature at an integration point depends on the element's length. So what a point bends past first yield counts
as a rotation, which is spread over the length of the nearest station: at a member's end, the hinge length.
"""

from collections.abc import Sequence
from itertools import pairwise
from types import ModuleType
from typing import NamedTuple

import numpy as np

from fem.members.extremes import AXIAL, MOMENT
from fem.members.layout import MemberLayout
from fem.members.strength import member_strength
from fem.notices import Notice
from fem.opensees.plugin.gauges import Gauge
from fem.opensees.plugin.host import require_tag
from fem.structure.frame import TOLERANCE, Member
from sdof.errors import InputError
from sdof.units import FloatArray

# Elements are stronger than their section if they pass its yield moment by the first factor without yielding, or its
# ultimate moment by the second.
_OVER_YIELD, _OVER_ULTIMATE = 1.1, 1.2
# Near its axial strength a section yields at no moment and no curvature. This share of the dead load's values stays.
_LEAST_SHARE = 0.25
_UNIFORM_LOAD_CLASS = 3


class Chain(NamedTuple):
    """Beams in order, the nodes along them, and springs of no length as (joint among those nodes, before, after)."""

    beams: list[int]
    nodes: list[int]
    springs: list[tuple[int, int, int]]


def chain_of(ops: ModuleType, elements: Sequence[int]) -> Chain:
    """The member runs up, or to the right, however the elements are listed and whichever way each one runs."""
    tags = list(dict.fromkeys(require_tag("elements", tag) for tag in elements))
    if unknown := set(tags).difference(ops.getEleTags()):
        raise InputError(f"elements: the model has no element {min(unknown)}")
    ends = {tag: ops.eleNodes(tag) for tag in tags}
    for tag, nodes in ends.items():
        if len(nodes) != 2 or any(ops.getNDF(node)[0] != 3 for node in nodes):
            raise InputError(f"elements: {tag} is no beam or spring between two nodes with three freedoms")
    points = {node: np.array(ops.nodeCoord(node)) for nodes in ends.values() for node in nodes}
    beams = [tag for tag, (start, end) in ends.items() if np.hypot(*(points[end] - points[start])) > TOLERANCE]
    if not beams:
        raise InputError("elements: a member needs at least one that has a length")
    axis = int(np.ptp(list(points.values()), axis=0).argmax())
    pairs = {tag: sorted(ends[tag], key=lambda node: points[node][axis]) for tag in beams}
    beams.sort(key=lambda tag: points[pairs[tag][0]][axis])
    springs = {frozenset(ends[tag]) for tag in tags if tag not in pairs}
    found, nodes = [], [pairs[tag][0] for tag in beams] + [pairs[beams[-1]][1]]
    for joint, (first, second) in enumerate(pairwise(beams), 1):
        if (before := pairs[first][1]) != (after := pairs[second][0]):
            if frozenset((before, after)) not in springs:
                raise InputError(f"elements: {first} and {second} share no node, and no spring in the list joins them")
            springs.remove(frozenset((before, after)))
            found.append((joint, before, after))
    for spring in springs:
        if nodes[0] in spring:
            found.append((0, *spring - {nodes[0]}, nodes[0]))  # type: ignore[arg-type]
        elif nodes[-1] in spring:
            found.append((len(beams), nodes[-1], *spring - {nodes[-1]}))  # type: ignore[arg-type]
        else:
            raise InputError(f"elements: the spring at node {min(spring)} is no hinge of this member")
    return Chain(beams, nodes, found)


class OwnElementGauge(Gauge):
    def __init__(self, ops: ModuleType, line: Member, layout: MemberLayout, chain: Chain) -> None:
        strength = member_strength(layout, np.zeros(len(chain.nodes)))
        super().__init__(ops, line, layout, strength, tuple(chain.nodes), tuple(chain.beams))
        self._springs = chain.springs
        self._spring_stations = layout.nearest_stations(layout.nodes[[joint for joint, _, _ in chain.springs]])
        # Each integration point, as its element's place in the member, its number there, its distance and its length.
        rows = [row for element in range(len(chain.beams)) for row in self._integration_points(element)]
        self._points = [(int(row[0]), int(row[1])) for row in rows]
        self._distances, self._weights = np.reshape(rows, (-1, 4))[:, 2:].T
        self._point_stations = layout.nearest_stations(self._distances)
        if rows:
            # However far in a coarse element has its first point, that one bends for the end.
            for station, at in ((0, self._distances.argmin()), (-1, self._distances.argmax())):
                if self._points[at][0] == layout.station_elements[station]:
                    self._point_stations[at] = station % len(layout.stations)
        self._overstrength = 0.0

    def _integration_points(self, element: int) -> list[tuple[int, int, float, float]]:
        tag, (start, end) = self.elements[element], self.layout.nodes[element : element + 2]
        places, weights = (self.ops.eleResponse(tag, name) for name in ("integrationPoints", "integrationWeights"))
        if not places or len(places) != len(weights):
            if "Elastic" not in (kind := self.ops.eleType(tag)):
                raise InputError(f"elements: {tag} is a {kind}, which may yield but does not tell its curvature")
            return []
        # Joint offsets shorten the element, and are taken to be alike.
        distances = np.array(places) + (end - start - sum(weights)) / 2
        distances = end - distances if self.backwards[element] else start + distances
        return [(element, number, at, weights[number - 1]) for number, at in enumerate(distances.tolist(), 1)]

    def note_dead_load(self) -> None:
        self.strength = self.present_strength()

    def notices(self) -> tuple[Notice, ...]:
        notices = []
        if self._overstrength:
            notices.append(Notice("plugin-overstrength", member=self.line.name, ratio=self._overstrength))
        loads = zip(self.ops.getEleLoadTags(), self.ops.getEleLoadClassTags(), strict=True)
        if uneven := [tag for tag, kind in loads if kind != _UNIFORM_LOAD_CLASS and tag in self.elements]:
            notices.append(Notice("plugin-uneven-load", element=uneven[0]))
        return tuple(notices)

    def _curvatures(self, at_stations: FloatArray) -> FloatArray:
        layout, moments = self.layout, at_stations[:, MOMENT]
        curvatures, yield_moments, strengths = self._limits(at_stations[:, AXIAL])
        rotations = np.zeros(len(moments))
        if self._points:
            bent, limits = self._point_curvatures(), curvatures[self._point_stations]
            past_yield = bent - np.clip(bent, -limits[:, 1], limits[:, 0])
            np.add.at(rotations, self._point_stations, self._weights * past_yield)
        turns = [self.ops.nodeDisp(after, 3) - self.ops.nodeDisp(before, 3) for _, before, after in self._springs]
        np.add.at(rotations, self._spring_stations, turns)

        now = np.arange(len(moments)), (moments < 0).astype(int)
        ratios = np.abs(moments) / yield_moments[now]
        allowed = np.where(rotations, _OVER_ULTIMATE * strengths[now] / yield_moments[now], _OVER_YIELD)
        can_yield = bool(self._points or self._springs)
        self._overstrength = max(self._overstrength, ratios[ratios > (allowed if can_yield else 1.0)].max(initial=0.0))
        by_moment = ratios * np.sign(moments) * curvatures[now]
        lengths = np.maximum(layout.station_lengths, layout.station_lengths[0])
        by_rotation = by_moment / np.maximum(ratios, 1.0) + rotations / lengths
        return np.where(np.abs(by_moment) > np.abs(by_rotation), by_moment, by_rotation)

    def _limits(self, axials: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """First yield's curvature and moment, and the strength, shaped (station, positive or negative)."""
        curvatures, moments, strengths = np.empty((3, len(axials), 2))
        sections = self.layout.station_sections
        for section in set(sections):
            own = np.array([other == section for other in sections])
            for column, sign in enumerate((1, -1)):
                curvatures[own, column], moments[own, column] = section.first_yield(axials[own], sign)
                strengths[own, column] = section.ultimate(axials[own], sign)[1]
        curvatures = np.maximum(curvatures, _LEAST_SHARE * self.strength.yield_curvatures)
        moments = np.maximum(moments, _LEAST_SHARE * self.strength.yield_moments)
        return curvatures, moments, np.maximum(strengths, moments)

    def _point_curvatures(self) -> FloatArray:
        """OpenSees does not say which of a section's deformations is its curvature. It is the second, unless another
        force of the section is exactly the moment there.
        """
        elements = np.array([element for element, _ in self._points])
        senses = np.where(self.backwards[elements], -1.0, 1.0)
        moments = senses * self.forces_at(self._distances, elements)[:, MOMENT]
        curvatures = []
        for (element, number), moment in zip(self._points, moments.tolist(), strict=True):
            forces, deformations = (
                self.ops.eleResponse(self.elements[element], "section", str(number), name)
                for name in ("force", "deformation")
            )
            misfits = [abs(force - moment) for force in forces]
            component = min(1, len(forces) - 1)
            if min(misfits) < 1e-3 * misfits[component]:
                component = misfits.index(min(misfits))
            curvatures.append(deformations[component])
        return senses * curvatures
