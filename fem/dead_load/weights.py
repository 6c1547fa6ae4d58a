"""The weight of the structure, of what stands on it and of the soil, as masses and as loads."""

import numpy as np

from fem.dead_load.water import ground_water_loads, submerged_share, tank_loads, tank_masses
from fem.mesh.mesh import Mesh
from fem.soil.site import WATER_DENSITY, Site
from fem.structure.frame import TOLERANCE
from sdof.units import GRAVITY, FloatArray


def line_masses(mesh: Mesh) -> FloatArray:
    """Mass per length of each frame element."""
    return np.array([member.line_mass for member in mesh.frame.members])[mesh.element_members]


def point_weights(mesh: Mesh) -> FloatArray:
    """The point loads, each shared between the two nodes beside it."""
    weights = np.zeros(len(mesh.nodes))
    for element, place, weight in mesh.point_loads:
        weights[mesh.elements[element]] += weight * (1 - place), weight * place
    return weights


def frame_masses(mesh: Mesh) -> FloatArray:
    """Nodal masses (x, y) of the members, their floor and point loads, and the tank water."""
    masses = sum((tank_masses(mesh, tank) for tank in mesh.frame.tanks), np.zeros_like(mesh.nodes))
    np.add.at(masses, mesh.elements, (line_masses(mesh) * mesh.element_lengths / 2)[:, None, None])
    return masses + point_weights(mesh)[:, None] / GRAVITY


def quad_masses(site: Site, mesh: Mesh) -> FloatArray:
    """Each quadrilateral's mass at each of its nodes."""
    return mesh.corner_areas * np.array([layer.density for layer in site.layers])[mesh.quad_layers, None]


def line_loads(site: Site, mesh: Mesh) -> FloatArray:
    """Line loads (x, y) on each frame element from its weight, its floor load, and the water inside and outside."""
    level = _water_level(site, mesh)
    weights = np.outer(line_masses(mesh), (0.0, -GRAVITY))
    loads = sum((tank_loads(mesh, tank) for tank in mesh.frame.tanks), weights) + ground_water_loads(mesh, level)
    # The structure gets its buoyancy from the pressure on its outside; piles have water all round.
    volumes = np.array([member.section.area * member.pile for member in mesh.frame.members])
    share = submerged_share(mesh.nodes[mesh.elements, 1], level)
    loads[:, 1] += WATER_DENSITY * GRAVITY * volumes[mesh.element_members] * share
    return loads


def soil_weights(site: Site, mesh: Mesh) -> FloatArray:
    """Nodal weight of the soil, buoyant below the water table, and of the surcharge on its surface."""
    elevations = mesh.nodes[mesh.quads, 1]
    share = submerged_share(elevations, _water_level(site, mesh))
    buoyant = quad_masses(site, mesh) - WATER_DENSITY * share[:, None] * mesh.corner_areas
    edges = np.stack([mesh.quads, np.roll(mesh.quads, -1, axis=1)], axis=-1).reshape(-1, 2)
    bare = (mesh.nodes[edges, 1] > -TOLERANCE).all(axis=1) & ~np.isin(edges, mesh.frame_nodes).all(axis=1)
    halves = np.outer(np.ptp(mesh.nodes[edges[bare], 0], axis=1), (0.5, 0.5))
    return GRAVITY * mesh.sum_at_nodes(mesh.quads, buoyant) + site.surcharge * mesh.sum_at_nodes(edges[bare], halves)


def _water_level(site: Site, mesh: Mesh) -> float:
    return -site.water_table if site.water_table is not None else float(mesh.nodes[:, 1].min()) - 1
