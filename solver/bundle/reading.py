"""From a heap of files to one problem, or to everything that is wrong with them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from solver.bundle.assembly import assemble
from solver.bundle.files import InputFile
from solver.bundle.roles import (
    CENTRE_ROLES,
    ROLE_NAMES,
    ROLE_PREFIXES,
    SHIFT_ROLES,
    Role,
    date_in,
    label,
)
from solver.bundle.roster import read_roster
from solver.bundle.sorting import Checklist, sort_files
from solver.bundle.spelling import listed, squash
from solver.bundle.table import Table, in_line_order
from solver.errors import InputError, Note
from solver.problem import Problem
from solver.roster import Roster
from solver.text import Text


@dataclass(frozen=True)
class Bundle:
    problem: Problem
    files: dict[Role, InputFile]  # the seven, and the roster if there is exactly one
    rival_rosters: tuple[InputFile, ...] = ()

    def planned_roster(self) -> Roster | None:
        """The roster among the files. It is read only now, so a faulty one stops no solve."""
        if self.rival_rosters:
            raise InputError(_ambiguous("roster", self.rival_rosters))
        return read_roster(self.files["roster"], self.problem) if "roster" in self.files else None


def read_bundle(files: Iterable[InputFile]) -> Bundle:
    checklist = sort_files(files)
    candidates = checklist.candidates
    chosen = {role: found[0] for role, found in candidates.items() if len(found) == 1}
    tables = {role: _table(role, candidates[role]) for role in (*CENTRE_ROLES, *SHIFT_ROLES)}
    problem = assemble(tables)
    if problem is None:
        raise InputError(
            *(note for table in tables.values() for note in in_line_order(table.errors)),
            *(_unrecognised(checklist) if checklist.missing else []),
        )
    rivals = tuple(candidates["roster"]) if "roster" in checklist.ambiguous else ()
    warnings = (
        *(note for table in tables.values() for note in in_line_order(table.warnings)),
        *_mixed_labels([chosen[role] for role in CENTRE_ROLES]),
        *_mixed_labels([chosen[role] for role in SHIFT_ROLES]),
        *([_ambiguous("roster", rivals)] if rivals else []),
        *_unrecognised(checklist),
    )
    shift = next(filter(None, (label(chosen[role]) for role in SHIFT_ROLES)), "")
    problem = replace(
        problem, centre=checklist.centre, shift=shift, date=date_in(shift), warnings=warnings
    )
    return Bundle(problem, chosen, rivals)


def _table(role: Role, candidates: list[InputFile]) -> Table:
    if len(candidates) == 1:
        return Table(candidates[0])
    return Table(_ambiguous(role, candidates) if candidates else Note(_missing(role)))


def _missing(role: Role) -> Text:
    name, prefix = ROLE_NAMES[role], ROLE_PREFIXES[role]
    return Text(
        f"A file is missing: {name.en.lower()}. Add {prefix}_….csv.",
        f"Falta un archivo: {name.es.lower()}. Añada {prefix}_….csv.",
    )


def _ambiguous(role: Role, files: Iterable[InputFile]) -> Note:
    name, names = ROLE_NAMES[role], listed(file.name for file in files)
    return Note(
        Text(
            f"More than one file could be the {name.en.lower()}: {names}. Keep the one you mean.",
            f"Hay más de un archivo de {name.es.lower()}: {names}. Deje solo el que corresponda.",
        )
    )


def _unrecognised(checklist: Checklist) -> list[Note]:
    names = listed((file.name for file in checklist.unused), most=30)
    return (
        [Note(Text(f"Files not used: {names}.", f"Archivos sin usar: {names}."))] if names else []
    )


def _mixed_labels(files: list[InputFile]) -> list[Note]:
    """Yesterday's staff with today's opening reads well, so the names are the only clue."""
    labelled = {squash(label(file)): file.name for file in files if label(file)}
    if len(labelled) < 2:
        return []
    names = listed(labelled.values())
    message = Text(
        f"By their names, these files may not belong together: {names}.",
        f"Por sus nombres, puede que estos archivos no vayan juntos: {names}.",
    )
    return [Note(message)]
