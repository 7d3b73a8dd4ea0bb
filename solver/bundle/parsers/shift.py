"""Turno: the hours of the shift, and so each controller's duty window."""

from __future__ import annotations

from dataclasses import dataclass

from solver.bundle.parsers.sectors import A_CORE
from solver.bundle.tabular.columns import CORE, END, SHIFT_TYPE, START, Layout
from solver.bundle.tabular.spelling import shown, squash
from solver.bundle.tabular.table import InputRow, InputTable
from solver.bundle.tabular.times import Hours, TimeReader, looks_like_time

LAYOUT = Layout(
    "NUCLEO;TIPO TURNO;INICIO;FIN",
    {"core": CORE, "type": SHIFT_TYPE, "start": START, "end": END},
    least_filled=4,
    most_rows=1_000,
)
SHIFT_TYPES = ("M", "MC", "ML", "T", "TC", "TL", "N")
DEAD_OF_NIGHT = Hours(2 * 60, length=1)


@dataclass(frozen=True)
class ShiftRow:
    line: int
    core: str
    type: str
    hours: Hours

    @property
    def long(self) -> bool:
        return self.type.endswith("L")


def is_shift_row(row: InputRow) -> bool:
    times = sum(map(looks_like_time, row.cells))
    return times > 1 or (times == 1 and any(cell.upper() in SHIFT_TYPES for cell in row.cells))


def read_shift(table: InputTable) -> list[ShiftRow]:
    records = list(LAYOUT.records(table, is_shift_row))
    times = TimeReader(table, records)
    rows = []
    for record in records:
        named = table.require(record.line, record["core"], A_CORE)
        kind, hours = shift_type(table, record.line, record["type"]), times.hours(record)
        if named and kind and hours:
            rows.append(ShiftRow(record.line, record["core"], kind, hours))
    table.require_some(
        rows,
        f"No shift is listed. Add a row under the header: {LAYOUT.header}",
        f"No hay ningún turno. Añada una fila bajo la cabecera: {LAYOUT.header}",
    )
    return rows


def shift_type(table: InputTable, line: int, cell: str) -> str | None:
    if (kind := squash(cell).upper()) in SHIFT_TYPES:
        return kind
    types = ", ".join(SHIFT_TYPES)
    table.error(
        line,
        f"{shown(cell)} is not a shift type. Write one of {types}.",
        f"{shown(cell)} no es un tipo de turno. Escriba uno de estos: {types}.",
    )
    return None


def find_horizon(table: InputTable, rows: list[ShiftRow]) -> Hours | None:
    """The longest shift, which must hold the others. None if the file leaves it in doubt."""
    if table.errors:
        return None
    longest = max(rows, key=lambda row: row.hours.length)
    if (clock := longest.hours.clock) and clock.mark_at(clock.slot_at(longest.hours.start)) == "B":
        table.error(
            longest.line,
            "A shift cannot start in the second of the repeated hours. Write its times in UTC.",
            "Un turno no puede empezar en la segunda hora repetida. Escriba sus horas en UTC.",
        )
    for row in rows:
        if not row.hours.within(longest.hours):
            table.error(
                row.line,
                f"{row.hours} is outside the longest shift, {longest.hours} on line "
                f"{longest.line}. Correct the hours, or plan the two shifts separately.",
                f"{row.hours} queda fuera del turno más largo, {longest.hours} en la línea "
                f"{longest.line}. Corrija las horas o planifique los dos turnos por separado.",
            )
        elif (row.type == "N") != (longest.type == "N"):
            table.error(
                row.line,
                f"{row.type} here and {longest.type} on line {longest.line} mix day and night, "
                "which have different rules. Make both N, or neither.",
                f"{row.type} aquí y {longest.type} en la línea {longest.line} mezclan día y noche, "
                "que tienen reglas distintas. Ponga N en los dos o en ninguno.",
            )
    if longest.type != "N" and DEAD_OF_NIGHT.within(longest.hours):
        table.warn(
            longest.line,
            f"{longest.hours} runs through the night, but type {longest.type} gets the day's "
            "rules. Write N if it is a night shift, and check the hours.",
            f"{longest.hours} abarca la noche, pero el tipo {longest.type} sigue las reglas de "
            "día. Escriba N si es un turno de noche, y revise las horas.",
        )
    return None if table.errors else longest.hours


def check_core_hours(table: InputTable, rows: list[ShiftRow]) -> None:
    """Check that each core, already resolved, has at most one short shift and one longer one."""
    firsts: dict[tuple[str, bool], ShiftRow] = {}
    for row in rows:
        first = firsts.setdefault((row.core, row.long), row)
        if first.hours != row.hours:
            table.error(
                row.line,
                f"{row.core} has {row.type} {row.hours} here and {first.type} {first.hours} on "
                f"line {first.line}. Keep one short shift, and one long one (ML or TL).",
                f"{row.core} tiene {row.type} {row.hours} aquí y {first.type} {first.hours} en la "
                f"línea {first.line}. Deje un turno corto y uno largo (ML o TL).",
            )
    for (core, long), row in firsts.items():
        short = firsts.get((core, False))
        if long and short and row.hours != short.hours and row.hours.length <= short.hours.length:
            table.error(
                row.line,
                f"The long shift, {row.hours}, is no longer than the short one on line "
                f"{short.line}, {short.hours}. Are their types swapped?",
                f"El turno largo, {row.hours}, no dura más que el corto de la línea "
                f"{short.line}, {short.hours}. ¿Están cambiados sus tipos?",
            )


def duty_hours(table: InputTable, rows: list[ShiftRow], core: str, long: bool) -> Hours:
    """The hours of a core's long or short shift. Other rows stand in for one that is missing."""
    own = [row for row in rows if row.core == core]
    given = [row for row in own or rows if row.long == long] or own or rows
    other = next((row for row in given if row.hours != given[0].hours), None)
    if other and not own and not table.errors:
        table.error(
            other.line,
            f"{core} has no row, and could take {given[0].hours} or {other.hours}. Add its row.",
            f"{core} no tiene fila, y podría tomar {given[0].hours} o {other.hours}. Añádasela.",
        )
    return given[0].hours
