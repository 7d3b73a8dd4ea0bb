"""What a study is asked to do: from a TOML manifest, or from a heap of shifts."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from solver.bundle import InputFile, gather, split_shifts
from solver.errors import InputError, Note
from solver.settings import METHODS, Settings, from_dict
from solver.text import Text
from store import digest
from studies.entries import Entries, flattened, unknown
from studies.reference import Listed, read_reference

Values = Mapping[str, Any]  # settings by dotted name
OWN = "own"  # stands among the methods for the roster that came with a shift
ALL_METHODS = (*reversed(METHODS), OWN)
MAX_SEEDS = 1000
_SET_ELSEWHERE = {
    "method": Text(
        "choose it under methods, or in a variant.", "elíjalo en methods o en una variante."
    ),
    "seed": Text("list the seeds at the top, under seeds.", "ponga las semillas arriba, en seeds."),
    "goal": Text("a study starts from no roster.", "un estudio no parte de ningún estadillo."),
}
NO_SHIFTS = Text(
    "No shift was found. Each needs its Turno, AperturaSectorizaciones and RecursosDisponibles "
    "files, and its centre's four.",
    "No se ha encontrado ningún turno. Cada uno necesita sus archivos Turno, "
    "AperturaSectorizaciones y RecursosDisponibles, y los cuatro de su centro.",
)


@dataclass(frozen=True)
class ShiftEntry:
    sources: Sequence[Path | InputFile]  # paths are read later, so that a bad one fails alone
    settings: Values = field(default_factory=dict)
    reference: Mapping[int, float] = field(default_factory=dict)  # scores by head count

    def files(self) -> list[InputFile]:
        given = [source for source in self.sources if isinstance(source, InputFile)]
        return [*given, *gather(source for source in self.sources if isinstance(source, Path))]


@dataclass(frozen=True)
class Manifest:
    name: str
    shifts: Mapping[str, ShiftEntry]
    variants: Mapping[str, Values]  # the columns; their settings win over a shift's
    seeds: Sequence[int]
    source: str = ""  # where it was read from
    every_method: bool = False  # because it names none

    @property
    def study_id(self) -> str | None:
        """An id made from the source and the name, so that the same command resumes the study."""
        return digest(os.fsencode(f"{self.source}\0{self.name}"))[:12] if self.source else None


@dataclass(frozen=True)
class Overrides:
    """Values from flags or a form, which win over the manifest's."""

    name: str = ""
    methods: Sequence[str] = ()
    seeds: int | None = None
    settings: Values = field(default_factory=dict)
    reference: Path | None = None


def read_manifest(paths: Sequence[Path], overrides: Overrides | None = None) -> Manifest:
    """Read a manifest from one TOML file, or make one from folders and zips of shifts."""
    overrides = overrides or Overrides()
    source = "\0".join(sorted(str(path.resolve()) for path in paths))
    first = paths[0]
    if not any(path.suffix.lower() == ".toml" for path in paths):
        return _read(Entries({}), Path(), gather(paths), first.resolve().stem, overrides, source)
    if len(paths) > 1:
        raise InputError(
            Text(
                "Give either one manifest or folders of shifts.",
                "Indique un solo manifiesto, o bien carpetas de turnos.",
            )
        )
    try:
        values = tomllib.loads(first.read_text(encoding="utf-8-sig"))
    except OSError as error:
        why = Text(
            f"It cannot be read ({error.strerror}).", f"No se puede leer ({error.strerror})."
        )
        raise InputError(Note(why, str(first))) from None
    except (ValueError, RecursionError) as error:
        why = Text(f"This is not TOML in UTF-8: {error}.", f"No es TOML en UTF-8: {error}.")
        raise InputError(Note(why, first.name)) from None
    return _read(Entries(values, first.name), first.parent, [], first.stem, overrides, source)


def season_manifest(files: Iterable[InputFile], overrides: Overrides) -> Manifest:
    """Make a manifest from uploaded files and zips. Each upload is a new study."""
    return _read(Entries({}), Path(), list(files), "", overrides, "")


def _read(
    top: Entries, folder: Path, files: list[InputFile], name: str, overrides: Overrides, source: str
) -> Manifest:
    top.only("name", "seeds", "methods", "folder", "settings", "variants", "shifts", "reference")
    name = overrides.name or top.text("name", name)
    flags = Entries({"seeds": overrides.seeds}, problems=top.problems)
    seeds = _seeds(top if overrides.seeds is None else flags)
    variants = _variants(top, overrides)
    with top.noting():
        files = [*files, *gather(folder / path for path in top.texts("folder"))]
    shifts = _shifts(top, folder, split_shifts(files), _reference(top, folder, overrides))
    if not shifts and not top.problems:
        top.problems.append(Note(NO_SHIFTS, top.file))
    # Settings that are each fine may still contradict each other once they meet.
    for values in {repr(shift.settings): shift.settings for shift in shifts.values()}.values():
        for variant in variants.values():
            with top.noting():
                from_dict(Settings, {**values, **variant})
    if top.problems:
        raise InputError(*dict.fromkeys(top.problems))
    chosen = overrides.methods or top.texts("methods") or top.tables("variants")
    return Manifest(name, shifts, variants, seeds, source, every_method=not chosen)


def _seeds(entries: Entries) -> list[int]:
    value = entries.values.get("seeds", 1)
    if type(value) is int and 0 < value <= MAX_SEEDS:
        return list(range(1, value + 1))
    if isinstance(value, list) and 0 < len(value) <= MAX_SEEDS:
        with entries.noting():
            return list(dict.fromkeys(Settings(seed=seed).seed for seed in value))
        return []
    expected = Text(
        f"a count from 1 to {MAX_SEEDS}, or a list such as [1, 2, 3]",
        f"una cantidad de 1 a {MAX_SEEDS}, o una lista como [1, 2, 3]",
    )
    entries.wrong("seeds", expected)
    return []


def _variants(top: Entries, overrides: Overrides) -> dict[str, Values]:
    named = {} if overrides.methods else top.tables("variants")
    methods = overrides.methods or top.texts("methods") or (() if named else ALL_METHODS)
    forced = _settings(Entries(overrides.settings, problems=top.problems))
    variants: dict[str, Values] = {}
    for method in methods:
        if method in ALL_METHODS:
            variants[method] = {**forced, "method": method} if method in METHODS else forced
        else:
            top.refuse("methods", unknown(Text("method", "el método"), method, ALL_METHODS))
    for name, entries in named.items():
        if name in variants or name == OWN or not name.strip():
            entries.refuse("", Text("give it a name of its own.", "dele un nombre propio."))
        variants[name] = {**_settings(entries, allowed="method"), **forced}
    return variants


def _settings(entries: Entries, allowed: str = "", skipped: str = "") -> dict[str, Any]:
    values = {name: value for name, value in flattened(entries.values).items() if name != skipped}
    for name, why in _SET_ELSEWHERE.items():
        if name in values and name != allowed:
            entries.refuse(name, why)
            del values[name]
    return values


def _reference(top: Entries, folder: Path, overrides: Overrides) -> dict[str, Listed]:
    entries = top.table("reference")
    if overrides.reference:
        entries.values = {**entries.values, "file": str(overrides.reference.absolute())}
    with top.noting():
        return read_reference(entries, folder) if entries.values else {}
    return {}


def _shifts(
    top: Entries, folder: Path, found: dict[str, list[InputFile]], listed: dict[str, Listed]
) -> dict[str, ShiftEntry]:
    """The shifts in the folders and those named or, if there are none, the reference's."""
    common, named = _settings(top.table("settings")), top.tables("shifts")
    names = [*found, *named] or [name for name, row in listed.items() if row.paths]
    sound = not top.problems  # else a shift may only seem to lack its files
    shifts = {}
    for name in dict.fromkeys(names):
        entries, row = named.get(name, Entries({})), listed.get(name, Listed())
        paths = [folder / path for path in entries.texts("paths")]
        sources = paths or row.paths or found.get(name, [])
        if not sources and sound:
            entries.refuse(
                "paths",
                Text(
                    "say where its files are. No folder or reference row has this name.",
                    "indique dónde están sus archivos. Ninguna carpeta ni fila de referencia se "
                    "llama así.",
                ),
            )
        shifts[name] = ShiftEntry(sources, common | _settings(entries, skipped="paths"), row.scores)
    return shifts
