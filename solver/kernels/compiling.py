"""How kernels are compiled, and where the machine code is kept."""

from __future__ import annotations

import hashlib
import os
import tempfile
import threading
from collections.abc import Callable
from contextlib import nullcontext
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast, get_type_hints

import numba
import platformdirs
from filelock import FileLock

from solver.kernels.layout import dtype_of

F = TypeVar("F", bound=Callable[..., Any])

_ENTRIES: list[Any] = []
_PREPARING = threading.Lock()


@cache
def cache_folder() -> Path | None:
    """Keyed by all kernel sources, since numba misses a change in a callee's file."""
    digest = hashlib.sha256(f"{numba.__version__} {Path(__file__).parent}".encode())
    for source in sorted(Path(__file__).parent.glob("*.py")):
        digest.update(source.read_bytes())
    base = os.environ.get("ESTADILLO_CACHE") or platformdirs.user_cache_dir("estadillo")
    folder = Path(base, f"kernels-{digest.hexdigest()[:16]}")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None  # every process compiles for itself
    return folder


def _compile(function: F, **options: object) -> F:
    # Kernels never allocate, so reference counting is off: it would double the cost of a move.
    jit: Any = numba.njit
    return cast(F, jit(_nrt=False, error_model="numpy", no_cfunc_wrapper=True, **options)(function))


def kernel(function: F) -> F:
    """Compile a function that only other kernels call."""
    return _compile(function, no_cpython_wrapper=True)


def inlined(function: F) -> F:
    """Compile a small function into each kernel that calls it."""
    return _compile(function, no_cpython_wrapper=True, forceinline=True)


def entry(function: F) -> F:
    """Compile a function that Python calls, with a board and numbers. It releases the GIL."""
    config: Any = numba.config
    folder, before = cache_folder(), config.CACHE_DIR
    config.CACHE_DIR = str(folder)
    try:
        _ENTRIES.append(_compile(function, nogil=True, cache=folder is not None))
    finally:
        config.CACHE_DIR = before
    return cast(F, _ENTRIES[-1])


def prepare(announce: Callable[[], None]) -> None:
    """Load every imported entry, or compile it after calling `announce`."""
    folder = cache_folder()
    with _PREPARING:
        if not (waiting := [function for function in _ENTRIES if not function.signatures]):
            return
        if folder and (folder / "ready").exists():
            _load(waiting)
            return
        announce()
        # Processes that start together wait for the first, and then read what it has compiled.
        with FileLock(folder / "lock") if folder else nullcontext():
            _load(waiting)
            if folder:
                (folder / "ready").touch()


def _load(entries: list[Any]) -> None:
    types: Any = numba
    numbers = {int: types.int64, float: types.float64, bool: types.boolean}
    for function in entries:
        kinds = [k for name, k in get_type_hints(function.py_func).items() if name != "return"]
        function.compile(tuple(numbers.get(k) or types.from_dtype(dtype_of(k)) for k in kinds))
        function.disable_compile()  # a numpy integer must not start a second compilation
