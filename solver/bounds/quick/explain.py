"""Puts the quick bound's arguments into a planner's words."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.bounds.capacity import Ints, divide_up, least_work
from solver.bounds.phrases import either, first_few, hours, missing, qualified, some_sectors
from solver.bounds.quick.availability import must_stay, open_between
from solver.bounds.quick.conditions import Cover, EnoughWork, NightCrew, NoRoom
from solver.bounds.quick.mixes import Mixes
from solver.formats import controllers, duration
from solver.rules.violation import cited
from solver.sector import Sector
from solver.text import Text, join


class Finding(NamedTuple):
    """The number of people that one period of a cover condition needs, or lacks."""

    people: int
    cover: Cover
    row: int


def why_needed(mixes: Mixes, people: int) -> Text:
    """Explain a bound of `people`, by the needs of separate teams that come nearest to it."""
    day = [_fewest_for(mixes, c) for c in mixes.covers if c.sectors[0].night_group is None]
    findings = max(
        _disjoint(sorted(day, key=lambda f: (-f.people, len(f.cover.sectors)))),
        _disjoint(sorted(day, key=lambda f: (len(f.cover.posts), -f.people))),
        key=lambda found: sum(f.people for f in found),
    )
    sentences = [first_few([_people_needed(mixes, f) for f in findings])] if findings else []
    if mixes.indispensable == people > 0:
        return why_kept(mixes)
    if mixes.indispensable:
        sentences.append(why_kept(mixes))
    crew = mixes.rules.night_crew
    if at_night := crew * len(mixes.problem.night_groups):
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


def why_kept(mixes: Mixes) -> Text:
    people = controllers(mixes.indispensable)
    return Text(
        f"Whoever has worked already or has a pinned position stays on the roster: {people.en}.",
        f"Quien ya ha trabajado o tiene un puesto fijado sigue en el estadillo: {people.es}.",
    )


def _fewest_for(mixes: Mixes, cover: Cover) -> Finding:
    """The fewest people who meet one cover condition, taking first those who can give most."""
    gives = -np.sort(-np.repeat(cover.gives, mixes.most[cover.posts], axis=1), axis=1)
    people = (gives.cumsum(axis=1) < cover.needs[:, None]).sum(axis=1) + 1
    return Finding(int(people.max()), cover, int(people.argmax()))


def _disjoint(findings: list[Finding]) -> list[Finding]:
    """Keep each finding that shares no post with an earlier one that was kept."""
    kept, taken = [], set[int]()
    for finding in findings:
        if taken.isdisjoint(finding.cover.posts):
            kept.append(finding)
            taken.update(finding.cover.posts)
    return kept


def _people_needed(mixes: Mixes, finding: Finding) -> Text:
    work, people = _work_in_period(mixes, finding), controllers(finding.people)
    each = _time(mixes, finding.cover.gives[finding.row].max())
    cover, row = finding.cover, finding.row
    who = qualified((mixes.posts[i].person.core for i in cover.posts), _open_in(mixes, finding))
    if cover.gives[row].max() < cover.anyone[row] or (
        (finding.people - 1) * cover.anyone[row] >= cover.needs[row]
    ):  # other people might do it with fewer
        return Text(
            f"{work.en}, and nobody listed may work more than {each} of it: from this list, that "
            f"takes {people.en} {who.en}.",
            f"{work.es} y nadie de la lista puede hacer más de {each}: con esta lista se necesitan "
            f"{people.es} {who.es}.",
        )
    return Text(
        f"{work.en}, and nobody may work more than {each} of it: that takes {people.en} {who.en}.",
        f"{work.es} y nadie puede hacer más de {each}: se necesitan {people.es} {who.es}.",
    )


def _work_in_period(mixes: Mixes, finding: Finding) -> Text:
    """Begin a sentence that says how much work a finding's period holds, and on which sectors."""
    problem, cover = mixes.problem, finding.cover
    start, end = cover.periods[finding.row]
    when, amount = hours(problem, start, end), _time(mixes, cover.needs[finding.row])
    names = {sector.name for sector in _open_in(mixes, finding)}
    where = some_sectors(names, open_between(problem, start, end))
    pins = (limit for person in problem.controllers for limit in person.limits_in_force)
    if any(pin.sector in names and pin.start < end and start < pin.end for pin in pins):
        where = Text(f"{where.en}, besides what is pinned", f"{where.es}, aparte de lo fijado")
    return Text(
        f"{when.en.capitalize()} there is {amount} of work on {where.en}",
        f"{when.es.capitalize()} hay {amount} de trabajo en {where.es}",
    )


def why_fails(mixes: Mixes, mix: Ints, chosen: bool) -> Text:
    """Explain the conditions that a mix breaks. `chosen` says that other mixes were possible."""
    crews = [*_unfilled_crews(mixes, mix, chosen), *_overfull_crews(mixes, mix)]
    idle = [*_without_room(mixes, mix)] or [*_too_little_work(mixes, mix)]
    return first_few([*crews, *_shortfalls(mixes, mix, chosen), *idle])


def _overfull_crews(mixes: Mixes, mix: Ints) -> Iterator[Text]:
    due = mixes.rules.night_crew
    for crew in (c for c in mixes.conditions if isinstance(c, NightCrew)):
        if (over := (crew.needs - crew.gives @ mix[crew.posts])[1]) > 0:
            yield Text(
                f"Night group {crew.group} has {due + over} people who stay, and may have {due} "
                f"{cited('LC4').en}.",
                f"El grupo nocturno {crew.group} tiene {due + over} personas que se quedan, y solo "
                f"puede tener {due} {cited('LC4').es}.",
            )


def _without_room(mixes: Mixes, mix: Ints) -> Iterator[Text]:
    least = mixes.problem.duration(least_work(mixes.problem, mixes.rules))
    for condition in mixes.conditions:
        if isinstance(condition, NoRoom) and mix[post := condition.posts[0]]:
            names = ", ".join(person.name for person in mixes.posts[post].people)
            yield Text(
                f"Everyone on the roster must work {least} {cited('LC14').en}, "
                f"and the hours and limits of "
                f"{names} leave no room for that.",
                f"Todos en el estadillo deben trabajar {least} {cited('LC14').es}, "
                f"y el horario y las "
                f"restricciones de {names} no lo permiten.",
            )


def _unfilled_crews(mixes: Mixes, mix: Ints, chosen: bool) -> Iterator[Text]:
    problem, due = mixes.problem, mixes.rules.night_crew
    for crew in mixes.conditions:
        if isinstance(crew, NightCrew) and (lacking := crew.needs[0] - mix[crew.posts].sum()) > 0:
            seated = due - int(lacking)
            names = problem.night_groups[crew.group]
            slots = [slot for slot, opened in enumerate(problem.open_sectors) if opened & names]
            when = hours(problem, slots[0], slots[-1] + 1)
            short = missing(due - seated, [problem.sectors[name] for name in names], chosen)
            yield Text(
                f"Night group {crew.group} needs its own {due} people {when.en} "
                f"{cited('LC4').en}, and has "
                f"{seated}: {short.en}.",
                f"El grupo nocturno {crew.group} necesita {due} personas propias {when.es} "
                f"{cited('LC4').es} "
                f"y tiene {seated}: {short.es}.",
            )


def _shortfalls(mixes: Mixes, mix: Ints, chosen: bool) -> Iterator[Text]:
    findings = []
    for cover in mixes.covers:
        people = divide_up(cover.needs - cover.gives @ mix[cover.posts], cover.anyone)
        if people.max() > 0:
            findings.append(Finding(int(people.max()), cover, int(people.argmax())))
    # A wider team is worth a sentence only if it lacks more than the teams within it.
    told: list[Finding] = []
    for finding in sorted(findings, key=lambda f: (len(f.cover.posts), len(f.cover.sectors))):
        within = [f for f in told[::-1] if set(f.cover.posts) <= set(finding.cover.posts)]
        if finding.people > sum(f.people for f in _disjoint(within)):
            told.append(finding)
    for finding in sorted(told, key=lambda f: -f.people):
        if text := _shortfall(mixes, mix, finding, chosen):
            yield text


def _shortfall(mixes: Mixes, mix: Ints, finding: Finding, chosen: bool) -> Text | None:
    cover, crew = finding.cover, mixes.rules.night_crew
    work, gives = _work_in_period(mixes, finding), cover.gives[finding.row]
    given = _time(mixes, int(gives @ mix[cover.posts]))
    short = missing(finding.people, _open_in(mixes, finding), chosen)
    group = cover.sectors[0].night_group
    seated = [
        post.person
        for post, count in zip(mixes.posts, mix, strict=True)
        if group is not None and post.night_group == group
        for _ in range(count)
    ]
    if group is not None and len(seated) < crew:
        return None  # already told as a crew that is not full
    if sum(map(must_stay, seated)) >= crew:  # so nobody more may join
        return Text(
            f"{work.en}, but the crew of night group {group}, which is fixed at {crew} people "
            f"{cited('LC4').en}, "
            f"can give only {given}.",
            f"{work.es}, pero el grupo nocturno {group}, fijado en {crew} personas "
            f"{cited('LC4').es}, solo "
            f"cubre {given}.",
        )
    people = controllers(int(mix[cover.posts][gives > 0].sum()))
    return Text(
        f"{work.en}, but with their rests the {people.en} available can give only {given}: "
        f"{short.en}.",
        f"{work.es}, pero con {people.es} y sus descansos solo se cubren {given}: {short.es}.",
    )


def _time(mixes: Mixes, work: int) -> str:
    """How long an amount of work in a cover condition lasts."""
    return duration(mixes.problem.minutes(work) / mixes.parts)


def _open_in(mixes: Mixes, finding: Finding) -> list[Sector]:
    opened = open_between(mixes.problem, *finding.cover.periods[finding.row])
    return [sector for sector in finding.cover.sectors if sector.name in opened]


def _too_little_work(mixes: Mixes, mix: Ints) -> Iterator[Text]:
    least, told = least_work(mixes.problem, mixes.rules), set[int]()
    for condition in mixes.conditions:
        if not isinstance(condition, EnoughWork) or told.intersection(condition.posts):
            continue
        count, room = int(mix[condition.posts].sum()), int(-condition.needs[0]) // least
        if count > room:
            told.update(condition.posts)
            used = [mixes.posts[i] for i in condition.posts if mix[i]]
            cores = either(post.person.core for post in used)
            rating = either(post.person.rating for post in used)
            start = min(post.person.start for post in used)
            when = hours(mixes.problem, start, max(post.person.end for post in used))
            due = mixes.problem.duration(least)
            people, where = controllers(count), _which_crew(mixes, used[0].night_group)
            yield Text(
                f"Everyone on the roster must work {due} {cited('LC14').en}. Of {people.en} of "
                f"core {cores.en}, rated {rating.en}, on duty {when.en}{where.en}, there is "
                f"enough work for {room}: {count - room} too many.",
                f"Todos en el estadillo deben trabajar {due} {cited('LC14').es}. De {people.es} "
                f"del núcleo {cores.es}, con habilitación {rating.es} y turno {when.es}{where.es}, "
                f"hay trabajo suficiente para {room}: son {count - room} de más.",
            )


def _which_crew(mixes: Mixes, group: str | None) -> Text:
    if group is not None:
        return Text(f" in night group {group}", f" en el grupo nocturno {group}")
    if mixes.problem.night_groups:
        return Text(" outside the night crews", " fuera de los grupos nocturnos")
    return Text("", "")
