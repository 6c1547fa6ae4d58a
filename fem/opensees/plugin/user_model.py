"""The user's model as one of ours, so that its runs give results and can be checked."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fem.members.layout import MemberLayout
from fem.mesh.mesh import Mesh
from fem.model.model import Model
from fem.model.options import ModelOptions
from fem.opensees.plugin.gauges import Gauge
from fem.opensees.plugin.layout import Layout
from fem.opensees.plugin.loads import require_masses, sorted_masses
from fem.soil.site import Site
from fem.structure.frame import Frame
from sdof.errors import InputError
from sdof.units import FloatArray

# How far the soil's mass may be from the site's. Other units, another thickness or buoyant densities are further.
_DENSITY_FACTOR = 1.3


@dataclass(frozen=True, eq=False, kw_only=True)
class UserModel(Model):
    """What a model of ours derives from its mesh is here read from OpenSees."""

    own_layouts: tuple[MemberLayout, ...]
    own_loads: FloatArray
    own_masses: FloatArray

    @cached_property
    def layouts(self) -> tuple[MemberLayout, ...]:
        return self.own_layouts

    @cached_property
    def nodal_loads(self) -> FloatArray:
        return np.zeros_like(self.mesh.nodes)

    @cached_property
    def element_loads(self) -> FloatArray:
        return self.own_loads

    @cached_property
    def soil_masses(self) -> FloatArray:
        return self.own_masses[:, 0]

    @cached_property
    def frame_masses(self) -> FloatArray:
        return self.own_masses[:, [1, 1]]

    @cached_property
    def supports(self) -> None:
        return None


class NodeMap:
    """The user's nodes that stand at one place are one node of the `model`, which `tags` says where to read."""

    def __init__(
        self, layout: Layout, gauges: Sequence[Gauge], site: Site, surface: float, frame_nodes: Iterable[int] | None
    ) -> None:
        if not layout.planes:
            raise InputError("the model has no plane elements, and a result needs the soil beside the structure")
        if not gauges:
            raise InputError("the model has no members: declare them with the plug-in's `member` or `watch`")
        self._nodes = list(layout.points)
        points = np.array(list(layout.points.values())) - (0.0, surface)
        _, first, self._places = np.unique(points.round(4) + 0.0, axis=0, return_index=True, return_inverse=True)
        self._places = self._places.ravel()
        place = dict(zip(self._nodes, self._places.tolist(), strict=True))
        on_members = [node for gauge in gauges for node in gauge.nodes]
        # The last to be listed stands for its place.
        read_at = {place[node]: node for node in (*self._nodes, *sorted(layout.plane_nodes), *on_members)}
        self.tags = [read_at[index] for index in range(len(first))]
        self._masses, on_frame = sorted_masses(layout, frame_nodes)
        require_masses(layout, self._masses, on_frame)
        masses = np.zeros((len(first), 2))
        np.add.at(masses, (self._places, on_frame.astype(int)), self._masses)

        nodes = points[first]
        quads = np.array([[place[node] for node in _corners(own)] for own in layout.planes.values()])
        layers = np.searchsorted(site.boundaries[1:-1], -nodes[quads, 1].mean(axis=1))
        member_nodes = tuple(tuple(place[node] for node in gauge.nodes) for gauge in gauges)
        members = [
            replace(gauge.line, start=tuple(nodes[own[0]].tolist()), end=tuple(nodes[own[-1]].tolist()))
            for gauge, own in zip(gauges, member_nodes, strict=True)
        ]
        mesh = Mesh(nodes, quads, layers, Frame(tuple(members)), member_nodes)
        along, across = np.vstack([gauge.line_loads for gauge in gauges]).T
        kinds = {gauge.layout.kind for gauge in gauges}
        self.model = UserModel(
            site,
            mesh,
            ModelOptions(members=min(kinds), initial_state="gravity"),
            strengths=tuple(gauge.strength for gauge in gauges),
            own_layouts=tuple(gauge.layout for gauge in gauges),
            own_loads=mesh.element_vectors * (along / mesh.element_lengths)[:, None]
            + mesh.element_normals * across[:, None],
            own_masses=masses,
        )

    def require_site_density(self) -> None:
        """By the median, since the columns at the sides are often made very thick."""
        model = self.model
        soil = model.mesh.soil_nodes
        ours = Model(model.site, model.mesh).soil_masses
        ratio = float(np.median(model.soil_masses[soil] / ours[soil]))
        if not 1 / _DENSITY_FACTOR < ratio < _DENSITY_FACTOR:
            raise InputError(
                f"the model's soil has {ratio:.3g} times the mass of the site's: the checks are per metre of depth, so "
                "work in kN, m, s and t, with soil that is 1 m thick and has its full density"
            )

    def nodal_forces(self, forces: FloatArray) -> dict[int, float]:
        """Horizontal forces on the model's nodes, shared among the user's by their masses."""
        totals = np.bincount(self._places, self._masses)[self._places]
        shares = np.divide(self._masses, totals, out=np.zeros_like(totals), where=totals != 0)
        return dict(zip(self._nodes, (shares * forces[self._places]).tolist(), strict=True))


def _corners(nodes: list[int]) -> list[int]:
    """The corners come first in an element of any order. A triangle's last one counts twice."""
    return [*nodes[:3], nodes[2]] if len(nodes) in (3, 6) else nodes[:4]
