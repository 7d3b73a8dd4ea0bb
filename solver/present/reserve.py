"""What is said of a roster's reserve: a sentence for the verdict, and a strip for the timeline."""

from __future__ import annotations

from typing import NamedTuple

from solver import formats
from solver.present import terms
from solver.problem import Problem
from solver.reserve import ReserveGap, needs_everyone, on_call, reserve_gaps
from solver.roster import Roster, runs
from solver.settings import RuleSettings
from solver.text import Language, Text, join

PERIODS_NAMED = 3  # more than these are left to the strip


class StripPart(NamedTuple):
    start: int
    end: int
    gap: bool
    tip: str


def reserve_sentence(
    problem: Problem, roster: Roster, rules: RuleSettings, *, proven_minimum: bool
) -> Text:
    """Say when nobody is on call, and whether that is because nobody can be spared."""
    gaps = reserve_gaps(problem, roster, rules)
    if (proven_minimum and not problem.plan) or needs_everyone(problem, roster, rules):
        when = _when(problem, gaps)
        rest = Text(f"nobody is on call {when.en}", f"no hay nadie de retén {when.es}")
        if not gaps:
            rest = Text(
                "someone is always on call, but only for a short absence",
                "siempre hay alguien de retén, pero solo para una ausencia corta",
            )
        return Text(
            f"Nobody can be spared, so no roster of these people has a reserve: {rest.en}.",
            f"No sobra nadie, así que ningún estadillo de estas personas tiene reserva: {rest.es}.",
        )
    if not gaps:
        return Text(
            "Someone is always on call for every open sector.",
            "Siempre hay alguien de retén para cada sector abierto.",
        )
    when = _when(problem, gaps)
    if all(_everywhere(problem, gap) for gap in gaps):
        return Text(f"Nobody is on call {when.en}.", f"No hay nadie de retén {when.es}.")
    return Text(
        f"Some sectors have nobody on call {when.en}.",
        f"Hay sectores sin nadie de retén {when.es}.",
    )


def reserve_strip(
    problem: Problem, roster: Roster, rules: RuleSettings, language: Language
) -> list[StripPart]:
    """The periods from now on with a gap in the reserve, and the others with who is on call."""
    names = [", ".join(p.name for p in people) for people in on_call(problem, roster, rules)]
    parts, nobody = [], terms.NOBODY_ON_CALL.say(language)
    for gap in reserve_gaps(problem, roster, rules):
        names[gap.start : gap.end] = [""] * (gap.end - gap.start)
        where = [] if _everywhere(problem, gap) else [", ".join(sorted(gap.sectors))]
        tip = " · ".join([nobody, *where, problem.hours(gap.start, gap.end)])
        parts.append(StripPart(gap.start, gap.end, True, tip))
    for who, start, end in runs(names[problem.now :], problem.now):
        tip = " · ".join([terms.ON_CALL.say(language), who, problem.hours(start, end)])
        parts += [StripPart(start, end, False, tip)] if who else []
    return sorted(parts)


def _everywhere(problem: Problem, gap: ReserveGap) -> bool:
    return all(names == gap.sectors for names in problem.open_sectors[gap.start : gap.end])


def _when(problem: Problem, gaps: list[ReserveGap]) -> Text:
    slots = {slot for gap in gaps for slot in range(gap.start, gap.end)}
    bare = runs(slot in slots for slot in range(problem.slots))
    periods = [problem.hours(start, end) for found, start, end in bare if found]
    length, hours = problem.duration(len(slots)), Text(", ".join(periods), ", ".join(periods))
    if len(periods) > PERIODS_NAMED:
        count = formats.counted(len(periods), Text("period", "tramo"), Text("periods", "tramos"))
        hours = join([count, Text(f"the first {periods[0]}", f"el primero {periods[0]}")], ", ")
    return Text(f"for {length} ({hours.en})", f"durante {length} ({hours.es})")
