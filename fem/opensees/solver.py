"""The solver as the rest of the package sees it: plain data in, plain data out, OpenSees in a worker."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol, TypeVar

from fem.analysis.model import Model
from fem.analysis.options import ModelOptions
from fem.analysis.solver_output import Response, SwayLimit, TimeHistory
from fem.analysis.stepping import DynamicOptions
from fem.mesh.mesh import Mesh
from fem.opensees import dynamic, static
from fem.opensees.initial_state import initial_state
from fem.opensees.worker import CrashError, call
from fem.soil.backbone import require_usable_backbone
from fem.soil.site import Site
from sdof.motion.motion import Motion
from sdof.units import FloatArray

# Raise this when a change to the model or the solver changes results, so that stored runs are not reused.
SOLVER_VERSION = 2

_Value = TypeVar("_Value")


class StaticSolver(Protocol):
    """This module is one. The plug-in has another, for a model that the user builds."""

    def solve_static(self, model: Model, forces: FloatArray, steps: int) -> Response: ...

    def solve_both_ways(
        self, model: Model, forces: FloatArray, steps: int, limit: SwayLimit | None = None
    ) -> list[Response]: ...

    def solve_pushover(
        self, model: Model, forces: FloatArray, factors: Sequence[float], far_enough: float
    ) -> FloatArray: ...


def prepare_model(site: Site, mesh: Mesh, options: ModelOptions | None = None) -> Model:
    """A model with the strengths that go with the elastic frame's axial forces under dead load."""
    for number, layer in enumerate(site.layers, 1):
        if layer.ramberg_osgood:
            require_usable_backbone(layer.ramberg_osgood, f"site.layers[{number}] {layer.name}".rstrip())
    model = Model(site, mesh, options or ModelOptions())
    return model.starting_from(call(initial_state, model))


def solve_static(model: Model, forces: FloatArray, steps: int, limit: SwayLimit | None = None) -> Response:
    """The response's last `times` is the share of the forces at which the run ended."""
    return _despite_a_crash(lambda nudge: call(static.static_response, model, nudge * forces, steps, limit))


def solve_both_ways(model: Model, forces: FloatArray, steps: int, limit: SwayLimit | None = None) -> list[Response]:
    """The responses to the forces and to their reverse, run side by side."""
    with ThreadPoolExecutor(1) as pool:
        reverse = pool.submit(solve_static, model, -forces, steps, limit and SwayLimit(limit.weights, -limit.value))
        return [solve_static(model, forces, steps, limit), reverse.result()]


def solve_pushover(model: Model, forces: FloatArray, factors: Sequence[float], far_enough: float) -> FloatArray:
    return call(static.pushover, model, forces, factors, far_enough)


def solve_dynamic(
    model: Model, motion: Motion, options: DynamicOptions, progress: Callable[[float], None]
) -> tuple[Response, TimeHistory]:
    """`motion` drives the base: it is an outcrop motion unless it says "within"."""
    return _despite_a_crash(
        lambda nudge: call(dynamic.dynamic_response, model, motion.scaled(nudge), options, progress=progress)
    )


def _despite_a_crash(run: Callable[[float], _Value]) -> _Value:
    """About one dynamic run in a hundred turns the soil so slightly that its material recurses without end.

    A load that is a thousandth larger takes another path.
    """
    try:
        return run(1.0)
    except CrashError:
        return run(1.001)
