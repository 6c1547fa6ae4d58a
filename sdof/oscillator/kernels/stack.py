"""Where lanes wait when the registers are full."""

from typing import Any

from numba import types

from sdof.simd.scalars import intrinsic

_CACHE_LINE = 64  # bytes


@intrinsic
def align_stack(_: Any) -> Any:
    """Keep each of the calling function's spilt registers in one cache line. LLVM lets them lie across two."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.function.attributes.alignstack = _CACHE_LINE
        builder.function.attributes.add("nounwind")  # llvmlite writes no alignment without some other attribute
        return context.get_dummy_value()

    return types.none(), lower
