"""An MSH file as points and named cells. meshio parses it; this guards against what meshio lets pass."""

import io
import re
import struct
import tempfile
from collections.abc import Collection, Iterator
from contextlib import redirect_stderr
from dataclasses import dataclass
from typing import Any

import numpy as np

from fem.mesh.gmsh.parametric import without_parametric_coordinates
from fem.mesh.mesh import IndexArray
from sdof.errors import InputError
from sdof.text_input import decode_text
from sdof.units import FloatArray

MAX_BYTES = 50_000_000
_MAX_NODE_TAG = 10**8
_KINDS = ("Point", "Curve", "Surface", "Volume")
_FORMAT = re.compile(rb"\$MeshFormat\s+(\S+)[ \t]+([01])[ \t]")
_NAMES = re.compile(rb"^\$PhysicalNames\s(.*?)^\$EndPhysicalNames", re.DOTALL | re.MULTILINE)
_NAME = re.compile(r'\s*([0-3])\s+(\d+)\s+"(.*)"\s*')


@dataclass(frozen=True, eq=False)
class Cells:
    """Cells of one kind: their nodes, their physical group's name, and the Gmsh entity that they mesh."""

    nodes: IndexArray
    groups: list[str]
    entities: IndexArray


@dataclass(frozen=True, eq=False)
class MshFile:
    """`marked` are the nodes of physical points."""

    points: FloatArray
    quads: Cells
    lines: Cells
    marked: IndexArray


def parse_msh(data: bytes, ignore: Collection[str]) -> MshFile:
    data, names = _with_plain_names(_normalised(data))
    if unknown := set(ignore) - set(names.values()):
        raise InputError(f"ignore: the file has no physical group {min(unknown)!r}")
    mesh = _parsed(data)
    found: dict[str, list[tuple[IndexArray, str, IndexArray]]] = {"vertex": [], "line": [], "quad": []}
    for block, nodes, tag, entities in _by_group(mesh, names):
        name = names.get((block.dim, tag), "")
        if name in ignore or (block.dim == 0 and not tag):
            continue
        if nodes.min() < 0:
            raise InputError("an element has a node that the file does not list")
        place = "near x = {:g}, y = {:g}".format(*mesh.points[nodes[0], :2].mean(axis=0).round(3) + 0.0)
        if block.type not in found:
            raise InputError(_wrong_kind(block.type, block.dim, place))
        if block.dim and not name:
            kind = _KINDS[block.dim]
            state = f"in Physical {kind} {tag}, which has no name" if tag else "in no physical group"
            raise InputError(
                f'the elements {place} are {state}: write Physical {kind}("name") = {{...}}, '
                "and save with Mesh.SaveAll = 0"
            )
        found[block.type].append((nodes, name, entities))
    marked = _joined(found["vertex"], 1).nodes.ravel()
    return MshFile(mesh.points, _joined(found["quad"], 4), _joined(found["line"], 2), marked)


def _wrong_kind(kind: str, dimension: int, place: str) -> str:
    if dimension == 3:
        return f"has 3D elements ({kind}) {place}; mesh the section in 2D"
    if kind == "triangle":
        return (
            f"has triangles {place}, and soil must be all quadrilaterals: set Mesh.RecombineAll = 1, and "
            "Mesh.SubdivisionAlgorithm = 1 if some are left"
        )
    return f"has second-order or higher elements ({kind}) {place}: set Mesh.ElementOrder = 1"


def _normalised(data: bytes) -> bytes:
    """Binary files as they are, and text as UTF-8 with plain line ends and no empty lines."""
    header = _FORMAT.search(data)
    if not (header and header[2] == b"1"):
        lines = (line.strip() for line in decode_text(data, "the mesh").split("\n"))
        data = "".join(f"{line}\n" for line in lines if line).encode()
        header = _FORMAT.search(data)
    if not header:
        raise InputError("is not a Gmsh mesh, having no $MeshFormat; mesh a .geo file with gmsh -2 first")
    version = header[1].decode("ascii", "replace")
    if version not in ("2", "2.1", "2.2", "4.1"):
        raise InputError(f"is in MSH format {version[:10]}; save it as 4.1 or 2.2")
    if b"$EndElements" not in data:
        raise InputError("has no $EndElements: it is cut short, or was saved before meshing")
    if b"$PartitionedEntities" in data:
        raise InputError("is partitioned; save it in one piece")
    data = without_parametric_coordinates(data, version, binary=header[2] == b"1")
    if header[2] == b"0":
        _require_counts(data, version)
    elif version == "4.1" and (nodes := re.search(rb"\$Nodes\n(.{32})", data, re.DOTALL)):
        _require_node_tag(struct.unpack("4Q", nodes[1])[3])
    return data[header.start() :]


def _require_counts(data: bytes, version: str) -> None:
    """meshio reads as many entries as a section announces, and skips the rest without a word."""
    for section, rows_each in (("Nodes", 2), ("Elements", 1)):
        body = data.partition(f"\n${section}\n".encode())[2].partition(f"$End{section}".encode())[0]
        first, _, rest = body.partition(b"\n")
        counts = [int(word) for word in first.split() if word.isdigit() and len(word) < 19]
        if len(counts) != (4 if version == "4.1" else 1):
            raise InputError(f"${section}: is missing, or does not begin with its count")
        expected = counts[0] + rows_each * counts[1] if version == "4.1" else counts[0]
        if (rows := rest.count(b"\n")) != expected:
            raise InputError(f"${section}: has {rows} lines, where its count says {expected}")
        if section == "Nodes" and (tag := re.search(rb"^\d{9,18}", rest, re.MULTILINE)):
            _require_node_tag(int(tag[0]))


def _require_node_tag(tag: int) -> None:
    # meshio makes an array as long as the largest tag.
    if tag >= _MAX_NODE_TAG:
        raise InputError(f"numbers a node {tag:,}, and the limit is {_MAX_NODE_TAG - 1:,}: renumber the nodes")


def _with_plain_names(data: bytes) -> tuple[bytes, dict[tuple[int, int], str]]:
    """Names by dimension and tag. meshio gets stand-ins, as it takes only UTF-8 and loses a name used twice."""
    section = _NAMES.search(data)
    if not section:
        return data, {}
    names = {}
    for line in decode_text(section[1], "$PhysicalNames").strip().split("\n")[1:]:
        if not (entry := _NAME.fullmatch(line)):
            raise InputError(f'$PhysicalNames: {line[:60]!r} is not a dimension, a tag and a "name"')
        names[int(entry[1]), int(entry[2])] = entry[3].strip()
    plain = f"{len(names)}\n" + "".join(f'{dim} {tag} "{dim}:{tag}"\n' for dim, tag in names)
    return data[: section.start()] + b"$PhysicalNames\n" + plain.encode() + data[section.end(1) :], names


def _parsed(data: bytes) -> Any:
    from meshio.gmsh.main import read_buffer

    # meshio needs a real file. One with no name cannot be left behind.
    with tempfile.TemporaryFile(prefix="rsc-") as file, redirect_stderr(io.StringIO()):
        file.write(data)
        file.seek(0)
        try:
            with open(file.fileno(), "rb", closefd=False) as plain_file:
                return read_buffer(plain_file)
        except Exception as error:  # meshio raises whatever its parsing trips over.
            if "gmsh:physical" in str(error):
                raise InputError(
                    "some elements are in no physical group: name them, or save with Mesh.SaveAll = 0"
                ) from error
            raise InputError(f"is damaged, or not as Gmsh writes it ({type(error).__name__}: {error})") from error


def _by_group(mesh: Any, names: Collection[tuple[int, int]]) -> Iterator[tuple[Any, IndexArray, int, IndexArray]]:
    """Each block's cells once for each group that they are in: the block, nodes, group tag and entities."""
    for index, block in enumerate(mesh.cells):
        tags, entities = (
            mesh.cell_data[key][index] if key in mesh.cell_data else np.zeros(len(block), int)
            for key in ("gmsh:physical", "gmsh:geometrical")
        )
        # A curve that a group lists backwards has a negative tag.
        tags = np.abs(tags)
        for tag in np.unique(tags).tolist():
            yield block, block.data[tags == tag], tag, entities[tags == tag]
        # Of an entity's groups in MSH 4.1, only the first is in the cell data.
        for dim, tag in names:
            sets = mesh.cell_sets.get(f"{dim}:{tag}")
            if sets and len(sets[index]) and tag not in tags:
                yield block, block.data, tag, entities


def _joined(parts: list[tuple[IndexArray, str, IndexArray]], size: int) -> Cells:
    return Cells(
        np.vstack([np.empty((0, size), np.intp), *(nodes for nodes, _, _ in parts)]),
        [name for nodes, name, _ in parts for _ in nodes],
        np.concatenate([np.empty(0, np.intp), *(entities for _, _, entities in parts)]),
    )
