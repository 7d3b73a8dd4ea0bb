"""RecursosDisponibles: who is on hand, as head counts or as one row per person."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from solver.bundle.parsers.sectors import A_CORE
from solver.bundle.parsers.shift import shift_type
from solver.bundle.tabular.columns import (
    CORE,
    MAX_TITLE_ROWS,
    SHIFT_TYPE,
    Layout,
    warn_if_set_aside,
    warn_of_guess,
    warn_unread,
)
from solver.bundle.tabular.fixes import fixes_of, replacements
from solver.bundle.tabular.spelling import DASHES, fold, shown, squash, tidy, whole_number
from solver.bundle.tabular.table import InputRow, InputTable
from solver.people import Rating
from solver.problem import MAX_CONTROLLERS
from solver.text import Text

PEOPLE = Layout(
    "CONTROLADORES;ACREDITACION;NUCLEO;TURNO",
    {
        "name": r"(id)?controlador(es|a)?|id|identificador|nombre|persona|name|controllers?|person",
        "rating": r"acreditaci.{0,2}n(es)?|habilitaci.{0,2}n(es)?|rating",
        "core": CORE,
        "type": SHIFT_TYPE,
    },
    least_filled=4,
)
COUNTS_HEADER = "NUCLEO;CON;CONc;CONl;PTD;PTDc;PTDl"
COUNTS = ("con", "conc", "conl", "ptd", "ptdc", "ptdl")
RATINGS: dict[str, Rating] = {"con": "CON", "ptd": "PTD"}
A_CONTROLLER = Text("the controller's name", "el nombre del controlador")


@dataclass(frozen=True)
class ListedPerson:
    line: int
    name: str
    core: str  # as this file spells it
    rating: Rating
    long: bool
    type: str = ""  # head counts do not give it


@dataclass(frozen=True)
class Staff:
    people: list[ListedPerson]
    cores: dict[str, int]  # each core named, even with nobody in it, and its first line
    counted: bool = False  # given as head counts


class NameIndex:
    """Finds whom a cell names, ignoring case, accents and the leading zeros that Excel drops."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = {fold(tidy(name)): name for name in names}
        self._by_value: dict[int, list[str]] = {}
        for key, name in self._exact.items():
            if re.fullmatch(r"[0-9]{1,18}", key):
                self._by_value.setdefault(int(key), []).append(name)

    def find(self, cell: str) -> str | None:
        """The person's name. None if nobody is so called, or several ids have the cell's value."""
        if name := self._exact.get(fold(cell)):
            return name
        number = whole_number(cell)
        same = [] if number is None else self._by_value.get(number, [])
        return same[0] if len(same) == 1 else None


def read_staff(table: InputTable) -> Staff:
    header = counts_header(table.rows)
    staff = _read_counts(table, header) if header else _read_people(table)
    table.require_some(
        staff.people,
        "No controller is listed. Add the people on hand.",
        "No hay ningún controlador. Añada las personas disponibles.",
    )
    return staff


def counts_header(rows: list[InputRow]) -> InputRow | None:
    for row in rows[:MAX_TITLE_ROWS]:
        words = [squash(cell) for cell in row.cells]
        counts = sum(word in COUNTS for word in words)
        pair = len(row.filled) == 2 and any(re.fullmatch(CORE, word) for word in words)
        if counts > 1 or (counts and pair):
            return row
    return None


def is_person_row(row: InputRow) -> bool:
    return any(fold(cell) in RATINGS for cell in row.cells)


def person_name(cell: str) -> str:
    """The name in a cell. A code such as c7, whose case means nothing, is put in upper case."""
    return cell.upper() if re.fullmatch(r"[a-z][0-9]+", cell) else cell


def read_rating(table: InputTable, line: int, cell: str) -> Rating | None:
    """The rating in a cell. An unknown one is asked about once in a file, as an error."""
    asked = (fix for note in table.errors for fix in fixes_of(note) if fix.column == "rating")
    if not squash(cell):
        table.error(
            line,
            f"{shown(cell)} is not a rating. Write CON or PTD.",
            f"{shown(cell)} no es una acreditación. Escriba CON o PTD.",
        )
    elif fold(cell) not in (*RATINGS, *(fold(fix.wrong) for fix in asked)):
        table.error(
            line,
            f"{shown(cell)} is not a rating that Estadillo knows. Does it work approach sectors? "
            "Wherever it stands in this file, write PTD if it does, or CON if it does not.",
            f"{shown(cell)} no es una acreditación que Estadillo conozca. ¿Permite trabajar "
            "sectores de aproximación? Donde figure en este archivo, escriba PTD si es así, o CON "
            "si no.",
            replacements(line, "rating", cell, ("PTD", "CON")),
        )
    return RATINGS.get(fold(cell))


def _read_people(table: InputTable) -> Staff:
    people: list[ListedPerson] = []
    lines: dict[str, int] = {}
    cores: dict[str, int] = {}
    if table.rows and not any(PEOPLE.is_header(r) or is_person_row(r) for r in table.rows[:50]):
        table.error(
            table.rows[0].line,
            f"No header is found. Write {COUNTS_HEADER} or {PEOPLE.header}.",
            f"No se encuentra la cabecera. Escriba {COUNTS_HEADER} o {PEOPLE.header}.",
        )
        return Staff([], {})
    for count, record in enumerate(PEOPLE.records(table, is_person_row), 1):
        line, name, core = record.line, person_name(record["name"]), record["core"]
        if count > MAX_CONTROLLERS:
            _too_many(table, line, record["name"])
            break
        if table.require(line, name, A_CONTROLLER):
            _check_name(table, line, name, lines.setdefault(fold(name), line))
        rating = read_rating(table, line, record["rating"])
        kind = shift_type(table, line, record["type"]) or ""
        if table.require(line, core, A_CORE):
            cores.setdefault(core, line)
            people.append(ListedPerson(line, name, core, rating or "CON", kind.endswith("L"), kind))
    return Staff(people, cores)


def _check_name(table: InputTable, line: int, name: str, first_line: int) -> None:
    if name in DASHES:
        table.error(
            line,
            f"A controller cannot be called {shown(name)}: in a roster it marks a row of minutes. "
            "Give a name.",
            f"Un controlador no puede llamarse {shown(name)}: en el estadillo marca una fila de "
            "minutos. Ponga un nombre.",
        )
    elif first_line != line:
        table.error(
            line,
            f"{shown(name)} is listed twice, here and on line {first_line}. Delete or rename one.",
            f"{shown(name)} aparece dos veces, aquí y en la línea {first_line}. Deje una.",
        )


def _read_counts(table: InputTable, header: InputRow) -> Staff:
    words = [squash(cell) for cell in header.cells]
    columns = [(word, words.index(word)) for word in COUNTS if word in words]
    counted = {place for _, place in columns}
    named = [place for place, word in enumerate(words) if re.fullmatch(CORE, word)]
    core_column = named[0] if named else 0
    if core_column in counted or len(named) > 1 or sum(w in COUNTS for w in words) > len(columns):
        table.error(
            header.line,
            f"The header does not name each column once. Write it as {COUNTS_HEADER}.",
            f"La cabecera no nombra cada columna una vez. Escríbala como {COUNTS_HEADER}.",
        )
        return Staff([], {})
    if not named and header.at(core_column):
        warn_of_guess(table, header, core_column, "NUCLEO")
    people: list[ListedPerson] = []
    cores: dict[str, int] = {}
    for row in table.rows:
        above = row.line < header.line and all(whole_number(row.at(c)) is None for c in counted)
        if above or row.cells == header.cells or table.hopeless:
            continue
        _check_other_columns(table, header, row, {core_column, *counted})
        counts = [(word, place, _count(table, row, place)) for word, place in columns]
        core = row.at(core_column)
        is_total = squash(core) == "total" and sum(n for *_, n in counts) == len(people)
        if is_total or not table.require(row.line, core, A_CORE):
            continue
        warn_if_set_aside(table, row.line, [core])
        cores.setdefault(core, row.line)
        for word, place, count in counts:
            if len(people) + count > MAX_CONTROLLERS:
                _too_many(table, row.line, row.at(place))
                return Staff([], {})
            people += [
                ListedPerson(row.line, "", core, RATINGS[word[:3]], word.endswith("l"))
            ] * count
        _warn_of_order(table, row, [place for _, place, count in counts if count])
    people = [replace(person, name=f"C{number}") for number, person in enumerate(people, 1)]
    return Staff(people, cores, counted=True)


def _count(table: InputTable, row: InputRow, place: int) -> int:
    cell = row.at(place)
    count = 0 if cell in ("", *DASHES) else whole_number(cell)
    if count and place in row.copied:
        table.warn(
            row.line,
            f"The head count {count} is in a merged cell, and counts once for each cell merged.",
            f"El número {count} está en una celda combinada, y cuenta una vez por cada celda.",
        )
    if count is None and table.has_result(row.line, cell):
        table.error(
            row.line,
            f"{shown(cell)} is not a head count. Write a whole number up to {MAX_CONTROLLERS}.",
            f"{shown(cell)} no es un número de personas. Ponga un entero hasta {MAX_CONTROLLERS}.",
        )
    return count or 0


def _check_other_columns(
    table: InputTable, header: InputRow, row: InputRow, used: set[int]
) -> None:
    """Refuse a number under an unknown heading: it is people left out, or a row out of step."""
    for place in row.filled:
        cell = row.cells[place]
        if place in used:
            continue
        total = squash(header.at(place)) == "total"
        if whole_number(cell) is None or total:
            warn_unread(table, header, row, place, harmless=total)
        else:
            column = shown(header.at(place)) if header.at(place) else place + 1
            table.error(
                row.line,
                f"{shown(cell)} is in column {column}, which is not one of {COUNTS_HEADER}. "
                "Move it, or correct the header.",
                f"{shown(cell)} está en la columna {column}, que no es de {COUNTS_HEADER}. "
                "Muévalo o corrija la cabecera.",
            )


def _warn_of_order(table: InputTable, row: InputRow, places: list[int]) -> None:
    """Warn that columns in an unusual order do not change how people are numbered."""
    if places != sorted(places):
        table.warn(
            row.line,
            f"People are numbered in the usual order, {COUNTS_HEADER}, not in this file's.",
            f"Las personas se numeran en el orden habitual, {COUNTS_HEADER}, no en el del archivo.",
        )


def _too_many(table: InputTable, line: int, value: str) -> None:
    table.error(
        line,
        f"{shown(value)} takes the staff over the limit of {MAX_CONTROLLERS} controllers. "
        "Correct it, or plan the cores separately.",
        f"Con {shown(value)} se supera el límite de {MAX_CONTROLLERS} controladores. "
        "Corríjalo o planifique los núcleos por separado.",
    )
