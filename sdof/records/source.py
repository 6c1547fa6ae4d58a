"""From a path to the traces that it holds, whatever the format and however it is packed."""

import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from sdof.errors import InputError
from sdof.motion.motion import MAX_SAMPLES
from sdof.records import archive
from sdof.records.formats import columns, jma, knet, knet_csv, obspy_traces, peer, smc, unread
from sdof.records.trace import HEADER_LINES, Given, Lines, NotAcceleration, Trace
from sdof.text_input import decode_text, read_bytes

_FORMATS = (knet_csv, knet, jma, smc, peer)
_MOST_MEMBERS_READ = 24
_LONGEST_HEADER_LINE = 2000
_HEAD_BYTES = 8000
_GAP_OR_CELL = bytes(ord(" " if byte in b" \t\r\n,;|" else "x") for byte in range(256))


@dataclass(frozen=True, eq=False)
class Found:
    """A trace with its file's format, and that file's name if it lies in an archive."""

    trace: Trace
    format: str
    member: str = ""


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Put the file's name in front of the message of any InputError."""
    try:
        yield
    except InputError as error:
        if not str(error).startswith(f"{source}: "):
            error.args = (f"{source}: {error}",)
        raise


def listing(names: list[str], most: int = 12) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def text_lines(data: bytes, source: str) -> Lines:
    if len(data) > 2 * MAX_SAMPLES and _cell_count(data) > MAX_SAMPLES:
        raise InputError(f"holds more than the limit of {MAX_SAMPLES:,} values")
    text = decode_text(data, source, any_code_page=True)
    if not text.isascii():
        # Full-width digits and ² become their plain forms.
        text = _with_plain_minus(unicodedata.normalize("NFKC", text.replace("\u202f", "'")))
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t\f,;"')]
    if not lines:
        raise InputError("is empty")
    for number, line in lines[:HEADER_LINES]:
        if len(line) > _LONGEST_HEADER_LINE and line.strip("0123456789+-.eEdD \t,;"):
            raise InputError(f"line {number} is over {_LONGEST_HEADER_LINE} characters long, and is not numbers")
    return lines


def _with_plain_minus(text: str) -> str:
    """Japanese tables write minus as ▲ or △. Where both stand, or ▼ does, one of them may mean plus."""
    triangles = set(re.findall(r"[▲△▼▽](?= ?\.?\d)", text))
    signs = "‐‒–—―ー" + ("".join(triangles) if triangles in ({"▲"}, {"△"}) else "")
    return re.sub(rf"(?<![^\s,;|\"eE])[{signs}] ?(?=\.?\d)", "-", text).replace("−", "-")


def _cell_count(data: bytes) -> int:
    """Counted on the bytes, since splitting a file of that many into cells would take long."""
    return data.translate(_GAP_OR_CELL, delete=b"\0").count(b"x ")


def find_traces(path: str | os.PathLike[str], given: Given) -> tuple[list[Found], str | None]:
    """The file's traces, and what is left of the given component once it has picked among an archive's files."""
    data = b""
    with suppress(OSError, ValueError):
        if Path(path).is_file():
            with Path(path).open("rb") as file:
                data = file.read(512)
    data = read_bytes(path, archive.MAX_ARCHIVE_BYTES if archive.is_archive(data) else archive.MAX_RECORD_BYTES)
    if not archive.is_archive(data):
        return _parse(data, str(path), "", given), given.component

    members, component = _chosen_members(archive.members(Path(path).name, data), given.component)
    found: list[Found] = []
    for name, content in members:
        # Velocity and displacement files often come along with the record.
        with (
            suppress(*([NotAcceleration] if len(members) > 1 else [])),
            naming(path if name == Path(path).name else name),
        ):
            found += _parse(content, name, name, given._replace(component=component))
    if not found:
        raise InputError("the archive holds no acceleration record")
    return found, component


def _format_of(lines: Lines) -> ModuleType | None:
    return next((module for module in _FORMATS if module.recognises(lines)), None)


def _parse(data: bytes, source: str, member: str, given: Given) -> list[Found]:
    unread.refuse_unread_binary(data)
    if name := obspy_traces.format_of(data):
        traces = obspy_traces.read(data, name)
    elif module := _format_of(lines := text_lines(data, source)):
        name, traces = module.NAME, module.read(lines)
    else:
        unread.refuse_unread_text(lines)
        name, traces = columns.read(lines, given)
    return [Found(trace, name, member) for trace in traces]


def _has_known_format(name: str, content: bytes) -> bool:
    if obspy_traces.format_of(content):
        return True
    with suppress(InputError):
        return _format_of(text_lines(content[:_HEAD_BYTES], name)) is not None
    return False


def _chosen_members(
    members: list[tuple[str, bytes]], component: str | None
) -> tuple[list[tuple[str, bytes]], str | None]:
    """`component` may be a file's name, or the start of one (a station code), a colon and a component."""
    wanted, colon, rest = (component or "").lower().partition(":")

    def spellings(name: str) -> tuple[str, str]:
        return name.lower(), name.lower().rpartition("/")[2]

    named = [member for member in members if wanted in spellings(member[0])]
    if named:
        return named, rest or None
    known = [member for member in members if _has_known_format(*member)] or members
    names = listing([name.rpartition("/")[2] for name, _ in known])
    if colon:
        known = [member for member in known if any(name.startswith(wanted) for name in spellings(member[0]))]
        component = rest or None
        if not known:
            raise InputError(f"--component: no file in the archive begins with {wanted!r}; it holds {names}")
    if len(known) > _MOST_MEMBERS_READ:
        raise InputError(f"holds {names}: name one with --component, or give STATION:NS")
    return known, component
