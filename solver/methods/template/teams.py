"""Which lanes go together in an 8x3, and which are staffed alone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, cycle, islice

from solver.methods.construction.matching import match
from solver.methods.construction.sector_chains import SectorLane
from solver.methods.template.patterns import (
    EIGHT_BY_THREE,
    FOUR_BY_ONE,
    ROTATION,
    STAGGERED,
    THREE_BY_ONE,
    PatternTeam,
)
from solver.problem import Problem
from solver.rules.measures import volumes_suffice
from solver.settings import RuleSettings

EFFORT = 200_000  # swaps tried, times the lanes and the people that each one has to match


def night_teams(
    problem: Problem, lanes: Sequence[SectorLane], rules: RuleSettings
) -> list[PatternTeam]:
    """Staff one night group's lanes with 4x1, or with 3x1 where the crew is too small."""
    fours = rules.night_crew - 3 * len(lanes)
    return [
        PatternTeam(FOUR_BY_ONE if i < fours else THREE_BY_ONE, (lane,))
        for i, lane in enumerate(lanes)
    ]


def staggered_forms(problem: Problem, team: PatternTeam) -> Iterator[PatternTeam]:
    """The ways in which a team can keep a seat order, the preferred one first."""

    def demands(lane: SectorLane) -> tuple[list[bool], list[bool]]:
        sectors = [problem.sectors[name] for name in set(lane) if name]
        able = [all(map(person.may_work, sectors)) for person in problem.controllers]
        return able, [bool(name) for name in lane]

    # The rotation takes people over all three lanes, so those must ask the same of them.
    first, *others = map(demands, team.lanes)
    if team.pattern is EIGHT_BY_THREE and all(other == first for other in others):
        yield team._replace(pattern=ROTATION)
    yield team._replace(pattern=STAGGERED[team.pattern])


def arrangements(
    problem: Problem, lanes: Sequence[SectorLane], rules: RuleSettings
) -> Iterator[list[PatternTeam]]:
    """The best teams with as many 8x3 as there can be, then with fewer, down to none."""
    rest = rules.rest_percent(problem.night)
    planner = _Planner(problem, lanes, rules, rest)
    most = len(lanes) // 3 if EIGHT_BY_THREE.rests_enough(rest) else 0
    within_cores = sum(count // 3 for count in Counter(planner.able).values())
    for triples in sorted({most, most - 1, within_cores, within_cores // 2, 1, 0}, reverse=True):
        if 0 <= triples <= most:
            yield [planner.team(members) for members in planner.arrange(triples)]


class _Planner:
    """Groups lanes into teams. An arrangement orders their numbers: triples, then singles."""

    def __init__(
        self, problem: Problem, lanes: Sequence[SectorLane], rules: RuleSettings, rest_percent: int
    ) -> None:
        self.problem, self.lanes, self.rules = problem, lanes, rules
        self.single = THREE_BY_ONE if THREE_BY_ONE.rests_enough(rest_percent) else FOUR_BY_ONE
        self.sectors = [{problem.sectors[name] for name in set(lane) if name} for lane in lanes]
        self.open_slots = [[slot for slot, name in enumerate(lane) if name] for lane in lanes]
        self.work = [len(problem.positions_of(filter(None, lane))) for lane in lanes]
        self.able = [
            frozenset(
                i
                for i, person in enumerate(problem.controllers)
                if all(map(person.may_work, sectors))
            )
            for sectors in self.sectors
        ]
        self.weigh = cache(self._weigh)

    def team(self, members: tuple[int, ...]) -> PatternTeam:
        pattern = EIGHT_BY_THREE if len(members) == 3 else self.single
        return PatternTeam(pattern, tuple(self.lanes[i] for i in members))

    def arrange(self, triples: int) -> list[tuple[int, ...]]:
        order = self._first_order(triples)
        best, swaps = self._cost(order, triples), list(combinations(range(len(order)), 2))
        swaps = [(a, b) for a, b in swaps if a < 3 * triples]
        effort = EFFORT // (1 + len(order) * len(self.problem.controllers))
        fruitless = 0
        for a, b in islice(cycle(swaps), effort):
            other = order.copy()
            other[a], other[b] = other[b], other[a]
            if (cost := self._cost(other, triples)) < best:
                order, best, fruitless = other, cost, 0
            elif (fruitless := fruitless + 1) >= len(swaps):
                break
        return _split(order, triples)

    def _first_order(self, triples: int) -> list[int]:
        """Put lanes of the same people together, each triple with a quiet lane in the middle."""
        alike: dict[frozenset[int], list[int]] = {}
        for lane in sorted(range(len(self.lanes)), key=lambda i: len(self.open_slots[i])):
            alike.setdefault(self.able[lane], []).append(lane)
        grouped, left = list[int](), list[int]()
        for _, own in sorted(alike.items(), key=lambda item: sorted(item[0])):
            count = min(len(own) // 3, triples - len(grouped) // 3)
            for i in range(count):
                grouped += [own[count + i], own[i], own[2 * count + i]]
            left += own[3 * count :]
        return grouped + left

    def _cost(self, order: list[int], triples: int) -> tuple[int, ...]:
        weights = [self.weigh(members) for members in _split(order, triples)]
        unstaffed = match([people for rows, _, _ in weights for people in rows]).count(None)
        return unstaffed, sum(w[1] for w in weights), sum(w[2] for w in weights)

    def _weigh(self, members: tuple[int, ...]) -> tuple[list[list[int]], int, int]:
        """Who may take each of a team's rows, the faults that it cannot avoid, and its strain."""
        pattern, listed = self.team(members).pattern, self.problem.controllers
        most_work = self.rules.most_work(self.problem.slots, self.problem.night)
        rows, faults, strain = [], 0, 0
        for turn in pattern.turns:
            own = [members[ord(letter) - ord("a")] for letter in turn.lower().replace(".", "")]
            start = min(self.open_slots[i][0] for i in own)
            end = max(self.open_slots[i][-1] for i in own) + 1
            able = sorted(frozenset.intersection(*(self.able[i] for i in own)))
            on_duty = [i for i in able if listed[i].start <= start and end <= listed[i].end]
            rows += [on_duty] * pattern.people_per_turn
            volumes = [sector.volumes for sector in set().union(*(self.sectors[i] for i in own))]
            if not volumes_suffice(volumes, self.rules.max_sectors):
                faults += 1
            if pattern is EIGHT_BY_THREE:  # its blocks have little play, so changes cut them short
                strain += len(volumes) ** 2
        if sum(self.work[i] for i in members) > most_work * len(rows):
            faults += 1
        return rows, faults, strain


def _split(order: list[int], triples: int) -> list[tuple[int, ...]]:
    grouped = [tuple(order[3 * i : 3 * i + 3]) for i in range(triples)]
    return grouped + [(lane,) for lane in order[3 * triples :]]
