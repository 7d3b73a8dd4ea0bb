"""Finds the plain facts that rule out every roster, whoever is chosen, and words each one."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from solver.bounds.capacity import Ints, Periods
from solver.bounds.phrases import hours, missing
from solver.bounds.quick.availability import sectors_ahead, vacancies
from solver.bounds.quick.conditions import StaffPost
from solver.bounds.steps import UNROUNDED
from solver.problem import Problem
from solver.roster import runs
from solver.rules.violation import cited
from solver.sector import Sector
from solver.settings import RuleSettings
from solver.text import Text


def find_obstacles(problem: Problem, rules: RuleSettings, posts: list[StaffPost]) -> list[Text]:
    found = [
        *_brief_openings(problem, rules),
        *_late_reliefs(problem, rules),
        *_overworked(problem, posts),
    ]
    for name, vacant in vacancies(problem).items():
        for post in posts:
            if name in post.sectors:
                vacant[post.time.free[problem.now :]] = 0
        if vacant.any():
            found.append(_nobody_free(problem, rules, problem.sectors[name], vacant))
    return found


def _overworked(problem: Problem, posts: list[StaffPost]) -> Iterator[Text]:
    for post in {post.kind: post for post in posts}.values():
        if broken := post.time.overworked():
            aside, name, when = cited(broken[0]), post.person.name, hours(problem, *broken[1:])
            yield Text(
                f"The positions pinned for {name} leave too little rest {when.en} {aside.en}.",
                f"Los puestos fijados a {name} dejan muy poco descanso {when.es} {aside.es}.",
            )


def _openings(problem: Problem, name: str) -> list[tuple[int, int]]:
    """The start and end of each period in which a sector is open, from now on."""
    is_open = (name in names for names in problem.open_sectors[problem.now :])
    return [(start, end) for opened, start, end in runs(is_open, problem.now) if opened]


def _late_reliefs(problem: Problem, rules: RuleSettings) -> Iterator[Text]:
    """Report the positions that are left too near their closing, unless they are orphaned now."""
    least, now = rules.min_position_minutes, problem.now
    if now == 0:
        return
    for name in sorted(problem.open_sectors[now] & problem.open_sectors[now - 1]):
        _, end = _openings(problem, name)[0]
        if problem.minutes(end - now) >= least:
            continue
        for position in problem.sectors[name].positions:
            if position in problem.orphaned:
                continue
            holders = [person for person in problem.controllers if person.past[-1] == position]
            if not any(all(map(person.free_at, range(now, end))) for person in holders):
                first, last = problem.clock(now), problem.clock(end)
                en, es = ("executive", "ejecutivo")
                if not position.executive:
                    en, es = ("planner", "planificador")
                yield Text(
                    f"{name} needs another {en} between {first} and {last}, when it closes, but a "
                    f"position must be held for {least} min {cited('LC11').en}. "
                    f"More people would not help.",
                    f"{name} necesita otro {es} entre las {first} y las {last}, cuando cierra, "
                    f"pero un puesto debe durar {least} min {cited('LC11').es}. "
                    f"Más personal no lo resolvería.",
                )


def _brief_openings(problem: Problem, rules: RuleSettings) -> Iterator[Text]:
    least, now = rules.min_position_minutes, problem.now
    for name in (sector.name for sector in sectors_ahead(problem)):
        for start, end in _openings(problem, name):
            excused = start == now > 0  # each position is orphaned, or was taken before now
            if not excused and (length := problem.minutes(end - start)) < least:
                when = hours(problem, start, end)
                yield Text(
                    f"{name} opens for only {length:g} min, {when.en}, but a position must be held "
                    f"for {least} {cited('LC11').en}.",
                    f"{name} abre solo {length:g} min, {when.es}, pero un puesto debe durar "
                    f"{least} {cited('LC11').es}.",
                )


def _nobody_free(problem: Problem, rules: RuleSettings, sector: Sector, vacant: Ints) -> Text:
    """Report the first period in which a sector is open and nobody is free to work it."""
    now = problem.now
    start, end = next((a, b) for unfilled, a, b in runs((vacant > 0).tolist(), now) if unfilled)
    when = hours(problem, start, end)
    if not sector.cores:
        return Text(
            f"{sector.name} is open {when.en}, but belongs to no core, so nobody may work it.",
            f"{sector.name} abre {when.es}, pero no es de ningún núcleo y nadie puede llevarlo.",
        )
    positions = np.zeros_like(vacant)
    positions[start - now : end - now] = vacant[start - now : end - now]
    short = missing(Periods.of(problem, rules, UNROUNDED).people_for(positions), [sector])
    able = [person for person in problem.controllers if person.may_work(sector)]
    if any(person.start < end and start < person.end for person in able):
        en, es = "nobody who may work it is free", "nadie que pueda llevarlo está libre"
    elif able:
        en, es = "nobody who may work it is on duty", "nadie que pueda llevarlo está de turno"
    else:
        en, es = "nobody listed may work it", "nadie de la lista puede llevarlo"
    return Text(
        f"{sector.name} is open {when.en}, but {en}: {short.en}.",
        f"{sector.name} abre {when.es}, pero {es}: {short.es}.",
    )
