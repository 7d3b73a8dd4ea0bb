"""What people must be told: their duties, the reliefs, and what a replan changes."""

from __future__ import annotations

from dataclasses import replace

from solver.changes import disruption, list_changes
from solver.present import terms
from solver.present.duties import KIND_NAMES, Duty, Relief, duties_of, in_staff_order, reliefs
from solver.present.tables import Table, table
from solver.problem import Problem
from solver.roster import Roster
from solver.settings import Settings
from solver.text import Language, Text

TIME, UNTIL = Text("Time", "Hora"), Text("Until", "Hasta")
CHANGES = Text("Changes", "Cambios")
RELIEFS = Text("Reliefs", "Relevos")
SLIPS = Text("Slips", "Papeletas")
NO_CHANGES = Text("It changes no duty of the plan.", "No cambia ningún servicio del plan.")
CHANGE_MARK = "►"
CHANGE_KEY = Text(f"{CHANGE_MARK} differs from the plan", f"{CHANGE_MARK} distinto del plan")


def changed_cells(
    problem: Problem, roster: Roster, started_from: Roster | None = None
) -> frozenset[tuple[str, int]]:
    """The (controller, slot) cells to mark: those off a replan's plan, else off `started_from`."""
    if problem.plan:
        return disruption(problem, roster, Settings()).cells
    return roster.changes_from(started_from) if started_from else frozenset()


def change_list(problem: Problem, roster: Roster, language: Language) -> Table:
    """What a replan changes, the most urgent first. What changes at once stands out."""
    changes = list_changes(problem, roster) if problem.plan else []
    rows = []
    for change in changes:
        time = problem.clock(change.start)
        what = change.message.say(language).removeprefix(f"{time} ")
        before = terms.post(change.instead_of, language) if change.instead_of else terms.REST
        rows.append((time, what, before))
    columns = [TIME, Text("Change", "Cambio"), Text("The plan had", "El plan decía")]
    urgent = (line for line, change in enumerate(changes) if change.start == problem.now)
    return replace(
        table(CHANGES, columns, rows, language),
        strong=frozenset((line, column) for line in urgent for column in (0, 1)),
    )


def relief_list(problem: Problem, roster: Roster, language: Language) -> Table:
    """Who takes what from whom, by time. A replan's begins at now, and marks what is new."""
    found = reliefs(problem, roster, problem.now)
    # The plan's own opening is not known, so opening and closing are not compared.
    planned = {_handover(r) for r in reliefs(problem, problem.plan or roster)}
    rows = []
    for relief in found:
        mark = "" if _handover(relief) in planned else f"\N{NO-BREAK SPACE}{CHANGE_MARK}"
        nobody = Text("(closes)", "(cierra)") if relief.closes else terms.UNCOVERED
        opens = Text("(opens)", "(abre)") if relief.opens else terms.UNCOVERED
        rows.append(
            (
                problem.clock(relief.slot) + mark,
                terms.post(relief.position, language),
                " + ".join(relief.incoming) or nobody,
                " + ".join(relief.outgoing) or (opens if relief.slot else None),
                None if relief.closes and not relief.incoming else problem.clock(relief.until),
            )
        )
    columns = [TIME, Text("Position", "Posición"), Text("Takes it", "Entra")]
    columns += [Text("From", "Sale"), UNTIL]
    is_open = (r.position.sector in problem.open_sectors[r.slot] for r in found)
    wrong = (
        i for i, wanted in enumerate(is_open) if len(found[i].incoming) != (1 if wanted else 0)
    )
    firsts = (i for i, relief in enumerate(found) if not i or found[i - 1].slot != relief.slot)
    return replace(table(RELIEFS, columns, rows, language, alerts=wrong), groups=frozenset(firsts))


def duty_list(problem: Problem, roster: Roster, name: str, language: Language) -> Table:
    """One person's shift, a line for each position, rest, other duty or absence."""
    rows = [
        (
            problem.clock(duty.start),
            problem.clock(duty.end),
            KIND_NAMES[duty.kind] if duty.position else duty.what,
            duty.position.sector if duty.position else "",
            problem.minutes(duty.end - duty.start),
        )
        for duty in duties_of(problem, roster, name)
    ]
    columns = [Text("From", "Desde"), Text("To", "Hasta"), Text("Duty", "Puesto"), terms.SECTOR]
    title = Text(f"Duties of {name}", f"Servicio de {name}")
    return table(title, [*columns, (Text("Minutes", "Minutos"), "d")], rows, language)


def slip(problem: Problem, roster: Roster, name: str, language: Language) -> Table:
    """Someone's duties to carry with them. A replan's begin at now, and mark what has changed."""
    planned, row = problem.planned(name), roster.rows[name]

    def changed(duty: Duty) -> bool:
        slots = range(max(duty.start, problem.now), duty.end)
        return bool(problem.plan) and any(planned[slot] != row[slot] for slot in slots)

    duties = [
        d for d in duties_of(problem, roster, name) if d.end > problem.now and d.kind != "off"
    ]
    rows = [
        (
            problem.clock(duty.start)
            + (f"\N{NO-BREAK SPACE}{CHANGE_MARK}" if changed(duty) else ""),
            problem.clock(duty.end),
            duty.what,
            " + ".join(duty.takes_from),
        )
        for duty in duties
    ]
    columns = [TIME, UNTIL, Text("Duty", "Puesto"), Text("Takes it from", "Releva a")]
    return table(Text(name, name), columns, rows, language)


def slips(problem: Problem, roster: Roster, language: Language) -> list[Table]:
    """A `slip` for everyone on the roster, in the staff list's order, where a name is sought."""
    return [slip(problem, roster, name, language) for name in in_staff_order(problem, roster)]


def _handover(relief: Relief) -> tuple[object, ...]:
    return relief.slot, relief.position, relief.incoming, relief.outgoing, relief.until
