"""The proofs, in a planner's words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.bounds.capacity import Ints, least_work
from solver.bounds.conditions import Cover, EnoughWork, NightCrew
from solver.bounds.mixes import Staffing
from solver.bounds.phrases import (
    duration,
    either,
    first_few,
    hours,
    missing,
    qualified,
)
from solver.formats import controllers
from solver.problem import Sector
from solver.text import Text, join


class Finding(NamedTuple):
    """A number of people that one period of a condition calls for."""

    people: int
    cover: Cover
    row: int


def why_needed(staffing: Staffing, people: int) -> Text:
    """The arguments about separate teams that come nearest to adding up to `people`."""
    day = [
        _alone(staffing, cover)
        for cover in staffing.conditions
        if isinstance(cover, Cover) and cover.sectors[0].night_group is None
    ]
    findings = max(
        _separate(sorted(day, key=lambda f: (-f.people, len(f.cover.sectors)))),
        _separate(sorted(day, key=lambda f: (len(f.cover.posts), -f.people))),
        key=lambda found: sum(f.people for f in found),
    )
    sentences = [first_few([_takes(staffing, f) for f in findings])] if findings else []
    crew = staffing.rules.night_crew
    if at_night := crew * len(staffing.problem.night_groups):
        sentences.append(
            Text(
                f"Night crews take {at_night} people, {crew} to a group, who work nothing else.",
                f"Los grupos nocturnos ocupan a {at_night} personas, {crew} por grupo, que no "
                "trabajan en nada más.",
            )
        )
    if at_night + sum(f.people for f in findings) < people:
        sentences.append(
            Text(
                f"Cores, ratings and shift hours together raise the total to {people}.",
                f"Núcleos, habilitaciones y horarios, en conjunto, elevan el total a {people}.",
            )
        )
    return join(sentences) if sentences else Text("No sector opens.", "No abre ningún sector.")


def _alone(staffing: Staffing, cover: Cover) -> Finding:
    """The fewest who meet this one condition, taking first those who can give most."""
    gives = -np.sort(-np.repeat(cover.gives, staffing.most[cover.posts], axis=1), axis=1)
    people = (gives.cumsum(axis=1) < cover.needs[:, None]).sum(axis=1) + 1
    return Finding(int(people.max()), cover, int(people.argmax()))


def _separate(findings: list[Finding]) -> list[Finding]:
    kept, taken = [], set[int]()
    for finding in findings:
        if taken.isdisjoint(finding.cover.posts):
            kept.append(finding)
            taken.update(finding.cover.posts)
    return kept


def _takes(staffing: Staffing, finding: Finding) -> Text:
    work, people = _work(staffing, finding), controllers(finding.people)
    each = duration(finding.cover.gives[finding.row].max())
    cores = (staffing.posts[i].people[0].core for i in finding.cover.posts)
    who = qualified(cores, _open_in(staffing, finding))
    return Text(
        f"{work.en}, and nobody may work more than {each} of it: that takes {people.en} {who.en}.",
        f"{work.es} y nadie puede hacer más de {each}: se necesitan {people.es} {who.es}.",
    )


def _work(staffing: Staffing, finding: Finding) -> Text:
    """The start of a sentence: when, where and how much."""
    problem, cover = staffing.problem, finding.cover
    start, end = cover.periods[finding.row]
    when, amount = hours(problem, start, end), duration(cover.needs[finding.row])
    names = sorted(sector.name for sector in _open_in(staffing, finding))
    if len(names) == len(frozenset[str]().union(*problem.open_sectors[start:end])) > 1:
        where = Text("the open sectors", "los sectores abiertos")
    elif len(names) > 6:
        shown, more = ", ".join(names[:4]), len(names) - 4
        where = Text(f"{shown} and {more} more sectors", f"{shown} y {more} sectores más")
    else:
        where = Text(", ".join(names), ", ".join(names))
    return Text(
        f"{when.en.capitalize()} there is {amount} of work on {where.en}",
        f"{when.es.capitalize()} hay {amount} de trabajo en {where.es}",
    )


def why_fails(staffing: Staffing, mix: Ints) -> Text:
    """The conditions that a mix breaks, the plainest first."""
    crews = list(_unfilled_crews(staffing, mix))
    return first_few(crews + list(_shortfalls(staffing, mix)) + list(_idle(staffing, mix)))


def _unfilled_crews(staffing: Staffing, mix: Ints) -> Iterator[Text]:
    problem, due = staffing.problem, staffing.rules.night_crew
    for crew in staffing.conditions:
        if isinstance(crew, NightCrew) and (seated := int(mix[crew.posts].sum())) < due:
            names = problem.night_groups[crew.group]
            slots = [slot for slot, opened in enumerate(problem.open_sectors) if opened & names]
            when = hours(problem, slots[0], slots[-1] + 1)
            short = missing(due - seated, [problem.sectors[name] for name in names])
            yield Text(
                f"Night group {crew.group} needs its own {due} people {when.en} (LC4), and has "
                f"{seated}: {short.en}.",
                f"El grupo nocturno {crew.group} necesita {due} personas propias {when.es} (LC4) "
                f"y tiene {seated}: {short.es}.",
            )


def _shortfalls(staffing: Staffing, mix: Ints) -> Iterator[Text]:
    findings = []
    for cover in staffing.conditions:
        if isinstance(cover, Cover):
            lacking = cover.needs - cover.gives @ mix[cover.posts]
            people = -(-lacking // np.maximum(cover.gives.max(axis=1), 1))
            if people.max() > 0:
                findings.append(Finding(int(people.max()), cover, int(people.argmax())))
    # A wider team is worth a sentence only if it lacks more than the teams within it.
    told: list[Finding] = []
    for finding in sorted(findings, key=lambda f: (len(f.cover.posts), len(f.cover.sectors))):
        within = [f for f in told[::-1] if set(f.cover.posts) <= set(finding.cover.posts)]
        if finding.people > sum(f.people for f in _separate(within)):
            told.append(finding)
    for finding in sorted(told, key=lambda f: -f.people):
        if text := _shortfall(staffing, mix, finding):
            yield text


def _shortfall(staffing: Staffing, mix: Ints, finding: Finding) -> Text | None:
    cover, crew = finding.cover, staffing.rules.night_crew
    work, gives = _work(staffing, finding), cover.gives[finding.row]
    given = duration(int(gives @ mix[cover.posts]))
    short = missing(finding.people, _open_in(staffing, finding))
    if (group := cover.sectors[0].night_group) is None:
        people = controllers(int(mix[cover.posts][gives > 0].sum()))
        return Text(
            f"{work.en}, but with their rests the {people.en} available can give only {given}: "
            f"{short.en}.",
            f"{work.es}, pero con {people.es} y sus descansos solo se cubren {given}: {short.es}.",
        )
    seated = sum(mix[i] for i, post in enumerate(staffing.posts) if post.night_group == group)
    if seated < crew:
        return None  # already told as a crew that is not full
    return Text(
        f"{work.en}, but the crew of night group {group}, which LC4 fixes at {crew} people, can "
        f"give only {given}: {short.en}.",
        f"{work.es}, pero el grupo nocturno {group}, que LC4 fija en {crew} personas, solo cubre "
        f"{given}: {short.es}.",
    )


def _open_in(staffing: Staffing, finding: Finding) -> list[Sector]:
    start, end = finding.cover.periods[finding.row]
    opened = frozenset[str]().union(*staffing.problem.open_sectors[start:end])
    return [sector for sector in finding.cover.sectors if sector.name in opened]


def _idle(staffing: Staffing, mix: Ints) -> Iterator[Text]:
    least, told = least_work(staffing.rules), set[int]()
    for condition in staffing.conditions:
        if not isinstance(condition, EnoughWork) or told.intersection(condition.posts):
            continue
        count, room = int(mix[condition.posts].sum()), int(-condition.needs[0]) // least
        if count > room:
            told.update(condition.posts)
            used = [staffing.posts[i] for i in condition.posts if mix[i]]
            cores = either(post.people[0].core for post in used)
            rating = either(post.people[0].rating for post in used)
            start = min(post.people[0].start for post in used)
            when = hours(staffing.problem, start, max(post.people[0].end for post in used))
            people, where = controllers(count), _outside(staffing, used[0].night_group)
            yield Text(
                f"Everyone on the roster must work {duration(least)} (LC14). Of {people.en} of "
                f"core {cores.en}, rated {rating.en}, on duty {when.en}{where.en}, there is "
                f"enough work for {room}: {count - room} too many.",
                f"Todos en el estadillo deben trabajar {duration(least)} (LC14). De {people.es} "
                f"del núcleo {cores.es}, con habilitación {rating.es} y turno {when.es}{where.es}, "
                f"hay trabajo suficiente para {room}: son {count - room} de más.",
            )


def _outside(staffing: Staffing, group: str | None) -> Text:
    if group is not None:
        return Text(f" in night group {group}", f" en el grupo nocturno {group}")
    if staffing.problem.night_groups:
        return Text(" outside the night crews", " fuera de los grupos nocturnos")
    return Text("", "")
