"""An exact model of all the rules, for small shifts. It shares no reasoning with the bounds."""

from collections import Counter
from itertools import product

from ortools.sat.python import cp_model

from solver.roster import Position, Roster, sectors_worked
from solver.rules import find_violations


class Exact:
    """Ask it for rosters. Each one that it returns has passed the plain rules."""

    def __init__(self, problem, rules):
        self.problem, self.rules, self.now = problem, rules, problem.now
        self.model = model = cp_model.CpModel()
        self.never, self.always = model.new_constant(0), model.new_constant(1)
        self.sectors = list(problem.sectors.values())
        self.positions = [position for sector in self.sectors for position in sector.positions]
        self.cells = {
            (person.name, position, slot): model.new_bool_var("")
            for person, position in product(problem.controllers, self.positions)
            if person.may_work(problem.sectors[position.sector])  # LC1, LC2, VETO
            for slot in range(max(self.now, person.start), person.end)  # LC6
            if position.sector in problem.open_sectors[slot] and person.free_at(slot)  # PIN
        }
        self.seated = {}
        for person in problem.controllers:
            for slot, position in enumerate(person.past):  # PAST
                if position:
                    self.cells[person.name, position, slot] = self.always
            for slot, position in person.pinned.items():  # PIN
                if position and slot >= self.now:
                    model.add_bool_or([self._cell(person, position, slot)])
            self._rest(person, self._seat(person))
            self._sectors(person)
            self._seat_order(person)
        for position, slot in product(self.positions, range(self.now, problem.slots)):  # LC13
            if position.sector in problem.open_sectors[slot]:
                model.add_exactly_one(self._cell(p, position, slot) for p in problem.controllers)
        self._night_crews()

    def _cell(self, person, position, slot):
        return self.cells.get((person.name, position, slot), self.never)

    def _any(self, flags):
        flag = self.model.new_bool_var("")
        self.model.add_max_equality(flag, [self.never, *flags])
        return flag

    def _works(self, person, names, first=0):
        own = self.cells.items()
        return self._any(
            flag
            for (p, at, slot), flag in own
            if p == person.name and at.sector in names and slot >= first
        )

    def _seat(self, person):
        """Someone on the roster sits in the first night crew that they are in, or else in none."""
        on_roster, earlier = self.model.new_bool_var(""), []
        for group, names in [*sorted(self.problem.night_groups.items()), (None, None)]:
            member = self._works(person, names) if names else on_roster
            self.seated[person, group] = ~self._any([~member, *earlier])
            earlier.append(member)
        self.model.add_implication(self._works(person, self.problem.sectors), on_roster)
        return on_roster

    def _all(self, flags):
        return ~self._any(~flag for flag in flags)

    def _stays(self, person, member):
        if not person.away:
            return member
        return self._all([member, self._works(person, self.problem.sectors, self.now)])

    def _seat_order(self, person):  # SEAT
        problem, order = self.problem, self.rules.seat_order
        bereft = {position.sector for position in problem.orphaned}
        for slot in range(max(1, self.now), problem.slots) if order != "any" else ():
            for name in problem.open_sectors[slot - 1] - (bereft if slot == self.now else set()):
                second = self._cell(person, Position(name, order == "planner_first"), slot)
                there = (self._cell(person, p, slot - 1) for p in problem.sectors[name].positions)
                self.model.add_bool_or([~second, *there])

    def _night_crews(self):  # LC4
        model, people = self.model, self.problem.controllers
        for names in self.problem.night_groups.values():
            crew = {person: self._works(person, names) for person in people}
            model.add(sum(crew.values()) >= self.rules.night_crew)
            stays = (self._stays(p, crew[p]) for p in people if not p.leaves)
            model.add(sum(stays) <= self.rules.night_crew)
            for person, member in crew.items():
                others = self.problem.sectors.keys() - names
                model.add_implication(member, ~self._works(person, others, self.now))

    def _short_runs(self, person, flags, minutes, first=0):
        """Each run that would be too short, with flags of which one is true unless it happens."""
        padded, last = [self.never, *flags, self.never], first + len(flags)
        for a, length in product(range(len(flags)), range(1, self.problem.slots_in(minutes))):
            start, end = first + a, first + a + length
            fixed = end >= person.end or end in person.pinned or end in person.other_duty
            if self.now <= end <= last and not (start < self.now and fixed):
                inside = [~flag for flag in flags[a : a + length]]
                yield start, end, [padded[a], *inside, padded[a + length + 1]]

    def _closing(self, start, end):
        """The positions whose closing would excuse a short run."""
        opened = [*self.problem.open_sectors, ()][end]
        orphans = self.problem.orphaned if start == self.now else ()
        closed = (p for p in self.positions if p.sector not in opened)
        return [p for p in closed if start < self.now or p in orphans]

    def _rest(self, person, on_roster):
        model, rules, slots, now = self.model, self.rules, self.problem.slots, self.now
        works = [model.new_bool_var("") for _ in range(slots)]
        for slot, flag in enumerate(works):
            model.add(flag == sum(self._cell(person, p, slot) for p in self.positions))
        busy = [self.always if t in person.other_duty else works[t] for t in range(slots)]

        def at_most(limit, start, end, scale=1):
            ahead = self._any(works[max(start, now) : end])
            model.add(scale * sum(busy[start:end]) <= limit).only_enforce_if(ahead)

        percent = rules.night_rest_percent if self.problem.night else rules.day_rest_percent
        if duty := person.end - person.start:
            at_most((100 - percent) * duty, person.start, person.end, 100)  # LC3
        slots_in = self.problem.slots_in
        stretch, window = slots_in(rules.max_work_minutes), slots_in(rules.window_minutes)
        for slot in range(slots - stretch):  # LC5
            at_most(stretch, slot, slot + stretch + 1)
        for slot in range(slots - window + 1):  # LC7
            at_most(window - slots_in(rules.window_rest_minutes), slot, slot + window)
        for start, end, clause in self._short_runs(person, works, rules.min_work_minutes):  # LC9
            ends = [end - 1] if start < now else [start, end - 1]
            excuses = [
                self._all(self._cell(person, p, slot) for slot in ends)
                for p in self._closing(start, end)
            ]
            model.add_bool_or(clause + excuses)
        rests = [~flag for flag in busy[person.start : person.end]]
        for start, end, clause in self._short_runs(
            person, rests, rules.min_rest_minutes, person.start
        ):  # LC10
            if not person.start == start < now:
                model.add_bool_or([*clause, ~self._any(works[max(0, start - 1) : end + 1])])
        if not (person.leaves or any(person.past)):  # LC14
            model.add(sum(works) >= slots_in(rules.min_total_work_minutes) * on_roster)

    def _sectors(self, person):
        model, problem, least = self.model, self.problem, self.rules.min_position_minutes
        volumes = {v: model.new_bool_var("") for s in self.sectors for v in sorted(s.volumes)}
        adds = self._works(person, problem.sectors.keys() - sectors_worked(person.past))
        model.add(sum(volumes.values()) <= self.rules.max_sectors).only_enforce_if(adds)  # LC12
        for position in self.positions:
            sector = problem.sectors[position.sector]
            line = [self._cell(person, position, slot) for slot in range(problem.slots)]
            for start, end, clause in self._short_runs(person, line, least):  # LC11
                if position not in self._closing(start, end):
                    model.add_bool_or(clause)
            for slot, cell in enumerate(line):
                model.add_bool_or([~cell, *(volumes[v] for v in sorted(sector.volumes))])
                for other in self.sectors if position.executive and slot + 1 >= self.now else ():
                    if other != sector and (sector.name, other.name) not in problem.affine:  # LC8
                        after = self._cell(person, Position(other.name, True), slot + 1)
                        model.add_bool_or([~cell, ~after])

    def roster(self, *, size=None, unlike=(), effort=0.5):
        """A legal roster whose mix is none of `unlike`, or None if it is proven that there is none.

        Raises TimeoutError if the effort runs out first.
        """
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
        assert status in (cp_model.OPTIMAL, cp_model.FEASIBLE), solver.status_name(status)
        on_roster = [person for (person, _), flag in self.seated.items() if solver.value(flag)]
        rows = {person.name: [None] * self.problem.slots for person in on_roster}
        for (name, position, slot), flag in self.cells.items():
            if solver.value(flag):
                rows[name][slot] = position
        roster = Roster({name: tuple(row) for name, row in rows.items()})
        assert find_violations(self.problem, roster, self.rules) == []
        return roster


def mix_of(problem, roster):
    """How many of each kind a legal roster seats in each night crew, or in none."""
    groups = problem.night_groups.items()
    return Counter(
        (person.kind, min((g for g, own in groups if own & sectors_worked(row)), default=None))
        for person in problem.controllers
        if (row := roster.rows.get(person.name))
    )
