"""Stand-ins for what numba is slow to compile: `max`, `min`, and the indexing of arrays.

`larger` and `smaller` work on plain numbers and, with lanes.py, on lanes.
"""

import operator
from typing import Any, TypeAlias

from numba import extending, types
from numba.extending import lower_builtin, type_callable

Pointer: TypeAlias = Any
"""The start of a row of numbers. It takes an index from 0, and knows no length."""

# numba's annotations count the typing context as an argument, which callers do not pass.
intrinsic: Any = extending.intrinsic


def larger(left: Any, right: Any) -> Any:
    raise NotImplementedError("only in compiled code")


def smaller(left: Any, right: Any) -> Any:
    raise NotImplementedError("only in compiled code")


def _define_choice(function: Any, beats: Any) -> None:
    def result(left: Any, right: Any) -> Any:
        if isinstance(left, types.Integer) and isinstance(right, types.Integer):
            return types.int64
        return types.float64 if isinstance(left, types.Number) and isinstance(right, types.Number) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = signature.return_type
        operands = zip(values, signature.args, strict=True)
        left, right = (context.cast(builder, value, source, kind) for value, source in operands)
        compare = context.get_function(beats, types.boolean(kind, kind))
        return builder.select(compare(builder, (right, left)), right, left)

    type_callable(function)(lambda _: result)
    lower_builtin(function, types.Number, types.Number)(lower)


_define_choice(larger, operator.gt)
_define_choice(smaller, operator.lt)


def is_table(table: Any) -> bool:
    return isinstance(table, types.Array) and table.ndim == 2 and table.layout == "C"


def row_address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """Of `table[row]`, where those are a call's first two arguments."""
    table = context.make_array(signature.args[0])(context, builder, values[0])
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    return builder.gep(table.data, [builder.mul(row, builder.extract_value(table.shape, 1))])


@intrinsic
def row_of(_: Any, table: Any, row: Any) -> Any:
    """A pointer to `table[row]`. Bounds are not checked."""
    return (types.CPointer(table.dtype)(table, row), row_address) if is_table(table) else None


@intrinsic
def advanced(_: Any, pointer: Any, places: Any) -> Any:
    return pointer(pointer, types.intp), lambda context, builder, _, values: builder.gep(values[0], [values[1]])
