"""`estadillo runs in-force`, `put-in-force` and `withdraw`: what the control room works from."""

from __future__ import annotations

import datetime
import getpass
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

import typer

import store
from commands.news_flags import minute_of_day
from commands.support.common import Json, LanguageOption, RunId, reporting
from commands.support.describe import say_result
from commands.support.outputs import OutFiles, check_targets
from commands.support.searching import keep_judged, search
from solver import InputError
from solver.bundle.tabular.changed_hour import split_mark
from solver.clock import DAY_MINUTES
from solver.present.captions import STATUS_NAMES
from solver.text import Language, Text, join

ShiftDay = Annotated[
    datetime.datetime | None,
    typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="On which the shift begins."),
]
Author = Annotated[str | None, typer.Option(help="Who decides; this computer's user unless given.")]
TakesEffect = Annotated[
    str | None,
    typer.Option(metavar="HH:MM", help="When it takes effect; now, if the shift is under way."),
]
NO_CLOCK = Text(
    "This centre has no time zone, so what has been worked by now was not checked. During a shift "
    "give --at HH:MM, or set it once: estadillo centre NAME --zone ZONE",
    "Este centro no tiene zona horaria, así que no se ha comprobado lo trabajado hasta ahora. "
    "Durante un turno indique --at HH:MM, o fíjela una vez: estadillo centre NOMBRE --zone ZONA",
)
HEADERS = (
    Text("Id", "Id"),
    Text("Centre", "Centro"),
    Text("Shift", "Turno"),
    Text("Version", "Versión"),
    Text("Result", "Resultado"),
    Text("Standing", "Situación"),
    Text("Reason", "Motivo"),
    Text("What happened", "Qué pasó"),
)


def in_force(
    centre: Annotated[str | None, typer.Option(help="Only this centre's.")] = None,
    day: ShiftDay = None,
    record: Annotated[
        bool, typer.Option("--record", help="Also those that were replaced or withdrawn.")
    ] = False,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """List the rosters in force."""
    with reporting(as_json, language) as out:
        date = day.date() if day else None
        entries = (
            store.force_record(centre, date) if record else store.list_in_force(centre, date, date)
        )
        out.json([_json(entry, language) for entry in entries])
        if entries:
            out.table(HEADERS, map(_line, entries))
        else:
            out.say(Text("No roster is in force.", "No hay ningún estadillo en vigor."))


def put_in_force(
    id: RunId,
    replaces: Annotated[
        str | None, typer.Option(metavar="ID", help="The run now in force for that shift, if any.")
    ] = None,
    reason: Annotated[
        str, typer.Option(help="Needed if it is not legal, or leaves a short rest between shifts.")
    ] = "",
    at: TakesEffect = None,
    already_made: Annotated[
        bool, typer.Option("--already-made", help="The room has already made its first changes.")
    ] = False,
    day: ShiftDay = None,
    author: Author = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Make a run the roster that its centre works from in its shift."""
    with reporting(as_json, language) as out:
        date = day.date() if day else None
        run = store.load_run(id)
        try:
            entry = store.put_in_force(
                id,
                _who(author),
                replaces=replaces,
                reason=reason,
                day=date,
                at=_time(run, at),
                already_made=already_made,
            )
        except store.Refused as error:
            raise InputError(*error.notes, *_ways_on(id, at, error.review, already_made)) from error
        except store.Overtaken as error:
            hint = Text(
                "--replaces must name the run in force, and be left out if there is none.",
                "--replaces debe indicar el estadillo en vigor, y omitirse si no lo hay.",
            )
            raise InputError(*error.notes, hint) from error
        zone = run.problem.zone
        if zone and run.problem.clock_change and not store.centre_zone(run.centre):
            store.set_centre_zone(run.centre, zone)  # or the wall could not follow the change
        out.json(_json(entry, language))
        say_result(run, out, brief=True)
        for caution in entry.cautions:
            out.tell(caution)
        if replaces and at is None and not store.centre_zone(run.centre):
            out.tell(NO_CLOCK)
        out.say(entry.standing)


def redo(
    id: RunId,
    at: TakesEffect = None,
    as_worked: Annotated[
        bool, typer.Option("--as-worked", help="The room really worked the past as this run says.")
    ] = False,
    day: ShiftDay = None,
    targets: OutFiles = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Make a run again from the version in force. Exit 0 if that is legal, else 1."""
    with reporting(as_json, language) as out:
        run = store.load_run(id)
        check_targets(targets or [])
        made = store.redone(
            run,
            store.review_for_force(run, day.date() if day else None, _time(run, at)),
            as_worked=as_worked,
        )
        out.warn(made.problem.warnings)
        if made.active:
            raise typer.Exit(
                search(replace(made, wants_remedies=False), targets or [], out, remedies=False)
            )
        raise typer.Exit(keep_judged(made, targets or [], out))


def _time(run: store.Run, at: str | None) -> datetime.time | None:
    if at is None:
        return None
    minute_of_day(at, run.problem)  # refuses a time that is in doubt
    time, mark = split_mark(at.strip())
    shown = minute_of_day(time, replace(run.problem, clock_change=None))
    return datetime.time(*divmod(shown % DAY_MINUTES, 60), fold=int(mark == "B"))


def _ways_on(id: str, at: str | None, review: store.Review, already_made: bool) -> Iterator[Text]:
    """Yield the flags and commands that answer a refusal."""
    if review.forgotten or (review.rewritten and not (already_made and review.changes_began)):
        command = f"estadillo runs redo {id}" + (f" --at {at}" if at else "")
        if review.changes_began and not review.forgotten:
            yield Text(
                f"If the room has worked it since {review.changes_began}, add --already-made.",
                f"Si la sala lo sigue desde las {review.changes_began}, añada --already-made.",
            )
        yield Text(
            f"To make it again from the version in force: {command}",
            f"Para rehacerlo desde la versión en vigor: {command}",
        )


def withdraw(
    id: RunId,
    day: ShiftDay = None,
    author: Author = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Take a run out of force, with nothing in its place."""
    with reporting(as_json, language) as out:
        record = store.force_record(day=day.date() if day else None, run_id=id)
        entries = [entry for entry in record if not entry.ended]
        if not entries:
            raise InputError(Text(f"Run {id} is not in force.", f"{id} no está en vigor."))
        if len(entries) > 1:
            raise InputError(
                Text(
                    f"Run {id} is in force on several days. Say which, with --day.",
                    f"{id} está en vigor en varios días. Indique cuál, con --day.",
                )
            )
        store.withdraw(entries[0].number, _who(author))
        out.json({"run_ids": [id]})
        out.say(Text(f"Withdrawn: {id}", f"Retirada: {id}"))


def _who(author: str | None) -> str:
    try:
        return getpass.getuser() if author is None else author
    except (OSError, KeyError):  # a container may run under a user that has no name
        return ""


def _line(entry: store.InForce) -> list[Text | str]:
    run = entry.run
    shift, status = f"{entry.day} {run.hours}", STATUS_NAMES[run.status or "illegal"]
    decision: list[Text | str] = [entry.standing, entry.reason, join(entry.happened, "; ")]
    return [run.id, run.centre, shift, str(entry.version), status, *decision]


def _json(entry: store.InForce, language: Language) -> dict[str, object]:
    plain = ("centre", "version", "author", "reason", "replaces", "withdrawn_by")
    return {
        "run_id": entry.run.id,
        "status": entry.run.status,
        "day": entry.day.isoformat(),
        "start": entry.run.clock.clock(0),
        "end": entry.run.clock.clock(entry.run.clock_slots),
        **{name: getattr(entry, name) for name in plain},
        "since": entry.since.isoformat(timespec="seconds"),
        "ended": entry.ended and entry.ended.isoformat(timespec="seconds"),
        "changes": [change.say(language) for change in entry.changes],
        "happened": [event.say(language) for event in entry.happened],
        "cautions": [caution.say(language) for caution in entry.cautions],
    }
