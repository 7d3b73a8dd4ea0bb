"""What a planner reads of a broken rule."""

from __future__ import annotations

from dataclasses import replace

from solver import formats
from solver.clock import ShiftClock
from solver.people import Limit
from solver.problem import Problem
from solver.rules.violation import Violation
from solver.text import Text, join

# What one person does that breaks each rule. `message` fills in the blanks.
BY_RULE = {
    "LC1": Text(
        "works {length} min on {sector}, which is outside their core, {core}",
        "trabaja {length} min en {sector}, que no es de su núcleo, {core}",
    ),
    "LC2": Text(
        "works {length} min on the approach sector {sector} with a CON rating",
        "trabaja {length} min en el sector de aproximación {sector} siendo CON",
    ),
    "LC3": Text(
        "rests {value} min in the shift, {gap} short of the {limit} due",
        "descansa {value} min en el turno, y le corresponden {limit}",
    ),
    "LC4": Text(
        "works {sector} while in the crew of night group {group}",
        "trabaja en {sector} siendo del grupo nocturno {group}",
    ),
    "LC5": Text(
        "works {value} min without a rest, {gap} over the limit of {limit}",
        "trabaja {value} min sin descanso, y el máximo es {limit}",
    ),
    "LC6": Text(
        "works {length} min outside their shift of {hours}",
        "trabaja {length} min fuera de su turno de {hours}",
    ),
    "LC7": Text(
        "rests {value} min in these {length}, {gap} short of {limit}",
        "descansa {value} min en estos {length} min, y el mínimo es {limit}",
    ),
    "LC8": Text(
        "goes from executive of {old} straight to executive of {sector}, which is not affine to it",
        "pasa sin descanso de ejecutivo de {old} a ejecutivo de {sector}, que no es afín",
    ),
    "LC9": Text(
        "works only {value} min in a row, {gap} short of {limit}",
        "trabaja solo {value} min seguidos, y el mínimo es {limit}",
    ),
    "LC10": Text(
        "rests only {value} min, {gap} short of {limit}",
        "descansa solo {value} min, y el mínimo es {limit}",
    ),
    "LC11": Text(
        "holds a position on {sector} {value} min, {gap} short of {limit}",
        "pasa {value} min en un puesto de {sector}, y el mínimo es {limit}",
    ),
    "LC12": Text(
        "works {sectors}: more than {limit}, even counting those with a shared volume once",
        "trabaja en {sectors}: más de {limit}, aun contando juntos los de volumen común",
    ),
    "LC13": Text(
        "no listed controller fills this row", "ningún controlador de la lista ocupa esta fila"
    ),
    "LC14": Text(
        "works {value} min in all, {gap} short of the least, {limit}",
        "trabaja {value} min en total, y el mínimo es {limit}",
    ),
    "VETO": Text(
        "works {length} min on {sector}, from which they are barred",
        "trabaja {length} min en {sector}, que tiene vetado",
    ),
    "PAST": Text("differs from what has already happened", "no coincide con lo ya ocurrido"),
}
AWAY = Text("works {length} min while away", "trabaja {length} min estando ausente")
# By whether the seat that was taken is the executive's.
WRONG_SEAT = {
    True: Text(
        "joins {sector} as executive, where newcomers start as planner",
        "entra en {sector} de ejecutivo, cuando se entra de planificador",
    ),
    False: Text(
        "joins {sector} as planner, where newcomers start as executive",
        "entra en {sector} de planificador, cuando se entra de ejecutivo",
    ),
}
_BY_LIMIT = {
    "executive": Text(
        "is not executive of {sector} for {length} min, as pinned{note}",
        "no está de ejecutivo en {sector} durante {length} min, como se fijó{note}",
    ),
    "planner": Text(
        "is not planner of {sector} for {length} min, as pinned{note}",
        "no está de planificador en {sector} durante {length} min, como se fijó{note}",
    ),
    "rest": Text(
        "works {length} min of a pinned rest{note}",
        "trabaja {length} min de un descanso fijado{note}",
    ),
    "other_duty": Text(
        "works {length} min while on other duty{note}",
        "trabaja {length} min teniendo otra tarea{note}",
    ),
}


def message(
    clock: ShiftClock, subject: str, start: int, end: int, words: Text, **facts: object
) -> Text:
    """Say who and when, and then the words with the facts and the period's `length` filled in."""
    hours, length = clock.hours(start, end), clock.minutes(end - start)
    said = {
        name: formats.number(fact, "g") if isinstance(fact, float) else Text(str(fact), str(fact))
        for name, fact in {**facts, "length": length}.items()
    }
    en = words.en.format_map({name: fact.en for name, fact in said.items()})
    es = words.es.format_map({name: fact.es for name, fact in said.items()})
    return Text(f"{subject}, {hours}: {en}.", f"{subject}, {hours}: {es}.")


def unkept_limit(clock: ShiftClock, name: str, start: int, end: int, limit: Limit) -> Text:
    """Say that someone does not do what was pinned for them."""
    note = f" ({limit.note})" if limit.note else ""
    return message(clock, name, start, end, _BY_LIMIT[limit.kind], sector=limit.sector, note=note)


def wrong_staffing(executive: bool, is_open: bool, holders: int) -> Text:
    """The words for a position that is held while closed, or not by one person while open."""
    en, es = ("executive", "ejecutivo") if executive else ("planner", "planificador")
    if not is_open:
        en, es = f"closed, yet has {{who}} as {en}", f"está cerrado, pero tiene a {{who}} de {es}"
    elif holders:
        en, es = f"{{who}} are {en} at once", f"{{who}} son {es} a la vez"
    else:
        en, es = f"no {en}", f"sin {es}"
    return Text(en + " for {length} min", es + " durante {length} min")


def wrong_crew_size(group: str, sectors: frozenset[str], count: int, due: int) -> Text:
    """Say that a night group has too many people, or too few."""
    names = ", ".join(sorted(sectors))
    return Text(
        f"Night group {group} ({names}) is worked by {count} people instead of {due}.",
        f"El grupo nocturno {group} ({names}) tiene {count} personas en vez de {due}.",
    )


def allowing_for_rounding(problem: Problem, violation: Violation, slots: int) -> Violation:
    """A violation by so many `slots`. If rounding a sheet's times could cause it, it says so."""
    if not (problem.rounded and slots == 1):
        return violation
    doubt = Text(
        "This may be only the rounding of the sheet's times.",
        "Puede deberse solo al redondeo de las horas de la hoja.",
    )
    return replace(violation, message=join([violation.message, doubt]))
