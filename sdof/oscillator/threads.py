"""Sharing kernel calls between threads.

These are plain Python threads that end with the call. numba's own pool would outlive it, and is unsafe
either after a fork or under concurrent callers, depending on its threading layer.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from numbers import Integral

from numba import config

from sdof.errors import InputError


def thread_count(threads: int | None) -> int:
    """By default every core that the process may use, or NUMBA_NUM_THREADS."""
    if threads is None:
        return int(config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
    if not isinstance(threads, Integral) or threads < 1:
        raise InputError(f"threads: must be a whole number from 1, not {threads!r}")
    return int(threads)


def run_all(
    jobs: Sequence[Callable[[], object]], threads: int, progress: Callable[[float], None] | None = None
) -> None:
    """Run the jobs, in order as far as threads allow. `progress` is called in the caller's thread."""
    queue, done = iter(jobs), []

    def work(report: Callable[[float], None] | None) -> None:
        try:
            for job in queue:
                done.append(job())
                if report and (count := len(done)) < len(jobs):
                    report(count / len(jobs))
        finally:
            # After an error or Ctrl-C, the other threads find nothing left to start.
            for _ in queue:
                pass

    others = min(threads, len(jobs)) - 1
    if others < 1:
        work(progress)
    else:
        with ThreadPoolExecutor(others) as pool:
            running = [pool.submit(work, None) for _ in range(others)]
            work(progress)
            for thread in running:
                thread.result()
    if progress:
        progress(1.0)
