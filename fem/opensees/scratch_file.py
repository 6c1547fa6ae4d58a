"""A file for an OpenSees recorder that no other process shares, and that a killed worker does not leave behind."""

import os
import sys
import tempfile
import weakref
from contextlib import suppress

# Descriptors are used again, and never closed: the recorder of a failed run opens its path only at the next wipe,
# when that number must not stand for some other file.
_spare: list[int] = []
if sys.platform != "win32":
    os.register_at_fork(after_in_child=_spare.clear)


class ScratchFile:
    """`path` opens the file. It has no name in any folder, except on Windows, which cannot open such a file."""

    def __init__(self) -> None:
        if sys.platform == "win32":
            self._descriptor, self.path = tempfile.mkstemp(prefix="rsc-")
            weakref.finalize(self, _remove, self._descriptor, self.path)
        else:
            self._descriptor = _spare.pop() if _spare else _nameless_file()
            self.path = f"/dev/fd/{self._descriptor}"
            os.ftruncate(self._descriptor, 0)
            os.lseek(self._descriptor, 0, os.SEEK_SET)
            weakref.finalize(self, _spare.append, self._descriptor)

    def lines(self) -> list[str]:
        with open(self._descriptor, closefd=False) as file:
            file.seek(0)
            return file.readlines()


def _nameless_file() -> int:
    with tempfile.TemporaryFile(prefix="rsc-") as file:
        return os.dup(file.fileno())


def _remove(descriptor: int, name: str) -> None:
    os.close(descriptor)
    with suppress(OSError):
        os.unlink(name)
