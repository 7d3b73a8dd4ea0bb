"""Reads a shift's files into one problem, or reports everything that is wrong with them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from solver.bundle.discover.classify_files import Checklist, may_matter, sort_files
from solver.bundle.parsers.limits import refined_for_pins
from solver.bundle.parsers.roles import (
    CENTRE_ROLES,
    CHANGE_ROLES,
    OPTIONAL_ROLES,
    ROLE_NAMES,
    ROLE_PREFIXES,
    SHIFT_ROLES,
    Role,
    date_in,
    label,
    role_by_name,
    shift_label,
)
from solver.bundle.parsers.roster_reader import (
    read_roster,
    read_roster_refining,
    refined_for_roster,
    with_roster_warnings,
)
from solver.bundle.parsers.zones import check_zone
from solver.bundle.resolve.apply_optional_files import apply_optional_files
from solver.bundle.resolve.assembly import assemble
from solver.bundle.resolve.clock_changes import clock_change
from solver.bundle.resolve.other_days import of_another_day
from solver.bundle.resolve.shift_span import set_clock, set_span
from solver.bundle.tabular.files import TABLE_SUFFIXES, InputFile
from solver.bundle.tabular.spelling import listed, squash
from solver.bundle.tabular.table import InputTable, in_line_order
from solver.errors import InputError, Note
from solver.problem import Problem
from solver.roster import Roster
from solver.text import Text


@dataclass(frozen=True)
class Bundle:
    problem: Problem
    files: dict[Role, InputFile]  # the seven, and each optional one of which there is just one
    rival_rosters: tuple[InputFile, ...] = ()

    def planned_roster(self) -> Roster | None:
        """The roster among the files. It is read only now, so a faulty one stops no solve."""
        if self.rival_rosters:
            raise InputError(_ambiguous("roster", self.rival_rosters))
        return read_roster(self.files["roster"], self.problem) if "roster" in self.files else None

    def fitting_roster(self) -> Bundle:
        """This bundle on any finer step that `planned_roster` needs. Refuses a faulty roster."""
        if "roster" not in self.files:
            return self
        return replace(self, problem=read_roster_refining(self.files["roster"], self.problem)[0])


def read_bundle(
    files: Iterable[InputFile], *, replan: bool = False, zone: str | None = None
) -> Bundle:
    """Read one shift from its files and its centre's. Raises InputError with every fault found.

    Args:
        files: In any order. Zips are opened, and files that have no use are named in a warning.
        replan: Take the roster file for the plan and its first line for now, and apply the
            Modificacion files. Otherwise a caution says that they are left out.
        zone: The centre's time zone, such as "UTC" or "Europe/Madrid", if it is known. A dated
            shift then follows a change of its clocks.
    """
    checklist = sort_files(files)
    candidates = checklist.candidates
    chosen = {role: found[0] for role, found in candidates.items() if len(found) == 1}
    optional = [role for role in ("limits", *CHANGE_ROLES, "others") if candidates[role]]
    roles = [*CENTRE_ROLES, *SHIFT_ROLES, *optional, *(["roster"] if replan else [])]
    tables = {role: _table(role, candidates[role]) for role in ROLE_NAMES if role in roles}
    shift = shift_label(chosen)
    set_span(tables, shift)
    set_clock(tables, zone)
    problem = assemble({role: tables[role] for role in (*CENTRE_ROLES, *SHIFT_ROLES)})
    day = problem.date if problem else None  # Turno's cells date the hours more surely than a name
    if problem and (not replan or "roster" in chosen):
        problem = replace(problem, date=day or date_in(shift))
        if replan:
            problem = refined_for_roster(problem, tables["roster"])
        if "limits" in tables:
            problem = refined_for_pins(problem, tables["limits"])
        problem = apply_optional_files(problem, tables, chosen["roster"] if replan else None)
    if problem is None or any(table.errors for table in tables.values()):
        raise InputError(
            *(note for table in tables.values() for note in in_line_order(table.errors)),
            *(unused_file_notes(checklist) if checklist.missing else []),
        )
    problem = replace(problem, centre=checklist.centre, shift=shift, date=date_in(shift) or day)
    rivals = tuple(candidates["roster"]) if "roster" in checklist.ambiguous else ()
    warnings = (
        *(note for table in tables.values() for note in in_line_order(table.warnings)),
        *clock_change(replace(problem, date=day or problem.date), zone),
        *_mixed_labels(checklist.centre_files_named),
        *_mixed_labels([chosen[role] for role in SHIFT_ROLES]),
        *of_another_day(
            problem, {r: chosen[r] for r in OPTIONAL_ROLES if r in tables and r in chosen}
        ),
        *([replace(_ambiguous("roster", rivals), harmless=True)] if rivals else []),
        *unused_file_notes(checklist),
    )
    problem = replace(problem, warnings=warnings, zone=check_zone(zone).key if zone else None)
    if "roster" in chosen:
        problem = with_roster_warnings(problem, chosen["roster"])
    return Bundle(problem, chosen, rivals)


def _table(role: Role, candidates: list[InputFile]) -> InputTable:
    if len(candidates) == 1:
        return InputTable(candidates[0])
    return InputTable(_ambiguous(role, candidates) if candidates else Note(_missing(role)))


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


def unused_file_notes(checklist: Checklist) -> list[Note]:
    """Name the unused files. One whose name gives it a role gets a caution of its own."""
    used = {file.path.stem for files in checklist.candidates.values() for file in files}
    notes, others = [], []
    for file in checklist.unused:
        role, suffix = role_by_name(file), file.path.suffix.lower()
        if role and suffix not in TABLE_SUFFIXES and file.path.stem not in used:
            name = ROLE_NAMES[role]
            message = Text(
                f"By its name this file holds the {name.en.lower()}, but {suffix} files are not "
                "read, so nothing in it is applied. Save it as CSV, .xlsx, .xls or .ods.",
                f"Por su nombre es un archivo de {name.es.lower()}, pero los {suffix} no se leen, "
                "así que no se aplica nada de él. Guárdelo como CSV, .xlsx, .xls u .ods.",
            )
            notes.append(Note(message, file.name))
        else:
            others.append(file)
    if names := listed((file.name for file in others), most=30):
        message = Text(f"Files not used: {names}.", f"Archivos sin usar: {names}.")
        notes.append(Note(message, harmless=not any(map(may_matter, others))))
    return notes


def _mixed_labels(files: list[InputFile]) -> list[Note]:
    """Warn of files named for different shifts or centres, which their content would not show."""
    labelled = {squash(label(file)): file.name for file in files if label(file)}
    if len(labelled) < 2:
        return []
    names = listed(labelled.values())
    message = Text(
        f"By their names, these files may not belong together: {names}.",
        f"Por sus nombres, puede que estos archivos no vayan juntos: {names}.",
    )
    return [Note(message)]
