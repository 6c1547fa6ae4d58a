"""The light model's equations of motion, assembled and factorised once."""

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.sparse import csr_array, diags_array, triu
from scipy.sparse.csgraph import reverse_cuthill_mckee

from fem.light.frame import LightFrame
from fem.light.kernels.marching import Equations, Skyline, Sparse
from fem.light.soil import LightSoil
from fem.model.model import Model
from sdof.units import FloatArray

_COLUMNS_AT_ONCE = 128


def assemble(
    model: Model, soil: LightSoil, frame: LightFrame, dt: float, absorbing: bool
) -> tuple[Equations, np.ndarray]:
    """The equations, and which of the nodes' freedoms each is for. The boundaries are the dynamic run's."""
    mesh = model.mesh
    masses = np.pad(model.masses, ((0, 0), (0, 1))).ravel()
    dashpots = masses * np.repeat(model.mass_damping, 3)
    free = np.zeros((len(mesh.nodes), 3), dtype=bool)
    free[mesh.soil_nodes, :2] = free[mesh.frame_nodes] = True
    free[mesh.side_nodes, 1] = free[mesh.base_nodes, :2] = False
    if absorbing:
        free[mesh.base_nodes, 0] = True
        dashpots[3 * mesh.base_nodes] += model.base_dashpots
    damping = csr_array(soil.damping() + diags_array(dashpots))
    # Damping on a member's tangent stiffness is a force in proportion to the rate of its own.
    on_stiffness = np.array([model.rayleigh(member.section.damping)[1] for member in mesh.frame.members])
    viscosity = np.repeat(on_stiffness[mesh.element_members], 3) / dt
    with_viscosity = frame.strains.T @ diags_array(1 + viscosity)
    matrix = soil.stiffness() + with_viscosity @ frame.from_displacements + 2 / dt * damping
    matrix = csr_array(matrix + diags_array(4 / dt**2 * masses))

    freedoms = _narrow_order(matrix, np.flatnonzero(free), mesh.nodes)
    band, widths = _factorised(matrix[freedoms][:, freedoms])
    pushes = (with_viscosity @ frame.from_curvatures).tocsr()[freedoms].tocsc()
    from_displacements = frame.from_displacements[:, freedoms]
    restraint, relief = (frame.moments @ frame.from_curvatures).T.toarray(order="C"), frame.moments @ from_displacements
    for start in range(0, len(restraint), _COLUMNS_AT_ONCE):
        some = slice(start, start + _COLUMNS_AT_ONCE)
        restraint[some] -= (relief @ cho_solve_banded((band, False), pushes[:, some].toarray(), check_finite=False)).T
    band[-1] = 1 / band[-1]
    equations = Equations(
        dt=dt,
        masses=masses[freedoms],
        damping=_by_rows(damping[freedoms][:, freedoms]),
        factor=Skyline(np.append(0, np.cumsum(widths + 1)), band.T[np.arange(len(band))[::-1] <= widths[:, None]]),
        from_displacements=_by_rows(from_displacements),
        from_curvatures=_by_rows(frame.from_curvatures),
        nodal_forces=_by_rows(frame.strains[:, freedoms].T),
        viscosity=viscosity,
        moments=_by_rows(frame.moments),
        dead_moments=frame.dead_moments,
        restraint=restraint,
        laws=frame.laws,
    )
    return equations, freedoms


def _widths(matrix: csr_array) -> np.ndarray:
    """How far each row reaches to the left of the diagonal."""
    return np.arange(matrix.shape[0]) - np.minimum.reduceat(matrix.indices, matrix.indptr[:-1])


def _narrow_order(matrix: csr_array, freedoms: np.ndarray, nodes: FloatArray) -> np.ndarray:
    along_x = np.lexsort(nodes[freedoms // 3].round(6).T[::-1])
    by_graph = reverse_cuthill_mckee(matrix[freedoms][:, freedoms], symmetric_mode=True)
    return min(freedoms[along_x], freedoms[by_graph], key=lambda order: _widths(matrix[order][:, order]).sum())


def _factorised(matrix: csr_array) -> tuple[FloatArray, np.ndarray]:
    """The upper Cholesky factor in LAPACK's banded form, and the height of each of its columns."""
    upper = triu(matrix, format="coo")
    widths = _widths(csr_array(upper.T))
    band = np.zeros((widths.max() + 1, len(widths)), order="F")
    band[widths.max() + upper.row - upper.col, upper.col] = upper.data
    return cholesky_banded(band, overwrite_ab=True), widths


def _by_rows(matrix: csr_array) -> Sparse:
    matrix = csr_array(matrix)
    return Sparse(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data)
