"""A stored run as a file, in the format that an extension names."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING

from solver.bundle.rewrite.revisions import revision_of
from solver.errors import InputError
from solver.formats import stamp
from solver.present.captions import METHOD_NAMES, STATE_NAMES
from solver.text import Language, Text
from store.db.database import StorageError
from store.in_force import InForce, force_record
from store.runs.archive import export_archive
from store.runs.run import Run
from store.versions import told_since

if TYPE_CHECKING:
    from solver.export import RunReport

EXTENSIONS = (".csv", ".xlsx", ".html", ".zip")


def export_run(run: Run, extension: str, language: Language, sheet: str | None = None) -> bytes:
    """The centres' roster CSV, a workbook, an HTML report or the run archive.

    A `sheet`, one of `solver.export.PRINTABLE`, takes the place of the HTML report.
    """
    from solver import export

    if extension == ".zip":
        return export_archive(run)
    result = run.result
    if result and result.roster and extension == ".csv":
        return export.roster_csv(run.problem, result.roster)
    if extension == ".csv":
        raise _no_roster(run)
    if extension == ".xlsx":
        return export.workbook(run_report(run), language)
    if sheet:
        return export.printable_html(run_report(run), sheet, language).encode(errors="replace")
    return export.run_report_html(run_report(run), language).encode(errors="replace")


def run_report(run: Run) -> RunReport:
    """What the workbook, the report and the printable sheets are made from."""
    from solver.export import RunReport

    if run.result is None:
        raise _no_roster(run)
    record: tuple[InForce, ...] = ()
    with suppress(StorageError):  # a run that cannot be saved is exported all the same
        record = force_record(run_id=run.id)
    entry = min(record, key=lambda entry: entry.ended is not None, default=None)
    return RunReport(
        run.title,
        run.problem,
        run.settings,
        run.result,
        run.notes,
        run_facts(run),
        run.start_from,
        run.setting_names,
        version=f"{entry.version} ({run.id})" if entry else run.id,
        made=run.created,
        standing=entry.standing if entry else None,
        stated_reason=entry.reason if entry else "",
        since=told_since(run),
    )


def _no_roster(run: Run) -> InputError:
    return InputError(
        Text(
            f"Run {run.id} has no roster to export.",
            f"El cálculo {run.id} no tiene un estadillo que exportar.",
        )
    )


def run_facts(run: Run) -> tuple[tuple[Text, Text | str], ...]:
    """Where a run comes from, as labels and values."""
    facts: dict[Text, Text | str | None] = {
        Text("Run", "Cálculo"): run.id,
        Text("Made", "Creado"): stamp(run.created),
        Text("Author", "Autor"): run.author,
        Text("Method", "Método"): METHOD_NAMES[run.method],
        Text("State", "Estado"): STATE_NAMES[run.state],
        Text("Made from run", "Procede del cálculo"): run.parent,
        Text("Centre revision", "Revisión del centro"): revision_of(run.files),
        Text("Estadillo version", "Versión de Estadillo"): run.version,
    }
    return tuple((label, value) for label, value in facts.items() if value)
