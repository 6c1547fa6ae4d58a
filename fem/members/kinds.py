"""The member models, each listed once. Other code asks what a model does, and never for its name."""

from typing import Literal, NamedTuple, TypeAlias

MemberKind: TypeAlias = Literal["bilinear", "trilinear", "fibre"]


class MemberModel(NamedTuple):
    """One that `cracks` bends at its stations, and so has real curvatures; any other is elastic between hinges.

    The strength of one that `follows_axial_force` changes with it, and that of any other stays the dead load's.
    """

    cracks: bool
    follows_axial_force: bool


MEMBER_MODELS: dict[MemberKind, MemberModel] = {
    "bilinear": MemberModel(cracks=False, follows_axial_force=False),
    "trilinear": MemberModel(cracks=True, follows_axial_force=False),
    "fibre": MemberModel(cracks=True, follows_axial_force=True),
}
