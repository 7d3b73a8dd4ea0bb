"""What rules out every roster, whoever is chosen."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from solver.bounds.capacity import Ints, Periods
from solver.bounds.conditions import opening_hours
from solver.bounds.phrases import hours, missing
from solver.problem import SLOT_MINUTES, Problem, Sector
from solver.roster import runs
from solver.settings import RuleSettings
from solver.text import Text


def find_obstacles(problem: Problem, rules: RuleSettings) -> list[Text]:
    is_open = opening_hours(problem)
    found = list(_brief_openings(problem, rules, is_open))
    for sector, slots in unattended(problem, is_open):
        found.append(_nobody(problem, rules, sector, slots))
    return found


def unattended(problem: Problem, is_open: dict[str, Ints]) -> Iterator[tuple[Sector, Ints]]:
    """Sectors, with the slots in which they are open and nobody on duty may work them."""
    kinds = {person.kind: person for person in problem.controllers}.values()
    for name, flags in is_open.items():
        sector, slots = problem.sectors[name], flags.copy()
        for person in kinds:
            if person.may_work(sector):
                slots[person.start : person.end] = 0
        if slots.any():
            yield sector, slots


def _brief_openings(
    problem: Problem, rules: RuleSettings, is_open: dict[str, Ints]
) -> Iterator[Text]:
    least = rules.min_position_minutes
    for name, flags in is_open.items():
        for opened, start, end in runs(flags.tolist()):
            if opened and (length := (end - start) * SLOT_MINUTES) < least:
                when = hours(problem, start, end)
                yield Text(
                    f"{name} opens for only {length} min, {when.en}, but a position must be held "
                    f"for {least} (LC11).",
                    f"{name} abre solo {length} min, {when.es}, pero un puesto debe durar "
                    f"{least} (LC11).",
                )


def _nobody(problem: Problem, rules: RuleSettings, sector: Sector, slots: Ints) -> Text:
    start, end = next((start, end) for alone, start, end in runs(slots.tolist()) if alone)
    when = hours(problem, start, end)
    if not sector.cores:
        return Text(
            f"{sector.name} is open {when.en}, but belongs to no core, so nobody may work it.",
            f"{sector.name} abre {when.es}, pero no es de ningún núcleo y nadie puede llevarlo.",
        )
    positions = np.zeros_like(slots)
    positions[start:end] = 2
    short = missing(Periods(problem, rules).people_for(positions), [sector])
    if any(person.may_work(sector) for person in problem.controllers):
        en, es = "nobody who may work it is on duty", "nadie que pueda llevarlo está de turno"
    else:
        en, es = "nobody listed may work it", "nadie de la lista puede llevarlo"
    return Text(
        f"{sector.name} is open {when.en}, but {en}: {short.en}.",
        f"{sector.name} abre {when.es}, pero {es}: {short.es}.",
    )
