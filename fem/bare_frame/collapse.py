"""The load that turns the frame into a mechanism, by the lower-bound theorem as a linear programme."""

import math

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, hstack

from fem.analysis.model import Model
from fem.bare_frame.matrices import compatibility, freedoms
from sdof.errors import ConvergenceError
from sdof.units import FloatArray


def collapse_factor(model: Model, forces: FloatArray, standing: FloatArray | float = 0.0) -> float:
    """The multiple of nodal forces (x, y) that the yield moments carry with the dead load, the soil holding firm.

    `standing` forces act as well, and are not multiplied.
    """
    mesh = model.mesh
    free = freedoms(np.setdiff1d(mesh.frame_nodes, mesh.soil_nodes))
    live, dead = np.zeros((2, len(mesh.nodes), 3))
    live[:, :2], dead[:, :2] = forces, standing
    if model.yield_moments is None or not live.ravel()[free].any():
        return math.inf
    np.add.at(dead[:, :2], mesh.elements, (model.element_loads * mesh.element_lengths[:, None] / 2)[:, None])
    limits = np.append(np.column_stack([np.full(len(mesh.elements), np.inf), model.yield_moments]), 1e6)
    solution = linprog(
        np.append(np.zeros(len(limits) - 1), -1.0),
        A_eq=hstack([compatibility(mesh).T.tocsr()[free], csr_array(-live.reshape(-1, 1)[free])]),
        b_eq=dead.ravel()[free],
        bounds=np.column_stack([np.append(-limits[:-1], 0.0), limits]),
    )
    if solution.status == 2:  # Infeasible: the dead load alone is too much.
        return 0.0
    if not solution.success:
        raise ConvergenceError(f"the frame's collapse load was not found: {solution.message}")
    return float(solution.x[-1])
