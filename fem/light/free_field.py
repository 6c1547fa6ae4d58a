"""The 1D response as it acts on the 2D model."""

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.sparse import coo_array, csr_array, diags_array, hstack

from fem.ground.ground_response import GroundResponse
from fem.light.soil import LightSoil
from fem.model.model import Model
from sdof.units import FloatArray


class FreeField:
    """`spread` takes values at the 1D column's nodes to the model's freedoms. What is above ground gets the surface's.

    Soil that moves as the column does is in balance, except where the structure takes its place.
    """

    def __init__(self, model: Model, ground: GroundResponse, soil: LightSoil) -> None:
        self._ground, mesh = ground, model.mesh
        self.spread = _interpolation(-mesh.nodes[:, 1], ground.depths)
        given = np.interp(ground.times, ground.input_motion.times, ground.input_motion.acceleration)
        self._velocity = cumulative_trapezoid(ground.acceleration - given[:, None], dx=ground.dt, axis=0, initial=0)

        layers = [model.site.layer_at(depth) for depth in ground.mid_depths]
        halves = np.diff(ground.depths) * [layer.density for layer in layers] / 2
        dashpots = halves * [model.rayleigh(layer.damping)[0] for layer in layers]
        self._masses, self._dashpots = (below + np.append(0.0, below[:-1]) for below in (halves, dashpots))

        on_frame = diags_array(np.repeat(np.isin(np.arange(len(mesh.nodes)), mesh.frame_nodes), 3).astype(float))
        inertia = on_frame @ diags_array(np.repeat(model.masses[:, 0], 3)) @ self.spread
        from_stresses = soil.shear_strains.T @ diags_array(soil.areas)
        by_sublayer = coo_array(
            (np.ones(len(soil.areas)), (np.arange(len(soil.areas)), soil.sublayers)), (len(soil.areas), len(layers))
        )
        # A user's mesh may hold other soil than the column has at that depth.
        stiffer = soil.moduli - ground.shear_modulus[soil.sublayers]
        stiffer[np.abs(stiffer) < 1e-9 * soil.moduli] = 0.0
        parts = (
            on_frame @ from_stresses @ by_sublayer,
            inertia,
            diags_array(np.repeat(model.mass_damping, 3)) @ inertia,
            from_stresses @ diags_array(stiffer) @ soil.shear_strains @ self.spread,
        )
        self._unbalance = -csr_array(hstack(parts))

    def loads(self, instants: np.ndarray, freedoms: np.ndarray) -> FloatArray:
        """The forces that the free field's motion leaves out of balance, but for those of the frame's elements."""
        acceleration, velocity = self._ground.acceleration[instants], self._velocity[instants]
        stress = -np.cumsum(acceleration[:, :-1] * self._masses + velocity[:, :-1] * self._dashpots, axis=1)
        state = np.hstack([stress, acceleration, velocity, self._ground.displacement[instants]])
        return np.ascontiguousarray(state @ self._unbalance[freedoms].T)


def _interpolation(depths: FloatArray, column: FloatArray) -> csr_array:
    above = np.searchsorted(column[1:-1], depths)
    shares = ((depths - column[above]) / np.diff(column)[above]).clip(0, 1)
    at = np.tile(3 * np.arange(len(depths)), 2), np.append(above, above + 1)
    return coo_array((np.append(1 - shares, shares), at), shape=(3 * len(depths), len(column))).tocsr()
