"""Keeping OpenSees off the terminal, but not its last words when it ends the process."""

import ctypes
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from functools import cache

_BUFFER_BYTES = 16_384
_FULLY_BUFFERED = 0


@contextmanager
def captured() -> Iterator[io.StringIO]:
    """What OpenSees says within the block. It writes through Python's `sys.stderr`."""
    text = _Capture()
    try:
        with redirect_stderr(text):
            yield text
    finally:
        text.drop_copy()


def lines_of(text: io.StringIO) -> list[str]:
    return [" ".join(line.split()) for line in text.getvalue().splitlines() if line.strip()]


class _Capture(io.StringIO):
    """Keeps a copy of the latest text in the buffer of a C stream on standard error.

    OpenSees meets many faults by calling exit(), which runs no Python code, but does flush C streams.
    """

    _copy: "_PendingText | None" = None

    def write(self, text: str) -> int:
        data = text.encode(errors="replace")[-_BUFFER_BYTES // 4 :]
        if self._copy and self._copy.size + len(data) >= _BUFFER_BYTES:
            self.drop_copy()
            data = self.getvalue().encode(errors="replace")[-_BUFFER_BYTES // 4 :] + data
        with suppress(OSError):  # There may be no standard error.
            self._copy = self._copy or _PendingText()
            self._copy.add(data)
        return super().write(text)

    def drop_copy(self) -> None:
        if self._copy:
            self._copy.drop()
        self._copy = None


class _PendingText:
    def __init__(self) -> None:
        libc = _c_library()
        self._descriptor, self._buffer, self.size = os.dup(2), ctypes.create_string_buffer(_BUFFER_BYTES), 0
        self._stream = ctypes.c_void_p(libc.fdopen(self._descriptor, b"w"))
        if not self._stream:
            os.close(self._descriptor)
            raise OSError("standard error cannot be written")
        libc.setvbuf(self._stream, self._buffer, _FULLY_BUFFERED, ctypes.c_size_t(_BUFFER_BYTES))
        self.add(b"OpenSees ended the process. It said:\n")

    def add(self, data: bytes) -> None:
        _c_library().fputs(data, self._stream)
        self.size += len(data)

    def drop(self) -> None:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self._descriptor)
        _c_library().fclose(self._stream)


@cache
def _c_library() -> ctypes.CDLL:
    libc = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
    if sys.platform == "win32":
        libc.fdopen = libc._fdopen
    libc.fdopen.restype = ctypes.c_void_p
    return libc
