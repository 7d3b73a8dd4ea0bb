"""`estadillo runs`: the history."""

from __future__ import annotations

import datetime
import sys
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import store
from commands import exporting, in_force
from commands.support.common import Json, LanguageOption, Output, RunId, reporting
from commands.support.describe import remedy_line, say_result, say_search
from commands.support.json_fields import run_json, summary_json
from solver import InputError
from solver.formats import number
from solver.present.captions import METHOD_NAMES, STATE_NAMES, STATUS_NAMES
from solver.result import Status
from solver.text import Text, join
from store import run_facts

if TYPE_CHECKING:
    MadeBy = str
else:
    MadeBy = Literal[tuple(METHOD_NAMES)]

app = typer.Typer(help="List, show, export and tidy the stored runs.")

Ids = Annotated[list[str], typer.Argument(metavar="ID...", help="As `estadillo runs list` shows.")]
RunDay = Annotated[
    datetime.datetime | None,
    typer.Option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="By the day of the run."),
]


@app.command("list")
def list_(
    centre: Annotated[str | None, typer.Option(help="Only this centre's.")] = None,
    method: Annotated[MadeBy | None, typer.Option(help="Only this method's.")] = None,
    status: Annotated[Status | None, typer.Option(help="Only with this verdict.")] = None,
    state: Annotated[store.State | None, typer.Option(help="Only in this state.")] = None,
    study: Annotated[str | None, typer.Option(metavar="ID", help="Only this study's.")] = None,
    since: RunDay = None,
    until: RunDay = None,
    search: Annotated[
        str | None,
        typer.Option(help="A person, or words in the name, notes, author, centre or shift."),
    ] = None,
    archived: Annotated[bool, typer.Option("--archived", help="The archived runs.")] = False,
    limit: Annotated[int | None, typer.Option(min=1, max=10**9, help="Only the latest.")] = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """List runs, newest first."""
    with reporting(as_json, language) as out:
        runs = store.list_runs(
            centre=centre,
            method=method,
            status=status,
            state=state,
            study=study,
            since=since and since.date(),
            until=until and until.date(),
            search=search,
            archived=archived,
            limit=limit,
        )
        out.json([summary_json(run) for run in runs])
        if runs:
            out.table(_HEADERS, map(_line, runs))
        else:
            out.say(Text("No runs to list.", "No hay estadillos que mostrar."))


_HEADERS = (
    Text("Id", "Id"),
    Text("Made", "Creado"),
    Text("Run", "Estadillo"),
    Text("Method", "Método"),
    Text("Result", "Resultado"),
    Text("People", "Personas"),
    Text("Score", "Puntuación"),
)


def _title(run: store.RunSummary) -> Text:
    replan = Text(f"from {run.now}", f"desde las {run.now}") if run.now else None
    remedy = Text("remedy", "solución") if run.remedy else None
    return join(filter(None, [Text(run.title, run.title), replan, remedy]), " · ")


def _line(run: store.RunSummary) -> list[Text | str]:
    result = [STATUS_NAMES[run.status]] if run.status else []
    if run.state != "finished":
        result.append(STATE_NAMES[run.state])
    return [
        run.id,
        f"{run.created.astimezone():%Y-%m-%d %H:%M}",
        _title(run),
        # A replan's rows include those who left, and it does not aim at the score.
        "–" if run.now else METHOD_NAMES[run.method],
        join(result, " · "),
        "–" if run.now else str(run.controllers or "–"),
        "–" if run.now or run.score is None else number(run.score, ".4f"),
    ]


@app.command()
def show(id: RunId, as_json: Json = False, language: LanguageOption = "en") -> None:
    """Show a run: its verdict, violations, changes, score, people and remedies."""
    from solver.present import summary

    with reporting(as_json, language) as out:
        run = store.load_run(id)
        remedies = store.remedies_of(id).runs if not run.unsaved and run.status != "legal" else ()
        out.json(run_json(run, language, remedies))
        out.say(run.title)
        for label, value in run_facts(run):
            out.say(f"  {out.words(label)}: {out.words(value)}")
        for remark in (run.notes, run.failure, run.unsaved):
            if remark:
                out.say(remark)
        out.say()
        if run.result:
            say_result(run, out)
            say_search(run, out)
            if run.result.roster:
                out.summary(summary.people_figures(run.problem, run.result.roster, language))
        for remedy in remedies:
            out.say(remedy_line(remedy))


app.command()(exporting.export)
app.command("import")(exporting.import_)
app.command()(in_force.in_force)
app.command()(in_force.put_in_force)
app.command()(in_force.redo)
app.command()(in_force.withdraw)


@app.command()
def annotate(
    id: RunId,
    name: Annotated[str | None, typer.Option(help="The run's new name.")] = None,
    notes: Annotated[str | None, typer.Option(help="The run's new notes.")] = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Give a run a name or notes."""
    with reporting(as_json, language) as out:
        if name is None and notes is None:
            raise InputError(Text("Give --name or --notes.", "Indique --name o --notes."))
        store.annotate(id, name=name, notes=notes)
        _done([id], Text("Saved", "Guardado"), out)


@app.command()
def archive(ids: Ids, as_json: Json = False, language: LanguageOption = "en") -> None:
    """Put runs away: they are listed only with --archived."""
    with reporting(as_json, language) as out:
        store.set_archived(ids, True)
        _done(ids, Text("Archived", "Archivado"), out)


@app.command()
def restore(ids: Ids, as_json: Json = False, language: LanguageOption = "en") -> None:
    """Bring archived runs back to the list."""
    with reporting(as_json, language) as out:
        store.set_archived(ids, False)
        _done(ids, Text("Restored", "Restaurado"), out)


@app.command()
def stop(id: RunId, as_json: Json = False, language: LanguageOption = "en") -> None:
    """Ask a queued or running run to end with its best roster so far."""
    with reporting(as_json, language) as out:
        if not (store.load_run(id).active or store.remedies_of(id).searching):
            raise InputError(Text(f"Run {id} has ended.", f"El cálculo {id} ya ha terminado."))
        store.stop_run(id)
        _done([id], Text("Stopping", "Deteniendo"), out)


@app.command()
def delete(
    ids: Ids,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask first.")] = False,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Delete runs for good."""
    with reporting(as_json, language) as out:
        if not (yes or _confirmed(ids, out)):
            raise InputError(
                Text(
                    "Nothing was deleted. To delete without being asked, add --yes.",
                    "No se ha eliminado nada. Para eliminar sin que se pregunte, añada --yes.",
                )
            )
        store.delete_runs(ids)
        _done(ids, Text("Deleted", "Eliminado"), out)


def _confirmed(ids: list[str], out: Output) -> bool:
    if not sys.stdin.isatty():
        return False
    for id in ids:
        out.tell(f"{id}  {store.load_run(id).title}")
    out.tell(Text("Delete for good? [y/N]", "¿Eliminar definitivamente? [s/N]"))
    return sys.stdin.readline().strip().lower() in ("y", "yes", "s", "si", "sí")


def _done(ids: list[str], what: Text, out: Output) -> None:
    out.json({"run_ids": ids})
    for id in ids:
        out.say(f"{out.words(what)}: {id}")
