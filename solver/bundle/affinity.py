"""MatrizAfinidad: which sectors an executive may move between without a rest."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from solver.bundle.columns import MAX_TITLE_ROWS
from solver.bundle.spelling import listed, sector_key, shown, whole_number
from solver.bundle.table import Row, Table


@dataclass(frozen=True)
class Affinity:
    """Sectors are given by `sector_key`."""

    lines: dict[str, int] = field(default_factory=dict)  # where each sector's row is
    pairs: frozenset[tuple[str, str]] = frozenset()  # (row, column)


def read_affinity(table: Table) -> Affinity:
    if not table.rows:
        return Affinity()
    header, rows = split_header(table.rows)
    names = [cell.strip("' ") for cell in header.cells[1 : header.filled[-1] + 1]]
    if not _is_square(table, header, names, rows):
        return Affinity()
    keys = [sector_key(name) for name in names]
    labels = _labels(table, keys, rows)
    pairs = frozenset(
        (label, keys[column])
        for label, row in zip(labels, rows, strict=True)
        for column in _ones(table, row, names)
    )
    return Affinity({label: row.line for label, row in zip(labels, rows, strict=True)}, pairs)


def split_header(rows: list[Row]) -> tuple[Row, list[Row]]:
    """The header and the rows below it, with the column of labels moved to the front."""

    def is_name(cell: str) -> bool:
        return cell not in ("", "0", "1") and whole_number(cell) is None

    # The corner may hold anything, so the header is told by having the most names.
    header = max(reversed(rows[:MAX_TITLE_ROWS]), key=lambda r: sum(map(is_name, r.cells[1:])))
    below = [row for row in rows if row.line > header.line]
    names = Counter(c for row in below[:5] for c in row.filled if is_name(row.cells[c]))
    if not names or names[0]:
        return header, below
    ((place, _),) = names.most_common(1)
    header, *below = (
        Row(row.line, (row.at(place), *row.cells[:place], *row.cells[place + 1 :]))
        for row in (header, *below)
    )
    return header, below


def _is_square(table: Table, header: Row, names: list[str], rows: list[Row]) -> bool:
    counts = Counter(map(sector_key, names))
    if twice := listed(dict.fromkeys(n for n in names if n and counts[sector_key(n)] > 1)):
        en = f"The header names {twice} more than once. Give each sector one column."
        es = f"La cabecera nombra {twice} más de una vez. Deje una columna por sector."
    elif not names or "" in names:
        en = "A column has no sector at its head. Name it, or delete it."
        es = "Hay una columna sin sector en la cabecera. Póngale nombre o bórrela."
    elif len(rows) != len(names):
        labels = Counter(sector_key(row.at(0)) for row in rows)
        odd = listed(key.upper() for key in (counts - labels) + (labels - counts))
        en = (
            f"The matrix has {len(names)} columns but {len(rows)} rows. "
            f"Give each sector one of each; check {odd}."
        )
        es = (
            f"La matriz tiene {len(names)} columnas pero {len(rows)} filas. "
            f"Cada sector necesita una de cada; revise {odd}."
        )
    else:
        return True
    table.error(header.line, en, es)
    return False


def _labels(table: Table, keys: list[str], rows: list[Row]) -> list[str]:
    """The sector of each row: by its label, or by the header's order if labels are damaged."""
    labels = [sector_key(row.at(0)) for row in rows]
    if set(labels) == set(keys):
        return labels
    counts = Counter(labels)
    sound = {key for key in keys if counts[key] == 1}
    odd = [(row, key) for row, key in zip(rows, keys, strict=True) if sector_key(row.at(0)) != key]
    # A sound label out of place shows that the rows do not follow the header's order.
    if any(sector_key(row.at(0)) in sound for row, _ in odd):
        lacking = listed(key.upper() for key in keys if key not in sound)
        for row, label in zip(rows, labels, strict=True):
            if label not in sound:
                table.error(
                    row.line,
                    f"The label {shown(row.at(0))} is repeated or not in the header, and the rows "
                    f"are not in the header's order. Label one row for each of {lacking}.",
                    f"La etiqueta {shown(row.at(0))} se repite o no está en la cabecera, y las "
                    f"filas no siguen su orden. Etiquete una fila para cada uno de {lacking}.",
                )
        return keys
    row, key = odd[0]
    table.warn(
        row.line,
        f"Row labels differ from the header ({len(odd)} in all), such as {shown(row.at(0))} for "
        f"{key.upper()}. The rows are read in the header's order.",
        f"Hay etiquetas de fila distintas de la cabecera ({len(odd)} en total), como "
        f"{shown(row.at(0))} por {key.upper()}. Las filas se leen en el orden de la cabecera.",
    )
    return keys


def _ones(table: Table, row: Row, names: list[str]) -> list[int]:
    values = row.cells[1:]
    # An empty cell is a 0. But a short row that writes its zeros has lost a cell somewhere.
    written = row.filled[-1]
    if written > len(names) or (len(values) < len(names) and "0" in values):
        table.error(
            row.line,
            f"The row of {shown(row.at(0))} has {written} values for {len(names)} columns. "
            "Give it one 0 or 1 for each.",
            f"La fila de {shown(row.at(0))} tiene {written} valores para {len(names)} columnas. "
            "Ponga un 0 o un 1 en cada una.",
        )
        return []
    ones = []
    for column, value in enumerate(values):
        if value in ("", "0") or (number := whole_number(value)) == 0:
            continue
        if number == 1:
            ones.append(column)
        elif not table.hopeless:
            table.error(
                row.line,
                f"{shown(value)} under {shown(names[column])} is neither 0 nor 1. Write one.",
                f"{shown(value)} bajo {shown(names[column])} no es 0 ni 1. Escriba uno de los dos.",
            )
    return ones
