"""Limits and peaks of lanes, whatever their sign. With AVX-512 each is one instruction in place of two.

LLVM does not find that instruction by itself. The numbers are the same with and without it.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from sdof.simd.lanes import Lanes
from sdof.simd.scalars import intrinsic, larger, smaller

_REGISTER_BITS = 512
_SMALLER_WITH_FIRST_SIGN, _LARGER_WITHOUT_SIGN = 0b0010, 0b1011  # modes of VRANGEPS and VRANGEPD
_USUAL_ROUNDING = 4
_INDEX = ir.IntType(32)


def _picked(builder: Any, left: Any, right: Any, places: range) -> Any:
    return builder.shuffle_vector(left, right, ir.Constant(ir.VectorType(_INDEX, len(places)), list(places)))


def _vrange(builder: Any, left: Any, right: Any, bits: int, mode: int) -> Any:
    """Lanes that fill several registers are taken half by half."""
    count = left.type.count
    if count * bits > _REGISTER_BITS:
        low, high = (
            _vrange(builder, _picked(builder, left, left, half), _picked(builder, right, right, half), bits, mode)
            for half in (range(count // 2), range(count // 2, count))
        )
        return _picked(builder, low, high, range(count))
    every_lane = ir.IntType(count)(-1)
    arguments = left, right, _INDEX(mode), left, every_lane, _INDEX(_USUAL_ROUNDING)
    prototype = ir.FunctionType(left.type, [argument.type for argument in arguments])
    symbol = f"llvm.x86.avx512.mask.range.{'ps' if bits == 32 else 'pd'}.512"
    return builder.call(cgutils.get_or_insert_function(builder.module, prototype, symbol), arguments)


def _one_instruction(mode: int) -> Callable[[Callable[[Lanes, Lanes], Lanes]], Any]:
    """The decorated function is compiled as it is written wherever the instruction is not to be had."""

    def define(portable: Callable[[Lanes, Lanes], Lanes]) -> Any:
        def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            _triple, _processor, features = context.codegen().magic_tuple()
            lanes = signature.return_type
            if "+avx512dq" in features.split(",") and lanes.count * lanes.dtype.bitwidth >= _REGISTER_BITS:
                left, right = values
                return _vrange(builder, left, right, lanes.dtype.bitwidth, mode)
            return context.compile_internal(builder, portable, signature, values)

        return intrinsic(lambda _, left, right: (left(left, right), lower) if left == right else None)

    return define


@_one_instruction(_SMALLER_WITH_FIRST_SIGN)
def clamped(value: Lanes, limit: Lanes) -> Lanes:
    return smaller(limit, larger(-limit, value))


@_one_instruction(_LARGER_WITHOUT_SIGN)
def peak_with(peak: Lanes, value: Lanes) -> Lanes:
    return larger(peak, abs(value))
