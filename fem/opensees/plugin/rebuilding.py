"""Static runs on a model that the user's function builds afresh for each of them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fem.model.model import Model
from fem.opensees.plugin.elastic_soil import is_replaceable, make_soil_elastic
from fem.opensees.plugin.layout import Layout
from fem.opensees.plugin.plugin import Plugin
from fem.opensees.plugin.steps import Constraints
from fem.opensees.plugin.supports import support_notices
from fem.results.response import Response
from fem.soil.site import Site
from fem.solvers.opensees.loader import load_opensees
from sdof.errors import InputError
from sdof.units import FloatArray

# The user's frame cannot be made elastic, so it gets this share of a load, and its response is scaled up.
_SMALL_LOAD = 0.2
_LIMIT_TOLERANCE = 0.02


@dataclass(frozen=True, eq=False)
class SwayLimit:
    """Ends a static run early, when the weighted sum of the sway of `Model.tracked_nodes` reaches `value`."""

    weights: FloatArray
    value: float

    def share(self, sway: FloatArray) -> float:
        return float(sway @ self.weights) / self.value


def _raise_load(advance: Callable[[float], float], steps: int) -> float:
    """Step to load factor 1, or until `advance(factor)` says that all of a limit is used. Returns the last factor."""
    factor, used, step = 0.0, 0.0, 1 / steps
    while factor < 1 - 1e-9 and used < 1 - _LIMIT_TOLERANCE:
        factor = min(1.0, factor + step)
        before, used = used, advance(factor)
        # Aim only part of the way to the limit, since the model may soften within the step.
        step = min(1 / steps, 0.6 * step * (1 - used) / (used - before)) if used > before else 1 / steps
    return factor


class _Push(Plugin):
    """The plug-in of one run."""

    def prepare(self, site: Site, surface: float, frame_nodes: list[int] | None, constraints: Constraints) -> None:
        self._constraints = constraints
        self._ops.loadConst("-time", 0.0)
        self.set_static_boundaries(constraints=constraints)
        self.followed = self._watch.start_record(site, surface, frame_nodes)
        layout = Layout(self._ops)
        self.support_notices, self.soil_is_replaceable = support_notices(layout), is_replaceable(layout)

    def load(self, model: Model, forces: FloatArray) -> None:
        if model.soil_moduli is not None:
            make_soil_elastic(self._host, model)
        shared = self.followed.node_map.nodal_forces(forces[:, 0])
        padded = {node: [force, *[0.0] * (self._ops.getNDF(node)[0] - 1)] for node, force in shared.items()}
        self._host.add_pattern("Linear", padded)

    def raise_to(self, factor: float) -> FloatArray:
        """Returns the sway of the model's tracked nodes."""
        self._run("Static", [factor - self._ops.getTime()], self._constraints, None)
        return self.followed.recording.sway

    @property
    def displacements(self) -> FloatArray:
        return self.followed.recording.displacements()


class Rebuilder:
    """Static runs on its own `model`. Each wipes this process's OpenSees domain."""

    def __init__(
        self,
        build: Callable[[Plugin], object],
        site: Site,
        surface: float,
        frame_nodes: Iterable[int] | None,
        constraints: Constraints,
    ) -> None:
        self._build = build
        self._settings = site, surface, None if frame_nodes is None else list(frame_nodes), constraints
        self._unused: _Push | None = self._built()
        self.model: Model = self._unused.followed.model
        self.soil_is_replaceable = self._unused.soil_is_replaceable
        self._notices = dict.fromkeys(self._unused.support_notices)

    @property
    def notices(self) -> tuple[str, ...]:
        """Those of all runs so far, one of each kind for each member."""
        by_subject = {(notice.code, (notice.values or {}).get("member")): notice for notice in self._notices}
        return tuple(by_subject.values())

    def _built(self) -> _Push:
        load_opensees().wipe()
        push = _Push()
        self._build(push)
        push.prepare(*self._settings)
        return push

    def _loaded(self, model: Model, forces: FloatArray) -> _Push:
        push, self._unused = self._unused or self._built(), None
        ours, theirs = self.model.mesh, push.followed.model.mesh
        if ours.member_nodes != theirs.member_nodes or not np.array_equal(ours.nodes, theirs.nodes):
            raise InputError("build: made other nodes or members than the first time; it must make one model each time")
        push.load(model, forces)
        return push

    def solve_static(self, model: Model, forces: FloatArray, steps: int, limit: SwayLimit | None = None) -> Response:
        push = self._loaded(model, forces)
        if model.strengths is None:
            push.raise_to(_SMALL_LOAD)
            return replace(push.followed.response(), displacements=push.displacements / _SMALL_LOAD)

        def advance(factor: float) -> float:
            sway = push.raise_to(factor)
            return limit.share(sway) if limit else 0.0

        _raise_load(advance, steps)
        self._notices |= dict.fromkeys(push.followed.notices())
        return push.followed.response()

    def solve_both_ways(
        self, model: Model, forces: FloatArray, steps: int, limit: SwayLimit | None = None
    ) -> list[Response]:
        reverse = limit and SwayLimit(limit.weights, -limit.value)
        return [self.solve_static(model, forces, steps, limit), self.solve_static(model, -forces, steps, reverse)]

    def solve_pushover(
        self, model: Model, forces: FloatArray, factors: Sequence[float], far_enough: float
    ) -> FloatArray:
        push, fields = self._loaded(model, forces), []
        for factor in factors:
            push.raise_to(factor)
            fields.append(push.displacements)
            if np.vdot(forces, fields[-1]) / forces.sum() >= far_enough:
                break
        return np.array(fields)

    def push_until(self, forces: FloatArray, steps: int, weights: FloatArray) -> tuple[float, FloatArray]:
        """Raise the forces in full, or until the nodes' weighted sway is 1. Returns the factor, and that sway."""
        push = self._loaded(self.model, forces)

        def advance(factor: float) -> float:
            push.raise_to(factor)
            return float(weights @ push.displacements[:, 0])

        return _raise_load(advance, steps), push.displacements[:, 0]
