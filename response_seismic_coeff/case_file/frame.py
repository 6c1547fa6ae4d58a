"""The `[sections]`, `[frame]` and `[[tanks]]` tables."""

from collections.abc import Mapping
from typing import Any

from fem import ConcreteSection, Frame, Piles, PipeSection, Reinforcement, Storey, grid_frame
from fem.sections import Section
from response_seismic_coeff.case_file.tables import TomlTable, either, inside, one_or_list, suggestion, table_of
from sdof import InputError

OMITTED = "none"

_Concrete = table_of(ConcreteSection, "name", reinforcement=(table_of(Reinforcement) | None, None))
SectionTable: Any = either(
    _Concrete,
    table_of(PipeSection, "name"),
    lambda value: isinstance(value, dict) and "depth" not in value and bool({"diameter", "thickness"} & set(value)),
)
_Names: Any = one_or_list(str)
_Loads: Any = one_or_list(float)


def build_sections(tables: Mapping[str, Any]) -> dict[str, Section]:
    sections: dict[str, Section] = {}
    for name, table in tables.items():
        with inside(f"sections.{name}"):
            if name == OMITTED:
                raise InputError("this name is kept for omitted members")
            if not isinstance(table, _Concrete):
                sections[name] = PipeSection(name=name, **table.given())
                continue
            if "width" in table.model_fields_set and "spacing" not in table.model_fields_set:
                raise InputError("a section with a width needs its out-of-plane spacing too")
            if "spacing" in table.model_fields_set and "width" not in table.model_fields_set:
                raise InputError("a section with a spacing needs its width too")
            bars = table.reinforcement and Reinforcement(**table.reinforcement.given())
            sections[name] = ConcreteSection(name=name, reinforcement=bars, **table.given("reinforcement"))
    return sections


def named_section(sections: Mapping[str, Section], name: str, field: str) -> Section:
    if name not in sections:
        raise InputError(f"{field}: no section is named {name!r}; {suggestion(name, list(sections))}")
    return sections[name]


class StoreyTable(TomlTable):
    height: float
    walls: _Names
    slab: _Names
    load: _Loads = 0.0


class PilesTable(TomlTable):
    section: str
    length: float
    positions: list[float] | None = None


class FrameTable(TomlTable):
    bays: list[float]
    base_depth: float
    base_slab: _Names
    base_load: _Loads = 0.0
    storeys: list[StoreyTable]
    piles: PilesTable | None = None

    def build(self, sections: Mapping[str, Section]) -> Frame:
        def resolve(names: str | list[str], field: str) -> Any:
            if isinstance(names, list):
                return [resolve(name, field) for name in names]
            return None if names == OMITTED else named_section(sections, names, field)

        with inside("frame"):
            storeys = [
                Storey(
                    storey.height,
                    resolve(storey.walls, f"storeys[{number}].walls"),
                    resolve(storey.slab, f"storeys[{number}].slab"),
                    storey.load,
                )
                for number, storey in enumerate(self.storeys, 1)
            ]
            piles = None
            if self.piles:
                section = named_section(sections, self.piles.section, "piles.section")
                piles = Piles(section, self.piles.length, self.piles.positions)
            return grid_frame(
                self.bays,
                storeys,
                base_depth=self.base_depth,
                base_slab=resolve(self.base_slab, "base_slab"),
                base_load=self.base_load,
                piles=piles,
            )
