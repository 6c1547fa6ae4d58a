"""Several runs at once, on threads. The solvers release the interpreter while they work."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from functools import partial
from typing import TypeVar

from sdof.oscillator.threads import thread_count

_Value = TypeVar("_Value")
# Each run holds its own factor, and the part of it that is Python takes turns.
_MOST_THREADS = 4
_SECONDS_BETWEEN_REPORTS = 0.1


class _StoppedError(Exception):
    pass


def side_by_side(
    jobs: Sequence[Callable[[Callable[[float], None]], _Value]], report: Callable[[Sequence[float]], None]
) -> list[_Value]:
    """Each job is given a way to tell the share of it that is done. `report` gets those, in the caller's thread.

    After an error or Ctrl-C, the other jobs stop when they next tell their share.
    """
    shares, stopped = [0.0] * len(jobs), False

    def tell(index: int, share: float) -> None:
        if stopped:
            raise _StoppedError
        shares[index] = share

    def work(index: int) -> _Value:
        tell(index, 0.0)
        value = jobs[index](partial(tell, index))
        shares[index] = 1.0
        return value

    with ThreadPoolExecutor(min(thread_count(None), _MOST_THREADS)) as pool:
        try:
            futures = [pool.submit(work, index) for index in range(len(jobs))]
            waiting = set(futures)
            while waiting:
                done, waiting = wait(waiting, _SECONDS_BETWEEN_REPORTS, FIRST_EXCEPTION)
                for future in done:
                    future.result()
                report(shares)
        finally:
            stopped = True
    return [future.result() for future in futures]
