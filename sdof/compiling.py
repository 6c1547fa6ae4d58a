"""How numba compiles and caches, for all three packages. Nothing else calls `njit`."""

import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from numba import njit
from numba.core import event

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_HELPER_OPTIONS: Any = _OPTIONS | {"no_cpython_wrapper": True, "_nrt": False}
INLINED_OPTIONS: Any = _HELPER_OPTIONS | {"forceinline": True}


@cache
def _stamp(source: Path) -> int:
    """numba renews its cache when a function's own file changes, but not when a file that it calls does.

    So compiled code calls only into its own file or, in a folder named `kernels`, into that folder and `sdof.simd`.
    """
    folders = (source.parent, Path(__file__).with_name("simd")) if source.parent.name == "kernels" else ()
    neighbours = [path for folder in folders for path in sorted(folder.glob("*.py"))]
    return zlib.crc32(b"".join(path.read_bytes() for path in (Path(__file__), *neighbours) if path.is_file()))


class _FirstCompile(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self._waiting = [announce]

    def on_start(self, _: event.Event) -> None:
        while self._waiting:
            self._waiting.pop()()

    def on_end(self, _: event.Event) -> None:
        pass


@contextmanager
def announcing_compilation(announce: Callable[[], None]) -> Iterator[None]:
    """`announce` is called once, if anything has to be compiled that is not in the cache."""
    with event.install_listener("numba:compile", _FirstCompile(announce)):
        yield


def kernel(function: Callable[..., Any], **options: Any) -> Any:
    """An entry point: cached on disk where possible, and free of the GIL so that threads can share the work."""
    function.__qualname__ += f"_{_stamp(Path(function.__code__.co_filename)):08x}"
    try:
        return njit(cache=True, nogil=True, **_OPTIONS, **options)(function)
    except RuntimeError:  # No folder can hold the cache, so each process compiles afresh.
        return njit(nogil=True, **_OPTIONS, **options)(function)


def lean_kernel(function: Callable[..., Any]) -> Any:
    """A kernel that makes no arrays. It needs no reference counts, and so compiles much sooner."""
    return kernel(function, _nrt=False)


def fused_kernel(function: Callable[..., Any]) -> Any:
    """A kernel in which a product and a sum may be rounded as one."""
    return kernel(function, fastmath={"contract"})


def inlined_kernel(function: Callable[..., Any]) -> Any:
    """A kernel that is also part of another's inner loop, and is merged into it there."""
    return kernel(function, inline="always")


def helper(function: Callable[..., Any]) -> Any:
    """A function that only kernels call. It makes no arrays."""
    return njit(**_HELPER_OPTIONS)(function)


def reordering_helper(function: Callable[..., Any]) -> Any:
    """A helper whose sums may be taken in any order, so that they can use vector instructions."""
    return njit(**_HELPER_OPTIONS, fastmath={"contract", "reassoc"})(function)


def inlined(function: Callable[..., Any]) -> Any:
    """A helper of an inner loop, merged into it so that its lanes stay in registers."""
    return njit(**INLINED_OPTIONS)(function)
