"""A model as the builder's tables."""

from functools import cached_property

import numpy as np

from fem.dead_load.weights import soil_weights
from fem.model.guides import Guides
from fem.model.model import Model
from fem.soil.backbone import backbone_points
from fem.solvers.opensees.beam_points import BeamPoints, beam_points
from fem.solvers.opensees.builder.laws import Law
from fem.solvers.opensees.builder.tables import Beam, NodalForces, Shaking, Soil, Tables
from sdof.motion.motion import Motion
from sdof.units import FloatArray

# Poisson's ratio of the soil under self-weight, which makes K0 = 0.5 (Yuasa et al., section 3.6).
_DEAD_LOAD_POISSON = 1 / 3
# A spring that only pushes keeps this share of its stiffness in tension, so that no iteration leaves the frame loose.
_LIFTED = 1e-8
# What a static step may leave out of balance: a share of the load's norm, and at most one of the least yield moment.
_UNBALANCE = 1e-3
_UNBALANCED_MOMENT = 5e-3


class Tabulation:
    """Each node has a tag as soil and a tag as frame. `tags` holds the one that takes its loads: the frame's, if any.

    Tags run from left to right, which keeps the matrix's profile narrow.
    """

    def __init__(self, model: Model, *, static: bool = False, guides: Guides | None = None) -> None:
        self._static, self._guides = static, guides
        self.model, self.mesh = model, model.mesh
        self._soil_tags = 2 * np.argsort(np.lexsort(self.mesh.nodes.round(6).T[::-1])) + 1
        self.tags: list[int] = (
            self._soil_tags + np.isin(np.arange(len(self.mesh.nodes)), self.mesh.frame_nodes)
        ).tolist()

    @cached_property
    def tables(self) -> Tables:
        model, mesh, soil = self.model, self.mesh, self._soil_tags
        kinds, quad_kinds = self._soil_kinds()
        laws: dict[Law, int] = {}
        beams = self._beams(laws)
        shared = soil[np.intersect1d(mesh.soil_nodes, mesh.frame_nodes)].tolist()
        weights = zip(model.tracked_nodes.tolist(), model.drift_weights.tolist(), strict=True)
        return Tables(
            soil_nodes=_by_tag(soil, mesh.nodes, mesh.soil_nodes),
            frame_nodes=_by_tag(soil + 1, mesh.nodes, mesh.frame_nodes),
            ties=[(tag, tag + 1) for tag in sorted(shared)],
            base_nodes=soil[mesh.base_nodes].tolist(),
            side_nodes=soil[mesh.side_nodes].tolist(),
            drift_weights=[(self.tags[node], weight) for node, weight in weights if weight],
            soils=[self._soil(int(layer), modulus) for layer, modulus in kinds.tolist()],
            quads=list(map(tuple, np.column_stack([quad_kinds, soil[mesh.quads]]).tolist())),
            laws=list(laws),
            beams=beams,
            # A bilinear hinge is weighted so that it cannot cycle, and a dynamic run's steps are short.
            iterate_beams=not (self._static and self.gauges),
            springs=self._springs(),
            dead_load_poisson=_DEAD_LOAD_POISSON,
            soil_loads=[] if model.supports else self.forces(np.outer(soil_weights(model.site, mesh), (0.0, -1.0))),
            guides=self._guide_rows(),
            long_steps=self._guides is not None,
        )

    def soil_alone(self, forces: FloatArray) -> Tables:
        """The ground without the structure, under nodal forces (x, y)."""
        loads = _by_tag(self._soil_tags, forces, self.mesh.soil_nodes)
        return self.tables._replace(frame_nodes=[], ties=[], laws=[], beams=[], springs=[], soil_loads=loads)

    def forces(self, forces: FloatArray) -> NodalForces:
        return _by_tag(np.array(self.tags), forces, np.flatnonzero(forces.any(axis=1)))

    def static_tolerance(self, forces: FloatArray) -> float:
        tolerance = _UNBALANCE * float(np.linalg.norm(forces))
        if self.model.yield_moments is not None:
            tolerance = min(tolerance, _UNBALANCED_MOMENT * float(self.model.yield_moments.min(initial=np.inf)))
        return max(tolerance, 1e-6)

    def shaking(self, motion: Motion) -> Shaking:
        model = self.model
        masses = zip(self.tags, *model.masses.T.tolist(), model.mass_damping.tolist(), strict=True)
        dashpots = []
        if model.base_absorbs(motion):
            dashpots = list(zip(self.tables.base_nodes, model.base_dashpots.tolist(), strict=True))
        return Shaking(sorted(masses), dashpots, float(motion.dt), motion.acceleration.tolist())

    @cached_property
    def gauges(self) -> list[tuple[int, int, int]]:
        """For each station of a cracked frame: its element's tag, its section and the component that is curvature."""
        return [
            (elements.start + element + 1, point + 1, component + 1)
            for points, elements in zip(self._points, self.mesh.member_elements, strict=True)
            for element, point, component in points.gauges
        ]

    @cached_property
    def _points(self) -> list[BeamPoints]:
        strengths = self.model.strengths or [None] * len(self.model.layouts)
        return list(map(beam_points, self.model.layouts, strengths))

    def _soil_kinds(self) -> tuple[FloatArray, np.ndarray]:
        """The different pairs of a layer and a shear modulus, and which of them each quadrilateral has."""
        layers, moduli = self.mesh.quad_layers, self.model.soil_moduli
        if moduli is None:
            moduli = np.array([layer.shear_modulus for layer in self.model.site.layers])[layers]
        kinds, which = np.unique(np.column_stack([layers, moduli]), axis=0, return_inverse=True)
        return kinds, which.ravel()

    def _soil(self, index: int, modulus: float) -> Soil:
        layer = self.model.site.layers[index]
        curves = layer.ramberg_osgood if self.model.soil_moduli is None else None
        damping = self.model.rayleigh(layer.damping)[1]
        backbone = backbone_points(curves) if curves else []
        return Soil(str(layer.name), float(layer.shear_modulus), modulus, float(layer.poisson), damping, backbone)

    def _beams(self, laws: dict[Law, int]) -> list[Beam]:
        """Numbers each new law in `laws`."""
        model, mesh, beams = self.model, self.mesh, []
        line_loads = np.column_stack(model.local_loads).tolist()
        for index, points in enumerate(points for member in self._points for points in member.elements):
            member = mesh.frame.members[mesh.element_members[index]]
            across, along = -float(mesh.element_normals[index, 1]), -member.direction[1]
            start, end = mesh.elements[index]
            beams.append(
                Beam(
                    str(member.name),
                    (self.tags[start], self.tags[end]),
                    model.rayleigh(member.section.damping)[1],
                    [(laws.setdefault(law, len(laws)), place, weight) for law, place, weight in points],
                    tuple(line_loads[index]),
                    [(across * load, place, along * load) for at, place, load in mesh.point_loads if at == index],
                )
            )
        return beams

    def _guide_rows(self) -> list[tuple[int, int, float]]:
        if not self._guides:
            return []
        rows = zip(self._guides.pairs.tolist(), self._guides.stiffnesses.tolist(), strict=True)
        return [(self.tags[start], self.tags[end], stiffness) for (start, end), stiffness in rows]

    def _springs(self) -> list[tuple[int, int, float, float]]:
        if not (supports := self.model.supports):
            return []
        compression = supports.bonded + np.outer(supports.bearing, (0.0, 1.0))
        tension = supports.bonded + np.outer(supports.bearing, (0.0, _LIFTED))
        return [
            (int(self._soil_tags[node]), int(axis) + 1, float(compression[node, axis]), float(tension[node, axis]))
            for node, axis in np.argwhere(compression > 0)
        ]


def _by_tag(tags: np.ndarray, pairs: FloatArray, nodes: np.ndarray) -> list[tuple[int, float, float]]:
    return sorted(zip(tags[nodes].tolist(), pairs[nodes, 0].tolist(), pairs[nodes, 1].tolist(), strict=True))
