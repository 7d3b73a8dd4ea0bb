"""ModificacionRecursos: who leaves, returns or arrives during the shift."""

from __future__ import annotations

from dataclasses import dataclass

from solver.bundle.parsers.shift import SHIFT_TYPES
from solver.bundle.parsers.staff import A_CONTROLLER, PEOPLE, RATINGS, NameIndex
from solver.bundle.tabular.columns import CORE, SHIFT_TYPE, Layout, Record
from solver.bundle.tabular.spelling import DASHES, fold, shown, squash
from solver.bundle.tabular.table import InputRow, InputTable
from solver.bundle.tabular.times import Hours, TimeReader, looks_like_time
from solver.problem import Problem

LAYOUT = Layout(
    "BAJA|ALTA;CONTROLADOR;MOMENTO;ACREDITACION (PTD|CON);NUCLEO;TURNO",
    {
        "kind": r"bajao?alta|altao?baja|cambio|evento|tipo|change|event|kind",
        "name": PEOPLE.columns["name"],
        "time": r"momento|hora|instante|time|at|when",
        "rating": PEOPLE.columns["rating"],
        "core": CORE,
        "type": SHIFT_TYPE,
    },
    least_filled=3,
    most_rows=10_000,
    optional=("rating", "core", "type"),
)
KINDS = {"baja": "BAJA", "alta": "ALTA"}


@dataclass(frozen=True)
class StaffChange:
    leaves: bool  # a BAJA; otherwise an ALTA
    name: str
    slot: int
    record: Record  # for a new person's rating, core and type, as the file has them

    @property
    def line(self) -> int:
        return self.record.line


def is_change_row(row: InputRow) -> bool:
    return any(squash(cell) in KINDS for cell in row.cells)


def read_staff_changes(table: InputTable, problem: Problem) -> list[StaffChange]:
    """Read the lines that are sound in themselves, in order of time."""
    records = list(LAYOUT.records(table, is_change_row))
    times = TimeReader(table, records, ["time"])
    listed = NameIndex(person.name for person in problem.controllers)
    changes = []
    for record in records:
        if table.hopeless:
            break
        kind = KINDS.get(squash(record["kind"]))
        if kind is None:
            table.error(
                record.line,
                f"{shown(record['kind'])} is not a change. Write BAJA for someone who leaves, or "
                "ALTA for someone who arrives or returns.",
                f"{shown(record['kind'])} no es un cambio. Escriba BAJA si alguien se va, o ALTA "
                "si llega o vuelve.",
            )
        named = table.require(record.line, record["name"], A_CONTROLLER)
        slot = _slot(table, record, times, problem)
        if kind == "BAJA" or listed.find(record["name"]):
            _warn_of_stray_cells(table, record)
        if kind and named and slot is not None:
            changes.append(StaffChange(kind == "BAJA", record["name"], slot, record))
    return sorted(changes, key=lambda change: change.slot)


def _warn_of_stray_cells(table: InputTable, record: Record) -> None:
    """Warn of what is out of place in the last three columns, which only a new person needs."""
    fitting = {
        "rating": fold(record["rating"]) in RATINGS,
        "core": not looks_like_time(record["core"]),
        "type": squash(record["type"]).upper() in SHIFT_TYPES,
    }
    for column, fits in fitting.items():
        if not fits and record[column] not in ("", *DASHES):
            value = shown(record[column])
            table.warn(
                record.line,
                f"{value} is ignored: the last three columns are for a rating, a core and a shift "
                "type. A return needs an ALTA line of its own.",
                f"Se ignora {value}: las tres últimas columnas son para la acreditación, el núcleo "
                "y el turno. Una vuelta necesita su propia línea de ALTA.",
            )


def _slot(table: InputTable, record: Record, times: TimeReader, problem: Problem) -> int | None:
    if (minute := times.minute(record, "time")) is None:
        return None
    if (slot := problem.slot_at(minute)) <= problem.slots:
        return slot
    horizon = Hours.of(problem)
    table.error(
        record.line,
        f"{shown(record['time'])} is outside the shift. Write a time within {horizon}: its "
        "start, for someone who never came.",
        f"{shown(record['time'])} queda fuera del turno. Escriba una hora dentro de {horizon}: "
        "la de inicio, si alguien no llegó a venir.",
    )
    return None
