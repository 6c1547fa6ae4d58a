"""Where the ground touches the structure, and its effective stresses at rest."""

import numpy as np

from fem.mesh.mesh import IndexArray, Mesh
from fem.soil.site import Site
from sdof.units import FloatArray


def soil_faces(mesh: Mesh) -> tuple[IndexArray, IndexArray, FloatArray]:
    """Where a wall or slab touches soil: the element, the quadrilateral, and the unit normal into the soil."""
    elements, sides = np.nonzero((mesh.adjacent_quads >= 0) & ~mesh.in_piles[:, None])
    return elements, mesh.adjacent_quads[elements, sides], mesh.element_normals[elements] * (1 - 2 * sides)[:, None]


def mean_overburden(site: Site, mesh: Mesh, elements: IndexArray) -> FloatArray:
    """The vertical effective stress over each element, surcharge included."""
    start, end = -mesh.nodes[mesh.elements[elements], 1].T
    return site.effective_stress(start + np.outer((1 / 6, 1 / 2, 5 / 6), end - start)).mean(axis=0)


def at_rest_stresses(site: Site, mesh: Mesh) -> FloatArray:
    """Effective σx, σy and τ of the undisturbed ground at each quadrilateral's centre, positive in tension."""
    vertical = site.effective_stress(-mesh.nodes[mesh.quads, 1].mean(axis=1))
    k0 = np.array([layer.k0 for layer in site.layers])[mesh.quad_layers]
    return -np.column_stack([k0 * vertical, vertical, 0 * vertical])


def excavation_forces(site: Site, mesh: Mesh) -> FloatArray:
    """The nodal forces (x, y) that take the overburden off the soil below the structure."""
    elements, _, normals = soil_faces(mesh)
    relief = np.maximum(-normals[:, 1], 0) * mean_overburden(site, mesh, elements) * mesh.element_lengths[elements]
    return np.outer(mesh.halves_at_nodes(elements, relief), (0.0, 1.0))
