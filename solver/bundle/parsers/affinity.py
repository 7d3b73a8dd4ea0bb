"""MatrizAfinidad: which sectors an executive may move between without a rest."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from solver.bundle.parsers.sectors import SectorList
from solver.bundle.tabular.columns import MAX_TITLE_ROWS
from solver.bundle.tabular.spelling import listed, nearest, sector_key, shown, whole_number
from solver.bundle.tabular.table import InputRow, InputTable


@dataclass(frozen=True)
class Affinity:
    """What the matrix says, with sectors given by `sector_key`."""

    lines: dict[str, int] = field(default_factory=dict)  # where each sector's row is
    pairs: frozenset[tuple[str, str]] = frozenset()  # (row, column)
    strangers: dict[str, int] = field(default_factory=dict)  # rows of unknown sectors, by label


def read_affinity(table: InputTable, centre: SectorList, used: Collection[str]) -> Affinity:
    """Read the matrix. Only the `used` sectors, given by `sector_key`, must be sound in it."""
    if not table.rows:
        return Affinity()
    header, rows = split_header(table.rows)
    names = [cell.strip("' ") for cell in header.cells[1 : header.filled[-1] + 1]]
    if not _names_columns(table, header, names, used):
        return Affinity()
    keys = [sector_key(name) for name in names]
    labels = [sector_key(row.at(0)) for row in rows]
    if _follows_header(keys, labels, centre):
        _warn_of_labels(table, keys, rows, used)
        labels = keys
    elif not _has_each_once(table, header, keys, rows, used):
        return Affinity()
    labelled = list(zip(labels, rows, strict=True))
    # A row of totals or a column of remarks is no sector's, so it may hold anything.
    own = [(label, row) for label, row in labelled if centre.find(label)]
    known = {column for column, key in enumerate(keys) if centre.find(key)}
    return Affinity(
        {label: row.line for label, row in labelled},
        frozenset((key, keys[c]) for key, row in own for c in _affine_to(table, row, names, known)),
        {label.upper(): row.line for label, row in labelled if not centre.find(label)},
    )


def split_header(rows: list[InputRow]) -> tuple[InputRow, list[InputRow]]:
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
        InputRow(row.line, (row.at(place), *row.cells[:place], *row.cells[place + 1 :]))
        for row in (header, *below)
    )
    return header, below


def _names_columns(
    table: InputTable, header: InputRow, names: list[str], used: Collection[str]
) -> bool:
    counts = Counter(map(sector_key, names))
    again = (name for name in names if counts[key := sector_key(name)] > 1 and key in used)
    if twice := listed(dict.fromkeys(again)):
        en = f"The header names {twice} more than once. Give each sector one column."
        es = f"La cabecera nombra {twice} más de una vez. Deje una columna por sector."
    elif not names or "" in names:
        en = "A column has no sector at its head. Name it, or delete it."
        es = "Hay una columna sin sector en la cabecera. Póngale nombre o bórrela."
    else:
        return True
    table.error(header.line, en, es)
    return False


def _follows_header(keys: list[str], labels: list[str], centre: SectorList) -> bool:
    """Is it square, with no label out of place but damaged ones?

    A label is sound if it is the only one for its sector, even where that sector has no column.
    """
    counts, columns = Counter(labels), set(keys)
    return len(keys) == len(labels) and not any(
        label != key and counts[label] == 1 and (label in columns or centre.find(label))
        for key, label in zip(keys, labels, strict=True)
    )


def _warn_of_labels(
    table: InputTable, keys: list[str], rows: list[InputRow], used: Collection[str]
) -> None:
    odd = [(row, key) for row, key in zip(rows, keys, strict=True) if sector_key(row.at(0)) != key]
    if odd:
        row, key = next((pair for pair in odd if pair[1] in used), odd[0])
        table.warn(
            row.line,
            f"Row labels differ from the header ({len(odd)} in all), such as {shown(row.at(0))} "
            f"for {key.upper()}. The rows are read in the header's order.",
            f"Hay etiquetas de fila distintas de la cabecera ({len(odd)} en total), como "
            f"{shown(row.at(0))} por {key.upper()}. Las filas se leen en el orden de la cabecera.",
            harmless=key not in used,
        )


def _has_each_once(
    table: InputTable,
    header: InputRow,
    keys: list[str],
    rows: list[InputRow],
    used: Collection[str],
) -> bool:
    """Has each open sector that is in the matrix one row and one column?"""
    columns, counts = set(keys), Counter(sector_key(row.at(0)) for row in rows)
    wrong = sorted(key for key in used if counts[key] != (1 if key in columns else 0))
    if not wrong:
        return True
    names = listed(key.upper() for key in wrong)
    if len(rows) != len(keys):
        table.error(
            header.line,
            f"The matrix has {len(keys)} columns but {len(rows)} rows. Give each open sector one "
            f"of each; check {names}.",
            f"La matriz tiene {len(keys)} columnas pero {len(rows)} filas. Cada sector abierto "
            f"necesita una de cada; revise {names}.",
        )
        return False
    odd = [r for r in rows if counts[key := sector_key(r.at(0))] > 1 or key not in columns]
    near = [row for row in odd if nearest(row.at(0), wrong)]
    en = f"Each open sector needs one row and one column of its own; check {names}."
    es = f"Cada sector abierto necesita su propia fila y su propia columna; revise {names}."
    for row in near:
        table.error(
            row.line,
            f"The label {shown(row.at(0))} is repeated or not in the header. {en}",
            f"La etiqueta {shown(row.at(0))} se repite o no está en la cabecera. {es}",
        )
    if not near:
        table.error(header.line, en, es)
    return False


def _affine_to(table: InputTable, row: InputRow, names: list[str], known: set[int]) -> list[int]:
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
        if value in ("", "0") or column not in known or (number := whole_number(value)) == 0:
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
