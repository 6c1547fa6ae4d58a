"""A model in the OpenSees domain: built, loaded by its own weight, then made ready for the earthquake."""

from itertools import count
from types import ModuleType

import numpy as np

from fem.analysis.model import SELF_WEIGHT_POISSON, Model
from fem.mesh.mesh import IndexArray, Mesh
from fem.opensees.elements import SLACK, define_beam, define_elastic_soil, define_masing_soil
from fem.opensees.ladder import Ladder
from sdof.errors import ConvergenceError
from sdof.units import FloatArray


def node_tags(mesh: Mesh) -> tuple[IndexArray, IndexArray, IndexArray]:
    """Each node's tag as soil, its tag as frame, and the one that takes its loads: the frame's where it has both.

    Soil nodes have two degrees of freedom and frame nodes three, so a shared node is a tied pair. Tags run from
    left to right, which keeps the matrix's profile narrow.
    """
    soil = 2 * np.argsort(np.lexsort(mesh.nodes.round(6).T[::-1])) + 1
    return soil, soil + 1, soil + np.isin(np.arange(len(soil)), mesh.frame_nodes)


class Domain:
    """Wipes the process's OpenSees domain and fills it with `model`. Frame element i has the tag i + 1."""

    def __init__(self, ops: ModuleType, model: Model) -> None:
        self.ops, self.model, self.mesh = ops, model, model.mesh
        self.new_tag = count(len(self.mesh.elements) + 1).__next__
        self.soil_tags, self.frame_tags, self.tags = (tags.tolist() for tags in node_tags(self.mesh))
        self.on_frame = np.equal(self.tags, self.frame_tags)
        self._origin = np.zeros_like(self.mesh.nodes)
        self._self_weight_quads: list[int] = []
        ops.wipe()
        self._add_nodes()
        self._add_frame()

    def _add_nodes(self) -> None:
        ops, points = self.ops, self.mesh.nodes.tolist()
        ops.model("basic", "-ndm", 2, "-ndf", 2)
        for node in self.mesh.soil_nodes:
            ops.node(self.soil_tags[node], *points[node])
        for node in self.mesh.base_nodes:
            ops.fix(self.soil_tags[node], 1, 1)
        for node in self.mesh.side_nodes:
            ops.fix(self.soil_tags[node], 1, 0)
        ops.model("basic", "-ndm", 2, "-ndf", 3)
        for node in self.mesh.frame_nodes:
            ops.node(self.frame_tags[node], *points[node])
        for node in np.intersect1d(self.mesh.soil_nodes, self.mesh.frame_nodes):
            ops.equalDOF(self.soil_tags[node], self.frame_tags[node], 1, 2)

    def _add_frame(self) -> None:
        mesh = self.mesh
        self.ops.geomTransf("Linear", 1)
        for index, nodes in enumerate(mesh.elements.tolist()):
            section = mesh.frame.members[mesh.element_members[index]].section
            tags = [self.frame_tags[node] for node in nodes]
            length = float(mesh.element_lengths[index])
            define_beam(self.ops, index + 1, tags, 1, section, length, self.model.hinges(index), self.new_tag)
        self.ops.model("basic", "-ndm", 2, "-ndf", 2)

    def add_quads(self, quads: IndexArray, material: int, thickness: float = 1.0) -> list[int]:
        tags = []
        for nodes in self.mesh.quads[quads].tolist():
            tags.append(self.new_tag())
            corners = [self.soil_tags[node] for node in nodes]
            self.ops.element("SSPquad", tags[-1], *corners, material, "PlaneStrain", thickness)
        return tags

    def add_elastic_quads(
        self, quads: IndexArray, shear_modulus: float, poisson: float, thickness: float = 1.0
    ) -> list[int]:
        material = self.new_tag()
        define_elastic_soil(self.ops, material, shear_modulus, poisson)
        return self.add_quads(quads, material, thickness)

    def layer_quads(self, layer: int) -> IndexArray:
        return np.flatnonzero(self.mesh.quad_layers == layer)

    def add_pattern(self, forces: FloatArray, series: str = "Linear") -> None:
        """A load pattern of nodal forces (x, y)."""
        tag = self.new_tag()
        self.ops.timeSeries(series, tag)
        self.ops.pattern("Plain", tag, tag)
        for node, force in enumerate(forces.tolist()):
            if any(force):
                self.ops.load(self.tags[node], *force, *([0.0] if self.on_frame[node] else []))

    def start_static(self) -> Ladder:
        ops, ladder = self.ops, Ladder(self.ops)
        ops.wipeAnalysis()
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("ProfileSPD")
        ladder.install()
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        return ladder

    def apply_self_weight(self) -> None:
        """Elastic soil at ν = 1/3 between smooth sides, with buoyant weight and water pressure."""
        ops = self.ops
        self._self_weight_quads = [
            tag
            for index, layer in enumerate(self.model.site.layers)
            for tag in self.add_elastic_quads(self.layer_quads(index), layer.shear_modulus, SELF_WEIGHT_POISSON)
        ]
        self.add_pattern(np.outer(self.model.soil_weights, (0.0, -1.0)))
        across, along = self.model.local_loads
        for index, loads in enumerate(zip(across.tolist(), along.tolist(), strict=True)):
            ops.eleLoad("-ele", index + 1, "-type", "-beamUniform", *loads)
        ladder = self.start_static()
        if not ladder.advance(ladder.load_step, 1.0):
            raise ConvergenceError(f"the self-weight stage did not converge past load factor {ops.getTime():.3f}")
        ops.loadConst("-time", 0.0)

    def switch_to_seismic_soil(self, *, free_base: bool = False) -> None:
        """Freeze the soil's stresses and the side reactions into loads, and put unstrained soil in their place.

        The frame keeps its forces. The soil's curves start at rest, as those of the 1D column do, and the sides
        become horizontal rollers. With `free_base` the base slides, for a dashpot to hold.
        """
        ops = self.ops
        self._origin = self.displacements()
        for tag in self._self_weight_quads:
            ops.remove("ele", tag)
        for node in self.mesh.side_nodes:
            ops.remove("sp", self.soil_tags[node], 1)
            ops.fix(self.soil_tags[node], 0, 1)
        masing = self._add_seismic_soil()
        self._scale_moduli(masing, SLACK)
        self.add_pattern(self.reactions(), "Constant")
        if self.start_static().load_step(0.0) != 0:
            raise ConvergenceError("the self-weight state is out of balance with the seismic soil")
        self._scale_moduli(masing, 1.0)
        for material, _, _ in masing:
            ops.updateMaterialStage("-material", material, "-stage", 1)
        if free_base:
            for node in self.mesh.base_nodes:
                ops.remove("sp", self.soil_tags[node], 1)

    def _add_seismic_soil(self) -> list[tuple[int, float, list[int]]]:
        """Returns the material, shear modulus and elements of each nonlinear layer."""
        masing = []
        for index, layer in enumerate(self.model.site.layers):
            quads = self.layer_quads(index)
            if self.model.soil_moduli is not None:
                moduli = self.model.soil_moduli[quads]
                for modulus in np.unique(moduli).tolist():
                    self.add_elastic_quads(quads[moduli == modulus], modulus, layer.poisson)
            elif layer.ramberg_osgood is None:
                self.add_elastic_quads(quads, layer.shear_modulus, layer.poisson)
            elif quads.size:
                material = self.new_tag()
                define_masing_soil(self.ops, material, layer.ramberg_osgood, layer.shear_modulus, layer.poisson)
                masing.append((material, layer.shear_modulus, self.add_quads(quads, material)))
        return masing

    def _scale_moduli(self, masing: list[tuple[int, float, list[int]]], factor: float) -> None:
        for material, modulus, elements in masing:
            self.ops.setParameter("-val", factor * modulus, "-ele", *elements, "shearModulus", str(material))

    def reactions(self) -> FloatArray:
        """The force (x, y) that each node needs, beyond its loads, to stay where it is."""
        self.ops.reactions()
        forces = np.zeros_like(self.mesh.nodes)
        for nodes, tags in ((self.mesh.soil_nodes, self.soil_tags), (self.mesh.frame_nodes, self.frame_tags)):
            forces[nodes] += np.reshape([self.ops.nodeReaction(tags[node])[:2] for node in nodes], (-1, 2))
        return forces

    def displacements(self) -> FloatArray:
        """Nodal displacements (x, y) since the self-weight stage."""
        return np.array([self.ops.nodeDisp(tag)[:2] for tag in self.tags]) - self._origin

    def sway(self, nodes: IndexArray) -> FloatArray:
        """Horizontal displacements of some nodes since the self-weight stage."""
        return np.array([self.ops.nodeDisp(self.tags[node], 1) for node in nodes]) - self._origin[nodes, 0]

    def element_forces(self) -> FloatArray:
        tags = range(1, len(self.mesh.elements) + 1)
        return section_forces(np.array([self.ops.eleResponse(tag, "localForce") for tag in tags]))


def section_forces(end_forces: FloatArray) -> FloatArray:
    """Axial force, shear and moment, shaped (element, end, 3), from OpenSees's forces on the elements' ends."""
    return end_forces.reshape(-1, 2, 3) * ((-1, 1, -1), (1, -1, 1))
