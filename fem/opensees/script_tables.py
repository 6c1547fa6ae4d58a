"""A model's data as the Python tables of a stand-alone script."""

import math
import textwrap
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from fem.analysis.model import Model
from fem.opensees.domain import node_tags
from fem.soil.backbone import backbone_polygon
from sdof.motion.motion import Motion
from sdof.units import FloatArray


def literal(value: Any) -> str:
    """Python source for plain data. Users' text comes out as a string, whatever it holds."""
    if isinstance(value, tuple):
        return f"({', '.join(map(literal, value))})"
    if isinstance(value, list):
        return "[\n" + textwrap.indent(_rows(value), "    ") + "\n]" if value else "[]"
    if isinstance(value, Mapping):
        entries = "".join(f"{key}: {literal(item)},\n" for key, item in value.items())
        return "{\n" + textwrap.indent(entries, "    ") + "}" if value else "{}"
    if isinstance(value, float | np.floating):
        return repr(float(f"{value:.12g}") + 0.0)
    return repr(int(value) if isinstance(value, np.integer) else value)


def _rows(values: list[Any]) -> str:
    if isinstance(values[0], tuple | list | str):
        return "\n".join(f"{literal(row)}," for row in values)
    return textwrap.fill(" ".join(f"{literal(item)}," for item in values), 104, break_on_hyphens=False)


def _table(name: str, comment: str, value: Any) -> str:
    return f"# {comment}\n{name} = {literal(value)}"


class ScriptTables:
    """Node tags are the built-in solver's: they run from left to right, odd for soil and even for the frame."""

    def __init__(self, model: Model) -> None:
        self.model, self.mesh = model, model.mesh
        self._soil_tags, self._frame_tags, self._tags = node_tags(self.mesh)
        sections = dict.fromkeys(member.section for member in self.mesh.frame.members)
        self._sections = {section: number for number, section in enumerate(sections, 1)}
        self.first_free_tag = 10 ** len(str(2 * len(self.mesh.nodes) + len(self.mesh.elements)))

    @cached_property
    def _quad_soils(self) -> list[tuple[int, float]]:
        """Each quadrilateral's layer, and its shear modulus in the earthquake."""
        layers, moduli = self.mesh.quad_layers.tolist(), self.model.soil_moduli
        if moduli is None:
            return [(index, self.model.site.layers[index].shear_modulus) for index in layers]
        return list(zip(layers, moduli.tolist(), strict=True))

    @cached_property
    def _soils(self) -> dict[tuple[int, float], int]:
        return {soil: number for number, soil in enumerate(sorted(set(self._quad_soils)), 1)}

    def structure(self) -> list[str]:
        return [*self._materials(), *self._nodes(), *self._elements(), *self._dead_loads()]

    def static(self, loads: Iterable[FloatArray], steps: int) -> list[str]:
        runs = [[row for row in self._by_node(*forces.T) if any(row[1:])] for forces in loads]
        return [
            _table("STEPS", "Equal load steps in each run.", steps),
            _table("SEISMIC_FORCES", "For each run: node, force in x, force in y.", runs),
        ]

    def dynamic(self, motion: Motion, dt: float) -> list[str]:
        model, mesh = self.model, self.mesh
        dashpots = (
            zip(self._soil_tags[mesh.base_nodes], model.base_dashpots, strict=True)
            if model.base_absorbs(motion)
            else ()
        )
        return [
            _table(
                "MASSES",
                "Node, mass in x, mass in y, Rayleigh factor on mass. Tank water makes x and y differ.",
                self._by_node(*model.masses.T, model.mass_damping),
            ),
            _table(
                "SOIL_DAMPING",
                "Soil: Rayleigh factor on its initial stiffness.",
                {
                    number: model.rayleigh(model.site.layers[layer].damping)[1]
                    for (layer, _), number in self._soils.items()
                },
            ),
            _table(
                "SECTION_DAMPING",
                "Section: Rayleigh factor on its last converged stiffness.",
                {number: model.rayleigh(section.damping)[1] for section, number in self._sections.items()},
            ),
            _table("DASHPOTS", "Base node, coefficient in kN s/m. With none the base is rigid.", list(dashpots)),
            _table("DT", "The time step.", float(dt)),
            _table("STEPS", "The number of time steps.", math.ceil((motion.duration - 1e-9) / dt)),
            _table("MOTION_DT", "The motion's sampling interval.", float(motion.dt)),
            _table("ACCELERATION", "The motion that drives the base, in m/s2.", motion.acceleration.tolist()),
        ]

    def _by_node(self, *columns: FloatArray) -> list[tuple[Any, ...]]:
        return sorted(zip(self._tags, *columns, strict=True))

    def _materials(self) -> list[str]:
        soils, backbones = {}, {}
        for (index, modulus), number in self._soils.items():
            layer = self.model.site.layers[index]
            soils[number] = (layer.name, *map(float, (layer.shear_modulus, modulus, layer.poisson)))
            if self.model.soil_moduli is None and layer.ramberg_osgood:
                strains, stresses = backbone_polygon(layer.ramberg_osgood)
                backbones[number] = list(zip(strains, stresses / strains, strict=True))
        keys = ("youngs_modulus", "shear_modulus", "area", "shear_area", "inertia", "hardening")
        sections = {
            number: (section.name, *(float(getattr(section, key)) for key in keys))
            for section, number in self._sections.items()
        }
        return [
            _table("SOILS", "Soil: layer, G0, shear modulus as the earthquake starts, Poisson's ratio.", soils),
            _table("BACKBONES", "Soil: its strains and G/G0. A soil that is not here is elastic.", backbones),
            _table("SECTIONS", "Section: name, E, G, area, shear area, inertia, post-yield ratio.", sections),
        ]

    def _nodes(self) -> list[str]:
        mesh, soil, frame = self.mesh, self._soil_tags, self._frame_tags
        points = mesh.nodes.round(9)
        shared = np.intersect1d(mesh.soil_nodes, mesh.frame_nodes)
        weights = zip(self._tags[self.model.tracked_nodes], self.model.drift_weights, strict=True)
        return [
            _table("SOIL_NODES", "Node, x, y.", sorted((soil[at], *points[at]) for at in mesh.soil_nodes)),
            _table("FRAME_NODES", "Node, x, y.", sorted((frame[at], *points[at]) for at in mesh.frame_nodes)),
            _table("TIES", "Soil node, frame node.", sorted((soil[at], frame[at]) for at in shared)),
            _table("BASE_NODES", "The soil's base.", soil[mesh.base_nodes].tolist()),
            _table("SIDE_NODES", "The soil's two sides.", soil[mesh.side_nodes].tolist()),
            _table("DRIFT_WEIGHTS", "Node, its share in the drift.", [row for row in weights if row[1]]),
        ]

    def _elements(self) -> list[str]:
        model, mesh = self.model, self.mesh
        corners = self._soil_tags[mesh.quads]
        quads = [(self._soils[soil], *nodes) for soil, nodes in zip(self._quad_soils, corners, strict=True)]
        beams = []
        for index, nodes in enumerate(self._frame_tags[mesh.elements]):
            member, hinges = mesh.frame.members[mesh.element_members[index]], model.hinges(index)
            section = self._sections[member.section]
            beams.append((index + 1, member.name, *nodes, section, mesh.element_lengths[index], *hinges))
        return [
            _table("QUADS", "Soil, four nodes anticlockwise.", quads),
            _table(
                "BEAMS",
                "Element, member, two nodes, section, length, each end's (yield moment, length that yields).",
                beams,
            ),
        ]

    def _dead_loads(self) -> list[str]:
        across, along = self.model.local_loads
        return [
            _table(
                "SOIL_WEIGHTS",
                "Node, weight: buoyant below the water table.",
                [row for row in self._by_node(self.model.soil_weights) if row[1]],
            ),
            _table(
                "BEAM_LOADS",
                "Element, line load across and along it: weight, floor load and water pressure.",
                list(zip(range(1, len(across) + 1), across, along, strict=True)),
            ),
        ]
