"""Files inside tar, gzip and zip archives, nested as NIED delivers them, and the sheets of workbooks.

Nothing is written to disk.
"""

import gzip
import io
import lzma
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from sdof.errors import InputError
from sdof.records import workbook

MAX_RECORD_BYTES = 32_000_000
MAX_ARCHIVE_BYTES = 256_000_000
_MAX_MEMBERS = 10_000
_MAX_DEPTH = 3
_NEVER_RECORDS = (".ps", ".ps.gz", ".pdf", ".png", ".gif", ".jpg", ".kwin")
_ARCHIVE_SUFFIXES = (".tar", ".gz", ".tgz", ".zip")
_DAMAGE = (
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    UnicodeError,
    OSError,
    RuntimeError,
)


def is_archive(data: bytes) -> bool:
    return data.startswith((b"\x1f\x8b", b"PK\x03\x04")) or _is_tar(data)


def _is_tar(data: bytes) -> bool:
    return data[257:262] == b"ustar"


def members(name: str, data: bytes) -> list[tuple[str, bytes]]:
    """The name and content of each file that could be a record."""
    try:
        return list(_Unpacking().files(name, data, 0))
    except _DAMAGE as error:
        raise InputError(f"the archive is cut short, corrupt or encrypted ({error})") from error


@dataclass
class _Unpacking:
    """One allowance for all the levels of an archive. Sizes are checked before anything is unpacked."""

    bytes_left: int = MAX_ARCHIVE_BYTES
    members_left: int = _MAX_MEMBERS

    def files(self, name: str, data: bytes, depth: int) -> Iterator[tuple[str, bytes]]:
        if not is_archive(data):
            yield name, data
        elif depth > _MAX_DEPTH:
            raise InputError(f"{name}: archives are nested more than {_MAX_DEPTH} deep")
        else:
            for inner, content in self._entries(name, data):
                yield from self.files(inner, content, depth + 1)

    def _entries(self, name: str, data: bytes) -> Iterator[tuple[str, bytes]]:
        stream: IO[bytes] | gzip.GzipFile = io.BytesIO(data)
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as zipped:
                if workbook.is_office_file(zipped):
                    self.bytes_left -= sum(entry.file_size for entry in zipped.infolist())
                    self._admit(name, 0)
                    sheets = workbook.sheets(data)
                    yield from ((f"{name}/{sheet}" if len(sheets) > 1 else name, sheets[sheet]) for sheet in sheets)
                    return
                wanted = [entry for entry in zipped.infolist() if self._admit(entry.filename, entry.file_size)]
                for entry in wanted:
                    with zipped.open(entry) as file:
                        yield entry.filename, file.read(entry.file_size + 1)
            return
        if not _is_tar(data):
            stream = gzip.GzipFile(fileobj=stream)
            holds_tar = _is_tar(stream.read(512))
            stream.seek(0)
            if not holds_tar:
                content = stream.read(MAX_RECORD_BYTES + 1)
                if self._admit(name.removesuffix(".gz"), len(content), is_record=True):
                    yield name.removesuffix(".gz"), content
                return
        with tarfile.open(fileobj=_Limited(stream), mode="r|") as tarred:  # type: ignore[call-overload]
            for member in tarred:
                if self._admit(member.name, member.size) and member.isfile():
                    yield member.name, tarred.extractfile(member).read()
        # A gzip stream's checksum is at its very end.
        stream.read(MAX_RECORD_BYTES)

    def _admit(self, name: str, size: int, is_record: bool = False) -> bool:
        self.members_left -= 1
        self.bytes_left -= max(size, 0)
        if size > MAX_RECORD_BYTES and (is_record or not name.lower().endswith(_ARCHIVE_SUFFIXES)):
            raise InputError(f"{name}: larger than the limit of {MAX_RECORD_BYTES:,} bytes for a record")
        if self.bytes_left < 0 or self.members_left < 0:
            raise InputError(
                f"unpacks to more than the limit of {MAX_ARCHIVE_BYTES:,} bytes or {_MAX_MEMBERS:,} files; "
                "take the station's own archive out of it"
            )
        hidden = name.rpartition("/")[2].startswith(".")
        return size > 0 and not hidden and not name.lower().endswith(_NEVER_RECORDS)


class _Limited:
    """A stream that gives out, since tar's own extended headers are read before any size can be checked."""

    def __init__(self, stream: IO[bytes] | gzip.GzipFile) -> None:
        self.stream = stream

    def read(self, size: int) -> bytes:
        if self.stream.tell() + size > MAX_ARCHIVE_BYTES + MAX_RECORD_BYTES:
            raise InputError(f"unpacks to more than the limit of {MAX_ARCHIVE_BYTES:,} bytes")
        return self.stream.read(size)
