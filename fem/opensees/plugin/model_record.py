"""The response of the user's model from its dead load on."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from fem.model.coefficient_profile import CoefficientProfile
from fem.notices import Notice
from fem.opensees.plugin.gauges import Gauge
from fem.opensees.plugin.layout import Layout
from fem.opensees.plugin.placement import placement_notices, require_placed
from fem.opensees.plugin.user_model import NodeMap
from fem.results.envelope import envelope
from fem.results.response import Response
from fem.results.result import Result
from fem.soil.site import Site
from fem.solvers.opensees.recording import Recording
from sdof.units import FloatArray

# In kN and kN m: forces below this are no dead load.
_NO_FORCE = 1e-3
# A record whose drift the other way is under this share of its peak has seen one direction only.
_OTHER_WAY = 1e-3


class ModelRecord:
    """Takes the model's present state for its dead load. The gauges must be read before it and before each `note`."""

    def __init__(
        self,
        layout: Layout,
        gauges: Sequence[Gauge],
        unchecked: Collection[int],
        site: Site,
        surface: float,
        frame_nodes: Iterable[int] | None,
    ) -> None:
        self._ops, self._gauges = layout.ops, tuple(gauges)
        ground = _ground_of(site)
        placed = [
            np.array([layout.points[node][1] - surface for node in nodes])
            for nodes in (layout.plane_nodes, [node for gauge in gauges for node in gauge.nodes])
        ]
        require_placed(ground, *placed)
        self.node_map = NodeMap(layout, gauges, site, surface, frame_nodes)
        self.node_map.require_site_density()
        for gauge in gauges:
            gauge.note_dead_load()
        self.model = replace(self.node_map.model, strengths=tuple(gauge.strength for gauge in gauges))
        self.recording = Recording(self._ops, self.model, self.node_map.tags, self._members)
        self._notices = [*placement_notices(ground, *placed), *self._doubts(layout, unchecked)]

    def _members(self) -> tuple[FloatArray, FloatArray]:
        gauges = self._gauges
        return np.vstack([gauge.forces for gauge in gauges]), np.concatenate([gauge.curvatures for gauge in gauges])

    def _doubts(self, layout: Layout, unchecked: Collection[int]) -> Iterable[Notice]:
        structural = layout.structural_elements({node for gauge in self._gauges for node in gauge.nodes})
        if left_out := structural.difference(unchecked, *(gauge.elements for gauge in self._gauges)):
            yield Notice("plugin-unwatched", count=len(left_out), element=min(left_out))
        if np.abs(self._members()[0]).max() < _NO_FORCE:
            yield Notice("plugin-no-dead-load")
        mesh, water_table = self.model.mesh, self.model.site.water_table
        lowest = (mesh.nodes[mesh.elements, 1] == mesh.frame.base_level).all(axis=1)
        if water_table is not None and water_table < -mesh.frame.base_level and not mesh.soil_sides[lowest].any():
            yield Notice("plugin-flotation-unknown")

    def note(self) -> None:
        self.recording.note_members()
        self.recording.step(self._ops.getTime())

    def notices(self) -> tuple[Notice, ...]:
        return (*self._notices, *(notice for gauge in self._gauges for notice in gauge.notices()))

    def response(self) -> Response:
        self.recording.note_members()
        return self.recording.finish()

    def result(self) -> Result:
        response = self.response()
        result = envelope("plug-in", self.model, [response], math.nan)
        drift = response.sway @ self.model.drift_weights
        both_ways = min(drift.max(), -drift.min()) > _OTHER_WAY * result.drift
        notices = () if both_ways else (Notice("plugin-one-way"),)
        return replace(result, warnings=(*self.notices(), *notices, *result.warnings))


def _ground_of(site: Site) -> CoefficientProfile:
    levels, nothing = np.array([-site.depth, 0.0]), np.zeros(2)
    return CoefficientProfile(label="", soil_elevations=levels, soil=nothing, frame_elevations=levels, frame=nothing)
