"""The model of handovers: it adds to the turns who holds which position, for a few slots.

At the moment of an incident people are tied to the positions that they have just taken (LC11), and
to the sectors that they have worked (LC8, LC12). Enough may be at hand, and none able to move.
"""

from __future__ import annotations

from itertools import product

from solver.bounds.cp_sat import FALSE, TRUE, Flag, Model
from solver.bounds.slow.turns import Turns, may_end_short
from solver.people import Controller
from solver.roster import Position, sectors_worked

PositionFlags = dict[tuple[Position, int], Flag]


def with_positions(turns: Turns) -> Model:
    """Extend a model of turns with a sector and a role for everyone at work in its scope."""
    problem, scope, model = turns.problem, turns.scope, turns.cover_opening()
    cells: dict[Controller, PositionFlags] = {person: {} for person in turns.rows}
    holders: dict[tuple[Position, int], list[Flag]] = {
        (position, slot): []
        for slot in range(scope.start, scope.end)
        for position in problem.positions_at(slot)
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
            model.sum_equals(works[slot], flags)
    for (position, _), flags in holders.items():  # LC13
        model.between(1 if scope.covers(position.sector) else 0, flags, 1)
    for person, chosen in cells.items():
        rules = _PositionRules(turns, person, chosen)
        rules.forbid_short_positions()
        rules.forbid_executive_jumps()
        rules.limit_sectors()
        if turns.rules.seat_order != "any":
            rules.keep_seat_order()
    return model


class _PositionRules:
    """Adds to the model the rules on which positions one person may hold."""

    def __init__(self, turns: Turns, person: Controller, cells: PositionFlags) -> None:
        self.turns, self.person, self.cells = turns, person, cells
        self.problem, self.scope, self.row = turns.problem, turns.scope, turns.rows[person]
        ahead = {slot: cell for slot, cell in person.pinned.items() if slot >= self.problem.now}
        self.fixed = dict(enumerate(person.past)) | ahead
        nearby = (self.fixed.get(slot) for slot in range(self.scope.start - 1, self.scope.end + 1))
        self.positions = sorted({position for position, _ in cells} | set(filter(None, nearby)))

    def holds(self, position: Position, slot: int) -> Flag | None:
        """The flag for their holding a position in a slot. None if the model leaves it out."""
        if slot in self.fixed:
            return TRUE if self.fixed[slot] == position else FALSE
        if not 0 <= slot < self.problem.slots:
            return FALSE
        if self.row[slot] is None and position.sector in self.problem.open_sectors[slot]:
            return None
        return self.cells.get((position, slot), FALSE)

    def forbid_short_positions(self) -> None:
        """Forbid holding a position for less than the shortest time (LC11)."""
        problem, least = self.problem, self.turns.lengths.min_position
        starts = range(max(0, self.scope.start - least + 1), self.scope.end)
        for position, start in product(self.positions, starts):
            if self.holds(position, start) in (FALSE, None):
                continue
            for end in range(max(start + 1, problem.now), min(start + least, problem.slots + 1)):
                if self._excused(position, start, end):
                    continue
                before, *held, after = (self.holds(position, t) for t in range(start - 1, end + 1))
                self.turns.forbid(held, [before, after])

    def _excused(self, position: Position, start: int, end: int) -> bool:
        """Whether a replan lets them hold a position for this time, however short."""
        problem = self.problem
        closes = end == problem.slots or position.sector not in problem.open_sectors[end]
        if start < problem.now:
            return closes or may_end_short(self.person, end)
        return closes and start == problem.now and position in problem.orphaned

    def keep_seat_order(self) -> None:
        """Forbid joining a sector that is already open in its second seat (SEAT)."""
        problem, order = self.problem, self.turns.rules.seat_order
        waived = {(position.sector, problem.now) for position in problem.orphaned}
        for second, slot in product(
            self.positions, range(max(1, self.scope.start), self.scope.end)
        ):
            first = second._replace(executive=order == "executive_first")
            was_open = second.sector in problem.open_sectors[slot - 1]
            if first != second and was_open and (second.sector, slot) not in waived:
                before = [self.holds(seat, slot - 1) for seat in (first, second)]
                self.turns.forbid([self.holds(second, slot)], before)

    def forbid_executive_jumps(self) -> None:
        """Forbid going straight from one executive position to another without affinity (LC8)."""
        executives = [position for position in self.positions if position.executive]
        for old, new in product(executives, executives):
            if old != new and (old.sector, new.sector) not in self.problem.affine:
                for slot in range(self.scope.start, self.scope.end + 1):
                    self.turns.forbid([self.holds(old, slot - 1), self.holds(new, slot)], [])

    def limit_sectors(self) -> None:
        """Limit their sectors (LC12), but only if they add one to those of their past."""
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
