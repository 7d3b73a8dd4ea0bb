"""The rules that one person's row can break by itself."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, pairwise

from solver.problem import SLOT_MINUTES, Controller, Problem
from solver.roster import Row, positions, rests, runs, sectors_worked, work_stretches, workload
from solver.rules.violation import Violation
from solver.settings import RuleSettings
from solver.text import Text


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
        self.problem, self.row, self.rules = problem, row, rules
        if isinstance(who, str):
            self.person, self.name, self.start, self.end = None, who, 0, problem.slots
        else:
            self.person, self.name, self.start, self.end = who, who.name, who.start, who.end

    def violations(self) -> Iterator[Violation]:
        yield from self.qualified()
        yield from self.totals()
        yield from self.stretches()
        yield from self.own_shift()
        yield from self.rest_windows()
        yield from self.executive_changes()
        yield from self.short_rests()
        yield from self.short_positions()
        yield from self.sector_count()

    def broken(
        self, rule: str, start: int, end: int, en: str, es: str, sector: str | None = None
    ) -> Violation:
        clock = self.problem.clock
        where = f"{self.name}, {clock(start)}–{clock(end)}"
        message = Text(f"{where}: {en}.", f"{where}: {es}.")
        return Violation(rule, self.name, start, end, message, sector)

    def qualified(self) -> Iterator[Violation]:
        if self.person is None:
            en = "no listed controller fills this row"
            es = "ningún controlador de la lista ocupa esta fila"
            yield self.broken("LC13", self.start, self.end, en, es)
            return
        core = self.person.core
        for name, start, end in runs(cell.sector if cell else None for cell in self.row):
            if name is None:
                continue
            sector, length = self.problem.sectors[name], (end - start) * SLOT_MINUTES
            if core not in sector.cores:
                en = f"works {length} min on {name}, which is outside their core, {core}"
                es = f"trabaja {length} min en {name}, que no es de su núcleo, {core}"
                yield self.broken("LC1", start, end, en, es, name)
            if sector.approach and self.person.rating != "PTD":
                en = f"works {length} min on the approach sector {name} with a CON rating"
                es = f"trabaja {length} min en el sector de aproximación {name} siendo CON"
                yield self.broken("LC2", start, end, en, es, name)

    def totals(self) -> Iterator[Violation]:
        length = self.end - self.start
        rest = (length - workload(self.row[self.start : self.end])) * SLOT_MINUTES
        due = (length - self.rules.most_work(length, self.problem.night)) * SLOT_MINUTES
        if rest < due:
            en = f"rests {rest} min in the shift, {due - rest} short of the {due} due"
            es = f"descansa {rest} min en el turno; le faltan {due - rest} para los {due} debidos"
            yield self.broken("LC3", self.start, self.end, en, es)
        work, least = workload(self.row) * SLOT_MINUTES, self.rules.min_total_work_minutes
        if work < least:
            en = f"works {work} min in all, {least - work} short of the least, {least}"
            es = f"trabaja {work} min en total; le faltan {least - work} para el mínimo de {least}"
            yield self.broken("LC14", self.start, self.end, en, es)

    def stretches(self) -> Iterator[Violation]:
        most, least = self.rules.max_work_minutes, self.rules.min_work_minutes
        for start, end in work_stretches(self.row):
            length = (end - start) * SLOT_MINUTES
            if length > most:
                en = f"works {length} min without a rest, {length - most} over the limit of {most}"
                es = f"trabaja {length} min sin descanso, {length - most} sobre el límite de {most}"
                yield self.broken("LC5", start, end, en, es)
            if length < least:
                en = f"works only {length} min in a row, {least - length} short of {least}"
                es = f"trabaja solo {length} min seguidos; faltan {least - length} para {least}"
                yield self.broken("LC9", start, end, en, es)

    def own_shift(self) -> Iterator[Violation]:
        hours = f"{self.problem.clock(self.start)}–{self.problem.clock(self.end)}"
        outside = (bool(cell) and not self.start <= t < self.end for t, cell in enumerate(self.row))
        for wrong, start, end in runs(outside):
            if wrong:
                length = (end - start) * SLOT_MINUTES
                en = f"works {length} min outside their shift of {hours}"
                es = f"trabaja {length} min fuera de su turno de {hours}"
                yield self.broken("LC6", start, end, en, es)

    def rest_windows(self) -> Iterator[Violation]:
        window, due = self.rules.window_minutes, self.rules.window_rest_minutes
        width = window // SLOT_MINUTES
        rested = list(accumulate((0 if cell else SLOT_MINUTES for cell in self.row), initial=0))
        rest_from = [rested[t + width] - rested[t] for t in range(len(rested) - width)]
        # Neighbouring windows fail together, so each run of them is reported once, at its worst.
        for short, first, last in runs(rest < due for rest in rest_from):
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
        for start, end in rests(self.row[self.start : self.end], self.start):
            if (length := (end - start) * SLOT_MINUTES) < least:
                en = f"rests only {length} min, {least - length} short of {least}"
                es = f"descansa solo {length} min; faltan {least - length} para {least}"
                yield self.broken("LC10", start, end, en, es)

    def short_positions(self) -> Iterator[Violation]:
        least = self.rules.min_position_minutes
        for (sector, _), start, end in positions(self.row):
            if (length := (end - start) * SLOT_MINUTES) < least:
                en = f"holds a position on {sector} {length} min, {least - length} short of {least}"
                es = (
                    f"pasa {length} min en un puesto de {sector}, {least - length} menos de {least}"
                )
                yield self.broken("LC11", start, end, en, es, sector)

    def sector_count(self) -> Iterator[Violation]:
        names, most = sorted(sectors_worked(self.row)), self.rules.max_sectors
        if not volumes_suffice([self.problem.sectors[name].volumes for name in names], most):
            listed = ", ".join(names)
            en = f"works {listed}: more than {most}, even counting those with a shared volume once"
            es = f"trabaja en {listed}: más de {most}, aun contando juntos los de volumen común"
            yield self.broken("LC12", self.start, self.end, en, es)
