"""Static runs. These functions take over the process's OpenSees domain."""

from collections.abc import Sequence
from types import ModuleType

import numpy as np

from fem.analysis.model import Model
from fem.analysis.solver_output import Response, SwayLimit
from fem.opensees.domain import Domain
from fem.opensees.ladder import Ladder
from fem.opensees.recording import Recording
from sdof.errors import ConvergenceError
from sdof.units import FloatArray

# What may be left out of balance: a share of the load's norm, and at most a share of the smallest yield moment.
_UNBALANCE = 1e-3
_UNBALANCED_MOMENT = 5e-3
_LIMIT_TOLERANCE = 0.02


def self_weight(ops: ModuleType, model: Model) -> tuple[FloatArray, FloatArray]:
    """The frame's forces and the nodal reactions under self-weight."""
    domain = Domain(ops, model)
    domain.apply_self_weight()
    return domain.element_forces(), domain.reactions()


def static_response(ops: ModuleType, model: Model, forces: FloatArray, steps: int, limit: SwayLimit | None) -> Response:
    """Raise nodal forces (x, y) from nothing, on top of the self-weight, in full or until the sway is at its limit."""
    domain, ladder = _ready_to_load(ops, model, forces)
    recording = Recording(domain)
    factor, used, step = 0.0, 0.0, 1 / steps
    while factor < 1 - 1e-9 and used < 1 - _LIMIT_TOLERANCE:
        factor = min(1.0, factor + step)
        _raise_to(ladder, factor)
        recording.step(factor)
        if limit:
            before, used = used, float(domain.sway(model.tracked_nodes) @ limit.weights) / limit.value
            # Aim only part of the way to the limit, since the model may soften within the step.
            step = min(1 / steps, 0.6 * step * (1 - used) / (used - before)) if used > before else 1 / steps
    return recording.finish()


def pushover(
    ops: ModuleType, model: Model, forces: FloatArray, factors: Sequence[float], far_enough: float
) -> FloatArray:
    """The displacement field at each rising multiple of the forces, until the mean sway under them is `far_enough`."""
    domain, ladder = _ready_to_load(ops, model, forces)
    fields = []
    for factor in factors:
        _raise_to(ladder, factor)
        fields.append(domain.displacements())
        if np.vdot(forces, fields[-1]) / forces.sum() >= far_enough:
            break
    return np.array(fields)


def _ready_to_load(ops: ModuleType, model: Model, forces: FloatArray) -> tuple[Domain, Ladder]:
    domain = Domain(ops, model)
    domain.apply_self_weight()
    domain.switch_to_seismic_soil()
    domain.add_pattern(forces)
    domain.start_static()
    tolerance = _UNBALANCE * float(np.linalg.norm(forces))
    if model.yield_moments is not None:
        tolerance = min(tolerance, _UNBALANCED_MOMENT * model.yield_moments.min(initial=np.inf))
    # When many hinges form in one step, every algorithm cycles between their states; a shorter step cures it.
    ladder = Ladder(ops, max(tolerance, 1e-6), correction=None, max_iterations=9, halvings_before_fallbacks=2)
    ladder.install()
    return domain, ladder


def _raise_to(ladder: Ladder, factor: float) -> None:
    if not ladder.advance(ladder.load_step, factor - ladder.ops.getTime()):
        raise ConvergenceError(f"the static run did not converge past load factor {ladder.ops.getTime():.4f}")
