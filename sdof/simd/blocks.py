"""Blocks of like things, one to a lane, whose fields a kernel reads and writes by name.

A subclass of `Block` declares the fields. numpy fills an array of such blocks, and in a kernel
`block_at(array, 3).area` is the lanes of one field.
"""

from typing import Annotated, Any, NamedTuple, TypeAlias, get_type_hints

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.imputils import lower_getattr_generic, lower_setattr_generic
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import models, register_model
from numpy.typing import ArrayLike, DTypeLike

from sdof.simd.lanes import LanesType, join, split
from sdof.simd.scalars import intrinsic

WIDTH = 16
_CACHE_LINE = 64


class _Field(NamedTuple):
    shape: tuple[int, ...]
    whole_numbers: bool = False


Each: TypeAlias = Annotated[Any, _Field((WIDTH,))]
"""A number for each lane."""
Triple: TypeAlias = Annotated[Any, _Field((3, WIDTH))]
"""Three numbers for each lane."""
Places: TypeAlias = Annotated[Any, _Field((WIDTH,), whole_numbers=True)]
"""An index for each lane, for `sdof.simd.gathering`."""
Count: TypeAlias = Annotated[Any, _Field((), whole_numbers=True)]
"""One whole number for the whole block."""


def aligned_zeros(shape: tuple[int, ...], dtype: DTypeLike) -> np.ndarray:
    """An array that starts on a cache line, so that no load of lanes straddles two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    room = np.zeros(size + _CACHE_LINE, np.uint8)
    return np.ndarray(shape, dtype, room, -room.ctypes.data % _CACHE_LINE)


class Block:
    @classmethod
    def array(cls, count: int, precision: DTypeLike) -> np.ndarray:
        """So many blocks, all zero."""
        fields = {name: hint.__metadata__[0] for name, hint in get_type_hints(cls, include_extras=True).items()}
        lanes_first = sorted(fields.items(), key=lambda item: not item[1].shape)
        rows = [(name, np.uint32 if field.whole_numbers else precision, field.shape) for name, field in lanes_first]
        return aligned_zeros((count,), [*rows, ("padding", np.uint8, (-np.dtype(rows).itemsize % _CACHE_LINE,))])

    @classmethod
    def of(cls, rows: np.ndarray, precision: DTypeLike, **fields: ArrayLike) -> np.ndarray:
        """Blocks whose lanes take the given `rows`, shaped (block, lane), of each field's values."""
        blocks = cls.array(len(rows), precision)
        for name, values in fields.items():
            blocks[name] = np.moveaxis(np.asarray(values)[rows], 1, -1) if np.ndim(values) else values
        return blocks


def in_lanes(order: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The indices shaped (block, lane), with the last repeated to fill its block, and which lanes are no repeats."""
    places = np.arange(-(-len(order) // WIDTH) * WIDTH).reshape(-1, WIDTH)
    return order[np.minimum(places, len(order) - 1)], places < len(order)


class _BlockType(types.Type):
    def __init__(self, record: Any) -> None:
        self.record = record
        super().__init__(f"Block({record})")

    def field(self, name: str) -> Any:
        kind = self.record.typeof(name)
        if not isinstance(kind, types.NestedArray):
            return kind
        if isinstance(kind.dtype, types.Integer):
            return types.CPointer(kind.dtype)
        return LanesType(kind.dtype, WIDTH, kind.nitems // WIDTH)


@register_model(_BlockType)
class _BlockModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _BlockType) -> None:
        super().__init__(manager, kind, ir.IntType(8).as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = _BlockType

    def generic_resolve(self, block: _BlockType, name: str) -> Any:  # type: ignore[override]
        return block.field(name) if name in block.record.fields else None


def _addresses(builder: Any, block: _BlockType, start: Any, name: str, item: Any, count: int = 1) -> list[Any]:
    first = builder.bitcast(builder.gep(start, [ir.IntType(64)(block.record.offset(name))]), item.as_pointer())
    return [builder.gep(first, [ir.IntType(64)(part)]) for part in range(count)]


@lower_getattr_generic(_BlockType)
def _read(context: Any, builder: Any, block: _BlockType, start: Any, name: str) -> Any:
    kind = block.field(name)
    if isinstance(kind, LanesType):
        addresses = _addresses(builder, block, start, name, kind.vector, kind.parts)
        return join(builder, [builder.load(address, align=4) for address in addresses])
    (address,) = _addresses(builder, block, start, name, ir.IntType(32))
    return address if isinstance(kind, types.CPointer) else builder.load(address)


@lower_setattr_generic(_BlockType)
def _write(context: Any, builder: Any, signature: Any, values: Any, name: str) -> None:
    block, kind = signature.args
    if kind != block.field(name):
        raise TypeError(f"{name} holds {block.field(name)}, not {kind}")
    addresses = _addresses(builder, block, values[0], name, kind.vector, kind.parts)
    for address, vector in zip(addresses, split(builder, values[1], kind), strict=True):
        builder.store(vector, address, align=4)


@intrinsic
def block_at(_: Any, blocks: Any, index: Any) -> Any:
    """Bounds are not checked."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(blocks)(context, builder, values[0]).data
        offset = builder.mul(values[1], values[1].type(blocks.dtype.size))
        return builder.gep(builder.bitcast(data, ir.IntType(8).as_pointer()), [offset])

    return _BlockType(blocks.dtype)(blocks, types.intp), lower
