"""The soil as linear elements, on the freedoms (x, y, rotation) of every node."""

from functools import cached_property

import numpy as np
from scipy.sparse import coo_array, csr_array

from fem.ground.ground_response import GroundResponse
from fem.model.model import Model
from fem.solvers.opensees.builder.soil import bulk_modulus
from sdof.units import FloatArray

_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])


class LightSoil:
    """Each element has the secant modulus and the loops' damping of the peak strain in the 1D `sublayers` beside it.

    Volume and shear are taken at an element's centre alone, so that neither locks.
    """

    def __init__(self, model: Model, ground: GroundResponse) -> None:
        self._model, self._ground = model, ground
        self._mesh = mesh = model.mesh
        self._freedoms = (3 * mesh.quads[..., None] + np.arange(2)).reshape(-1, 8)
        self._centre = self._strains(0.0, 0.0)
        self.areas = mesh.corner_areas.sum(axis=1)
        self.sublayers = np.searchsorted(ground.depths[1:-1], -mesh.nodes[mesh.quads, 1].mean(axis=1))
        constants = [
            (layer.shear_modulus, bulk_modulus(layer.shear_modulus, layer.poisson), model.rayleigh(layer.damping)[1])
            for layer in model.site.layers
        ]
        self._initial, self._bulk, self._viscosity = np.array(constants)[mesh.quad_layers].T
        self.moduli, self._loops = self._initial.copy(), np.zeros(len(mesh.quads))
        strains = ground.peak_strain[self.sublayers]
        for index, layer in enumerate(model.site.layers):
            if curves := layer.ramberg_osgood:
                own = mesh.quad_layers == index
                self.moduli[own] *= curves.modulus_ratio(strains[own])
                self._loops[own] = curves.damping(strains[own])

    def stiffness(self) -> csr_array:
        return self._assembled(self._bulk, self.moduli)

    def damping(self) -> csr_array:
        """The dynamic run's on the initial stiffness, and the loops' at the surface motion's central frequency."""
        surface = self._ground.acceleration[:, 0]
        jerk = np.linalg.norm(np.diff(surface)) / self._ground.dt
        loops = 2 * self._loops * self.moduli * np.linalg.norm(surface) / max(float(jerk), 1e-30)
        return self._assembled(self._viscosity * self._bulk, self._viscosity * self._initial + loops)

    @cached_property
    def shear_strains(self) -> csr_array:
        """From nodal displacements to each element's γ."""
        at = np.repeat(np.arange(len(self.areas)), 8), self._freedoms.ravel()
        return coo_array((self._centre[:, 2].ravel(), at), shape=(len(self.areas), 3 * len(self._mesh.nodes))).tocsr()

    def _strains(self, across: float, up: float) -> FloatArray:
        """(element, strain, freedom) at a point of the parent square. The strains are εx + εy, εx − εy and γ."""
        slopes = _CORNERS.T * (1 + _CORNERS.T[::-1] * np.array([[up], [across]])) / 4
        by_x, by_y = np.linalg.solve(slopes @ self._mesh.nodes[self._mesh.quads], slopes[None]).transpose(1, 0, 2)
        pairs = (by_x, by_y), (by_x, -by_y), (by_y, by_x)
        return np.stack([np.stack(pair, axis=2).reshape(-1, 8) for pair in pairs], axis=1)

    @cached_property
    def _unit_stiffnesses(self) -> FloatArray:
        """Against a change of area, and against one of shape."""
        stretches = [self._strains(*corner / np.sqrt(3))[:, 1] / 2 for corner in _CORNERS]
        modes = self._centre[:, :1], np.stack([*stretches, self._centre[:, 2]], axis=1)
        return np.array([strains.transpose(0, 2, 1) @ strains for strains in modes]) * self.areas[:, None, None]

    def _assembled(self, bulk_moduli: FloatArray, shear_moduli: FloatArray) -> csr_array:
        moduli = np.array([bulk_moduli + shear_moduli / 3, shear_moduli])
        blocks = (moduli[..., None, None] * self._unit_stiffnesses).sum(axis=0)
        rows, columns = np.broadcast_arrays(self._freedoms[:, :, None], self._freedoms[:, None])
        size = 3 * len(self._mesh.nodes)
        return coo_array((blocks.ravel(), (rows.ravel(), columns.ravel())), shape=(size, size)).tocsr()
