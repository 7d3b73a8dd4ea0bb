"""`estadillo runs in-force`, `put-in-force` and `withdraw`: what the control room works from."""

from __future__ import annotations

import datetime
import getpass
from typing import Annotated

import typer

import store
from commands.support.common import Json, LanguageOption, RunId, reporting
from commands.support.describe import say_result
from solver import InputError
from solver.present.captions import STATUS_NAMES
from solver.text import Language, Text

ShiftDay = Annotated[
    datetime.datetime | None,
    typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="On which the shift begins."),
]
Author = Annotated[str | None, typer.Option(help="Who decides; this computer's user unless given.")]
HEADERS = (
    Text("Id", "Id"),
    Text("Centre", "Centro"),
    Text("Shift", "Turno"),
    Text("Version", "Versión"),
    Text("Result", "Resultado"),
    Text("Standing", "Situación"),
    Text("Reason", "Motivo"),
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
    reason: Annotated[str, typer.Option(help="Needed if the roster is not legal.")] = "",
    day: ShiftDay = None,
    author: Author = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Make a run the roster that its centre works from in its shift."""
    with reporting(as_json, language) as out:
        date = day.date() if day else None
        try:
            entry = store.put_in_force(id, _who(author), replaces=replaces, reason=reason, day=date)
        except store.Overtaken as error:
            hint = Text(
                "--replaces must name the run in force, and be left out if there is none.",
                "--replaces debe indicar la ejecución en vigor, y omitirse si no la hay.",
            )
            raise InputError(*error.notes, hint) from error
        out.json(_json(entry, language))
        say_result(store.load_run(id), out, brief=True)
        out.say(entry.standing)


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
    return [run.id, run.centre, shift, str(entry.version), status, entry.standing, entry.reason]


def _json(entry: store.InForce, language: Language) -> dict[str, object]:
    plain = ("centre", "version", "author", "reason", "replaces", "withdrawn_by")
    return {
        "run_id": entry.run.id,
        "status": entry.run.status,
        "day": entry.day.isoformat(),
        "start": f"{entry.begins:%H:%M}",
        "end": f"{entry.ends:%H:%M}",
        **{name: getattr(entry, name) for name in plain},
        "since": entry.since.isoformat(timespec="seconds"),
        "ended": entry.ended and entry.ended.isoformat(timespec="seconds"),
        "changes": [change.say(language) for change in entry.changes],
    }
