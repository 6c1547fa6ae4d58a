"""What kernels ask of a spring. Each call is bound to its rule's module when the kernel is compiled."""

from collections.abc import Callable
from typing import Any, TypeAlias

from numba.extending import overload

from sdof.compiling import INLINED_OPTIONS
from sdof.oscillator.kernels import bilinear_spring, takeda_spring
from sdof.simd.lanes import Lanes

Rule: TypeAlias = bilinear_spring.BilinearRule | takeda_spring.TakedaRule
Spring: TypeAlias = Any

_MODULES = {module.__name__: module for module in (bilinear_spring, takeda_spring)}


def _by_rule(declaration: Callable[..., Any]) -> Any:
    def choose(*arguments: Any) -> Any:
        return getattr(_MODULES[arguments[0].instance_class.__module__], declaration.__name__)

    overload(declaration, jit_options=INLINED_OPTIONS, strict=False)(choose)
    return declaration


@_by_rule
def new_spring(rule: Rule, strength: Lanes, shift: Lanes) -> Spring:
    """An undeformed spring."""


@_by_rule
def moved(spring: Spring, position: Lanes, move: Lanes) -> Spring:
    """The spring after a straight `move` that ends at `position`."""


@_by_rule
def force_parts(spring: Spring) -> Lanes:
    """A stiffness and a remainder: the force is stiffness × position + remainder."""


@_by_rule
def resting_position(spring: Spring, position: Lanes) -> Lanes:
    """Where the line of unloading meets zero force."""
