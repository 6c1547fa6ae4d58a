"""The 2D model as plain data: a mesh with its soil, masses, dead loads and yield moments."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fem.analysis.hinges import hinge_lengths
from fem.analysis.water import WATER_DENSITY, ground_water_loads, submerged_share, tank_loads, tank_masses
from fem.mesh.mesh import IndexArray, Mesh
from fem.soil.site import Site, rayleigh_coefficients
from sdof.errors import InputError
from sdof.motion.motion import Motion
from sdof.units import GRAVITY, FloatArray

# Poisson's ratio of the soil under self-weight, which makes K0 = 0.5 (Yuasa et al., section 3.6).
SELF_WEIGHT_POISSON = 1 / 3


@dataclass(frozen=True, eq=False)
class Model:
    """Everything that a solver needs but the seismic load.

    `yield_moments` has a value for each end of each frame element; without it the frame is elastic.
    `soil_moduli` makes the soil elastic, with a shear modulus for each quadrilateral.
    """

    site: Site
    mesh: Mesh
    yield_moments: FloatArray | None = None
    soil_moduli: FloatArray | None = None

    def with_yield_moments(self, axial_forces: FloatArray) -> "Model":
        """Yield moments under the axial forces (tension positive) at each end of each element."""
        moments = np.empty_like(axial_forces)
        for member, elements in zip(self.mesh.frame.members, self.mesh.member_elements, strict=True):
            ends = axial_forces[elements]
            at_nodes = [ends[0, 0], *((ends[:-1, 1] + ends[1:, 0]) / 2), ends[-1, 1]]
            try:
                values = [member.section.yield_moment_at(float(axial)) for axial in at_nodes]
            except InputError as error:
                raise InputError(f"member {member.name}, under self-weight: {error}") from error
            moments[elements] = np.column_stack([values[:-1], values[1:]])
        return replace(self, yield_moments=moments)

    def stations(self, member: int) -> FloatArray:
        """Distances of a member's nodes from its start."""
        return np.append(0.0, np.cumsum(self.mesh.element_lengths[self.mesh.member_elements[member]]))

    @cached_property
    def hinge_lengths(self) -> FloatArray:
        """Per element end. A hinge between two elements belongs to the second, and zero means elastic."""
        lengths = np.zeros((len(self.mesh.elements), 2))
        for index, (member, elements) in enumerate(
            zip(self.mesh.frame.members, self.mesh.member_elements, strict=True)
        ):
            at_nodes = hinge_lengths(member.section, self.stations(index))
            lengths[elements, 0], lengths[elements.stop - 1, 1] = at_nodes[:-1], at_nodes[-1]
        return lengths

    def hinges(self, element: int) -> list[tuple[float, float] | None]:
        """At each end of an element, the yield moment and the length that yields, or None where it is elastic."""
        moments = self.yield_moments
        return [
            (float(moments[element, end]), length) if moments is not None and length > 1e-9 else None
            for end, length in enumerate(self.hinge_lengths[element].tolist())
        ]

    @cached_property
    def quad_masses(self) -> FloatArray:
        """Each quadrilateral's mass at each of its nodes."""
        densities = np.array([layer.density for layer in self.site.layers])
        return self.mesh.corner_areas * densities[self.mesh.quad_layers, None]

    @cached_property
    def soil_masses(self) -> FloatArray:
        return self.sum_at_nodes(self.mesh.quads, self.quad_masses)

    @cached_property
    def frame_masses(self) -> FloatArray:
        return frame_masses(self.mesh)

    @property
    def masses(self) -> FloatArray:
        """Nodal masses in x and in y, which differ by the tank water."""
        return self.soil_masses[:, None] + self.frame_masses

    @property
    def _water_level(self) -> float:
        table = self.site.water_table
        return -table if table is not None else float(self.mesh.nodes[:, 1].min()) - 1

    @cached_property
    def soil_weights(self) -> FloatArray:
        """Nodal weight of the soil, buoyant below the water table."""
        share = submerged_share(self.mesh.nodes[self.mesh.quads, 1], self._water_level)
        buoyant = self.quad_masses - WATER_DENSITY * share[:, None] * self.mesh.corner_areas
        return GRAVITY * self.sum_at_nodes(self.mesh.quads, buoyant)

    @cached_property
    def element_loads(self) -> FloatArray:
        """Dead line loads (x, y) on each frame element: weight, floor load and water."""
        mesh = self.mesh
        loads = dead_loads(mesh) + ground_water_loads(mesh, self._water_level)
        # The structure gets its buoyancy from the pressure on its outside; piles have water all round.
        volumes = np.array([member.section.area * member.pile for member in mesh.frame.members])
        share = submerged_share(mesh.nodes[mesh.elements, 1], self._water_level)
        loads[:, 1] += WATER_DENSITY * GRAVITY * volumes[mesh.element_members] * share
        return loads

    @property
    def local_loads(self) -> tuple[FloatArray, FloatArray]:
        """`element_loads` across each element, and along it."""
        mesh, loads = self.mesh, self.element_loads
        across = (loads * mesh.element_normals).sum(axis=1)
        return across, (loads * mesh.element_vectors).sum(axis=1) / mesh.element_lengths

    def rayleigh(self, damping: float) -> tuple[float, float]:
        """The factors on mass and on stiffness for a damping ratio."""
        return rayleigh_coefficients(damping, self.site.damping_frequencies)

    @property
    def mass_damping(self) -> FloatArray:
        """Each node's Rayleigh factor on mass: its elements', weighted by the mass that they give it."""
        mesh = self.mesh
        soil = np.array([self.rayleigh(layer.damping)[0] for layer in self.site.layers])
        members = np.array([self.rayleigh(member.section.damping)[0] for member in mesh.frame.members])
        halves = np.outer(line_masses(mesh) * mesh.element_lengths / 2, (1.0, 1.0))
        dashpots = self.sum_at_nodes(mesh.quads, self.quad_masses * soil[mesh.quad_layers, None])
        dashpots += self.sum_at_nodes(mesh.elements, halves * members[mesh.element_members, None])
        return (dashpots / (self.soil_masses + self.sum_at_nodes(mesh.elements, halves))).round(9)

    def base_absorbs(self, motion: Motion) -> bool:
        """Whether waves leave through dashpots. Otherwise the base moves with the motion."""
        return self.site.base is not None and motion.location != "within"

    @cached_property
    def base_dashpots(self) -> FloatArray:
        """ρVs of the bedrock times the width of each base node."""
        assert self.site.base is not None
        x = self.mesh.nodes[self.mesh.base_nodes, 0]
        return self.site.base.density * self.site.base.vs * np.diff([x[0], *((x[1:] + x[:-1]) / 2), x[-1]])

    @cached_property
    def tracked_nodes(self) -> IndexArray:
        """The nodes whose sway is kept at every step: the joints, then the far edge's surface and base."""
        return np.append(self.mesh.joints, self.mesh.left_nodes[[0, -1]])

    @cached_property
    def drift_weights(self) -> FloatArray:
        """Turns that sway into drift: the roof's mean less the base slab's, or with no structure the ground's."""
        frame = self.mesh.frame
        if not frame.members:
            return np.array([1.0, -1.0])
        roof, base = (self.level_weights(level) for level in (frame.roof_level, frame.base_level))
        return roof - base

    def level_weights(self, elevation: float) -> FloatArray:
        """Turns that sway into the mean of the joints at one elevation."""
        on_level = np.append(np.isin(self.mesh.joints, self.mesh.joints_at(elevation)), [False, False])
        return on_level / on_level.sum()

    def sum_at_nodes(self, nodes: IndexArray, values: FloatArray) -> FloatArray:
        return np.bincount(nodes.ravel(), values.ravel(), len(self.mesh.nodes)).astype(np.float64)


def line_masses(mesh: Mesh) -> FloatArray:
    """Mass per length of each frame element, with its floor load."""
    values = [member.section.density * member.section.area + member.load / GRAVITY for member in mesh.frame.members]
    return np.array(values)[mesh.element_members]


def frame_masses(mesh: Mesh) -> FloatArray:
    """Nodal masses (x, y) of the members, their floor loads and the tank water."""
    masses = sum((tank_masses(mesh, tank) for tank in mesh.frame.tanks), np.zeros_like(mesh.nodes))
    np.add.at(masses, mesh.elements, (line_masses(mesh) * mesh.element_lengths / 2)[:, None, None])
    return masses


def dead_loads(mesh: Mesh) -> FloatArray:
    """Line loads (x, y) on each frame element from its weight, its floor load and the tank water."""
    weights = np.outer(line_masses(mesh), (0.0, -GRAVITY))
    return sum((tank_loads(mesh, tank) for tank in mesh.frame.tanks), weights)
