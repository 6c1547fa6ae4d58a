"""Reading a TOML file against a schema, with errors that name the field."""

import dataclasses
import os
import typing
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Discriminator, Tag, ValidationError, create_model, model_validator

from response_seismic_coeff.inputs.case_file.typed_toml import parse_toml
from sdof import InputError
from sdof.text_input import read_text

MAX_BYTES = 1_000_000
_Schema = TypeVar("_Schema", bound=BaseModel)


class TomlTable(BaseModel):
    """A TOML table that takes no unknown key, and no text or true where a number belongs."""

    model_config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_and_choices(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        for key in values:
            if key not in cls.model_fields:
                raise ValueError(f"unknown key {key!r}; {suggestion(key, list(cls.model_fields))}")
        return {key: _as_listed(value, cls.model_fields[key].annotation) for key, value in values.items()}

    def given(self, *leave_out: str) -> dict[str, Any]:
        """The keys that the file sets."""
        return {key: getattr(self, key) for key in self.model_fields_set if key not in leave_out}


def _as_listed(value: Any, kind: Any) -> Any:
    """One of a key's fixed choices, whatever its letter case or width: Ⅱ and ii are II."""
    if not isinstance(value, str):
        return value
    plain = unicodedata.normalize("NFKC", value).strip().casefold()
    return next((choice for choice in _choices(kind) if choice.casefold() == plain), value)


def _choices(kind: Any) -> list[str]:
    if typing.get_origin(kind) is typing.Literal:
        return [choice for choice in typing.get_args(kind) if isinstance(choice, str)]
    return [choice for part in typing.get_args(kind) for choice in _choices(part)]


def suggestion(word: str, choices: list[str]) -> str:
    close = get_close_matches(word.lower(), choices, 1)
    return f"did you mean {close[0]!r}?" if close else f"the choices are {', '.join(choices) or 'none'}"


def table_of(data_class: type, *leave_out: str, **extra: Any) -> Any:
    """The table whose keys and defaults are a dataclass's fields, with `extra` ones as (type, default)."""
    types = typing.get_type_hints(data_class)
    fields = {
        field.name: (types[field.name], ... if field.default is dataclasses.MISSING else field.default)
        for field in dataclasses.fields(data_class)
        if field.name not in leave_out
    }
    return create_model(data_class.__name__, __base__=TomlTable, **{**fields, **extra})


def either(first: Any, second: Any, is_second: typing.Callable[[Any], bool]) -> Any:
    """A union that picks its branch by looking at the value, so that an error speaks of that branch alone."""
    choose = Discriminator(lambda value: "<second>" if is_second(value) else "<first>")
    return Annotated[Annotated[first, Tag("<first>")] | Annotated[second, Tag("<second>")], choose]


def one_or_list(kind: Any) -> Any:
    return either(kind, list[kind], lambda value: isinstance(value, list))


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    text = read_text(path, MAX_BYTES)
    with inside(path):
        return parse_toml(text)


def validated(schema: type[_Schema], document: Mapping[str, Any], version: int) -> _Schema:
    found = document.get("format_version")
    if isinstance(found, str) and found.strip().isdecimal():
        raise InputError(f"format_version: is a number, so write it without quotes: format_version = {found.strip()}")
    if type(found) is not int or found < 1:
        raise InputError(f"format_version: the file must begin with format_version = {version}")
    if found > version:
        raise InputError(f"format_version: {found} needs a newer release; this one reads up to {version}")
    try:
        return schema.model_validate(document)
    except ValidationError as error:
        raise InputError("; ".join(map(_describe, error.errors()[:5]))) from error


def _describe(error: Mapping[str, Any]) -> str:
    # Entries of a list count from 1, as people do.
    parts = [f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in error["loc"]]
    field = "".join(part for part in parts if part not in (".<first>", ".<second>")).lstrip(".")
    if error["type"] == "missing":
        cause = "is missing"
    elif error["type"] == "value_error":
        cause = str(error["ctx"]["error"])
    elif error["type"] in ("model_type", "dict_type"):
        cause = "must be a table"
    else:
        cause = f"{error['msg'].replace('Input should', 'must')}, not {str(error['input'])[:60]!r}"
    return f"{field}: {cause}" if field else cause


@contextmanager
def inside(place: object) -> Iterator[None]:
    """Put the file's or the table's name before any input error."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error
