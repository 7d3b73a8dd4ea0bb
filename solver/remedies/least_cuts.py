"""Bounds the sector-minutes to give up, by a model of turns that may choose the opening.

Every legal roster of every allowed opening satisfies it, so its bound is a proof, for the times of
relief that it is given. Its solution is only a suggestion.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from solver.bounds.cp_sat import FALSE, TRUE, Answer, Effort, Flag
from solver.bounds.slow.prover import BY_COUNTING, BY_TRYING
from solver.bounds.slow.turns import Scope, Turns, Vacancy, must_go_on
from solver.bounds.slow.work_limits import Times
from solver.cancelling import Cancelled
from solver.remedies.openings import ConfigGroup, Cuts, Openings
from solver.roster import runs
from solver.settings import RuleSettings

# In CP-SAT's deterministic seconds.
PROOF_EFFORT = 0.35
SEARCH_EFFORT = 0.25


class LeastCuts:
    def __init__(
        self,
        openings: Openings,
        rules: RuleSettings,
        cancelled: Cancelled,
        times: Times = "on_step",
    ) -> None:
        self.cancelled = cancelled
        self.openings, problem = openings, openings.problem
        self.slots = range(problem.now, problem.slots)
        widest = [set(names) for names in problem.open_sectors]
        for own in openings.planned.values():
            for slot in self.slots:
                widest[slot].update(*own[slot].options.values())
        # Only the pins in force, or the wider opening would bring back those that have lapsed.
        people = tuple(replace(p, limits=p.limits_in_force) for p in problem.controllers)
        wide = replace(problem, open_sectors=tuple(map(frozenset, widest)), controllers=people)
        self.turns = turns = Turns(
            wide, rules, Scope(problem.now, problem.slots), times=times, may_close=True
        )
        self.model = turns.model
        self.chosen: dict[tuple[str, int], dict[ConfigGroup, Flag]] = {}
        for core in openings.planned:
            self._add_choices(core)
        for slot in self.slots:
            turns.fill(slot, self._vacancies(slot))
        for person, row in turns.rows.items():
            for slot in must_go_on(problem, rules, person):  # unless their sector closes
                turns.forbid([], [row[slot], *self._cuts_until(slot + 1)])
        self.losses: Counter[Flag] = Counter()
        for key, flags in self.chosen.items():
            for group, flag in flags.items():
                self.losses[flag] += openings.given_up({key: group[0]})

    def _cuts_until(self, end: int) -> list[Flag]:
        return [f for (_, t), own in self.chosen.items() if t < end for f in own.values()]

    def _add_choices(self, core: str) -> None:
        """Let the model choose a core's configuration every 5 min, and hold each long enough."""
        model, own, groups = self.model, self.openings.planned[core], self.openings.groups[core]
        in_force: dict[ConfigGroup, list[Flag]] = {}
        grid = self.openings.problem.grid_slots
        for slot, was in list(enumerate(own))[::grid]:
            flags = {group: model.variable() for group in groups if group[0] in was.options}
            self.chosen |= {(core, slot + within): flags for within in range(grid)}
            kept = model.variable() if flags else TRUE
            model.between(1, [kept, *flags.values()], 1)
            for group, flag in (*flags.items(), ((was.configuration,), kept)):
                in_force.setdefault(group, [FALSE] * (len(own) // grid + 1))[slot // grid] = flag
        before = set(runs(was.configuration for was in own))
        for group, line in in_force.items():  # its last flag is also the one before the first
            if not group[0]:  # no configuration is open, so there is none to hold
                continue
            for start in range(len(line) - 1):
                for end in range(start + 1, min(start + self.openings.hold // grid, len(line))):
                    if (group[0], start * grid, end * grid) not in before:
                        self.turns.forbid(line[start:end], [line[start - 1], line[end]])

    def _vacancies(self, slot: int) -> list[Vacancy]:
        problem = self.openings.problem
        vacant = [Vacancy(position.sector, 1) for position in problem.positions_at(slot)]
        pins = (person.pinned.get(slot) for person in problem.controllers)
        vacant += [Vacancy(cell.sector, -1) for cell in pins if cell]
        for core, own in self.openings.planned.items():
            for group, flag in self.chosen[core, slot].items():
                for names, change in ((own[slot].sectors, -1), (own[slot].options[group[0]], 1)):
                    vacant += [Vacancy(p.sector, change, flag) for p in problem.positions_of(names)]
        return vacant

    def suggestion(self) -> Cuts | None:
        """The smallest cuts that a short search of the model finds, or None."""
        self.model.minimise([*self.losses], [*self.losses.values()])
        return self._cuts(self.model.solve(Effort(SEARCH_EFFORT, self.cancelled), **BY_TRYING))

    def below(self, slots: int) -> tuple[bool, Cuts | None]:
        """Whether giving up fewer sector-slots is proven impossible, and any cuts that may do it.

        The limit stays in the model, so each call must give a lower one.
        """
        answer = self._answer_below(slots)
        if answer.undecided:
            answer = self.model.solve(Effort(SEARCH_EFFORT, self.cancelled), **BY_TRYING)
        return answer.impossible, self._cuts(answer)

    def rules_out_less(self, slots: int) -> bool:
        """As `below`, but with a single try and no cuts."""
        return self._answer_below(slots).impossible

    def _answer_below(self, slots: int) -> Answer:
        self.model.minimise([], [])
        most = slots - self.openings.problem.grid_slots
        self.model.between(0, [*self.losses], most, [*self.losses.values()])
        return self.model.solve(Effort(PROOF_EFFORT, self.cancelled), **BY_COUNTING)

    def _cuts(self, answer: Answer) -> Cuts | None:
        if (values := answer.solution) is None:
            return None
        cuts: dict[tuple[str, int], str] = {}
        for core in self.openings.planned:
            groups = (
                next((group for group, flag in self.chosen[core, t].items() if values[flag]), None)
                for t in self.slots
            )
            for group, start, end in runs(groups, self.slots.start):
                if group:
                    name = self.openings.nearest(cuts, core, range(start, end), group)
                    cuts |= {(core, slot): name for slot in range(start, end)}
        return cuts
