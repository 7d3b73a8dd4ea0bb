"""The files that someone has brought so far, and which of them a new drop replaces."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from solver.bundle import (
    CENTRE_ROLES,
    OPTIONAL_ROLES,
    SHIFT_ROLES,
    Checklist,
    InputFile,
    Role,
    sort_files,
)
from solver.bundle.parsers.roles import label

Files = dict[Role, InputFile]


@dataclass(frozen=True)
class GatheredFiles:
    dropped: tuple[InputFile, ...] = ()
    # Those of an earlier run, or typed in. A dropped file takes the place of the one of its role.
    kept: Mapping[Role, InputFile] = field(default_factory=dict)

    def with_drop(self, files: Iterable[InputFile]) -> GatheredFiles:
        """Add files. Each replaces its namesake, and a whole centre or shift the one before.

        Raises InputError for a zip that cannot be opened.
        """
        checklist = sort_files(files)  # which opens zips, and parts a workbook into its sheets
        fresh, old = checklist.candidates, sorted_files(self.dropped).candidates
        new = [*(file for found in fresh.values() for file in found), *checklist.unused]
        outdated: set[Role] = set()
        if all(fresh[role] for role in CENTRE_ROLES):
            outdated |= set(CENTRE_ROLES)
        if all(fresh[role] for role in SHIFT_ROLES):
            outdated |= set(SHIFT_ROLES)
            before = old["opening"] or [f for role, f in self.kept.items() if role == "opening"]
            # Yesterday's meetings and absences must not pass for today's.
            if before and label(before[0]) != label(fresh["opening"][0]):
                outdated |= set(OPTIONAL_ROLES)
        gone = {file for role in outdated for file in old[role]}
        names = {file.path.name for file in new}
        left = (f for f in self.dropped if f not in gone and f.path.name not in names)
        kept = {
            role: file
            for role, file in self.kept.items()
            if role not in outdated and not fresh[role]
        }
        return GatheredFiles((*left, *new), kept)

    def without(self, file: InputFile) -> GatheredFiles:
        kept = {role: other for role, other in self.kept.items() if other != file}
        return GatheredFiles(tuple(other for other in self.dropped if other != file), kept)

    def replacing(self, old: InputFile, new: InputFile) -> GatheredFiles:
        kept = {role: new if file == old else file for role, file in self.kept.items()}
        return GatheredFiles(tuple(new if file == old else file for file in self.dropped), kept)

    def holding(self, files: Files) -> GatheredFiles:
        """Keep only `files`. A centre's dropped files stay dropped, so that it is remembered."""
        own = tuple(f for role, f in files.items() if role in CENTRE_ROLES and f in self.dropped)
        return replace(self, dropped=own, kept={r: f for r, f in files.items() if f not in own})


# A page's script runs again at every click, and would read the same files each time.
@functools.lru_cache(maxsize=16)
def sorted_files(files: tuple[InputFile, ...]) -> Checklist:
    return sort_files(files)
