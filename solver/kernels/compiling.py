"""How kernels are compiled, and where the machine code is kept."""

from __future__ import annotations

import hashlib
import inspect
import os
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast, get_type_hints

import numba
import platformdirs
from filelock import FileLock
from numba.core.caching import FunctionCache, IndexDataCacheFile

from solver.kernels.layout import dtype_of

F = TypeVar("F", bound=Callable[..., Any])

_ENTRIES: list[Any] = []
_PREPARING = threading.Lock()


@cache
def cache_folder() -> Path | None:
    """The folder for machine code. Its name hashes all kernels, since numba overlooks callees."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version}".encode())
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


class _HealingCache(FunctionCache):
    """numba's cache, but a damaged entry is a miss and a full disk is no error."""

    def keep_in(self: Any, folder: Path) -> None:
        """Keep the code in this folder, keyed by the source's content so a reinstall keeps it."""
        stamp = hashlib.sha256(Path(inspect.getfile(self._py_func)).read_bytes()).digest()
        files: Any = IndexDataCacheFile
        self._cache_path = str(folder)
        self._cache_file = files(self._cache_path, self._impl.filename_base, stamp)

    def holds(self: Any, signature: Any, codegen: Any) -> bool:
        """Whether it has sound code for this processor."""
        key = self._index_key(signature, codegen)
        return self._sound() and key in self._cache_file._load_index()

    def load_overload(self: Any, sig: Any, target_context: Any) -> Any:
        # numba would first import all that it can compile, which finished kernels do not need.
        return self._load_overload(sig, target_context) if self._sound() else None

    def save_overload(self: Any, sig: Any, data: Any) -> None:
        with suppress(OSError):
            for file in () if self._sound() else self._files():
                file.unlink()
            cast(Any, FunctionCache).save_overload(self, sig, data)
            self._seal().write_bytes(self._digest())

    def _sound(self) -> bool:
        """Whether the files match their seal. Damaged machine code may load and then crash."""
        try:
            return self._seal().read_bytes() == self._digest()
        except OSError:
            return False

    def _digest(self) -> bytes:
        return hashlib.sha256(b"".join(file.read_bytes() for file in self._files())).digest()

    def _files(self: Any) -> list[Path]:
        return sorted(Path(self.cache_path).glob(f"{self._impl.filename_base}.*nb[ic]"))

    def _seal(self: Any) -> Path:
        return Path(self.cache_path, f"{self._impl.filename_base}.seal")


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
    """Compile a function that Python calls, with records and numbers. It releases the GIL."""
    compiled: Any = _compile(function, nogil=True)
    if folder := cache_folder():
        config: Any = numba.config
        before, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            # numba raises RuntimeError where it finds no folder to write in.
            with suppress(OSError, RuntimeError):
                kept = cast(Any, _HealingCache)(function)
                kept.keep_in(folder)
                compiled._cache = kept
        finally:
            config.CACHE_DIR = before
    _ENTRIES.append(compiled)
    return cast(F, compiled)


def prepare(announce: Callable[[], None]) -> None:
    """Load every imported entry. If one must be compiled, for any reason, call `announce` first."""
    with _PREPARING, ExitStack() as stack:
        waiting = {f: _signature(f) for f in _ENTRIES if not f.signatures}
        if not all(_cached(function, signature) for function, signature in waiting.items()):
            announce()
            # Processes that start together wait for the first, and then read what it has compiled.
            if folder := cache_folder():
                with suppress(OSError):
                    stack.enter_context(FileLock(folder / "lock"))
        for function, signature in waiting.items():
            function.compile(signature)
            function.disable_compile()  # a numpy integer must not start a second compilation


def _cached(function: Any, signature: tuple[Any, ...]) -> bool:
    kept = function._cache
    return isinstance(kept, _HealingCache) and kept.holds(signature, function.targetctx.codegen())


def _signature(function: Any) -> tuple[Any, ...]:
    types: Any = numba
    numbers = {int: types.int64, float: types.float64, bool: types.boolean}
    kinds = [k for name, k in get_type_hints(function.py_func).items() if name != "return"]
    return tuple(numbers.get(k) or types.from_dtype(dtype_of(k)) for k in kinds)
