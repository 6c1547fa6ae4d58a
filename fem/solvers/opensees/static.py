"""Static runs. These functions take over the process's OpenSees domain."""

from types import ModuleType

import numpy as np

from fem.model.guides import Guides
from fem.model.model import Model
from fem.results.response import Response
from fem.solvers.opensees.builder.domain import Domain
from fem.solvers.opensees.builder.loading import start_pushing
from fem.solvers.opensees.recording import Recording, naming_the_stage
from fem.solvers.opensees.tabulation import Tabulation
from sdof.units import FloatArray


def static_response(ops: ModuleType, model: Model, forces: FloatArray, steps: int, guides: Guides | None) -> Response:
    """Raise nodal forces (x, y) from nothing, on top of the dead load."""
    tabulation = Tabulation(model, static=True, guides=guides)
    with naming_the_stage():
        domain = Domain(ops, tabulation.tables)
        loading = start_pushing(domain, tabulation.forces(forces), tabulation.static_tolerance(forces))
        recording = Recording.of(domain, tabulation)
        for factor in np.linspace(0, 1, steps + 1)[1:].tolist():
            loading.advance(factor - ops.getTime(), recording.note_members)
            recording.step(factor)
    return recording.finish()
