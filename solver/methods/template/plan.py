"""From lanes to teams, from teams to rows, and from rows to people."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from solver.methods.construction.sector_chains import SectorLane, chain_lanes
from solver.methods.template.blocks import best_rows
from solver.methods.template.patterns import PatternTeam
from solver.methods.template.people import assign, best_fit
from solver.methods.template.teams import arrangements, night_teams, staggered_forms
from solver.problem import Problem
from solver.roster import Roster, Row
from solver.rules import find_violations
from solver.settings import Settings

# Sets of blocks that are judged for each team: the most, and the fewest on a very large shift.
MOST_TRIES, FEWEST_TRIES, TRIES_TIMES_LANES = 8, 1, 80
STAGGERED_TRIES = 4  # such patterns have twice the turns to weigh


def template_roster(problem: Problem, settings: Settings) -> Roster:
    """A roster of the people that the patterns need. It may break rules, and is not judged here."""
    most = settings.staff if isinstance(settings.staff, int) else len(problem.controllers)
    # Patterns know nothing of personal limits. Those count only in who gets which row.
    plain = (replace(p, barred=frozenset(), limits=(), away=()) for p in problem.controllers)
    rows = _pattern_rows(replace(problem, controllers=tuple(plain)), settings)
    return assign(problem, rows, settings.rules, most)


def keeps_rest(problem: Problem, settings: Settings) -> bool:
    """Whether the patterns give everyone the rest that is due (LC3), on the problem's own step."""
    found = find_violations(problem, template_roster(problem, settings), settings.rules)
    return all(violation.rule != "LC3" for violation in found)


def _pattern_rows(problem: Problem, settings: Settings) -> list[Row]:
    rules, lanes = settings.rules, chain_lanes(problem)
    tries = max(FEWEST_TRIES, min(MOST_TRIES, TRIES_TIMES_LANES // max(1, len(lanes))))

    @cache
    def rows_of(team: PatternTeam) -> list[Row]:
        if rules.seat_order == "any":
            return best_rows(problem, team, settings, tries)
        tried = []
        for form in staggered_forms(problem, team):
            own = best_rows(problem, form, settings, min(tries, STAGGERED_TRIES))
            tried.append((_broken(problem, own, settings), own))
            if not tried[-1][0]:
                break
        return min(tried, key=lambda option: option[0])[1]

    def rows(teams: list[PatternTeam]) -> list[Row]:
        return [row for team in teams for row in rows_of(team)]

    planned: list[Row] = []
    for part, own in _separate_parts(problem, lanes):
        by_group: dict[str | None, list[SectorLane]] = {}
        for lane in own:
            group = problem.sectors[next(filter(None, lane))].night_group
            by_group.setdefault(group, []).append(lane)
        day = by_group.pop(None, [])
        night = [team for group in by_group.values() for team in night_teams(part, group, rules)]
        options = (rows(teams + night) for teams in arrangements(part, day, rules))
        planned += _best_option(part, options, settings)
    return planned


def _best_option(problem: Problem, options: Iterator[list[Row]], settings: Settings) -> list[Row]:
    """Choose the option with the fewest imaginary rows. Each needs more people than the last.

    Under a seat order, more of the people listed are used if that breaks fewer rules.
    """
    listed = {person.name for person in problem.controllers}
    most = settings.staff if isinstance(settings.staff, int) else len(listed)
    tried: list[tuple[int, int, list[Row]]] = []
    for rows in options:
        names = assign(problem, rows, settings.rules, len(listed)).rows.keys()
        broken = 0 if settings.rules.seat_order == "any" else _broken(problem, rows, settings)
        if tried and not tried[-1][0] and len(rows) > most:
            break
        tried.append((len(names - listed), broken, rows))
        if names >= listed or (names <= listed and not broken):
            break
    return min(tried, key=lambda option: (*option[:2], len(option[2])))[2]


def _broken(problem: Problem, rows: list[Row], settings: Settings) -> int:
    return sum(best_fit(problem, row, settings.rules) for row in rows)


def _separate_parts(
    problem: Problem, lanes: list[SectorLane]
) -> Iterator[tuple[Problem, list[SectorLane]]]:
    """Lanes that have people in common, each set with the problem cut down to those people."""
    parts: list[tuple[set[int], list[SectorLane]]] = []
    for lane in lanes:
        sectors = [problem.sectors[name] for name in set(lane) if name]
        able = {i for i, p in enumerate(problem.controllers) if all(map(p.may_work, sectors))}
        linked = [part for part in parts if part[0] & able or part[0] == able]
        parts = [part for part in parts if part not in linked]
        people = able.union(*(part[0] for part in linked))
        parts.append((people, [*(other for part in linked for other in part[1]), lane]))
    for people, own in sorted(parts, key=lambda part: min(part[0], default=0)):
        yield (
            replace(problem, controllers=tuple(problem.controllers[i] for i in sorted(people))),
            own,
        )
