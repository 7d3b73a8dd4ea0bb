"""Where the history is, and how a database file is copied and put in place."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import platformdirs


def home() -> Path:
    """The data folder."""
    chosen = os.environ.get("ESTADILLO_HOME")
    return Path(chosen or platformdirs.user_data_dir("estadillo", False)).expanduser().absolute()


def database_path() -> Path:
    return home() / "history.duckdb"


def log_of(path: Path) -> Path:
    """The path of a database's write-ahead log, without which the database is not whole."""
    return path.with_name(path.name + ".wal")


def copy_database(source: Path, target: Path) -> None:
    shutil.copyfile(source, target)
    with suppress(FileNotFoundError):
        shutil.copyfile(log_of(source), log_of(target))


def put_in_place(draft: Path, target: Path) -> None:
    """Replace a database with one that has no log. A power cut leaves the old one or the new."""
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        beside = Path(shutil.move(draft, Path(folder) / target.name))
        with beside.open("r+b") as file:
            os.fsync(file.fileno())
        log_of(target).unlink(missing_ok=True)
        beside.replace(target)


def misread(path: Path) -> bool:
    """Whether DuckDB would misread a path: one with ?, a backslash or bytes that are not text."""
    real = os.path.realpath(path)  # it follows links
    return os.name != "nt" and re.search(r"[?\\\ud800-\udfff]", real) is not None


@contextmanager
def workshop(near: Path) -> Iterator[Path]:
    """A temporary folder that DuckDB can use: inside `near`, if it can."""
    with tempfile.TemporaryDirectory(dir=None if misread(near) else near) as folder:
        yield Path(folder)


@contextmanager
def reachable(path: Path, *, read_only: bool) -> Iterator[Path]:
    """The path itself or, where DuckDB would misread it, a copy that then takes its place."""
    if not misread(path):
        yield path
        return
    with workshop(path.parent) as folder:
        copy = folder / "copy.duckdb"
        if path.exists():
            copy_database(path, copy)
        yield copy
        if not read_only:
            put_in_place(copy, path)


class Stamp(NamedTuple):
    """The times and sizes of a database's files, which differ after any change to it."""

    path: Path
    changed: float
    files: tuple[tuple[int, int], ...]


def stamp_of(path: Path) -> Stamp | None:
    found = []
    for file in (log_of(path), path):  # in the order in which a change reaches them
        with suppress(OSError):
            found.append(file.stat())
    if not found:
        return None
    changed = max(max(file.st_mtime, file.st_ctime) for file in found)
    return Stamp(path, changed, tuple((file.st_ino, file.st_size) for file in found))
