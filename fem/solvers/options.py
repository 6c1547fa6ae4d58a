"""The dynamic run's settings."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from fem.validation import require_between
from sdof.errors import InputError

SolverName: TypeAlias = Literal["compiled", "tuned", "reference"]

# How far a section's own moment may be from the one that statics gives it, as a share of the yield moment.
UNBALANCED_SECTION = 0.05


@dataclass(frozen=True, kw_only=True)
class DynamicOptions:
    """The "compiled" solver is our own, and takes two steps in each `dt`, or four with fibres. The others are
    OpenSees's: "reference" is Newton with UmfPack at a fixed `dt`, and "tuned" takes multiples of `dt` where it can.

    With `frame_interval`, the displacement field is kept every so many seconds. The run goes on for
    `free_vibration` seconds after the motion, to find the drift that remains.
    """

    solver: SolverName = "compiled"
    dt: float = 0.004
    frame_interval: float | None = None
    free_vibration: float = 0.0

    def __post_init__(self) -> None:
        if self.solver not in get_args(SolverName):
            raise InputError(f"solver: must be one of {', '.join(get_args(SolverName))}, not {self.solver!r}")
        require_between(1e-4, 0.02, "s", dt=self.dt)
        require_between(0.01, 100, "s", frame_interval=self.frame_interval)
        require_between(0, 60, "s", free_vibration=self.free_vibration)
