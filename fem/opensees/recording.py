"""Collecting a run's response as it goes."""

import numpy as np

from fem.analysis.solver_output import Response
from fem.opensees.domain import Domain, section_forces
from fem.opensees.scratch_file import ScratchFile
from sdof.units import FloatArray


class Recording:
    """Call `step` after each converged step. Only envelopes and a few histories are kept."""

    def __init__(self, domain: Domain) -> None:
        self._domain = domain
        model = domain.model
        self._nodes = model.tracked_nodes
        self._times = [0.0]
        self._sway = [np.zeros(len(self._nodes))]
        self._initial = domain.element_forces()
        self._peak_drift = 0.0
        self._displacements = np.zeros_like(model.mesh.nodes)
        self._file = ScratchFile()
        if count := len(model.mesh.elements):
            domain.ops.recorder(
                "EnvelopeElement",
                "-file",
                self._file.path,
                "-precision",
                12,
                "-eleRange",
                1,
                count,
                "localForce",
            )

    def step(self, time: float) -> bool:
        """Returns whether the drift is the largest so far."""
        self._times.append(time)
        self._sway.append(self._domain.sway(self._nodes))
        drift = abs(float(self._sway[-1] @ self._domain.model.drift_weights))
        if drift <= self._peak_drift:
            return False
        self._peak_drift = drift
        self._displacements = self._domain.displacements()
        return True

    def finish(self) -> Response:
        states: list[FloatArray] = [self._initial]
        self._domain.ops.remove("recorders")
        if self._initial.size and len(self._times) > 1:
            states += [section_forces(row) for row in np.loadtxt(self._file.lines())[:2]]
        return Response(
            times=np.array(self._times),
            sway=np.array(self._sway),
            displacements=self._displacements,
            self_weight_forces=self._initial,
            least_forces=np.min(states, axis=0),
            greatest_forces=np.max(states, axis=0),
        )
