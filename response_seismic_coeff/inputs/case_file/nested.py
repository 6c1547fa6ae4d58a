"""Tables for dataclasses that hold other dataclasses, and the way back from such a table."""

import dataclasses
import functools
import operator
import types
import typing
from typing import Any

from response_seismic_coeff.inputs.case_file.tables import TomlTable, either, inside, table_of

_CLASSES: dict[type, type] = {}


@functools.cache
def nested_table(data_class: type, *leave_out: str) -> Any:
    """As `table_of`, with a table for each dataclass among the fields, and a list for each tuple."""
    hints = typing.get_type_hints(data_class)
    fields = {
        field.name: (_as_typed(hints[field.name]), ... if field.default is dataclasses.MISSING else field.default)
        for field in dataclasses.fields(data_class)
        if field.name not in leave_out
    }
    table = table_of(data_class, *leave_out, **fields)
    _CLASSES[table] = data_class
    return table


def built(table: TomlTable, **more: Any) -> Any:
    """The dataclass of a `nested_table`, with `more` for the fields that were left out."""
    return _CLASSES[type(table)](**built_fields(table), **more)


def built_fields(table: TomlTable) -> dict[str, Any]:
    return {key: _built(value, key) for key, value in table.given().items()}


def _built(value: Any, key: str) -> Any:
    if isinstance(value, list):
        return tuple(_built(entry, f"{key}[{number}]") for number, entry in enumerate(value, 1))
    if isinstance(value, TomlTable):
        with inside(key):
            return built(value)
    return value


def _as_typed(hint: Any) -> Any:
    if isinstance(hint, type) and dataclasses.is_dataclass(hint):
        return nested_table(hint)
    parts = typing.get_args(hint)
    if typing.get_origin(hint) is tuple:
        return list[_as_typed(parts[0])]  # type: ignore[misc]
    if typing.get_origin(hint) is not types.UnionType:
        return hint
    # TOML has no null, so a key that is given is never None.
    kinds = [part for part in parts if part is not types.NoneType]
    tables = [kind for kind in kinds if dataclasses.is_dataclass(kind)]
    if not tables or len(kinds) == 1:
        return functools.reduce(operator.or_, map(_as_typed, kinds))
    (plain,) = (kind for kind in kinds if kind not in tables)
    return either(_as_typed(plain), _as_typed(tables[0]), lambda value: isinstance(value, dict))
