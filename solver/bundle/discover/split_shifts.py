"""Splits a folder or zip into its shifts, of one centre or several."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import PurePosixPath

from solver.bundle.discover.classify_files import role_of, single_tables
from solver.bundle.discover.match_centre import fitting_centres
from solver.bundle.parsers.roles import CENTRE_ROLES, OPTIONAL_ROLES, SHIFT_ROLES, Role, label
from solver.bundle.tabular.files import TABLE_SUFFIXES, InputFile
from solver.bundle.tabular.spelling import squash


@dataclass
class _Group:
    """The files of one shift, or of one centre."""

    folder: PurePosixPath
    label: str
    files: dict[InputFile, Role] = field(default_factory=dict)


def split_shifts(files: Iterable[InputFile]) -> dict[str, list[InputFile]]:
    """Each shift's files with its centre's, by a name taken from its folder or identifier.

    A shift that two centres fit equally gets the files of both, so reading it fails and says why.
    """
    roles = {file: role_of(file) for file in single_tables(files)}
    centres = _groups({f: r for f, r in roles.items() if r and r in CENTRE_ROLES}, CENTRE_ROLES)
    shifts = _groups({f: r for f, r in roles.items() if r and r in SHIFT_ROLES}, SHIFT_ROLES)
    per_folder = Counter(shift.folder for shift in shifts)
    extras = [
        (file, _folder(file), squash(label(file)))
        for file, role in roles.items()
        if role in (None, *OPTIONAL_ROLES)
    ]
    split: dict[str, list[InputFile]] = {}
    for name, shift in zip(_names(shifts, per_folder), shifts, strict=True):
        alone, identifier = per_folder[shift.folder] == 1, squash(shift.label)
        own = [
            file
            for file, folder, tag in extras
            if (folder == shift.folder and alone)
            or (tag and tag == identifier and (folder == shift.folder or not per_folder[folder]))
        ]
        centre_files = [file for centre in _centres_of(shift, centres) for file in centre.files]
        split[name] = [*centre_files, *shift.files, *own]
    return split


def _folder(file: InputFile) -> PurePosixPath:
    """The folder of a file, or of its workbook if it is a sheet."""
    books = (
        path for path in file.path.parents if path.suffix and path.suffix.lower() in TABLE_SUFFIXES
    )
    return next(books, file.path).parent


def _groups(roles: dict[InputFile, Role], whole: tuple[Role, ...]) -> list[_Group]:
    """Group files by folder, split crowded folders by label, and join partial groups by label."""
    counts = Counter((_folder(file), role) for file, role in roles.items())
    crowded = {folder for (folder, _), count in counts.items() if count > 1}
    groups: dict[tuple[PurePosixPath, str], _Group] = {}
    for file, role in roles.items():
        folder = _folder(file)
        key = folder, squash(label(file)) if folder in crowded else ""
        group = groups.setdefault(key, _Group(folder, ""))
        group.files[file] = role
        group.label = group.label or label(file)
    merged: list[_Group] = []
    partial: dict[str, _Group] = {}
    for group in groups.values():
        kinds = set(group.files.values())
        first = group
        if group.label and kinds != set(whole):
            first = partial.setdefault(squash(group.label), group)
        if first is group or kinds & set(first.files.values()):
            merged.append(group)
        else:
            first.files |= group.files
    return merged


def _centres_of(shift: _Group, centres: list[_Group]) -> list[_Group]:
    """Of the centres that have the shift's cores, the nearest in the folders."""
    if len(centres) < 2:
        return centres
    places = fitting_centres(shift.files, {n: centre.files for n, centre in enumerate(centres)})
    fitting = [centres[place] for place in places] or centres

    def nearness(centre: _Group) -> tuple[int, bool]:
        pairs = zip(centre.folder.parts, shift.folder.parts, strict=False)
        shared = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
        return shared, shift.folder.is_relative_to(centre.folder)

    nearest = max(map(nearness, fitting))
    return [centre for centre in fitting if nearness(centre) == nearest]


def _names(shifts: list[_Group], per_folder: Counter[PurePosixPath]) -> list[str]:
    short = [
        (shift.folder.name if per_folder[shift.folder] == 1 else "") or shift.label or "Turno"
        for shift in shifts
    ]
    counts = Counter(short)
    return [
        name if counts[name] == 1 else str(shift.folder / (shift.label or "Turno"))
        for name, shift in zip(short, shifts, strict=True)
    ]
