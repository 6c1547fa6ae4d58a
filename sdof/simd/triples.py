"""Lanes of three parts, such as a beam's axial force, shear and moment."""

from typing import Any

from numba import types

from sdof.simd.lanes import LanesType, join, split
from sdof.simd.scalars import intrinsic


@intrinsic
def triple(_: Any, first: Any, second: Any, third: Any) -> Any:
    if not (isinstance(first, LanesType) and first == second == third):
        return None
    kind = LanesType(first.dtype, first.count, 3)
    return kind(first, second, third), lambda context, builder, _, values: join(builder, values)


@intrinsic
def parts(_: Any, lanes: Any) -> Any:
    """As a tuple, to unpack."""
    kind = types.UniTuple(lanes.part, lanes.parts)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.make_tuple(builder, kind, split(builder, values[0], lanes))

    return kind(lanes), lower


@intrinsic
def dot(_: Any, left: Any, right: Any) -> Any:
    """The scalar product of the parts, in each lane."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(*(split(builder, value, left) for value in values), strict=True)
        total, *others = (builder.fmul(*pair, flags=("contract",)) for pair in pairs)
        for product in others:
            total = builder.fadd(total, product, flags=("contract",))
        return total

    return (left.part(left, right), lower) if left == right else None
