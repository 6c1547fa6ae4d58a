"""Static runs. These functions take over the process's OpenSees domain."""

from collections.abc import Callable, Sequence
from types import ModuleType

import numpy as np

from fem.analysis.model import Model
from fem.analysis.solver_output import Response, SwayLimit
from fem.opensees.builder.domain import Domain
from fem.opensees.builder.loading import Loading, start_pushing
from fem.opensees.recording import Recording, naming_the_stage
from fem.opensees.tabulation import Tabulation
from sdof.units import FloatArray

_LIMIT_TOLERANCE = 0.02


def static_response(ops: ModuleType, model: Model, forces: FloatArray, steps: int, limit: SwayLimit | None) -> Response:
    """Raise nodal forces (x, y) from nothing, on top of the dead load, in full or until the sway is at its limit."""
    with naming_the_stage():
        loading, recording = _ready_to_push(ops, model, forces)

        def advance(factor: float) -> float:
            loading.advance(factor - ops.getTime(), recording.note_members)
            recording.step(factor)
            return limit.share(recording.sway) if limit else 0.0

        raise_load(advance, steps)
    return recording.finish()


def raise_load(advance: Callable[[float], float], steps: int) -> float:
    """Step to load factor 1, or until `advance(factor)` says that all of a limit is used. Returns the last factor."""
    factor, used, step = 0.0, 0.0, 1 / steps
    while factor < 1 - 1e-9 and used < 1 - _LIMIT_TOLERANCE:
        factor = min(1.0, factor + step)
        before, used = used, advance(factor)
        # Aim only part of the way to the limit, since the model may soften within the step.
        step = min(1 / steps, 0.6 * step * (1 - used) / (used - before)) if used > before else 1 / steps
    return factor


def pushover(
    ops: ModuleType, model: Model, forces: FloatArray, factors: Sequence[float], far_enough: float
) -> FloatArray:
    """The displacement field at each rising multiple of the forces, until the mean sway under them is `far_enough`."""
    fields = []
    with naming_the_stage():
        loading, recording = _ready_to_push(ops, model, forces)
        for factor in factors:
            loading.advance(factor - ops.getTime(), lambda: None)
            fields.append(recording.displacements())
            if np.vdot(forces, fields[-1]) / forces.sum() >= far_enough:
                break
    return np.array(fields)


def _ready_to_push(ops: ModuleType, model: Model, forces: FloatArray) -> tuple[Loading, Recording]:
    tabulation = Tabulation(model, static=True)
    domain = Domain(ops, tabulation.tables)
    loading = start_pushing(domain, tabulation.forces(forces), tabulation.static_tolerance(forces))
    return loading, Recording.of(domain, tabulation)
