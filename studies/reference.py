"""A CSV of the best scores known, which may also say where each shift's files are."""

from __future__ import annotations

import csv
import io
import math
import re
from dataclasses import dataclass, field
from pathlib import Path

from solver.bundle import gather
from solver.errors import InputError, Note
from solver.text import Text
from studies.entries import Entries, unknown

_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")


@dataclass
class Listed:
    """What the file says of one shift."""

    scores: dict[int, float] = field(default_factory=dict)  # by head count
    paths: list[Path] = field(default_factory=list)


def read_reference(entries: Entries, folder: Path) -> dict[str, Listed]:
    """Read the rows that the manifest's `[reference]` table picks, by shift name."""
    entries.only("file", "shift", "scores", "paths", "where")
    name_column, templates = entries.text("shift", "shift"), entries.texts("paths")
    where = {key: str(value) for key, value in entries.table("where").values.items()}
    pairs = entries.table("scores")
    scores = {key: pairs.text(key) for key in pairs.values}
    if "scores" not in entries.values:
        scores = {"score": "controllers"}
    if not (file := entries.text("file")):
        entries.refuse("file", Text("give the CSV's path.", "indique la ruta del CSV."))
        return {}
    path = folder / file
    header, rows = _read(path)
    wanted = [name_column, *scores, *scores.values(), *where]
    wanted += [name for template in templates for name in _PLACEHOLDER.findall(template)]
    if missing := [name for name in dict.fromkeys(wanted) if name not in header]:
        column = Text("column", "la columna")
        raise InputError(*(Note(unknown(column, name, header), path.name, 1) for name in missing))

    listed: dict[str, Listed] = {}
    for line, row in rows:
        if any(row[key] != value for key, value in where.items()):
            continue
        shift = listed.setdefault(row[name_column], Listed())
        shift.paths = shift.paths or [path.parent / _filled(each, row) for each in templates]
        for score_column, people_column in scores.items():
            if not row[score_column]:
                continue
            people, score = _number(row[people_column]), _number(row[score_column])
            if people is None or score is None or not people.is_integer():
                found = f"{people_column} = {row[people_column]}, {score_column} = "
                message = Text(
                    f"A head count and a score are needed, not {found}{row[score_column]}.",
                    f"Hacen falta unas personas y una puntuación, no {found}{row[score_column]}.",
                )
                entries.problems.append(Note(message, path.name, line))
            else:
                shift.scores[int(people)] = max(score, shift.scores.get(int(people), score))
    return listed


def _read(path: Path) -> tuple[list[str], list[tuple[int, dict[str, str]]]]:
    """The header, and each row that holds anything with its line."""
    content = b"".join(file.content for file in gather([path])[:1])
    try:
        text = content.decode(
            "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
        )
    except UnicodeError:
        text = content.decode("cp1252", errors="replace")
    separator = max(",;\t", key=text.partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator)
    try:
        lines = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error:
        lines = []
    if not lines or path.is_dir():
        message = Text("This is not a CSV with a header.", "No es un CSV con cabecera.")
        raise InputError(Note(message, path.name))
    (_, header), *body = lines
    padding = [""] * len(header)
    rows = [
        (n, dict(zip(header, cells + padding, strict=False))) for n, cells in body if any(cells)
    ]
    return header, rows


def _filled(template: str, row: dict[str, str]) -> str:
    return _PLACEHOLDER.sub(lambda found: row[found[1]], template)


def _number(text: str) -> float | None:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None
