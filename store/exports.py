"""A stored run as a file, in the format that an extension names."""

from __future__ import annotations

from solver.errors import InputError
from solver.formats import stamp
from solver.text import Language, Text
from store.archive import export_archive
from store.captions import METHOD_NAMES, STATE_NAMES
from store.run import Run

EXTENSIONS = (".csv", ".xlsx", ".html", ".zip")


def export_run(run: Run, extension: str, language: Language) -> bytes:
    """The centres' roster CSV, a workbook, an HTML report or the run archive."""
    from solver import export

    if extension == ".zip":
        return export_archive(run)
    result = run.result
    if result and result.roster and extension == ".csv":
        return export.roster_csv(run.problem, result.roster)
    if result is None or extension == ".csv":
        raise InputError(
            Text(
                f"Run {run.id} has no roster to export.",
                f"La ejecución {run.id} no tiene un estadillo que exportar.",
            )
        )
    report = export.RunReport(
        run.title,
        run.problem,
        run.settings,
        result,
        run.notes,
        run_facts(run),
        run.start_from,
        run.setting_names,
    )
    if extension == ".xlsx":
        return export.workbook(report, language)
    return export.run_report_html(report, language).encode(errors="replace")


def run_facts(run: Run) -> tuple[tuple[Text, Text | str], ...]:
    """Where a run comes from, as labels and values."""
    facts: dict[Text, Text | str | None] = {
        Text("Run", "Ejecución"): run.id,
        Text("Made", "Creada"): stamp(run.created),
        Text("Author", "Autor"): run.author,
        Text("Method", "Método"): METHOD_NAMES[run.method],
        Text("State", "Estado"): STATE_NAMES[run.state],
        Text("Made from run", "Procede de la ejecución"): run.parent,
        Text("Estadillo version", "Versión de Estadillo"): run.version,
    }
    return tuple((label, value) for label, value in facts.items() if value)
