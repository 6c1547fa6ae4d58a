"""The frame's compatibility and elastic stiffness, on the freedoms (x, y, rotation) of every node."""

import numpy as np
from scipy.sparse import block_diag, coo_array, csr_array
from scipy.sparse.linalg import splu

from fem.mesh.mesh import IndexArray, Mesh
from sdof.units import FloatArray


def compatibility(mesh: Mesh) -> csr_array:
    """From nodal displacements to each element's stretch and its end rotations from the chord."""
    count = len(mesh.elements)
    along = mesh.element_vectors / mesh.element_lengths[:, None]
    across = mesh.element_normals / mesh.element_lengths[:, None]
    blocks = np.zeros((count, 3, 2, 3))
    blocks[:, 0, 0, :2], blocks[:, 0, 1, :2] = -along, along
    blocks[:, 1:, 0, :2], blocks[:, 1:, 1, :2] = across[:, None], -across[:, None]
    blocks[:, 1, 0, 2] = blocks[:, 2, 1, 2] = 1
    rows, columns = np.broadcast_arrays(
        np.arange(3 * count).reshape(-1, 3, 1, 1), freedoms(mesh.elements.ravel()).reshape(-1, 1, 2, 3)
    )
    shape = (3 * count, 3 * len(mesh.nodes))
    return coo_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=shape).tocsr()


def stiffness(mesh: Mesh) -> csr_array:
    """Of elastic Timoshenko elements."""
    blocks = []
    for member, length in zip(mesh.element_members, mesh.element_lengths, strict=True):
        section = mesh.frame.members[member].section
        flexibility = length / (6 * section.youngs_modulus * section.inertia) * np.array([[2, -1], [-1, 2]])
        flexibility += 1 / (section.shear_modulus * section.shear_area * length)
        blocks += [np.array([[section.youngs_modulus * section.area / length]]), np.linalg.inv(flexibility)]
    strains = compatibility(mesh)
    return csr_array(strains.T @ block_diag([coo_array(block) for block in blocks]) @ strains)


def elastic_sway(mesh: Mesh, free_nodes: IndexArray, forces: FloatArray) -> FloatArray:
    """Horizontal displacements of the free nodes under horizontal forces on them, one column per load case."""
    free = freedoms(free_nodes)
    loads = np.zeros((len(free), *forces.shape[1:]))
    loads[::3] = forces
    return splu(stiffness(mesh)[free][:, free].tocsc()).solve(loads)[::3]


def freedoms(nodes: IndexArray) -> IndexArray:
    return (3 * nodes[:, None] + np.arange(3)).ravel()
