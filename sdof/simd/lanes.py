"""A numba type that holds one number per oscillator, or per finite element, in SIMD registers.

A compiler vectorises a loop over arrays only when it sees fit, and keeps the state in memory. `Lanes` is
an LLVM vector, so its arithmetic is vectorised by construction and LLVM fits it to any processor.
Operators work lane by lane, a plain number stands for itself in every lane, and comparisons give masks.
Lanes may have several parts, such as the components of a stress; those with one part then stand for themselves in each.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from sdof.simd.scalars import intrinsic, is_table, larger, row_address, smaller

Lanes: TypeAlias = Any
"""What annotations call a value of `LanesType`, which exists only in compiled code."""

_ELEMENTS = {types.float32: ir.FloatType(), types.float64: ir.DoubleType(), types.boolean: ir.IntType(1)}
_INDEX = ir.IntType(32)


class LanesType(types.Type):
    def __init__(self, dtype: Any, count: int, parts: int = 1) -> None:
        self.dtype, self.count, self.parts = dtype, count, parts
        super().__init__(f"Lanes({dtype}x{count}x{parts})")

    @property
    def part(self) -> "LanesType":
        return LanesType(self.dtype, self.count)

    @property
    def vector(self) -> Any:
        return ir.VectorType(_ELEMENTS[self.dtype], self.count)


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: LanesType) -> None:
        super().__init__(manager, kind, kind.vector if kind.parts == 1 else ir.ArrayType(kind.vector, kind.parts))


def _common(*kinds: Any) -> LanesType | None:
    """The one lane type among operands that are otherwise plain numbers."""
    found = {kind for kind in kinds if not isinstance(kind, types.Number)}
    if not found or not all(isinstance(kind, LanesType) for kind in found):
        return None
    widest = max(found, key=lambda kind: kind.parts)
    return widest if found <= {widest, widest.part} else None


def _spread(context: Any, builder: Any, value: Any, source: Any, kind: Any) -> Any:
    if isinstance(source, LanesType):
        return value
    blank = ir.Constant(kind.vector, ir.Undefined)
    first = builder.insert_element(blank, context.cast(builder, value, source, kind.dtype), _INDEX(0))
    return builder.shuffle_vector(first, blank, ir.Constant(ir.VectorType(_INDEX, kind.count), None))


def split(builder: Any, value: Any, kind: LanesType) -> list[Any]:
    """In a lowering: the vector of each part."""
    return [value] if kind.parts == 1 else [builder.extract_value(value, part) for part in range(kind.parts)]


def join(builder: Any, vectors: list[Any]) -> Any:
    return vectors[0] if len(vectors) == 1 else cgutils.pack_array(builder, vectors)


def _part_by_part(context: Any, builder: Any, emit: Callable[..., Any], values: Any, sources: Any) -> Any:
    kind: Any = _common(*sources)
    operands = [
        split(builder, value, kind) if source == kind else [_spread(context, builder, value, source, kind)] * kind.parts
        for value, source in zip(values, sources, strict=True)
    ]
    return join(builder, [emit(builder, *vectors) for vectors in zip(*operands, strict=True)])


def _define(function: Any, emit: Callable[..., Any], *, unary: bool = False, mask: bool = False) -> None:
    """Teach numba `function` on lanes; `emit(builder, *vectors)` writes its instructions."""

    def result(*operands: Any) -> LanesType | None:
        kind = _common(*operands)
        return LanesType(types.boolean, kind.count, kind.parts) if kind and mask else kind

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _part_by_part(context, builder, emit, values, signature.args)

    if unary:
        type_callable(function)(lambda _: lambda operand: result(operand))
        lower_builtin(function, LanesType)(lower)
    else:
        type_callable(function)(lambda _: lambda left, right: result(left, right))
        for pair in (LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType):
            lower_builtin(function, *pair)(lower)


def _llvm(name: str) -> Callable[..., Any]:
    def emit(builder: Any, *vectors: Any) -> Any:
        vector = vectors[0].type
        symbol = f"llvm.{name}.v{vector.count}{vector.element.intrinsic_name}"
        prototype = ir.FunctionType(vector, [vector] * len(vectors))
        return builder.call(cgutils.get_or_insert_function(builder.module, prototype, symbol), vectors)

    return emit


def _arithmetic(name: str) -> Callable[..., Any]:
    # "contract" lets a product and a sum fuse; nothing is reordered.
    return lambda builder, *vectors: getattr(builder, name)(*vectors, flags=("contract",))


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.fcmp_ordered(sign, left, right)


def _choice(sign: str) -> Callable[..., Any]:
    # One instruction on x86. As in Python, a NaN on the right leaves the left as it is.
    return lambda builder, left, right: builder.select(builder.fcmp_ordered(sign, right, left), right, left)


def square_root(lanes: Lanes) -> Lanes:
    raise NotImplementedError("only in compiled code")


_define(operator.add, _arithmetic("fadd"))
_define(operator.iadd, _arithmetic("fadd"))
_define(operator.sub, _arithmetic("fsub"))
_define(operator.isub, _arithmetic("fsub"))
_define(operator.mul, _arithmetic("fmul"))
_define(operator.truediv, _arithmetic("fdiv"))
_define(operator.neg, _arithmetic("fneg"), unary=True)
_define(operator.pow, _llvm("pow"))
_define(operator.lt, _comparison("<"), mask=True)
_define(operator.gt, _comparison(">"), mask=True)
_define(operator.and_, lambda builder, left, right: builder.and_(left, right))
_define(operator.or_, lambda builder, left, right: builder.or_(left, right))
_define(operator.invert, lambda builder, mask: builder.not_(mask), unary=True)
_define(abs, _llvm("fabs"), unary=True)
_define(square_root, _llvm("sqrt"), unary=True)
_define(larger, _choice(">"))
_define(smaller, _choice("<"))


@intrinsic
def where(_: Any, mask: Any, chosen: Any, other: Any) -> Any:
    kind = _common(chosen, other)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        def select(builder: Any, *sides: Any) -> Any:
            return builder.select(values[0], *sides)

        return _part_by_part(context, builder, select, values[1:], signature.args[1:])

    return (kind(mask, chosen, other), lower) if kind else None


@intrinsic
def any_lane(_: Any, mask: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = ir.IntType(mask.count)
        return builder.icmp_unsigned("!=", builder.bitcast(values[0], bits), bits(0))

    return types.boolean(mask), lower


@intrinsic
def first_lane(_: Any, lanes: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_element(values[0], _INDEX(0))

    return lanes.dtype(lanes), lower


@intrinsic
def largest_lane(_: Any, lanes: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = lanes.vector
        symbol = f"llvm.vector.reduce.fmax.v{vector.count}{vector.element.intrinsic_name}"
        prototype = ir.FunctionType(vector.element, [vector])
        return builder.call(
            cgutils.get_or_insert_function(builder.module, prototype, symbol), values, fastmath=("nnan",)
        )

    return lanes.dtype(lanes), lower


@intrinsic
def filled(_: Any, like: Any, number: Any) -> Any:
    """Lanes of the type of `like`, with `number` in each."""
    return like(like, number), lambda context, builder, _, values: _spread(context, builder, values[1], number, like)


def _row_address(context: Any, builder: Any, signature: Any, values: Any, kind: LanesType) -> Any:
    return builder.bitcast(row_address(context, builder, signature, values), kind.vector.as_pointer())


@intrinsic(prefer_literal=True)
def load_row(_: Any, table: Any, row: Any, count: Any) -> Any:
    """The first `count` numbers of `table[row]`. `count` is a constant; bounds are not checked."""
    if not (is_table(table) and isinstance(count, types.IntegerLiteral)):
        return None
    kind = LanesType(table.dtype, count.literal_value)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_row_address(context, builder, signature, values, kind), align=4)

    return kind(table, row, count), lower


@intrinsic
def store_row(_: Any, table: Any, row: Any, lanes: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], _row_address(context, builder, signature, values, lanes), align=4)
        return context.get_dummy_value()

    return (types.none(table, row, lanes), lower) if is_table(table) and table.dtype == lanes.dtype else None
