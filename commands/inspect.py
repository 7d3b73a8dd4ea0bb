"""`estadillo inspect`: what was understood of a bundle."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from commands.support.common import Json, LanguageOption, Output, Paths, Zone, reporting
from commands.support.inputs import settings_at
from solver import Problem
from solver.bundle import ROLE_NAMES, Bundle, gather
from solver.bundle.parsers.limits import KIND_NAMES, PERIODS
from solver.roster import runs
from solver.text import Text
from store import read_shift


def inspect(
    paths: Paths,
    as_json: Json = False,
    language: LanguageOption = "en",
    zone: Zone = None,
) -> None:
    """Show what is understood of a shift's files."""
    from solver.bounds import shortage, staffing_bound
    from solver.request import on_serving_step

    with reporting(as_json, language) as out:
        bundle = read_shift(gather(paths), zone)
        settings = settings_at(bundle.problem.centre, {}, out)
        problem, rules = bundle.problem, settings.rules
        serving, why_finer = on_serving_step(problem, settings)
        bound, short = staffing_bound(serving, rules).people, shortage(serving, rules)
        out.json(
            {
                "start": problem.clock(0),
                "slots": problem.slots,
                "step_minutes": problem.step_minutes,
                "controllers": len(problem.controllers),
                "open_sectors": [sorted(names) for names in problem.open_sectors],
                "warnings": [note.text.say(language) for note in problem.warnings],
                "cautions": [note.text.say(language) for note in problem.cautions],
                "end": problem.clock(problem.slots),
                "night": problem.night,
                "centre": problem.centre,
                "shift": problem.shift,
                "shift_date": problem.date and problem.date.isoformat(),
                "serving_step_minutes": serving.step_minutes,
                "lower_bound": bound,
                "shortage": short and short.say(language),
                "staff": [
                    {
                        "name": person.name,
                        "core": person.core,
                        "rating": person.rating,
                        "start": problem.clock(person.start),
                        "end": problem.clock(person.end),
                        "barred": sorted(person.barred),
                        "limits": [
                            limit._asdict()
                            | {
                                "start": problem.exact_clock(limit.start),
                                "end": problem.exact_clock(limit.end),
                            }
                            for limit in person.limits
                        ],
                    }
                    for person in problem.controllers
                ],
                "others": [other._asdict() for other in problem.others],
                "files": {role: file.name for role, file in bundle.files.items()},
            }
        )
        _say_shift(problem, bound, out)
        for sentence in filter(None, (why_finer, short)):
            out.say(sentence)
        _say_tables(bundle, out)
        if not as_json:
            out.warn(dict.fromkeys([*problem.warnings, *problem.cautions]))


def _say_shift(problem: Problem, bound: int, out: Output) -> None:
    hours, slots = problem.hours(0, problem.slots), problem.slots
    kind = Text("Night shift", "Turno de noche") if problem.night else Text("Shift", "Turno")
    listed = len(problem.controllers)
    out.say(" · ".join(filter(None, (problem.centre, problem.shift))))
    out.say(
        Text(
            f"{kind.en} {hours}, {slots} slots of {problem.step_minutes} min. "
            f"Controllers: {listed} listed, at least {bound} needed.",
            f"{kind.es} {hours}, {slots} franjas de {problem.step_minutes} min. "
            f"Controladores: {listed} disponibles, al menos {bound} necesarios.",
        )
    )


def _limit_rows(problem: Problem) -> Iterator[tuple[Text | str, ...]]:
    """Yield a table row for each personal limit, except people's own hours."""
    names = {limit: KIND_NAMES[kind] for kind, limit in PERIODS.items()}
    for person in problem.controllers:
        for limit in person.limits:
            hours = problem.hours(limit.start, limit.end)
            yield person.name, names[limit.kind], limit.sector or "", hours, limit.note
        if person.barred:
            yield person.name, KIND_NAMES["VETO"], ", ".join(sorted(person.barred)), "", ""


def _say_tables(bundle: Bundle, out: Output) -> None:
    problem, when = bundle.problem, Text("Hours", "Horario")
    out.say()
    out.table(
        [when, Text("Positions", "Posiciones"), Text("Open sectors", "Sectores abiertos")],
        [
            (
                problem.hours(start, end),
                str(len(problem.positions_of(names))),
                ", ".join(sorted(names)),
            )
            for names, start, end in runs(problem.open_sectors)
        ],
    )
    for group, names in problem.night_groups.items():
        sectors = ", ".join(sorted(names))
        out.say(Text(f"Night group {group}: {sectors}", f"Grupo nocturno {group}: {sectors}"))
    out.say()
    out.table(
        [Text("Core", "Núcleo"), Text("Rating", "Habilitación"), when, Text("People", "Personal")],
        [
            (core, rating, problem.hours(start, end), ", ".join(p.name for p in people))
            for (core, rating, start, end), people in groupby(
                problem.controllers, lambda p: (p.core, p.rating, p.start, p.end)
            )
        ],
    )
    if limits := list(_limit_rows(problem)):
        out.say()
        what, note = Text("Personal limit", "Restricción"), Text("Note", "Nota")
        out.table([Text("Person", "Persona"), what, "Sector", when, note], limits)
    if problem.others:
        out.say()
        out.table(
            [ROLE_NAMES["others"], Text("Function", "Función"), "Instructor"], list(problem.others)
        )
    out.say()
    out.table(
        [Text("Read as", "Leído como"), Text("File", "Archivo")],
        [(ROLE_NAMES[role], file.name) for role, file in bundle.files.items()],
    )
