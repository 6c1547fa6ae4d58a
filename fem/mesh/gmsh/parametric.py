"""Dropping the parametric coordinates that Gmsh can save with each node, and that meshio does not read."""

import re
import struct

from sdof.errors import InputError

_SECTION = re.compile(rb"^\$((?:Parametric)?Nodes)\n(.*?)^\$End\1", re.DOTALL | re.MULTILINE)


def without_parametric_coordinates(data: bytes, version: str, *, binary: bool) -> bytes:
    section = _SECTION.search(data)
    if not section or (version != "4.1" and section[1] == b"Nodes"):
        return data
    text_form, binary_form = (_text_41, _binary_41) if version == "4.1" else (_text_22, _binary_22)
    try:
        plain = (binary_form if binary else text_form)(section[2])
    except (ValueError, IndexError, struct.error) as error:
        raise InputError(f"${section[1].decode()}: is damaged, or holds fewer nodes than its counts say") from error
    return data[: section.start()] + b"$Nodes\n" + plain + b"$EndNodes" + data[section.end() :]


def _parameter_count(dimension: int) -> int:
    """A node has u on a curve, and u and v on a surface."""
    return dimension if dimension in (1, 2) else 0


def _first_words(rows: list[bytes], count: int) -> list[bytes]:
    return [b" ".join(row.split()[:count]) for row in rows]


def _text_22(body: bytes) -> bytes:
    """Rows of tag, x, y, z, then the entity's dimension and tag, and the parameters."""
    return b"\n".join(_first_words(body.split(b"\n"), 4))


def _binary_22(body: bytes) -> bytes:
    count, _, records = body.partition(b"\n")
    kept, start = [], 0
    for _ in range(int(count)):
        node, dimension, _entity = struct.unpack_from("=28sii", records, start)
        kept.append(node)
        start += 36 + 8 * _parameter_count(dimension)
    return b"".join([count, b"\n", *kept, b"\n"])


def _text_41(body: bytes) -> bytes:
    """Blocks of a head, the nodes' tags, and rows of x, y, z and the parameters."""
    rows, head = body.split(b"\n"), 1
    for _ in range(int(rows[0].split()[0])):
        dimension, entity, parametric, count = map(int, rows[head].split())
        if count < 0:
            raise ValueError(count)
        points = slice(head + 1 + count, head + 1 + 2 * count)
        if parametric:
            rows[head] = b"%d %d 0 %d" % (dimension, entity, count)
            rows[points] = _first_words(rows[points], 3)
        head = points.stop
    return b"\n".join(rows)


def _binary_41(body: bytes) -> bytes:
    kept, start = [body[:32]], 32
    for _ in range(struct.unpack_from("=Q", body)[0]):
        dimension, entity, parametric, count = struct.unpack_from("=iiiQ", body, start)
        size = 24 + 8 * _parameter_count(dimension if parametric else 0)
        points = start + 20 + 8 * count
        if (end := points + size * count) > len(body):
            raise ValueError(count)
        kept += [struct.pack("=iiiQ", dimension, entity, 0, count), body[start + 20 : points]]
        kept += [body[point : point + 24] for point in range(points, end, size)]
        start = end
    return b"".join([*kept, body[start:]])
