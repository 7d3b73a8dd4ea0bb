"""Who holds which position, for a few slots: what the turns leave out, where it tends to bind.

At the moment of an incident people are tied to the positions that they have just taken (LC11), and
to the sectors that they have worked (LC8, LC12). Enough may be at hand, and none able to move.
"""

from __future__ import annotations

from itertools import product

from solver.bounds.cp_sat import FALSE, TRUE, Flag, Model
from solver.bounds.slow.turns import Turns, excuses
from solver.people import Controller
from solver.problem import SLOT_MINUTES
from solver.roster import Position, sectors_worked

Cells = dict[tuple[Position, int], Flag]


def with_positions(turns: Turns) -> Model:
    """The model of the opening, with a sector and a role for everyone at work within its scope."""
    problem, scope, model = turns.problem, turns.scope, turns.cover_opening()
    cells: dict[Controller, Cells] = {person: {} for person in turns.rows}
    holders: dict[tuple[Position, int], list[Flag]] = {
        (Position(name, executive), slot): []
        for slot in range(scope.start, scope.end)
        for name, executive in product(sorted(problem.open_sectors[slot]), (True, False))
    }
    for person in problem.controllers:
        for slot, pinned in person.pinned.items():
            if pinned:
                holders.pop((pinned, slot), None)
    for person, post, works in turns.seats:
        own: dict[int, list[Flag]] = {slot: [] for slot in works}
        for (position, slot), flags in holders.items():
            if slot in works and position.sector in post.sectors:
                cells[person][position, slot] = flag = model.variable()
                own[slot].append(flag)
                flags.append(flag)
        for slot, flags in own.items():
            model.between(0, [works[slot], *flags], 0, [-1] + [1] * len(flags))
    for (position, _), flags in holders.items():  # LC13
        model.between(int(scope.sectors is None or position.sector in scope.sectors), flags, 1)
    for person, chosen in cells.items():
        duty = _Duty(turns, person, chosen)
        duty.shortest_positions()
        duty.executive_changes()
        duty.sector_count()
    return model


class _Duty:
    def __init__(self, turns: Turns, person: Controller, cells: Cells) -> None:
        self.turns, self.person, self.cells = turns, person, cells
        self.problem, self.scope, self.row = turns.problem, turns.scope, turns.rows[person]
        ahead = {slot: cell for slot, cell in person.pinned.items() if slot >= self.problem.now}
        self.fixed = dict(enumerate(person.past)) | ahead
        nearby = (self.fixed.get(slot) for slot in range(self.scope.start - 1, self.scope.end + 1))
        self.positions = sorted({position for position, _ in cells} | set(filter(None, nearby)))

    def holds(self, position: Position, slot: int) -> Flag | None:
        if slot in self.fixed:
            return TRUE if self.fixed[slot] == position else FALSE
        if not 0 <= slot < self.problem.slots:
            return FALSE
        if self.row[slot] is None and position.sector in self.problem.open_sectors[slot]:
            return None
        return self.cells.get((position, slot), FALSE)

    def shortest_positions(self) -> None:
        """LC11."""
        problem, least = self.problem, self.turns.rules.min_position_minutes // SLOT_MINUTES
        starts = range(max(0, self.scope.start - least + 1), self.scope.end)
        for position, start in product(self.positions, starts):
            if self.holds(position, start) in (FALSE, None):
                continue
            for end in range(max(start + 1, problem.now), min(start + least, problem.slots + 1)):
                if start < problem.now and (
                    excuses(self.person, end) or position.sector not in problem.open_sectors[end]
                ):
                    continue
                before, *held, after = (self.holds(position, t) for t in range(start - 1, end + 1))
                self.turns.forbid(held, [before, after])

    def executive_changes(self) -> None:
        """LC8."""
        executives = [position for position in self.positions if position.executive]
        for old, new in product(executives, executives):
            if old != new and (old.sector, new.sector) not in self.problem.affine:
                for slot in range(self.scope.start, self.scope.end + 1):
                    self.turns.forbid([self.holds(old, slot - 1), self.holds(new, slot)], [])

    def sector_count(self) -> None:
        """LC12, which binds only if they add a sector to those of their past."""
        model, sectors, most = self.turns.model, self.problem.sectors, self.turns.rules.max_sectors
        past, fixed = sectors_worked(self.person.past), sectors_worked(tuple(self.fixed.values()))
        names = sorted(fixed | {position.sector for position in self.positions})
        if len(names) <= most:
            return
        works = {name: TRUE if name in fixed else model.variable() for name in names}
        for (position, _), flag in self.cells.items():
            model.any_of([~flag, works[position.sector]])
        adds = model.variable()
        volumes = {
            v: model.variable() for v in sorted({v for n in names for v in sectors[n].volumes})
        }
        model.between(0, [*volumes.values()], most)
        for name in names:
            model.any_of(
                [~adds, ~works[name], *(volumes[v] for v in sorted(sectors[name].volumes))]
            )
            if name not in past:
                model.any_of([~works[name], adds])
