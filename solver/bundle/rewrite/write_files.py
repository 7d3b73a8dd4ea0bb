"""Writes a bundle as plain files, and reads it again with its sheet changed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from solver.bundle.parsers import configurations, elementary
from solver.bundle.parsers.roles import CENTRE_ROLES, ROLE_NAMES, Role, standard_name
from solver.bundle.parsers.roster_reader import read_now, read_roster_refining
from solver.bundle.parsers.roster_writer import roster_csv
from solver.bundle.read import Bundle, read_bundle
from solver.bundle.resolve.apply_optional_files import placeholder_cautions
from solver.bundle.resolve.catalogue import Catalogue
from solver.bundle.resolve.context import read_context
from solver.bundle.rewrite.sheet import Sheet, csv_file
from solver.bundle.rewrite.transcribe import sheet_of, tables_of
from solver.bundle.tabular.files import InputFile
from solver.errors import InputError, Note
from solver.problem import Problem
from solver.roster import Roster
from solver.text import Text

_OTHER_LINE = re.compile(
    r" (The other is on line|La otra está en la línea) \d+\.| (on line|en la línea) \d+"
)


def plain_files(bundle: Bundle) -> list[InputFile]:
    """The files of `bundle` as plain `;` CSV under their standard names, with nothing to infer.

    Cores, sectors and people are spelt one way, each person has a row, and each core its hours.
    """
    problem = bundle.problem
    catalogue = read_context(tables_of(bundle.files)).catalogue
    centre = {
        "sectors": _sectors(problem, catalogue),
        "configurations": _configurations(problem, catalogue),
        "affinity": _affinity(problem),
        "elementary": _elementary(problem),
    }
    files = {role: csv_file(role, problem.centre, centre[role]) for role in CENTRE_ROLES}
    files |= sheet_of(bundle).files()
    if problem.plan:
        files["roster"] = plan_file(problem, problem.plan, problem.now)
    elif roster := bundle.files.get("roster"):
        files["roster"] = _plain_roster(roster, problem)
    return [files[role] for role in ROLE_NAMES if role in files]


def plan_file(problem: Problem, roster: Roster, now: int) -> InputFile:
    """Write `roster` as the plan of a replan from the slot `now`."""
    return InputFile(standard_name("roster", problem.shift), roster_csv(problem, roster, now))


def rewritten(bundle: Bundle, sheet: Sheet, plan: InputFile | None = None) -> Bundle:
    """`bundle` with the shift's files written from `sheet`, and as a replan if it has a `plan`.

    A replan stays one, and the step is kept. Raises InputError if the new files are faulty. Nobody
    has seen those files, so no error or new warning cites them.
    """
    try:
        new = _read(bundle, sheet, plan)
    except InputError as error:
        raise InputError(*map(_without_place, error.notes)) from error
    old, notes = bundle.problem, new.problem.warnings
    if not all(note.harmless for note in (*old.warnings, *notes)):
        # Writing tidies the files, but a doubt about how they were read stays.
        reread = _read(bundle, sheet_of(bundle), None).problem.warnings
        again = {each.message for note in reread for each in (note, _without_place(note))}
        known = {note.message for note in (*old.warnings, *placeholder_cautions(old))}
        kept = (n for n in old.warnings if not n.harmless and n.message not in again)
        fresh = (note for note in notes if note.message in known or note.message not in again)
        notes = tuple({note.message: note for note in (*kept, *fresh)}.values())
    unseen = {file.name for role, file in new.files.items() if role not in CENTRE_ROLES}
    seen = {note.message: note for note in old.warnings}
    notes = tuple(
        seen.get(note.message) or (_without_place(note) if note.file in unseen else note)
        for note in notes
    )
    problem = new.problem.refined(old.step_minutes, old.step_reason)  # slot numbers must hold
    problem = replace(problem, warnings=notes)
    return replace(bundle, problem=problem, files=new.files, rival_rosters=())


def _without_place(note: Note) -> Note:
    en, es = (_OTHER_LINE.sub("", words) for words in (note.message.en, note.message.es))
    return Note(Text(en, es), harmless=note.harmless)


def _read(bundle: Bundle, sheet: Sheet, plan: InputFile | None) -> Bundle:
    files: dict[Role, InputFile] = {role: bundle.files[role] for role in CENTRE_ROLES}
    replan = plan is not None or bundle.problem.plan is not None
    roster = plan or bundle.files.get("roster")
    # A checked roster's file may have any name, so it must not compete for another role.
    if roster and replan:
        files["roster"] = _named_as_roster(roster, sheet.identifier)
    read = read_bundle((files | sheet.files()).values(), replan=replan, zone=bundle.problem.zone)
    return Bundle(read.problem, {"roster": roster, **read.files} if roster else read.files)


def _plain_roster(file: InputFile, problem: Problem) -> InputFile:
    """The roster file written plainly, or as it came if it does not fit the shift."""
    try:
        problem, roster = read_roster_refining(file, problem)
        return plan_file(problem, roster, read_now(file, problem) or 0)
    except InputError:
        return _named_as_roster(file, problem.shift)


def _named_as_roster(file: InputFile, identifier: str) -> InputFile:
    stem = standard_name("roster", identifier).removesuffix(".csv")
    return replace(file, name=stem + file.path.suffix)


def _sectors(problem: Problem, catalogue: Catalogue) -> Iterator[list[str]]:
    cores = catalogue.cores.names
    yield ["", "", f"Nucleos {problem.centre}"]
    yield ["", "Tipo Sector", *cores]
    for sector in problem.sectors.values():
        marks = ("X" if core in sector.cores else "" for core in cores)
        yield [sector.name, "APP" if sector.approach else "Ruta", *marks]


def _configurations(problem: Problem, catalogue: Catalogue) -> Iterator[list[str]]:
    yield configurations.LAYOUT.header.split(";")
    for rows in catalogue.rows.values():
        members = {}
        for row in rows:
            sector = catalogue.centre.find(row.sector)
            name = sector.name if sector else row.sector
            volumes = problem.sectors[name].volumes if sector else [name]
            members[name, catalogue.cores.find(row.core) or row.core] = volumes
        for (name, core), own in members.items():
            yield from ([rows[0].name, name, volume, core] for volume in sorted(own))


def _affinity(problem: Problem) -> Iterator[list[str]]:
    yield ["[]", *problem.sectors]
    for one in problem.sectors:
        yield [one, *("1" if (one, other) in problem.affine else "0" for other in problem.sectors)]


def _elementary(problem: Problem) -> Iterator[list[str]]:
    yield elementary.LAYOUT.header.split(";")
    for sector in problem.sectors.values():
        yield from ([sector.name, part] for part in sorted(sector.elementary))
