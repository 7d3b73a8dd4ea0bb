"""Applies the optional files to a shift: limits and others always, and changes in a replan."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from solver.bundle.parsers.limits import read_limits
from solver.bundle.parsers.others import read_others
from solver.bundle.parsers.roles import CHANGE_ROLES, Role
from solver.bundle.parsers.roster_reader import read_now, read_roster
from solver.bundle.parsers.staff import NameIndex
from solver.bundle.parsers.staff_changes import StaffChange, read_staff_changes
from solver.bundle.resolve.apply_limits import apply_limits, own_hours
from solver.bundle.resolve.apply_opening_changes import apply_opening_changes, read_opening_changes
from solver.bundle.resolve.apply_staff_changes import Attendance
from solver.bundle.resolve.context import Context, read_context
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.spelling import listed
from solver.bundle.tabular.table import InputTable
from solver.errors import InputError, Note
from solver.placeholders import looks_called_in
from solver.problem import Problem
from solver.text import Text, join

MOST_NAMED = 12
NO_NOW = Text(
    "The plan does not say what time it is. Add a first line such as Momento Actual;10:10.",
    "El plan no dice qué hora es. Añada una primera línea como Momento Actual;10:10.",
)


def apply_optional_files(
    problem: Problem, tables: Mapping[Role, InputTable], plan: InputFile | None
) -> Problem:
    """The problem with those files applied. It is fit for use only if no table has an error.

    `tables` has the seven files, the optional ones that are there, and "roster" if a `plan` is
    given, which makes it a replan. Without one the changes get a warning that they are left out.
    """
    if plan or tables.keys() & {"limits", *CHANGE_ROLES}:
        problem = _applied(problem, tables, plan)
    if "others" in tables:
        problem = _with_others(problem, tables, replan=plan is not None)
    tables["staff"].warnings += placeholder_cautions(problem)
    return problem


def placeholder_cautions(problem: Problem) -> list[Note]:
    """A caution for each call-in of a shift who has no name yet."""
    return [
        Note(
            Text(
                f"{name} is a placeholder: nobody has been named for these duties yet.",
                f"{name} es un nombre provisional: aún no se ha dicho quién hará ese servicio.",
            )
        )
        for name in (person.name for person in problem.controllers if person.start < person.end)
        if looks_called_in(name)
    ]


def _with_others(problem: Problem, tables: Mapping[Role, InputTable], *, replan: bool) -> Problem:
    changes = tables.get("staff_changes")
    to_come = [c.name for c in read_staff_changes(changes.scratch(), problem)] if changes else []
    staff = [person.name for person in problem.controllers]
    return replace(problem, others=read_others(tables["others"], staff, to_come, replan=replan))


def _applied(
    problem: Problem, tables: Mapping[Role, InputTable], plan: InputFile | None
) -> Problem:
    context = read_context(tables)
    idle = InputTable(Note(NO_NOW))  # stands for a file that is not there, and is never reported
    limits, staff = tables.get("limits", idle), tables.get("staff_changes", idle)
    changes = _respelt(read_staff_changes(staff if plan else staff.scratch(), problem), problem)
    names = NameIndex(
        [*(change.name for change in changes), *(p.name for p in problem.controllers)]
    )
    lines = [
        replace(line, name=names.find(line.name) or line.name)
        for line in read_limits(limits, context.catalogue.centre, problem)
    ]
    attendance = Attendance(staff, context, problem, own_hours(limits, lines))
    if plan:
        people = attendance.after(changes)
        if "staff_changes" in tables and staff.errors:
            return problem  # the plan and the limits may name someone whose line is faulty
        problem = _replanned(replace(problem, controllers=people), tables, plan, context)
        if problem.plan is None:
            return problem
    else:
        _warn_of_changes(problem, tables, changes, context)
        problem = replace(problem, controllers=attendance.after(()))
        present = {person.name for person in problem.controllers}
        to_come = {change.name for change in changes if not change.leaves} - present
        lines = [line for line in lines if line.name not in to_come]
    people = apply_limits(limits, lines, problem)
    return replace(problem, controllers=people) if lines and not limits.errors else problem


def _respelt(changes: list[StaffChange], problem: Problem) -> list[StaffChange]:
    """The changes, with listed people's names as the staff spells them."""
    names = NameIndex(person.name for person in problem.controllers)
    return [replace(change, name=names.find(change.name) or change.name) for change in changes]


def _replanned(
    problem: Problem, tables: Mapping[Role, InputTable], plan: InputFile, context: Context
) -> Problem:
    """The problem as a replan. It gets no plan if that file, or the new opening, is faulty."""
    now, roster, opening = None, None, tables.get("opening_changes")
    try:
        roster, now = read_roster(plan, problem), read_now(plan, problem)
        if now is None:
            raise InputError(Note(NO_NOW, plan.name, 1))
    except InputError as error:
        tables["roster"].errors = list(error.notes)
    if opening:
        problem = apply_opening_changes(opening, context, problem, now or 0)
    if roster is None or now is None or (opening and opening.errors):
        return problem
    return problem.replanned(roster, now)


def _warn_of_changes(
    problem: Problem,
    tables: Mapping[Role, InputTable],
    changes: list[StaffChange],
    context: Context,
) -> None:
    """Warn that the changes are left out. Their faults stop only a replan, so are dropped here."""
    present = {person.name for person in problem.controllers}
    for role in CHANGE_ROLES:
        if table := tables.get(role):
            probe = table.scratch()
            if role == "staff_changes":
                read_staff_changes(probe, problem)
                told = [_in_words(problem, change, change.name in present) for change in changes]
            else:
                named = (context.cores.find(r.core) or r.core for r in read_opening_changes(probe))
                cores = listed(dict.fromkeys(named))
                told = [Text(f"a new opening for {cores}", f"una nueva apertura de {cores}")]
                told = told if cores else []
            if probe.errors or len(told) > MOST_NAMED:
                told = [*told[:MOST_NAMED], Text("whatever else it says", "lo demás que diga")]
            table.errors = []
            table.warnings += probe.warnings  # a replan made on a page rereads tidied files
            if told:
                table.warnings.append(Note(left_out(told), table.name))


def left_out(changes: list[Text]) -> Text:
    """The caution for `changes` that the files tell of, but that the result does not apply."""
    what = join(changes, "; ")
    return Text(
        f"This result leaves out changes that the files tell of: {what.en}. Replan to apply them.",
        f"Este resultado no tiene en cuenta cambios que constan en los archivos: {what.es}. "
        "Replanifique para aplicarlos.",
    )


def _in_words(problem: Problem, change: StaffChange, listed: bool) -> Text:
    en, es = ("returns", "vuelve") if listed else ("arrives", "llega")
    en, es = ("leaves", "se va") if change.leaves else (en, es)
    when = problem.clock(change.slot)
    return Text(f"{change.name} {en} at {when}", f"{change.name} {es} a las {when}")
