"""How the structure is idealised. The case file's `[model]` table has these keys."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from fem.members.kinds import MemberKind
from sdof.errors import InputError

DeadLoadMethod: TypeAlias = Literal["at-rest", "gravity"]


@dataclass(frozen=True, kw_only=True)
class ModelOptions:
    """`members` is the law of bending, and `rigid_zones` moves each member's ends to the faces of its joints.

    The "at-rest" `initial_state` puts the structure into ground that has settled. "gravity" turns on the weight of
    the ground and the structure together, as Yuasa et al. do (section 3.6). With `p_delta`, each member's
    axial force acts on its sway.
    """

    members: MemberKind = "bilinear"
    rigid_zones: bool = False
    initial_state: DeadLoadMethod = "at-rest"
    p_delta: bool = False

    def __post_init__(self) -> None:
        for name, choices in (("members", get_args(MemberKind)), ("initial_state", get_args(DeadLoadMethod))):
            if (value := getattr(self, name)) not in choices:
                raise InputError(f"{name}: must be one of {', '.join(choices)}, not {value!r}")
