"""What rules out every roster, whoever is chosen."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from solver.bounds.capacity import Ints, Periods
from solver.bounds.phrases import hours, missing
from solver.bounds.quick.availability import sectors_ahead, vacancies
from solver.bounds.quick.conditions import Post
from solver.problem import SLOT_MINUTES, Problem
from solver.roster import Position, runs
from solver.sector import Sector
from solver.settings import RuleSettings
from solver.text import Text


def find_obstacles(problem: Problem, rules: RuleSettings, posts: list[Post]) -> list[Text]:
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
            found.append(_nobody(problem, rules, problem.sectors[name], vacant))
    return found


def _overworked(problem: Problem, posts: list[Post]) -> Iterator[Text]:
    for post in {post.kind: post for post in posts}.values():
        if broken := post.time.overworked():
            rule, name, when = broken[0], post.people[0].name, hours(problem, *broken[1:])
            yield Text(
                f"The positions pinned for {name} leave too little rest {when.en} ({rule}).",
                f"Los puestos fijados a {name} dejan muy poco descanso {when.es} ({rule}).",
            )


def _late_reliefs(problem: Problem, rules: RuleSettings) -> Iterator[Text]:
    """Positions that are left now, too near their closing for anyone else to take them."""
    least, now = rules.min_position_minutes, problem.now
    for name in sorted(problem.open_sectors[now] & problem.open_sectors[now - 1]) if now else ():
        _, _, end = next(runs((name in names for names in problem.open_sectors[now:]), now))
        if (end - now) * SLOT_MINUTES >= least:
            continue
        for position in (Position(name, True), Position(name, False)):
            holders = [person for person in problem.controllers if person.past[-1] == position]
            if not any(all(map(person.free_at, range(now, end))) for person in holders):
                first, last = problem.clock(now), problem.clock(end)
                en, es = ("executive", "ejecutivo")
                if not position.executive:
                    en, es = ("planner", "planificador")
                yield Text(
                    f"{name} needs another {en} between {first} and {last}, when it closes, but a "
                    f"position must be held for {least} min (LC11). More people would not help.",
                    f"{name} necesita otro {es} entre las {first} y las {last}, cuando cierra, "
                    f"pero un puesto debe durar {least} min (LC11). Más personal no lo resolvería.",
                )


def _brief_openings(problem: Problem, rules: RuleSettings) -> Iterator[Text]:
    least, now = rules.min_position_minutes, problem.now
    held = {cell.sector for person in problem.controllers for cell in person.past[-1:] if cell}
    for name in (sector.name for sector in sectors_ahead(problem)):
        for opened, start, end in runs(
            (name in names for names in problem.open_sectors[now:]), now
        ):
            excused = start == now and name in held  # begun before now, and ended by the closing
            if opened and not excused and (length := (end - start) * SLOT_MINUTES) < least:
                when = hours(problem, start, end)
                yield Text(
                    f"{name} opens for only {length} min, {when.en}, but a position must be held "
                    f"for {least} (LC11).",
                    f"{name} abre solo {length} min, {when.es}, pero un puesto debe durar "
                    f"{least} (LC11).",
                )


def _nobody(problem: Problem, rules: RuleSettings, sector: Sector, vacant: Ints) -> Text:
    now = problem.now
    start, end = next((a, b) for alone, a, b in runs((vacant > 0).tolist(), now) if alone)
    when = hours(problem, start, end)
    if not sector.cores:
        return Text(
            f"{sector.name} is open {when.en}, but belongs to no core, so nobody may work it.",
            f"{sector.name} abre {when.es}, pero no es de ningún núcleo y nadie puede llevarlo.",
        )
    positions = np.zeros_like(vacant)
    positions[start - now : end - now] = vacant[start - now : end - now]
    short = missing(Periods.of(problem, rules).people_for(positions), [sector])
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
