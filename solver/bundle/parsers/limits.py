"""Restricciones: people's own hours, rests, other duty, pinned positions and barred sectors."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from solver.bundle.parsers.sectors import SectorList
from solver.bundle.parsers.staff import A_CONTROLLER, PEOPLE
from solver.bundle.tabular.columns import END, SECTOR, START, Layout, Record
from solver.bundle.tabular.fixes import replacements
from solver.bundle.tabular.spelling import DASHES, nearest, shown, squash, suggestion
from solver.bundle.tabular.table import InputRow, InputTable
from solver.bundle.tabular.times import Hours, TimeReader, between_marks
from solver.clock import DAY_MINUTES, step_holding, step_in_words
from solver.people import LimitKind
from solver.problem import Problem
from solver.text import Text

LimitWord = Literal["HORARIO", "DESCANSO", "OTRA", "EJECUTIVO", "PLANIFICADOR", "VETO"]

LAYOUT = Layout(
    "CONTROLADOR;TIPO;INICIO;FIN;SECTOR;NOTA",
    {
        "name": PEOPLE.columns["name"],
        "kind": r"tipo|type|kind|restricci.{0,2}n|limit",
        "start": START,
        "end": END,
        "sector": SECTOR,
        "note": r"notas?|notes?|observaci.{0,2}n(es)?|comentarios?|comments?|motivo",
    },
    least_filled=3,
    most_rows=10_000,
    optional=("sector", "note"),
)
KIND_NAMES: dict[LimitWord, Text] = {
    "OTRA": Text("Other duty", "Otra tarea"),
    "DESCANSO": Text("Must rest", "Debe descansar"),
    "HORARIO": Text("Own hours", "Horario propio"),
    "EJECUTIVO": Text("Executive on", "Ejecutivo en"),
    "PLANIFICADOR": Text("Planner on", "Planificador en"),
    "VETO": Text("May not work", "No puede llevar"),
}
KINDS: dict[str, LimitWord] = {kind.lower(): kind for kind in KIND_NAMES}
PERIODS: dict[LimitWord, LimitKind] = {
    "DESCANSO": "rest",
    "OTRA": "other_duty",
    "EJECUTIVO": "executive",
    "PLANIFICADOR": "planner",
}
WITH_SECTOR: tuple[LimitWord, ...] = ("EJECUTIVO", "PLANIFICADOR", "VETO")
PINS: tuple[LimitWord, ...] = ("EJECUTIVO", "PLANIFICADOR", "DESCANSO")  # may lie on any step
AS_PINNED = Text("a pin needs them", "así lo exige algo fijado")
ONE_OF_THE_CENTRE = Text("Write one that SectoresNucleos lists.", "Escriba uno de SectoresNucleos.")


@dataclass(frozen=True)
class LimitLine:
    line: int
    name: str  # as this file spells it
    kind: LimitWord
    slots: range  # empty for a barred sector
    sector: str | None
    note: str


def is_limit_row(row: InputRow) -> bool:
    return any(squash(cell) in KINDS for cell in row.cells)


def refined_for_pins(problem: Problem, table: InputTable) -> Problem:
    """The problem on the coarsest step that holds its own slots and a limits file's pins."""
    records = LAYOUT.records(table.scratch(), is_limit_row)
    pins = (record for record in records if KINDS.get(squash(record["kind"])) in PINS)
    times = (between_marks(pin[column]) or 0 for pin in pins for column in ("start", "end"))
    step = step_holding(times)
    return problem.refined(step, step_in_words(step, AS_PINNED))


def read_limits(table: InputTable, centre: SectorList, problem: Problem) -> list[LimitLine]:
    """Read the lines that are sound in themselves. A file with only its header has none."""
    records = list(LAYOUT.records(table, is_limit_row))
    times = TimeReader(table, records)
    lines = []
    for record in records:
        if table.hopeless:
            break
        named = table.require(record.line, record["name"], A_CONTROLLER)
        if not (kind := _kind(table, record)):
            continue
        slots = _slots(table, record, kind, times, problem)
        sector = _sector(table, record, kind, centre)
        if named and slots is not None and bool(sector) == (kind in WITH_SECTOR):
            lines.append(
                LimitLine(record.line, record["name"], kind, slots, sector, record["note"])
            )
    return lines


def _blank(cell: str) -> bool:
    return cell in ("", *DASHES)


def _kind(table: InputTable, record: Record) -> LimitWord | None:
    cell = record["kind"]
    if kind := KINDS.get(squash(cell)):
        return kind
    kinds = ", ".join(KIND_NAMES)
    fix = suggestion(cell, KIND_NAMES, Text(f"Write one of {kinds}.", f"Escriba uno de: {kinds}."))
    table.error(
        record.line,
        f"{shown(cell)} is not a type of limit. {fix.en}",
        f"{shown(cell)} no es un tipo de restricción. {fix.es}",
        replacements(record.line, "kind", cell, nearest(cell, KIND_NAMES)),
    )
    return None


def _slots(
    table: InputTable, record: Record, kind: LimitWord, times: TimeReader, problem: Problem
) -> range | None:
    horizon = Hours.of(problem)
    blanks = [_blank(record["start"]), _blank(record["end"])]
    if kind == "VETO":
        if not all(blanks):
            table.warn(
                record.line,
                f"A barred sector has no hours: {record['name']} is kept off it all shift.",
                f"Un sector vetado no tiene horas: {record['name']} no lo lleva en todo el turno.",
            )
        return range(0)
    if any(blanks):
        table.error(
            record.line,
            f"This limit needs a start and an end. Write times within {horizon}.",
            f"Esta restricción necesita inicio y fin. Escriba horas dentro de {horizon}.",
        )
    elif period := _period(record, kind, times):
        start, length = period
        first = problem.slot_at(start)
        if (last := first + problem.slots_in(length)) <= problem.slots:
            return range(first, last)
        hours = Hours(int(start), int(start + length) - int(start), clock=problem)
        table.error(
            record.line,
            f"{hours} is outside the shift. Keep it within {horizon}, with the start before the "
            "end.",
            f"{hours} queda fuera del turno. Debe estar dentro de {horizon}, con el inicio antes "
            "del fin.",
        )
    return None


def _period(record: Record, kind: LimitWord, times: TimeReader) -> tuple[float, float] | None:
    """A limit's start and length in minutes. None after an error."""
    columns = ("start", "end")
    if kind not in PINS or not any(between_marks(record[column]) for column in columns):
        hours = times.hours(record)
        return (hours.start, hours.length) if hours else None
    start, end = (times.exact_minute(record, column) for column in columns)
    if start is None or end is None:
        return None
    return start, (end - start) % DAY_MINUTES or DAY_MINUTES


def _sector(table: InputTable, record: Record, kind: LimitWord, centre: SectorList) -> str | None:
    line, cell = record.line, record["sector"]
    if kind not in WITH_SECTOR:
        if not _blank(cell):
            table.warn(
                line,
                f"{kind} takes no sector, so {shown(cell)} is ignored.",
                f"{kind} no lleva sector, así que se ignora {shown(cell)}.",
            )
    elif sector := centre.find(cell):
        return sector.name
    elif _blank(cell):
        table.error(
            line,
            "This limit needs a sector. Say which one.",
            "Esta restricción necesita un sector. Indique cuál.",
        )
    else:
        fix = suggestion(cell, centre.names, ONE_OF_THE_CENTRE)
        table.error(
            line,
            f"{shown(cell)} is not a sector of this centre. {fix.en}",
            f"{shown(cell)} no es un sector de este centro. {fix.es}",
            replacements(line, "sector", cell, nearest(cell, centre.names)),
        )
    return None
