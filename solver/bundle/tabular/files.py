"""Loads paths, folders and zips as files in memory. Nothing is ever written to disk."""

from __future__ import annotations

import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from solver.errors import InputError, Note
from solver.text import Text

MEGABYTE = 2**20
MAX_FILE_BYTES = 10 * MEGABYTE
MAX_TOTAL_BYTES = 100 * MEGABYTE
MAX_ENTRIES = 5_000
MAX_ZIP_DEPTH = 3

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", "")
FILE_TYPES = tuple(suffix[1:] for suffix in TABLE_SUFFIXES if suffix)  # for an upload widget
# What zipfile raises for damaged, encrypted or exotic archives.
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
LITTER = re.compile(r"\..*|~\$.*|__macosx|thumbs\.db|desktop\.ini|icon\r?", re.IGNORECASE)

TOO_BIG = Text(
    "The file is over the limit of 10 MB.",
    "El archivo supera el límite de 10 MB.",
)
TOO_MUCH = Text(
    "The files come to more than the limit of 100 MB unzipped. Send fewer at a time.",
    "Los archivos superan el límite de 100 MB sin comprimir. Envíe menos cada vez.",
)
TOO_MANY = Text(
    "There are more entries than the limit of 5,000. Send fewer files at a time.",
    "Hay más entradas que el límite de 5.000. Envíe menos archivos cada vez.",
)
TOO_DEEP = Text(
    f"Zips are nested more than {MAX_ZIP_DEPTH} deep. Unzip this one first.",
    f"Hay más de {MAX_ZIP_DEPTH} zips uno dentro de otro. Descomprima este primero.",
)
BAD_ZIP = Text(
    "The zip is damaged, has a password or uses an unusual compression. Zip the files again.",
    "El zip está dañado, tiene contraseña o usa una compresión poco común. Vuelva a crearlo.",
)
NOT_FOUND = Text(
    "There is no such file or folder. Check the path.",
    "No existe ese archivo o carpeta. Compruebe la ruta.",
)


@dataclass(frozen=True)
class InputFile:
    name: str  # only a label, with "/" between folders: never open it
    content: bytes = field(repr=False)

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.name.replace("\\", "/"))


class RawRow(NamedTuple):
    """A row as a file holds it."""

    line: int
    cells: list[str]
    copied: frozenset[int] = frozenset()  # the columns filled from a merged cell


def gather(paths: Iterable[Path]) -> list[InputFile]:
    """Load every file in some files, folders and zips. Raises InputError past the limits."""
    intake = _Intake()
    for path in dict.fromkeys(paths):
        try:
            intake.add_path(path)
        except FileNotFoundError:
            intake.problems.append(Note(NOT_FOUND, _printable(str(path))))
        except OSError as error:
            why = error.strerror
            message = Text(f"It cannot be read ({why}).", f"No se puede leer ({why}).")
            intake.problems.append(Note(message, _printable(str(error.filename or path))))
    return intake.result()


def unpack(files: Iterable[InputFile]) -> list[InputFile]:
    """The files with each zip expanded and the litter of operating systems dropped."""
    intake = _Intake()
    for file in files:
        if not _is_litter(file.path.name) and "__MACOSX" not in file.path.parts:
            intake.count(file.name, entries=1)
            intake.add(file)
    return intake.result()


def read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """Read a zip's entry, but no more bytes than it declares, whatever it really holds."""
    # zipfile bounds its output for these two methods only.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)


class _Intake:
    """Takes files in, and keeps the running totals that the limits apply to."""

    def __init__(self) -> None:
        self.files: list[InputFile] = []
        self.problems: list[Note] = []
        self.entries = self.size = 0

    def result(self) -> list[InputFile]:
        if self.problems:
            raise InputError(*self.problems)
        return list(dict.fromkeys(self.files))

    def count(self, name: str, *, entries: int = 0, size: int = 0) -> None:
        self.entries += entries
        self.size += size
        if self.entries > MAX_ENTRIES:
            raise InputError(*self.problems, Note(TOO_MANY, name))
        if self.size > MAX_TOTAL_BYTES:
            raise InputError(*self.problems, Note(TOO_MUCH, name))

    def add_path(self, path: Path) -> None:
        for found in _walk(path) if path.is_dir() else [path]:
            name = _printable((path.resolve().name / found.relative_to(path)).as_posix())
            if found is path:
                name = _printable(path.name)
            self.count(name, entries=1)
            with found.open("rb") as stream:
                content = stream.read(MAX_FILE_BYTES + 1)
            if found is not path and found.suffix.lower() not in (*TABLE_SUFFIXES, ".zip"):
                # A large manual or picture beside the bundle is only named in a notice.
                content = content if len(content) <= MAX_FILE_BYTES else b""
            self.add(InputFile(name, content))

    def add(self, file: InputFile, depth: int = 0) -> None:
        if len(file.content) > MAX_FILE_BYTES:
            self.problems.append(Note(TOO_BIG, file.name))
        elif file.path.suffix.lower() != ".zip":
            self.count(file.name, size=len(file.content))
            self.files.append(file)
        elif depth == MAX_ZIP_DEPTH:
            self.problems.append(Note(TOO_DEEP, file.name))
        else:
            try:
                self.add_zip(file, depth)
            except ZIP_FAULTS:
                self.problems.append(Note(BAD_ZIP, file.name))

    def add_zip(self, file: InputFile, depth: int) -> None:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            entries = archive.infolist()
            self.count(file.name, entries=len(entries) - 1)  # the zip itself was counted
            if self.size + sum(entry.file_size for entry in entries) > MAX_TOTAL_BYTES:
                raise InputError(*self.problems, Note(TOO_MUCH, file.name))
            for entry in entries:
                *folders, last = _entry_name(entry).split("/")
                parts = [part for part in folders if part not in ("", ".", "..")] + [last]
                if not last or any(map(_is_litter, parts)):
                    continue
                name = "/".join([file.name[: -len(".zip")], *parts])
                if entry.file_size > MAX_FILE_BYTES:
                    self.problems.append(Note(TOO_BIG, name))
                    continue
                inner = InputFile(name, read_entry(archive, entry))
                if inner.path.suffix.lower() == ".zip":
                    self.count(name, size=len(inner.content))
                self.add(inner, depth + 1)


def _walk(folder: Path) -> Iterator[Path]:
    def fail(error: OSError) -> None:
        raise error

    for root, folders, names in os.walk(folder, onerror=fail):
        folders[:] = sorted(name for name in folders if not _is_litter(name))
        paths = (Path(root, name) for name in sorted(names) if not _is_litter(name))
        yield from filter(Path.is_file, paths)


def _entry_name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename
    if not entry.flag_bits & 0x800:  # macOS writes UTF-8 names without setting this flag
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")


def _is_litter(name: str) -> bool:
    return LITTER.fullmatch(name) is not None


def _printable(name: str) -> str:
    """A name from the disk, with any bytes that are not text replaced."""
    return name.encode(errors="replace").decode()
