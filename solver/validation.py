"""Checks that a problem makes sense. The rules and the proofs rely on every one of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Protocol, get_args

from solver.people import Controller, Limit, LimitKind, Rating
from solver.roster import Position, Roster, Row, sectors_worked
from solver.sector import Sector
from solver.text import Text


class Candidate(Protocol):
    """What is read of a `Problem`, which calls these checks while it is being built."""

    @property
    def open_sectors(self) -> tuple[frozenset[str], ...]: ...
    @property
    def sectors(self) -> Mapping[str, Sector]: ...
    @property
    def controllers(self) -> tuple[Controller, ...]: ...
    @property
    def plan(self) -> Roster | None: ...
    @property
    def now(self) -> int: ...
    @property
    def slots(self) -> int: ...
    def planned(self, name: str) -> Row: ...
    def clock(self, slot: int) -> str: ...
    def hours(self, start: int, end: int) -> str: ...


def faults_in(problem: Candidate) -> Iterator[Text]:
    """Yield everything that makes a problem invalid."""
    yield from _in_sectors(problem)
    for name, count in Counter(person.name for person in problem.controllers).items():
        if count > 1 or not name:
            yield Text(
                f'"{name}" does not name exactly one controller.',
                f'"{name}" no designa a un solo controlador.',
            )
    for person in problem.controllers:
        yield from (_about(person.name, fault) for fault in _in_person(problem, person))
    yield from _doubled_pins(problem)
    yield from _in_plan(problem)


def _about(name: str, fault: Text) -> Text:
    return Text(f"{name}: {fault.en}", f"{name}: {fault.es}")


def _unknown(sector: str) -> Text:
    return Text(
        f"{sector} is not a sector of this centre.", f"{sector} no es un sector de este centro."
    )


def _in_sectors(problem: Candidate) -> Iterator[Text]:
    opened = frozenset[str]().union(*problem.open_sectors)
    yield from map(_unknown, sorted(opened - problem.sectors.keys()))
    for name, sector in problem.sectors.items():
        if name != sector.name:
            yield Text(f"{sector.name} is filed as {name}.", f"{sector.name} figura como {name}.")
        if not (sector.volumes and sector.elementary):
            yield Text(
                f"{name} needs a volume and an elementary sector, if only itself.",
                f"{name} necesita un volumen y un sector elemental, aunque sea él mismo.",
            )


def _in_person(problem: Candidate, person: Controller) -> Iterator[Text]:
    if person.rating not in get_args(Rating):
        yield Text(
            f"the rating is {person.rating}, but must be CON or PTD.",
            f"la habilitación es {person.rating}, pero debe ser CON o PTD.",
        )
    never_serves = person.leaves and person.start == person.end
    periods = [] if never_serves else [(person.start, person.end)]
    periods += [*person.away, *((limit.start, limit.end) for limit in person.limits)]
    if wrong := [(a, b) for a, b in periods if not 0 <= a < b <= problem.slots]:
        (start, end), slots = wrong[0], problem.slots
        yield Text(
            f"slots {start} to {end} are not a period within the shift's {slots}.",
            f"las franjas {start} a {end} no son un periodo dentro de las {slots} del turno.",
        )
        return
    yield from map(_unknown, sorted(person.barred - problem.sectors.keys()))
    for limit in person.limits:
        if limit.kind not in get_args(LimitKind) or (
            (limit.kind in ("executive", "planner")) != bool(limit.sector)
        ):
            yield Text(
                "a limit is rest, other duty, or a role on a sector.",
                "una restricción es descanso, otra tarea o un puesto en un sector.",
            )
    yield from map(_unknown, sorted({str(p.sector) for p in person.lapsed} - {*problem.sectors}))
    for limit in person.limits_in_force:
        if fault := impossible_pin(problem, person, limit):
            yield fault
    for first, second in combinations(person.limits, 2):
        if fault := contradiction(problem, first, second):
            yield fault


def impossible_pin(problem: Candidate, person: Controller, limit: Limit) -> Text | None:
    """Why someone cannot hold a position that is pinned for them from now on, if so."""
    slots = range(max(limit.start, problem.now), limit.end)
    if not (limit.sector and slots):
        return None
    if limit.sector not in problem.sectors:
        return _unknown(limit.sector)
    where = f"{limit.sector}, {problem.hours(limit.start, limit.end)}"
    if rules := ", ".join(person.rules_against(problem.sectors[limit.sector])):
        en, es = f"may not work that sector ({rules})", f"no puede llevar ese sector ({rules})"
    elif slots[0] < person.start:
        en, es = "is not on duty yet", "aún no está de turno"
    elif closed := [slot for slot in slots if limit.sector not in problem.open_sectors[slot]]:
        when = problem.clock(closed[0])
        en, es = f"it is closed at {when}", f"está cerrado a las {when}"
    else:
        return None
    return Text(f"is pinned to {where}, but {en}.", f"tiene fijado {where}, pero {es}.")


def lapse(problem: Candidate, name: str, pin: Limit) -> Text:
    """The caution for the part of a pin during which its sector is closed."""
    hours = problem.hours(pin.start, pin.end)
    return Text(
        f"{name}'s pinned position on {pin.sector} lapses at {hours}, while the sector is closed.",
        f"El puesto fijado de {name} en {pin.sector} queda sin efecto en {hours}, mientras el "
        "sector está cerrado.",
    )


def contradiction(problem: Candidate, first: Limit, second: Limit) -> Text | None:
    """Why one person cannot keep both limits, if so."""
    start, end = max(first.start, second.start), min(first.end, second.end)
    if start >= end or (first.kind, first.sector) == (second.kind, second.sector):
        return None
    hours = problem.hours(start, end)
    return Text(
        f"two limits ask for different things at {hours}.",
        f"dos restricciones piden cosas distintas en {hours}.",
    )


def _doubled_pins(problem: Candidate) -> Iterator[Text]:
    holders: dict[tuple[int, Position], str] = {}
    told = set()
    for person in problem.controllers:
        for slot, cell in person.pinned.items():
            if cell and slot >= problem.now:
                other = holders.setdefault((slot, cell), person.name)
                if other != person.name and (other, person.name) not in told:
                    told.add((other, person.name))
                    where = f"{cell.sector}, {problem.clock(slot)}"
                    yield Text(
                        f"{other} and {person.name} are pinned to one position: {where}.",
                        f"{other} y {person.name} tienen fijado el mismo puesto: {where}.",
                    )


def _in_plan(problem: Candidate) -> Iterator[Text]:
    rows = problem.plan.rows if problem.plan else {}
    if not 0 <= problem.now < (problem.slots if problem.plan else 1):
        yield Text(
            "A replan needs a plan, and a time before the shift's end.",
            "Para replanificar hacen falta un plan y una hora anterior al fin del turno.",
        )
        return
    misfit = Text("the plan's row does not fit the shift.", "su fila del plan no es de este turno.")
    for name, row in rows.items():
        if len(row) != problem.slots or not sectors_worked(row) <= problem.sectors.keys():
            yield _about(name, misfit)
    other = Text("their past is not the plan's.", "su pasado no es el del plan.")
    for person in problem.controllers:
        if person.past != person.as_served(problem.planned(person.name))[: problem.now]:
            yield _about(person.name, other)
