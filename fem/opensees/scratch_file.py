"""A file for an OpenSees recorder that no other process shares, and that a killed worker does not leave behind."""

import os
import sys
import tempfile
import weakref
from contextlib import suppress


class ScratchFile:
    """`path` opens the file. It has no name in any folder, except on Windows, which cannot open such a file."""

    def __init__(self) -> None:
        descriptor, self.path = tempfile.mkstemp(prefix="rsc-")
        self._descriptor = descriptor
        weakref.finalize(self, _discard, descriptor, self.path)
        if sys.platform != "win32":
            os.unlink(self.path)
            self.path = f"/dev/fd/{descriptor}"

    def lines(self) -> list[str]:
        with open(self._descriptor, closefd=False) as file:
            file.seek(0)
            return file.readlines()


def _discard(descriptor: int, name: str) -> None:
    os.close(descriptor)
    if sys.platform == "win32":
        with suppress(OSError):
            os.unlink(name)
