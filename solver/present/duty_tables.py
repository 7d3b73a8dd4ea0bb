"""What people must be told: their duties, the reliefs, and what a replan changes."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from solver.changes import Version, differing_cells, earlier_roster, list_changes
from solver.formats import controllers
from solver.present import others, terms
from solver.present.duties import KIND_NAMES, Duty, Relief, duties_of, in_staff_order, reliefs
from solver.present.tables import Table, table
from solver.problem import Problem
from solver.roster import Roster
from solver.text import Language, Text

TIME, UNTIL = Text("Time", "Hora"), Text("Until", "Hasta")
CHANGES = Text("Changes", "Cambios")
RELIEFS = Text("Reliefs", "Relevos")
SLIPS = Text("Slips", "Papeletas")
CHANGE_MARK = "►"


def _of(since: Version | None) -> Text:
    """Name what changes are told against. The Spanish includes the "de" that comes before it."""
    return Text(since.name.en, f"de {since.name.es}") if since else Text("the plan", "del plan")


def no_changes(since: Version | None = None) -> Text:
    """The sentence that stands in place of an empty list of changes."""
    of = _of(since)
    return Text(f"It changes no duty of {of.en}.", f"No cambia ningún servicio {of.es}.")


def change_key(since: Version | None = None) -> Text:
    """What the mark beside a time means."""
    of = _of(since)
    return Text(f"{CHANGE_MARK} differs from {of.en}", f"{CHANGE_MARK} distinto {of.es}")


def changed_cells(
    problem: Problem,
    roster: Roster,
    started_from: Roster | None = None,
    since: Version | None = None,
) -> frozenset[tuple[str, int]]:
    """The (controller, slot) cells to mark: off `since`, else the plan, else `started_from`."""
    if since or problem.plan:
        return differing_cells(problem, roster, since)
    return roster.changes_from(started_from) if started_from else frozenset()


def change_list(
    problem: Problem, roster: Roster, language: Language, since: Version | None = None
) -> Table:
    """What differs from `since` or a replan's plan, by time. What changes at once stands out."""
    changes = list_changes(problem, roster, since) if since or problem.plan else []
    rows = []
    for change in changes:
        time = problem.clock(change.start)
        what = change.message.say(language).removeprefix(f"{time} ")
        before = terms.post(change.instead_of, language) if change.instead_of else terms.REST
        rows.append((time, what, before))
    title, had = CHANGES, Text("The plan had", "El plan decía")
    if since:
        title = Text(f"Changes from {since.name.en}", f"Cambios respecto a {since.name.es}")
        had = Text("It had", "Antes decía")
    columns = [TIME, Text("Change", "Cambio"), had]
    urgent = (line for line, change in enumerate(changes) if change.start == problem.now)
    return replace(
        table(title, columns, rows, language),
        strong=frozenset((line, column) for line in urgent for column in (0, 1)),
    )


def relief_list(
    problem: Problem, roster: Roster, language: Language, since: Version | None = None
) -> Table:
    """Who takes what from whom, by time. A replan's begins at now, and marks what is new."""
    found = reliefs(problem, roster, problem.now)
    # The plan's own opening is not known, so opening and closing are not compared.
    planned = {_handover(r) for r in reliefs(problem, _told_before(problem, roster, since))}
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
    return table(title, [*columns, (Text("Minutes", "Minutos"), "g")], rows, language)


def slip(
    problem: Problem, roster: Roster, name: str, language: Language, earlier: Roster | None = None
) -> Table:
    """Someone's duties from now on, marked where they differ from `earlier` or else the plan."""
    row, earlier = roster.rows[name], earlier or _told_before(problem, roster, None)
    planned = earlier.rows.get(name) or (None,) * problem.slots

    def changed(duty: Duty) -> bool:
        slots = range(max(duty.start, problem.now), duty.end)
        return any(planned[slot] != row[slot] for slot in slots)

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


def slips(
    problem: Problem, roster: Roster, language: Language, since: Version | None = None
) -> list[Table]:
    """A `slip` for everyone on the roster, in the staff list's order, and one for each trainee."""
    earlier, found = _told_before(problem, roster, since), []
    for name in in_staff_order(problem, roster):
        own = slip(problem, roster, name, language, earlier)
        titles = (others.beside(trainee, name) for trainee in others.trainees_of(problem, name))
        found += [own, *(replace(own, title=title.say(language)) for title in titles)]
    return found


def _told_before(problem: Problem, roster: Roster, since: Version | None) -> Roster:
    """What marks are made against. A first roster is its own, and so gets none."""
    return earlier_roster(problem, roster, since) if since or problem.plan else roster


def _handover(relief: Relief) -> tuple[object, ...]:
    return relief.slot, relief.position, relief.incoming, relief.outgoing, relief.until


def amount_changed(problem: Problem, cells: Collection[tuple[str, int]]) -> Text:
    """Changed (person, slot) pairs as time and people: "35 min for 3 controllers"."""
    length, people = problem.duration(len(cells)), controllers(len({name for name, _ in cells}))
    return Text(f"{length} for {people.en}", f"{length} para {people.es}")
