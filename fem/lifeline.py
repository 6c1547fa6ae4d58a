"""Having the operating system end a child process as soon as its parent is gone.

The child cannot watch for that itself: OpenSees holds the interpreter's lock for the whole of a call, so no thread
or signal handler of Python's gets to run.
"""

import ctypes
import os
import signal
import sys
import weakref

if sys.platform == "win32":
    _EXTENDED_LIMITS, _KILL_ON_CLOSE, _SET_QUOTA_AND_TERMINATE = 9, 0x2000, 0x0101

    class Lifeline:
        """A job object, whose processes Windows ends when its last handle closes."""

        inherited: tuple[int, ...] = ()

        def __init__(self) -> None:
            self._kernel = kernel = ctypes.WinDLL("kernel32")
            kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = ctypes.c_void_p
            self._job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
            # JOBOBJECT_EXTENDED_LIMIT_INFORMATION of 64-bit Windows, whose fifth word holds the flags.
            limits = (ctypes.c_uint32 * 36)(0, 0, 0, 0, _KILL_ON_CLOSE)
            kernel.SetInformationJobObject(self._job, _EXTENDED_LIMITS, limits, ctypes.sizeof(limits))
            self.close = weakref.finalize(self, kernel.CloseHandle, self._job)

        def attach(self, pid: int) -> None:
            process = ctypes.c_void_p(self._kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, pid))
            self._kernel.AssignProcessToJobObject(self._job, process)
            self._kernel.CloseHandle(process)

    def heed_lifeline() -> None:
        """A job object needs nothing of the child."""

else:
    import fcntl

    _lifelines: weakref.WeakSet["Lifeline"] = weakref.WeakSet()

    class Lifeline:
        """A pipe that is never written to. When the parent's end closes, the kernel signals the child.

        The child must be started with the descriptors in `inherited`.
        """

        def __init__(self) -> None:
            theirs, ours = os.pipe()
            self.inherited = (theirs,)
            self.close = weakref.finalize(self, _close, ours, theirs)
            _lifelines.add(self)

        def attach(self, pid: int) -> None:
            (theirs,) = self.inherited
            if hasattr(fcntl, "F_SETSIG"):
                fcntl.fcntl(theirs, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(theirs, fcntl.F_SETOWN, pid)
            fcntl.fcntl(theirs, fcntl.F_SETFL, os.O_ASYNC)

    def heed_lifeline() -> None:
        """In the child. Only Linux lets the signal be SIGKILL; elsewhere it is SIGIO, which is ignored by default."""
        libc = ctypes.CDLL(None)
        libc.signal(signal.SIGIO, libc._exit)

    def _close(*descriptors: int) -> None:
        for descriptor in descriptors:
            os.close(descriptor)

    def _let_go() -> None:
        """A forked copy of the parent would otherwise keep the parent's children alive."""
        for lifeline in list(_lifelines):
            lifeline.close()

    os.register_at_fork(after_in_child=_let_go)
