"""A Python child process that exchanges pickles with its parent over pipes.

Unlike multiprocessing, it does not import the user's script again, and its death is its own affair.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from fem.lifeline import Lifeline, heed_lifeline

# What sending or receiving raises once the child has died.
LOST = (EOFError, OSError, pickle.UnpicklingError)
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")


class ChildProcess:
    """Runs `module.serve()` on one thread. However the parent ends, the child ends too, and leaves no file."""

    def __init__(self, module: str, **popen_options: Any) -> None:
        self._log = tempfile.TemporaryFile(prefix="rsc-")  # noqa: SIM115 (it lives until `close`)
        self._lifeline = Lifeline()
        launch = f"import sys; sys.path[:] = sys.argv[1:]; from {module} import serve; serve()"
        self.process = subprocess.Popen(
            [sys.executable, "-c", launch, *map(os.path.abspath, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            pass_fds=self._lifeline.inherited,
            # Not the user's folder, which may hold a module of any name, or be removed while the child lives.
            cwd=sys.prefix,
            env={**os.environ, **_ONE_THREAD},
            **popen_options,
        )
        self._lifeline.attach(self.process.pid)
        assert self.process.stdin and self.process.stdout
        self._requests, self._replies = self.process.stdin, self.process.stdout

    def send(self, request: object) -> None:
        self._requests.write(pickle.dumps(request))
        self._requests.flush()

    def receive(self) -> Any:
        return pickle.load(self._replies)

    def last_words(self, lines: int) -> str:
        """How the child ended, and the last of what it printed."""
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(2)
        self.kill()
        status = self.process.wait()
        cause = f"was killed by signal {-status}" if status < 0 else f"stopped with exit status {status}"
        self._log.seek(0)
        said = [line for line in self._log.read().decode(errors="replace").splitlines() if line.strip()]
        return "; ".join([cause, *said[-lines:]])

    def kill(self) -> None:
        self.process.kill()

    def close(self) -> None:
        self.kill()
        self.process.wait()
        for file in (self._requests, self._replies, self._log):
            with suppress(OSError):
                file.close()
        self._lifeline.close()


def connect_to_parent() -> tuple[Iterator[Any], Callable[[object], None]]:
    """In the child: the requests, which end when the parent does, and a way to reply."""
    heed_lifeline()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def requests() -> Iterator[Any]:
        while sys.stdin.buffer.peek(1):  # type: ignore[union-attr,attr-defined]
            yield pickle.load(sys.stdin.buffer)

    def send(reply: object) -> None:
        replies.write(pickle.dumps(reply))
        replies.flush()

    return requests(), send
