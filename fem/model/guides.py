"""Springs that let a static run reach a given sway, even where the frame has become a mechanism."""

from dataclasses import dataclass

import numpy as np

from fem.mesh.mesh import IndexArray
from fem.model.model import Model
from sdof.units import FloatArray


@dataclass(frozen=True, eq=False)
class Guides:
    """Horizontal springs between `pairs` of joints. They join the model after its dead load."""

    pairs: IndexArray
    stiffnesses: FloatArray

    def stretches(self, model: Model, sway: FloatArray) -> FloatArray:
        """From the sway of the model's tracked nodes."""
        return np.diff(sway[..., np.searchsorted(model.mesh.joints, self.pairs)])[..., 0]

    def forces(self, model: Model, sway: FloatArray) -> FloatArray:
        """The nodal forces (x, y) that hold the springs at that sway."""
        pulls = np.outer(self.stiffnesses * self.stretches(model, sway), (-1.0, 1.0))
        return np.outer(model.mesh.sum_at_nodes(self.pairs, pulls), (1.0, 0.0))
