"""Who does what and until when, as plain data for the room, a phone and paper.

Times are slots, with the end excluded. Where a roster is not legal a position may have no holder
or several, so holders are always a tuple of names.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass

from solver.people import Controller, DutyKind
from solver.present import terms
from solver.problem import Problem
from solver.roster import Cell, Position, Roster, runs
from solver.text import Text, join

Names = tuple[str, ...]
KIND_NAMES: dict[DutyKind, Text] = {
    "executive": terms.EXECUTIVE,
    "planner": terms.PLANNER,
    "rest": terms.REST,
    "other_duty": terms.OTHER_DUTY,
    "away": terms.AWAY,
    "off": terms.OFF_DUTY,
}


@dataclass(frozen=True)
class Duty:
    """One thing that a person does without a break."""

    kind: DutyKind
    start: int
    end: int
    position: Cell = None
    note: str = ""  # what the other duty is
    takes_from: Names = ()
    hands_to: Names = ()

    @property
    def what(self) -> Text:
        """The duty in words: "NORTE, planner", "Rest" or "Other duty (medical)"."""
        if self.position:
            return Text(terms.post(self.position, "en"), terms.post(self.position, "es"))
        name, note = KIND_NAMES[self.kind], self.note and f" ({self.note})"
        return Text(name.en + note, name.es + note)


@dataclass(frozen=True)
class Post:
    """A position at one moment."""

    position: Position
    holders: Names
    since: int
    until: int
    next_holders: Names  # none if it then closes, is left uncovered or the shift ends


@dataclass(frozen=True)
class Break:
    """Someone who holds no position at one moment."""

    controller: str
    duty: Duty
    back: Duty | None  # their next position, if they have one


@dataclass(frozen=True)
class Relief:
    """A position changes hands, opens or closes."""

    slot: int
    position: Position
    incoming: Names
    outgoing: Names
    until: int  # when it next does
    opens: bool  # as every position does that is open at the start of the shift
    closes: bool

    @property
    def message(self) -> Text:
        """The relief in words, without its time: "C9 takes NORTE as planner from C16"."""
        sector, role = self.position.sector, terms.role(self.position)
        en, es = f"{sector} as {role.en.lower()}", f"{sector} de {role.es.lower()}"
        new, old = " + ".join(self.incoming), " + ".join(self.outgoing)
        if new and old:
            return Text(f"{new} takes {en} from {old}", f"{new} releva a {old} en {es}")
        if new:
            return Text(f"{new} takes {en}", f"{new} toma {es}")
        parts = [Text(f"{old} leaves {en}", f"{old} deja {es}")] if old else []
        if self.closes:
            return join([Text(f"{sector} closes", f"{sector} cierra"), *parts], ": ")
        return join([*parts, Text(f"nobody takes {en}", f"nadie toma {es}")], ", ")


def duties_of(problem: Problem, roster: Roster, name: str) -> list[Duty]:
    """Someone's whole shift, in order and with no gaps. Whoever is released is off duty."""
    row = roster.rows.get(name)
    if row is None:
        return [Duty("off", 0, problem.slots)]
    person = person_named(problem, name)

    def others(position: Cell, slot: int) -> Names:
        if position is None or not 0 <= slot < problem.slots:
            return ()
        return tuple(n for n, theirs in roster.rows.items() if theirs[slot] == position)

    doing = ((cell, *person.doing(cell, slot)) for slot, cell in enumerate(row))
    return [
        Duty(kind, start, end, cell, note, others(cell, start - 1), others(cell, end))
        for (cell, kind, note), start, end in runs(doing)
    ]


def posts_at(problem: Problem, roster: Roster, slot: int) -> list[Post]:
    """Each position that is open or held in a slot, by sector. Empty outside the shift."""
    return [
        Post(position, names, start, end, held[end] if end < problem.slots else ())
        for position, held in holders(problem, roster).items()
        for (names, is_open), start, end in staffing(problem, position, held)
        if start <= slot < end and (names or is_open)
    ]


def breaks_at(problem: Problem, roster: Roster, slot: int) -> list[Break]:
    """Everyone on the roster who holds no position in a slot, the first due back first."""
    found = []
    for name in roster.rows:
        ahead = [duty for duty in duties_of(problem, roster, name) if duty.end > slot]
        if ahead and ahead[0].start <= slot and not ahead[0].position:
            found.append(Break(name, ahead[0], next((d for d in ahead if d.position), None)))
    return sorted(found, key=lambda pause: pause.back.start if pause.back else problem.slots)


def reliefs(problem: Problem, roster: Roster, since: int = 0) -> list[Relief]:
    """Every relief from the slot `since` on, by time and then by sector."""
    found = []
    for position, held in holders(problem, roster).items():
        before: Names = ()
        was_open = False
        for (names, is_open), start, end in staffing(problem, position, held):
            if start >= since and (names, is_open) != (before, was_open):
                opens, closes = is_open and not was_open, was_open and not is_open
                found.append(Relief(start, position, names, before, end, opens, closes))
            before, was_open = names, is_open
    return sorted(found, key=lambda relief: relief.slot)


def holders(problem: Problem, roster: Roster) -> dict[Position, list[Names]]:
    """Who is in each position in each slot, by sector and with the executive first."""
    held: dict[Position, list[Names]] = defaultdict(lambda: [()] * problem.slots)
    for name, row in roster.rows.items():
        for slot, cell in enumerate(row):
            if cell:
                held[cell][slot] += (name,)
    names = {sector.name for sector in problem.opened} | {position.sector for position in held}
    positions = {*problem.positions_of(names & problem.sectors.keys()), *held}
    return {p: held[p] for p in sorted(positions, key=lambda p: (p.sector, not p.executive))}


def staffing(
    problem: Problem, position: Position, held: list[Names]
) -> list[tuple[tuple[Names, bool], int, int]]:
    """A position's `holders` as periods: ((who, whether it is open), start, end)."""
    is_open = (position.sector in names for names in problem.open_sectors)
    return list(runs(zip(held, is_open, strict=True)))


def in_staff_order(problem: Problem, roster: Roster) -> list[str]:
    """The roster's names in the order of the staff list, where a name is easier to find."""
    listed = (person.name for person in problem.controllers if person.name in roster.rows)
    return list(dict.fromkeys([*listed, *roster.rows]))


def person_named(problem: Problem, name: str) -> Controller:
    """The listed person of that name, or else an imaginary one on duty throughout."""
    listed = (person for person in problem.controllers if person.name == name)
    return next(listed, None) or Controller(name, "", "PTD", 0, problem.slots)
