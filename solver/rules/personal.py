"""The rules that one person's row can break by itself.

In a replan the past counts towards every limit, but a breach in which the slots from now on have no
part is marked as past. Before the shift, now is slot 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, pairwise

from solver.people import Controller
from solver.problem import SLOT_MINUTES, Problem
from solver.roster import Row, positions, runs, sectors_worked, work_stretches, workload
from solver.rules.violation import Violation, breach, runs_cut_at
from solver.settings import RuleSettings


def volumes_suffice(sectors: list[frozenset[str]], allowed: int) -> bool:
    """Can `allowed` volumes touch every sector? Exact: one of them lies in the smallest sector."""
    if len(sectors) <= allowed:
        return True
    if allowed == 0:
        return False
    untouched = {tuple(s for s in sectors if v not in s) for v in min(sectors, key=len)}
    return any(volumes_suffice(list(rest), allowed - 1) for rest in untouched)


class Duty:
    """One row and the person who works it."""

    def __init__(
        self, problem: Problem, who: Controller | str, row: Row, rules: RuleSettings
    ) -> None:
        self.problem, self.row, self.rules, self.now = problem, row, rules, problem.now
        self.imaginary = isinstance(who, str)
        self.person = Controller(who, "", "PTD", 0, problem.slots) if isinstance(who, str) else who
        self.start, self.end = self.person.start, self.person.end
        other_duty = self.person.other_duty
        self.busy = [bool(cell) or slot in other_duty for slot, cell in enumerate(row)]

    def violations(self) -> Iterator[Violation]:
        yield from self.qualified()
        yield from self.totals()
        yield from self.long_stretches()
        yield from self.short_stretches()
        yield from self.own_shift()
        yield from self.rest_windows()
        yield from self.executive_changes()
        yield from self.short_rests()
        yield from self.short_positions()
        yield from self.sector_count()

    def broken(
        self, rule: str, start: int, end: int, en: str, es: str, sector: str | None = None
    ) -> Violation:
        """It is past unless they hold a position in that period from now on."""
        past = not self.works_ahead(start, end)
        return breach(self.problem, rule, self.person.name, (start, end), (en, es), sector, past)

    def too_short(
        self, rule: str, start: int, end: int, en: str, es: str, sector: str | None = None
    ) -> Iterator[Violation]:
        """A run begun before now is excused if something that cannot be moved ends it."""
        person, last, opened = self.person, self.row[end - 1], self.problem.open_sectors
        fixed = end >= self.end or end in person.pinned or end in person.other_duty
        if not (start < self.now <= end and (fixed or (last and last.sector not in opened[end]))):
            past = end < self.now
            yield breach(self.problem, rule, person.name, (start, end), (en, es), sector, past)

    def works_ahead(self, start: int, end: int) -> bool:
        return any(self.row[max(start, self.now) : end])

    def qualified(self) -> Iterator[Violation]:
        if self.imaginary:
            en = "no listed controller fills this row"
            es = "ningún controlador de la lista ocupa esta fila"
            yield breach(self.problem, "LC13", self.person.name, (self.start, self.end), (en, es))
            return
        core = self.person.core
        for name, start, end in runs_cut_at((c and c.sector for c in self.row), self.now):
            for rule in self.person.rules_against(self.problem.sectors[name]) if name else ():
                length = (end - start) * SLOT_MINUTES
                en, es = {
                    "LC1": (
                        f"works {length} min on {name}, which is outside their core, {core}",
                        f"trabaja {length} min en {name}, que no es de su núcleo, {core}",
                    ),
                    "LC2": (
                        f"works {length} min on the approach sector {name} with a CON rating",
                        f"trabaja {length} min en el sector de aproximación {name} siendo CON",
                    ),
                    "VETO": (
                        f"works {length} min on {name}, from which they are barred",
                        f"trabaja {length} min en {name}, que tiene vetado",
                    ),
                }[rule]
                yield self.broken(rule, start, end, en, es, name)

    def totals(self) -> Iterator[Violation]:
        length, name, duty = self.end - self.start, self.person.name, (self.start, self.end)
        rest = self.busy[self.start : self.end].count(False) * SLOT_MINUTES
        due = (length - self.rules.most_work(length, self.problem.night)) * SLOT_MINUTES
        if rest < due and any(self.row):
            en = f"rests {rest} min in the shift, {due - rest} short of the {due} due"
            es = f"descansa {rest} min en el turno; le faltan {due - rest} para los {due} debidos"
            past = not any(self.row[self.now :])
            yield breach(self.problem, "LC3", name, duty, (en, es), past=past)
        work, least = workload(self.row) * SLOT_MINUTES, self.rules.min_total_work_minutes
        if work < least and not (self.person.leaves or any(self.row[: self.now])):
            en = f"works {work} min in all, {least - work} short of the least, {least}"
            es = f"trabaja {work} min en total; le faltan {least - work} para el mínimo de {least}"
            yield breach(self.problem, "LC14", name, duty, (en, es))

    def long_stretches(self) -> Iterator[Violation]:
        most = self.rules.max_work_minutes
        for busy, start, end in runs(self.busy):
            length = (end - start) * SLOT_MINUTES
            if busy and length > most and any(self.row[start:end]):
                en = f"works {length} min without a rest, {length - most} over the limit of {most}"
                es = f"trabaja {length} min sin descanso, {length - most} sobre el límite de {most}"
                yield self.broken("LC5", start, end, en, es)

    def short_stretches(self) -> Iterator[Violation]:
        least = self.rules.min_work_minutes
        for start, end in work_stretches(self.row):
            if (length := (end - start) * SLOT_MINUTES) < least:
                en = f"works only {length} min in a row, {least - length} short of {least}"
                es = f"trabaja solo {length} min seguidos; faltan {least - length} para {least}"
                yield from self.too_short("LC9", start, end, en, es)

    def own_shift(self) -> Iterator[Violation]:
        hours = self.problem.hours(self.start, self.end)
        outside = (bool(cell) and not self.start <= t < self.end for t, cell in enumerate(self.row))
        for wrong, start, end in runs_cut_at(outside, self.now):
            if wrong:
                length = (end - start) * SLOT_MINUTES
                en = f"works {length} min outside their shift of {hours}"
                es = f"trabaja {length} min fuera de su turno de {hours}"
                yield self.broken("LC6", start, end, en, es)

    def rest_windows(self) -> Iterator[Violation]:
        window, due = self.rules.window_minutes, self.rules.window_rest_minutes
        width = window // SLOT_MINUTES
        rested = list(accumulate((0 if busy else SLOT_MINUTES for busy in self.busy), initial=0))
        rest_from = [rested[t + width] - rested[t] for t in range(len(rested) - width)]
        failing = (
            (True, self.works_ahead(t, t + width))
            if rest < due and any(self.row[t : t + width])
            else None
            for t, rest in enumerate(rest_from)
        )
        # Neighbouring windows fail together, so each run of them is reported once, at its worst.
        for short, first, last in runs(failing):
            if short:
                start = min(range(first, last), key=rest_from.__getitem__)
                rest = rest_from[start]
                en = f"rests {rest} min in these {window}, {due - rest} short of {due}"
                es = f"descansa {rest} min en estos {window}; faltan {due - rest} para {due}"
                yield self.broken("LC7", start, start + width, en, es)

    def executive_changes(self) -> Iterator[Violation]:
        for (old, _, left), (new, taken, _) in pairwise(positions(self.row)):
            direct = left == taken and old.executive and new.executive
            if direct and (old.sector, new.sector) not in self.problem.affine:
                en = (
                    f"goes from executive of {old.sector} straight to executive of {new.sector}, "
                    "which is not affine to it"
                )
                es = (
                    f"pasa sin descanso de ejecutivo de {old.sector} a ejecutivo de {new.sector}, "
                    "que no es afín"
                )
                yield self.broken("LC8", left - 1, left + 1, en, es, new.sector)

    def short_rests(self) -> Iterator[Violation]:
        least = self.rules.min_rest_minutes
        for busy, start, end in runs(self.busy[self.start : self.end], self.start):
            length = (end - start) * SLOT_MINUTES
            if not busy and length < least and any(self.row[max(0, start - 1) : end + 1]):
                en = f"rests only {length} min, {least - length} short of {least}"
                es = f"descansa solo {length} min; faltan {least - length} para {least}"
                yield from self.too_short("LC10", start, end, en, es)

    def short_positions(self) -> Iterator[Violation]:
        least = self.rules.min_position_minutes
        for (sector, _), start, end in positions(self.row):
            if (length := (end - start) * SLOT_MINUTES) < least:
                en = f"holds a position on {sector} {length} min, {least - length} short of {least}"
                es = (
                    f"pasa {length} min en un puesto de {sector}, {least - length} menos de {least}"
                )
                yield from self.too_short("LC11", start, end, en, es, sector)

    def sector_count(self) -> Iterator[Violation]:
        names, most = sorted(sectors_worked(self.row)), self.rules.max_sectors
        if not volumes_suffice([self.problem.sectors[name].volumes for name in names], most):
            listed = ", ".join(names)
            en = f"works {listed}: more than {most}, even counting those with a shared volume once"
            es = f"trabaja en {listed}: más de {most}, aun contando juntos los de volumen común"
            past = len(sectors_worked(self.row[: self.now])) == len(names)
            duty = self.start, self.end
            yield breach(self.problem, "LC12", self.person.name, duty, (en, es), past=past)
