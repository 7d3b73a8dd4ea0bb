"""Works out each person's duty from who leaves, returns and arrives."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from solver.bundle.parsers.limits import LimitLine
from solver.bundle.parsers.shift import SHIFT_TYPES, duty_hours, shift_type
from solver.bundle.parsers.staff import RATINGS, person_name, read_rating
from solver.bundle.parsers.staff_changes import StaffChange
from solver.bundle.resolve.apply_limits import refuse_stranger, with_own_hours
from solver.bundle.resolve.context import Context
from solver.bundle.tabular.spelling import DASHES, fold, listed, shown, squash
from solver.bundle.tabular.table import InputTable
from solver.bundle.tabular.times import looks_like_time
from solver.people import Controller
from solver.problem import MAX_CONTROLLERS, Problem
from solver.text import Text

CHECK_THE_NAME = Text("Check the name.", "Revise el nombre.")
SHORTEST_MISSPELT = 3  # letters; shorter names are one slip from too many others
DETAILS = ("rating", "core", "type")


class Attendance:
    def __init__(
        self, table: InputTable, context: Context, problem: Problem, hours: dict[str, LimitLine]
    ) -> None:
        """`table` is the file of changes, and `hours` are people's own, by folded name."""
        self.table, self.context, self.problem, self.hours = table, context, problem, hours
        self.people = {fold(p.name): with_own_hours(p, hours) for p in problem.controllers}
        self.gone: dict[str, StaffChange] = {}

    def after(self, changes: Iterable[StaffChange]) -> tuple[Controller, ...]:
        """Everyone after `changes`, which are in order of time. Those who arrive come last."""
        for change in changes:
            person = self.people.get(fold(change.name))
            if self.table.hopeless:
                break
            if person is None and change.leaves:
                people = self.people.values()
                refuse_stranger(self.table, change.line, change.name, people, CHECK_THE_NAME)
            elif person is None:
                self._arrive(change)
            elif self._check_on_duty(change, person):
                self._warn_of_other_details(change, person)
                if change.leaves:
                    self._leave(change, person)
                else:
                    self._return(change, person)
        for key, change in self.gone.items():
            start = min(self.people[key].start, change.slot)
            self.people[key] = replace(self.people[key], start=start, end=change.slot, leaves=True)
        return tuple(self.people.values())

    def _check_on_duty(self, change: StaffChange, person: Controller) -> bool:
        if change.slot > person.end:
            when, end = self.problem.clock(change.slot), self.problem.clock(person.end)
            self.table.error(
                change.line,
                f"{when} is after the end of {person.name}'s duty, at {end}. Correct the time or "
                "the name.",
                f"A las {when} ya ha acabado el turno de {person.name}, que dura hasta las {end}. "
                "Corrija la hora o el nombre.",
            )
        return change.slot <= person.end

    def _leave(self, change: StaffChange, person: Controller) -> None:
        first = self.gone.setdefault(fold(person.name), change)
        if first is not change:
            when = self.problem.clock(first.slot)
            self.table.error(
                change.line,
                f"{person.name} has already left, at {when} on line {first.line}. Keep one BAJA, "
                "or add the ALTA of their return.",
                f"{person.name} ya se ha ido, a las {when} en la línea {first.line}. Deje una "
                "sola BAJA o añada el ALTA de su vuelta.",
            )

    def _return(self, change: StaffChange, person: Controller) -> None:
        left = self.gone.pop(fold(person.name), None)
        if left is None:
            when = self.problem.clock(change.slot)
            self.table.error(
                change.line,
                f"{person.name} is on this shift, and has not left by {when}. Add the BAJA of "
                "their leaving, or give a new person another name.",
                f"{person.name} está en este turno, y a las {when} no se ha ido. Añada la BAJA "
                "de su salida o, si es otra persona, póngale otro nombre.",
            )
        elif left.slot < change.slot:
            away = (*person.away, (left.slot, change.slot))
            self.people[fold(person.name)] = replace(person, away=away)

    def _warn_of_other_details(self, change: StaffChange, person: Controller) -> None:
        """Warn of a rating, core or type that is not the person's: someone else may be meant."""
        rating, core = change.record["rating"], change.record["core"]
        other_rating = RATINGS.get(fold(rating), person.rating) != person.rating
        worded = core not in ("", *DASHES) and not looks_like_time(core)
        other_core = worded and self.context.cores.find(core) != person.core
        kind = squash(change.record["type"]).upper()
        other_type = kind in SHIFT_TYPES and not self._is_own_type(person, kind)
        if other_rating or other_core or other_type:
            given = " ".join(filter(None, (rating, core, kind if other_type else "")))
            own = f"{person.rating} {person.core}, {self.problem.hours(person.start, person.end)}"
            self.table.warn(
                change.line,
                f"{person.name} is {given} here, but {own} in the staff, which stands. Is this "
                "the right person?",
                f"{person.name} figura aquí como {given}, pero en el personal es {own}, que es lo "
                "que vale. ¿Es la persona correcta?",
            )

    def _is_own_type(self, person: Controller, kind: str) -> bool:
        """Whether a shift type is of this time of day, and of the person's listed length."""
        lengths = {p.long for p in self.context.people if p.name == person.name}
        periods = {row.type[0] for row in self.context.shifts}
        return kind[0] in periods and lengths <= {kind.endswith("L")}

    def _arrive(self, change: StaffChange) -> None:
        name, line, record = person_name(change.name), change.line, change.record
        if name in DASHES or not all(record[column] for column in DETAILS):
            self.table.error(
                line,
                f"{shown(name)} is not among this shift's controllers. Check the name, or give "
                "a new person's name, rating, core and shift type.",
                f"{shown(name)} no está entre los controladores de este turno. Revise el nombre "
                "o, si es alguien nuevo, indique nombre, acreditación, núcleo y tipo de turno.",
            )
            return
        core, kind = self._core(change), self._type(change)
        rating = read_rating(self.table, line, record["rating"])
        if len(self.people) == MAX_CONTROLLERS:
            self.table.error(
                line,
                f"{name} takes the staff over the limit of {MAX_CONTROLLERS} controllers.",
                f"Con {name} se supera el límite de {MAX_CONTROLLERS} controladores.",
            )
        elif rating and core and kind:
            duty = self._duty(change, core, kind)
            person = Controller(name, core, rating, duty.start, duty.stop, arrives=True)
            self._warn_of_namesake(change, name)
            self.people[fold(name)] = person

    def _warn_of_namesake(self, change: StaffChange, name: str) -> None:
        """Warn of a new person whose name may be a listed one, misspelt."""
        if alike := listed(p.name for p in self.people.values() if _may_be_same(name, p.name)):
            self.table.warn(
                change.line,
                f"{name} is taken for a new person, with no past and no limits. If it is {alike}, "
                "correct the name.",
                f"{name} se toma por una persona nueva, sin pasado ni restricciones. Si es "
                f"{alike}, corrija el nombre.",
            )

    def _core(self, change: StaffChange) -> str | None:
        cores, spelling = self.context.cores, change.record["core"]
        known = len(cores.readings)
        cores.learn(self.table, {spelling: change.line})
        for reading in cores.readings[known:]:
            reading.report()
        if not (core := cores.find(spelling)):
            cores.refuse(self.table, change.line, spelling)
        return core

    def _type(self, change: StaffChange) -> str | None:
        kind = shift_type(self.table, change.line, change.record["type"])
        types = sorted({row.type for row in self.context.shifts})
        if kind and kind[0] not in {other[0] for other in types}:
            self.table.error(
                change.line,
                f"{change.name} is on shift {kind}, but this shift is {listed(types)}. Correct "
                "the type.",
                f"{change.name} tiene turno {kind}, pero este turno es {listed(types)}. Corrija "
                "el tipo.",
            )
        return kind

    def _duty(self, change: StaffChange, core: str, kind: str) -> range:
        """An arrival's slots: their own hours, or else from the ALTA to their shift type's end."""
        # Its complaint would name a line of the shift's file.
        probe = self.table.scratch()
        hours = duty_hours(probe, self.context.shifts, core, kind.endswith("L"))
        for note in probe.errors:
            self.table.error(change.line, f"Turno: {note.message.en}", f"Turno: {note.message.es}")
        duty = range(change.slot, hours.slots(self.problem).stop)
        when, own = self.problem.clock(change.slot), self.hours.get(fold(change.name))
        if own and own.slots.start < change.slot:
            span = self.problem.hours(own.slots.start, own.slots.stop)
            self.table.error(
                change.line,
                f"{change.name} arrives at {when}, but has hours of their own, {span}. Make both "
                "start at the same time.",
                f"{change.name} llega a las {when}, pero tiene horario propio, {span}. Haga que "
                "empiecen a la misma hora.",
            )
        elif not own and not duty:
            self.table.error(
                change.line,
                f"{change.name} arrives at {when}, when shift {kind} ({hours}) is over. Correct "
                "the time or the type.",
                f"{change.name} llega a las {when}, cuando el turno {kind} ({hours}) ha acabado. "
                "Corrija la hora o el tipo.",
            )
        return own.slots if own else duty


def _may_be_same(one: str, other: str) -> bool:
    """Whether two names have the same words, or are one slip apart. Numbered ids never are."""
    words, others = (sorted(re.findall(r"[^\W_]+", fold(name))) for name in (one, other))
    one, other = squash(one), squash(other)
    if words == others or one == other:
        return True
    letters = [re.sub(r"\d", "", name) for name in (one, other)]
    if letters[0] == letters[1] or max(map(len, letters)) < SHORTEST_MISSPELT:
        return False
    unlike = (n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    same = next(unlike, min(len(one), len(other)))
    a, b = one[same:], other[same:]
    swapped = a[:2] == b[:2][::-1] and a[2:] == b[2:]
    return swapped or a[1:] in (b, b[1:]) or a == b[1:]
