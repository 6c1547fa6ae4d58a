"""The light model's time history.

Its unknowns are how far the structure and the soil depart from the free field. The 1D run holds the soil's yielding,
and the departure sees linear soil, so one matrix serves every step.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fem.ground.ground_response import GroundResponse
from fem.light.equations import assemble
from fem.light.frame import LightFrame
from fem.light.free_field import FreeField
from fem.light.kernels import bending
from fem.light.kernels.marching import State, march
from fem.light.soil import LightSoil
from fem.model.model import Model
from fem.notices import Notice
from sdof.errors import ConvergenceError
from sdof.units import FloatArray

_SAMPLES_PER_STEP = 2
# Steps are handed on in batches of about this many numbers, so that memory does not grow with the record.
_BATCH = 400_000


@dataclass(frozen=True, eq=False)
class Steps:
    """Arrays have a row for each of the `instants`, which are samples of the 1D response.

    `sway` is that of the model's tracked nodes. The elements' `axials` and `shears` count from the dead load, and so do
    the stations' `moments`, but not their `ductilities`. `departures` are accelerations less the free field's.
    """

    instants: np.ndarray
    sway: FloatArray
    axials: FloatArray
    shears: FloatArray
    moments: FloatArray
    ductilities: FloatArray
    departures: FloatArray


class LightModel:
    """`self_weight_forces` are those of the frame as it cracks, shaped (element, end, 3)."""

    def __init__(self, model: Model, ground: GroundResponse, self_weight_forces: FloatArray) -> None:
        self.model, self.ground, self.self_weight_forces = model, ground, self_weight_forces
        soil, self.frame = LightSoil(model, ground), LightFrame(model, self_weight_forces)
        self._free_field = FreeField(model, ground, soil)
        self._stride = min(_SAMPLES_PER_STEP, len(ground.times) - 1)
        absorbing = model.base_absorbs(ground.input_motion)
        self._equations, self._freedoms = assemble(model, soil, self.frame, self._stride * ground.dt, absorbing)

    def steps(self) -> Iterator[Steps]:
        frame, ground, freedoms, spread = self.frame, self.ground, self._freedoms, self._free_field.spread
        stations = frame.under_dead_load()
        at_rest = stations[:, bending.CURVATURE] - frame.dead_moments / frame.laws[:, bending.STIFFNESS]
        sizes = len(freedoms), len(self._equations.viscosity), len(stations), len(stations)
        state = State(np.zeros((3, sizes[0])), np.zeros(sizes[1]), stations, np.zeros(sizes[2]), at_rest)
        scratch = tuple(map(np.zeros, sizes))
        tracked = 3 * self.model.tracked_nodes
        tracking = (freedoms[:, None] == tracked).astype(float)
        carried, follows = (frame.from_displacements @ spread).T.toarray(), spread[tracked].T.toarray()
        positive, negative = frame.yield_curvatures.T
        every = np.arange(self._stride, len(ground.times), self._stride)
        for instants in np.array_split(every, min(len(every), 1 + len(every) * len(freedoms) // _BATCH)):
            loads, forces = self._free_field.loads(instants, freedoms), ground.displacement[instants] @ carried
            moved, curvatures = np.empty_like(loads), np.empty((len(instants), len(stations)))
            march(self._equations, state, loads, forces, moved, curvatures, scratch)
            if not np.isfinite(state.motion).all():
                raise ConvergenceError(Notice("not-finite", method="displacement-matched"))
            yield Steps(
                instants,
                sway=moved @ tracking + ground.displacement[instants] @ follows,
                axials=forces[:, ::3],
                shears=(forces[:, 1::3] + forces[:, 2::3]) / self.model.mesh.element_lengths,
                moments=forces @ frame.moments.T,
                ductilities=np.maximum(curvatures / positive, -curvatures / negative),
                departures=loads,
            )

    def at_nodes(self, departures: FloatArray) -> FloatArray:
        """One step's, shaped (node, x or y)."""
        field = np.zeros(3 * len(self.model.mesh.nodes))
        field[self._freedoms] = departures
        return field.reshape(-1, 3)[:, :2]
