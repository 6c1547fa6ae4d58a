"""Between lanes and the places of a long vector that they belong to. Bounds are not checked.

These are plain loads and stores, which every processor has, and which no gather instruction beats by much.
"""

from collections.abc import Iterator
from typing import Any

from llvmlite import ir
from numba import types

from sdof.simd.blocks import WIDTH
from sdof.simd.lanes import LanesType
from sdof.simd.scalars import intrinsic

_INDEX = ir.IntType(32)


def _addresses(context: Any, builder: Any, signature: Any, values: Any, item: Any) -> Iterator[Any]:
    """Of `vector[places[lane]]`, where those are a call's first two arguments."""
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    for lane in range(WIDTH):
        place = builder.zext(builder.load(builder.gep(values[1], [_INDEX(lane)])), ir.IntType(64))
        yield builder.bitcast(builder.gep(data, [place]), item.as_pointer())


def _shuffled(builder: Any, left: Any, right: Any, order: list[int]) -> Any:
    return builder.shuffle_vector(left, right, ir.Constant(ir.VectorType(_INDEX, len(order)), order))


def _gathered(builder: Any, addresses: Iterator[Any], item: Any) -> Any:
    lanes = ir.Constant(ir.VectorType(item, WIDTH), ir.Undefined)
    for lane, address in enumerate(addresses):
        lanes = builder.insert_element(lanes, builder.load(address, align=4), _INDEX(lane))
    return lanes


@intrinsic
def gather(_: Any, vector: Any, places: Any) -> Any:
    kind = LanesType(vector.dtype, WIDTH)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        item = kind.vector.element
        return _gathered(builder, _addresses(context, builder, signature, values, item), item)

    return kind(vector, places), lower


@intrinsic
def gather_pairs(_: Any, vector: Any, places: Any) -> Any:
    """The number at each place and the one after it, such as a node's x and y."""
    kind = LanesType(vector.dtype, WIDTH)
    both = types.UniTuple(kind, 2)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pair = ir.DoubleType() if vector.dtype == types.float32 else ir.IntType(128)
        pairs = _gathered(builder, _addresses(context, builder, signature, values, pair), pair)
        mixed = builder.bitcast(pairs, ir.VectorType(kind.vector.element, 2 * WIDTH))
        sides = [_shuffled(builder, mixed, mixed, list(range(side, 2 * WIDTH, 2))) for side in (0, 1)]
        return context.make_tuple(builder, both, sides)

    return both(vector, places), lower


@intrinsic
def scatter_add(_: Any, vector: Any, places: Any, lanes: Any) -> Any:
    """Lanes that share a place all count."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        for lane, address in enumerate(_addresses(context, builder, signature, values, lanes.vector.element)):
            value = builder.extract_element(values[2], _INDEX(lane))
            builder.store(builder.fadd(builder.load(address), value), address)
        return context.get_dummy_value()

    return types.none(vector, places, lanes), lower


@intrinsic
def scatter_add_pairs(_: Any, vector: Any, places: Any, first: Any, second: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pair = ir.VectorType(first.vector.element, 2)
        mixed = _shuffled(
            builder, values[2], values[3], [side * WIDTH + lane for lane in range(WIDTH) for side in (0, 1)]
        )
        for lane, address in enumerate(_addresses(context, builder, signature, values, pair)):
            value = _shuffled(builder, mixed, mixed, [2 * lane, 2 * lane + 1])
            builder.store(builder.fadd(builder.load(address, align=4), value), address, align=4)
        return context.get_dummy_value()

    return types.none(vector, places, first, second), lower
