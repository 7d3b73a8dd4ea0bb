"""A study as a file: Markdown and HTML to read, CSV to work on."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence

from solver.export import escape_formula
from solver.present.summary import Table
from solver.text import Language
from studies.compare import Spread, comparison_report
from studies.gap import gap_of, reference_of
from studies.results import StudyResults
from studies.spare_staff import SpareStaff

EXTENSIONS = (".md", ".csv", ".html")
CsvRecord = dict[str, str | int | float | None]
_MARKUP = re.compile(r"[\\`*_\[\]<>|&~#$]")
_LINKS = re.compile(r"(?i):(?=//)|www(?=\.)|@")  # these survive a backslash
_WORD_JOINER = "\u2060"


def export_study(results: StudyResults, extension: str, language: Language) -> bytes:
    if extension == ".csv":
        return _csv(list(cell_records(results, language)), language)
    if extension == ".md":
        return _markdown(results, language).encode(errors="replace")
    cautions = [*results.cautions, *results.failures]
    page = comparison_report(results.study.name, cautions, results.sections(language), language)
    return page.encode(errors="replace")


def runs_csv(results: StudyResults, language: Language) -> bytes:
    return _csv(list(run_records(results, language)), language)


def cell_records(results: StudyResults, language: Language) -> Iterator[CsvRecord]:
    """Yield a record for each shift and column, and one for each shift that failed."""
    for case in results.comparison.cases:
        staffing, winners = SpareStaff.of(case), case.winners
        for column, cell in case.cells.items():
            failure = next((run.failure for run in cell.runs if run.failure), None)
            yield {
                "shift": case.title.say(language),
                "variant": column.title.say(language),
                "method": column.method,
                "status": cell.typical.status,
                "runs": len(cell.runs),
                "legal_runs": len(cell.legal),
                "winner": 1 if column in winners else 0,
                **_spread("controllers", cell.controllers),
                **_spread("seconds_to_legal", cell.seconds_to_legal),
                **_spread("score", cell.score),
                **_spread("seconds", cell.seconds),
                "listed": staffing.listed,
                "lower_bound": staffing.needed,
                "reference": reference_of(cell, results.references),
                **_spread("gap", gap_of(cell, results.references)),
                "failure": failure.say(language) if failure else None,
            }
    yield from _failed_shifts(results, language)


def run_records(results: StudyResults, language: Language) -> Iterator[CsvRecord]:
    for run in results.runs:
        legal = run.status == "legal"
        reference = results.references.get(run.case, {}).get(run.controllers or 0)
        gap = run.score - reference if legal and run.score and reference is not None else None
        yield {
            "shift": run.case,
            "variant": run.variant,
            "method": run.method,
            "seed": run.settings.seed if run.origin == "solved" else None,
            "run_id": run.id,
            "status": run.status,
            "controllers": run.controllers,
            "listed": run.listed,
            "lower_bound": run.lower_bound,
            "score": run.score,
            "seconds_to_legal": run.seconds_to_legal,
            "seconds": run.seconds,
            "cores": run.cores,
            "reference": reference,
            "gap": gap,
            "failure": run.failure.say(language) if run.failure else None,
        }
    yield from _failed_shifts(results, language)


def _failed_shifts(results: StudyResults, language: Language) -> Iterator[CsvRecord]:
    for shift, why in results.study.failures.items():
        yield {"shift": shift, "failure": why.say(language)}


def _spread(name: str, spread: Spread | None) -> CsvRecord:
    values = (spread.median, spread.low, spread.high) if spread else (None, None, None)
    return dict(zip((name, f"{name}_min", f"{name}_max"), values, strict=True))


def _csv(records: Sequence[CsvRecord], language: Language) -> bytes:
    """Write records for Excel in that language: in Spanish, with semicolons and decimal commas."""
    separator, point = (";", ",") if language == "es" else (",", ".")

    def written(value: str | float | None) -> object:
        if isinstance(value, float):
            return f"{value:z.10f}".rstrip("0").rstrip(".").replace(".", point)
        return escape_formula(value) if isinstance(value, str) else value

    out = io.StringIO()
    header: Mapping[str, object] = records[0] if records else {"shift": None}
    writer = csv.DictWriter(out, list(header), delimiter=separator)
    writer.writeheader()
    writer.writerows({name: written(value) for name, value in row.items()} for row in records)
    return out.getvalue().encode("utf-8-sig", errors="replace")


def _markdown(results: StudyResults, language: Language) -> str:
    blocks = [f"# {_plain(results.study.name)}"]
    if notes := [*results.cautions, *results.failures]:
        blocks.append("\n".join(f"- {_plain(note.say(language))}" for note in notes))
    for section in results.sections(language):
        blocks += [f"## {_plain(section.table.title)}", _markdown_table(section.table)]
        if section.notes:
            blocks.append("\n".join(_plain(note.say(language)) for note in section.notes))
    return "\n\n".join(blocks) + "\n"


def _markdown_table(table: Table) -> str:
    def cell(text: str) -> str:
        figures, _, small = text.partition("\n")
        return _plain(f"{figures} ({small})" if small else figures)

    rule = ["--:" if column.format else "---" for column in table.columns]
    head = [_plain(column.title) for column in table.columns]
    lines = [head, rule, *(list(map(cell, row)) for row in table.texts())]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _plain(text: str) -> str:
    """Escape a text as one line that Markdown shows as it is."""
    unlinked = _LINKS.sub(rf"\g<0>{_WORD_JOINER}", " ".join(text.split()))
    return _MARKUP.sub(r"\\\g<0>", unlinked)
