"""OpenSees in a process of its own.

Its domain is global, it writes to the terminal, and its soil model calls exit(). In a worker it can do none of
that to the caller, whose own OpenSees model is left alone too.
"""

import atexit
import os
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from fem.child_process import LOST, ChildProcess, connect_to_parent
from fem.solvers.opensees.loader import OpenSeesUnavailableError, load_opensees
from sdof.errors import ConvergenceError, InputError

_Value = TypeVar("_Value")
_idle: list["_Worker"] = []
# The exit statuses of a segmentation fault, and of a stack overflow on Windows.
_CRASHES = (-11, 0xC00000FD)


class CrashError(ConvergenceError):
    """OpenSees itself broke down."""


def call(job: Callable[..., _Value], *arguments: Any, progress: Callable[[float], None] | None = None) -> _Value:
    """Run `job(ops, *arguments)` in a worker. With `progress`, the job gets a last argument to report through."""
    try:
        worker = _idle.pop()
    except IndexError:
        worker = _Worker()
    if worker.process.poll() is not None:
        worker.close()
        return call(job, *arguments, progress=progress)
    try:
        kind, value = worker.run(job, arguments, progress)
    except BaseException:
        worker.close()
        raise
    _idle.append(worker)
    if kind == "error":
        raise value
    return value


def start_workers(count: int) -> None:
    """Have `count` workers ready, so that the runs that follow do not wait for them."""
    with ThreadPoolExecutor(count) as pool:
        _idle.extend(pool.map(lambda _: _Worker(), range(count - len(_idle))))


class _Worker(ChildProcess):
    def __init__(self) -> None:
        super().__init__(__name__)
        try:
            failure = self.receive()
        except LOST:
            failure = OpenSeesUnavailableError(f"the OpenSees process {self.last_words(3)}")
        if failure:
            self.close()
            raise failure

    def run(
        self, job: Callable[..., Any], arguments: tuple[Any, ...], progress: Callable[[float], None] | None
    ) -> tuple[str, Any]:
        reached = ""
        try:
            self.send((job, arguments, progress is not None))
            while (reply := self.receive())[0] == "progress":
                assert progress is not None
                reached = f"at {reply[1]:.1%} of the run, "
                progress(reply[1])
        except LOST as error:
            cause = f"{reached}OpenSees {self.last_words(3)}"
            raise (CrashError if self.process.returncode in _CRASHES else ConvergenceError)(cause) from error
        return reply


@atexit.register
def _close_idle_workers() -> None:
    while _idle:
        _idle.pop().close()


if hasattr(os, "register_at_fork"):
    # A forked child must neither talk to its parent's workers nor clear up after them.
    _inherited: list[_Worker] = []
    os.register_at_fork(after_in_child=lambda: _inherited.extend(_idle.pop() for _ in range(len(_idle))))


def serve() -> None:
    """The worker's loop. It ends when its caller does."""
    requests, send = connect_to_parent()
    try:
        ops = load_opensees()
    except OpenSeesUnavailableError as error:
        send(error)
        return
    send(None)
    for job, arguments, reports in requests:
        if reports:
            arguments += (lambda fraction: send(("progress", fraction)),)
        try:
            send(("done", job(ops, *arguments)))
        except (ConvergenceError, InputError) as error:
            send(("error", error))
        except Exception:
            send(("error", RuntimeError(f"the OpenSees worker failed:\n{traceback.format_exc()}")))
