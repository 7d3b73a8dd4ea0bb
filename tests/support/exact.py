"""An exact model of all 14 rules, for small shifts. It shares no reasoning with the bounds."""

from collections import Counter
from itertools import product

from ortools.sat.python import cp_model

from solver.problem import SLOT_MINUTES
from solver.roster import Position, Roster, sectors_worked
from solver.rules import find_violations


class Exact:
    """Ask it for rosters. Each one that it returns has passed the plain rules."""

    def __init__(self, problem, rules):
        self.problem, self.rules = problem, rules
        self.model = model = cp_model.CpModel()
        self.never = model.new_constant(0)
        self.positions = [Position(s.name, role) for s in problem.opened for role in (True, False)]
        self.cells = {
            (person, position, slot): model.new_bool_var("")
            for person, position in product(problem.controllers, self.positions)
            if person.may_work(problem.sectors[position.sector])  # LC1, LC2
            for slot in range(person.start, person.end)  # LC6
            if position.sector in problem.open_sectors[slot]
        }
        groups = [None, *problem.night_groups]
        self.seated = {key: model.new_bool_var("") for key in product(problem.controllers, groups)}
        for person in problem.controllers:
            model.add_at_most_one(self.seated[person, group] for group in groups)
            self._rest(person, on_roster=sum(self.seated[person, group] for group in groups))
            self._sectors(person)
        for position, slot in product(self.positions, range(problem.slots)):  # LC13
            if position.sector in problem.open_sectors[slot]:
                model.add_exactly_one(self._cell(p, position, slot) for p in problem.controllers)
        for group in problem.night_groups:  # LC4
            model.add(sum(self.seated[p, group] for p in problem.controllers) == rules.night_crew)

    def _cell(self, person, position, slot):
        return self.cells.get((person, position, slot), self.never)

    def _runs_last(self, flags, minutes):
        padded = [self.never, *flags] + [self.never] * (minutes // SLOT_MINUTES)
        for first in range(1, len(flags) + 1):
            for later in range(first + 1, first + minutes // SLOT_MINUTES):
                self.model.add_bool_or([padded[first - 1], ~padded[first], padded[later]])

    def _rest(self, person, on_roster):
        model, rules, slots = self.model, self.rules, self.problem.slots
        busy = [model.new_bool_var("") for _ in range(slots)]
        for slot, flag in enumerate(busy):
            model.add(flag == sum(self._cell(person, p, slot) for p in self.positions))
        percent = rules.night_rest_percent if self.problem.night else rules.day_rest_percent
        duty = person.end - person.start
        model.add(100 * (duty - sum(busy)) >= percent * duty)  # LC3
        stretch, window = (
            m // SLOT_MINUTES for m in (rules.max_work_minutes, rules.window_minutes)
        )
        for slot in range(slots - stretch):  # LC5
            model.add(sum(busy[slot : slot + stretch + 1]) <= stretch)
        for slot in range(slots - window + 1):  # LC7
            rest = window - sum(busy[slot : slot + window])
            model.add(SLOT_MINUTES * rest >= rules.window_rest_minutes)
        self._runs_last(busy, rules.min_work_minutes)  # LC9
        if duty * SLOT_MINUTES >= rules.min_rest_minutes:  # LC10
            self._runs_last([~b for b in busy[person.start : person.end]], rules.min_rest_minutes)
        else:
            model.add(sum(busy) == duty * on_roster)
        model.add(SLOT_MINUTES * sum(busy) >= rules.min_total_work_minutes * on_roster)  # LC14

    def _sectors(self, person):
        model, problem = self.model, self.problem
        volumes = {v: model.new_bool_var("") for s in problem.opened for v in sorted(s.volumes)}
        model.add(sum(volumes.values()) <= self.rules.max_sectors)  # LC12
        for position in self.positions:
            sector = problem.sectors[position.sector]
            line = [self._cell(person, position, slot) for slot in range(problem.slots)]
            self._runs_last(line, self.rules.min_position_minutes)  # LC11
            for slot, cell in enumerate(line):
                model.add_bool_or([~cell, *(volumes[v] for v in sorted(sector.volumes))])
                model.add_implication(cell, self.seated[person, sector.night_group])
                for other in problem.opened if position.executive else ():  # LC8
                    if other != sector and (sector.name, other.name) not in problem.affine:
                        after = self._cell(person, Position(other.name, True), slot + 1)
                        model.add_bool_or([~cell, ~after])

    def roster(self, *, size=None, unlike=(), effort=0.5):
        """A legal roster, or None if there is none. `unlike` holds mixes that it must not have."""
        model = self.model.clone()
        people = sum(self.seated.values())
        model.add_linear_constraint(people, size or 1, size or len(self.seated))
        posts = {}
        for (person, group), flag in self.seated.items():
            posts.setdefault((person.kind, group), []).append(flag)
        counts = [model.new_int_var(0, len(flags), "") for flags in posts.values()]
        for count, flags in zip(counts, posts.values(), strict=True):
            model.add(count == sum(flags))
        model.add_forbidden_assignments(counts, [[mix[post] for post in posts] for mix in unlike])
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, effort
        status = solver.solve(model)
        if status == cp_model.INFEASIBLE:
            return None
        if status == cp_model.UNKNOWN:
            raise TimeoutError
        on_roster = [person for (person, _), flag in self.seated.items() if solver.value(flag)]
        rows = {person.name: [None] * self.problem.slots for person in on_roster}
        for (person, position, slot), flag in self.cells.items():
            if solver.value(flag):
                rows[person.name][slot] = position
        roster = Roster({name: tuple(row) for name, row in rows.items()})
        assert find_violations(self.problem, roster, self.rules) == []
        return roster


def mix_of(problem, roster):
    """How many of each kind a legal roster seats in each night crew, or in none."""
    return Counter(
        (person.kind, problem.sectors[min(sectors_worked(row))].night_group)
        for person in problem.controllers
        if (row := roster.rows.get(person.name))
    )
