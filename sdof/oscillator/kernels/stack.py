"""Where lanes wait when the registers are full."""

from typing import Any

from numba import types

from sdof.simd.scalars import intrinsic

_CACHE_LINE = 64  # bytes


@intrinsic
def align_stack(_: Any) -> Any:
    """Unless the function that calls this is told otherwise, LLVM lets its spilt lanes lie across two cache lines."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.function.attributes.alignstack = _CACHE_LINE
        builder.function.attributes.add("nounwind")  # llvmlite writes no alignment without some other attribute
        return context.get_dummy_value()

    return types.none(), lower
