"""The `[sections]` table."""

import os
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import PlainValidator

from fem.sections import SHAPES, Section
from response_seismic_coeff.codes.concrete_modulus import concrete_modulus
from response_seismic_coeff.codes.pile_head import anchor_section
from response_seismic_coeff.inputs.case_file.nested import built, nested_table
from response_seismic_coeff.inputs.case_file.tables import TomlTable, inside, read_toml, suggestion, validated
from sdof import InputError

OMITTED = "none"

SHAPE_TABLES = [nested_table(shape, "name", "mirrored") for shape in SHAPES]


def _as_its_shape(value: Any) -> TomlTable:
    """The keys tell the shape: it is the first that knows the most of them and lacks the fewest."""

    def misfit(table: Any) -> int:
        keys = set(value) if isinstance(value, dict) else set()
        required = {key for key, field in table.model_fields.items() if field.is_required()}
        return len(keys - set(table.model_fields)) + len(required - keys)

    return min(SHAPE_TABLES, key=misfit).model_validate(value)


SectionTable: Any = Annotated[Any, PlainValidator(_as_its_shape)]


class _SectionsAlone(TomlTable):
    format_version: int
    sections: dict[str, SectionTable] = {}  # noqa: RUF012


def load_section(path: str | os.PathLike[str], name: str, newest_format: int) -> Section:
    """One section of a case file, whose other tables need not be finished."""
    document = {key: value for key, value in read_toml(path).items() if key in _SectionsAlone.model_fields}
    with inside(path):
        table = validated(_SectionsAlone, document, newest_format)
        return named_section(build_sections(table.sections, table.format_version), name, "sections")


def build_sections(tables: Mapping[str, TomlTable], format_version: int) -> dict[str, Section]:
    sections: dict[str, Section] = {}
    for name, table in tables.items():
        with inside(f"sections.{name}"):
            if name == OMITTED:
                raise InputError("this name is kept for omitted members")
            _require_width_with_spacing(table)
            sections[name] = built(table, name=name, **_modulus_from_strength(table, format_version))
            # Anchor bars that do not fit are refused now, and not after the analysis.
            with inside("head.anchors"):
                anchor_section(sections[name])
            # Format 1 had no other way to give a concrete pile, so there it is a warning that bars a pass.
            if format_version > 1 and (cause := sections[name].mistaken):
                raise InputError(cause)
    return sections


def _modulus_from_strength(table: TomlTable, format_version: int) -> dict[str, float]:
    """From format 3 on, for reinforced concrete that gives no modulus. Pipes and PHC piles have their own."""
    values = dict(table)
    if format_version < 3 or "youngs_modulus" in table.model_fields_set or "reinforcement" not in values:
        return {}
    # A strength that cannot be is left for the section to refuse.
    return {"youngs_modulus": concrete_modulus(max(values["concrete_strength"], 1e3))}


def _require_width_with_spacing(table: TomlTable) -> None:
    given = table.model_fields_set
    if "width" in given and "spacing" not in given:
        raise InputError("a section with a width needs its out-of-plane spacing too")
    if "spacing" in given and "width" not in given and "width" in type(table).model_fields:
        raise InputError("a section with a spacing needs its width too")


def named_section(sections: Mapping[str, Section], name: str, field: str) -> Section:
    if name not in sections:
        raise InputError(f"{field}: no section is named {name!r}; {suggestion(name, list(sections))}")
    return sections[name]
