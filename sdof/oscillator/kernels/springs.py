"""What kernels ask of a spring. Each call is bound to its rule's module when the kernel is compiled.

Every spring has a `position`, the `pace` of its last move (see stepping.py) and a `yielding_force`, which is the
part of its force that has a limit. These three may be mirrored, as `facing` tells.
"""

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
def launched(spring: Spring, pace: Lanes) -> Spring:
    """The spring with another `pace`, which is given as not mirrored."""


@_by_rule
def next_pace(spring: Spring, load: float, kept: Lanes) -> Lanes:
    """kept × pace − load − force, mirrored as the spring is."""


@_by_rule
def moved(spring: Spring, pace: Lanes, gain: Lanes) -> Spring:
    """The spring after a straight move of gain × `pace`, which is mirrored as the spring is."""


@_by_rule
def facing(spring: Spring) -> Lanes:
    """−1 where the spring is mirrored, and 1 elsewhere."""


@_by_rule
def force_of(spring: Spring) -> Lanes:
    """The whole force, not mirrored."""


@_by_rule
def resting_position(spring: Spring) -> Lanes:
    """Where the line of unloading meets zero force, not mirrored."""
