"""The `[mesh]` table when it names a Gmsh file."""

import json
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from fem import MemberGroup, Mesh, Site, read_gmsh
from fem.notices import Notice
from fem.sections import Section
from fem.structure.frame import TOLERANCE
from response_seismic_coeff.inputs.case import StaticOptions
from response_seismic_coeff.inputs.case_file.motion import relative_path
from response_seismic_coeff.inputs.case_file.sections import named_section
from response_seismic_coeff.inputs.case_file.tables import TomlTable, inside


class GroupTable(TomlTable):
    section: str | None = None
    load: float = 0.0
    fixed_load: float = 0.0
    pile: bool | None = None
    pinned: bool = False


class MeshFileTable(TomlTable):
    file: str
    groups: dict[str, GroupTable] = {}  # noqa: RUF012
    ignore: list[str] = []  # noqa: RUF012

    def build(self, folder: Path, site: Site, sections: Mapping[str, Section]) -> Mesh:
        members: dict[str, Section | MemberGroup] = dict(sections)
        for name, group in self.groups.items():
            with inside(f"mesh.groups.{name}"):
                section = named_section(sections, name if group.section is None else group.section, "section")
                members[name] = MemberGroup(section, **group.given("section"))
        with inside("mesh"):
            return read_gmsh(relative_path(folder, self.file), site, members, ignore=self.ignore)


def mesh_notes(site: Site, mesh: Mesh, static: StaticOptions) -> list[str]:
    """Where a free-form mesh leaves what the methods assume."""
    notes: list[str] = []
    frame = mesh.frame
    depths, boundaries = -mesh.nodes[mesh.quads, 1], site.boundaries
    above = boundaries[mesh.quad_layers] - depths.min(axis=1)
    below = depths.max(axis=1) - boundaries[mesh.quad_layers + 1]
    if (stray := float(np.maximum(above, below).max())) > 100 * TOLERANCE:
        notes.append(Notice("layers-stray", distance=stray))
    if not frame.members:
        return notes
    lone = [level for level in (frame.base_level, frame.roof_level) if len(mesh.joints_at(level)) == 1]
    notes += [Notice("single-joint-drift", level=level) for level in lone]
    held_at_base = static.period is None and static.period_support == "base-slab"
    if frame.base_level in lone and frame.roof_level > TOLERANCE and held_at_base:
        notes.append(Notice("single-joint-period"))
    return notes


def mesh_table(file: str, groups: Mapping[str, MemberGroup]) -> str:
    """The TOML that reads a written mesh back."""

    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")

    lines = ["[mesh]", f"file = {quoted(file)}", "", "[mesh.groups]"]
    for name, group in groups.items():
        keys = [f"section = {quoted(group.section.name)}"]
        keys += [f"load = {group.load!r}"] if group.load else []
        keys += [f"fixed_load = {group.fixed_load!r}"] if group.fixed_load else []
        keys += [f"pile = {json.dumps(group.pile)}"] if group.pile is not None else []
        keys += ["pinned = true"] if group.pinned else []
        lines.append(f"{quoted(name)} = {{ {', '.join(keys)} }}")
    return "\n".join(lines) + "\n"
