"""A file as rows of clean cells, and the errors and warnings found in it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sized
from copy import copy
from dataclasses import dataclass, replace
from itertools import islice

from solver.bundle.tabular.dates import ShiftSpan
from solver.bundle.tabular.delimited import split_lone_cells, text_rows
from solver.bundle.tabular.files import MAX_FILE_BYTES, TOO_BIG, InputFile
from solver.bundle.tabular.fixes import Fix, FixableNote
from solver.bundle.tabular.spelling import MAX_NAME_LENGTH, clean, is_formula_error, shown
from solver.bundle.tabular.spreadsheets import is_workbook
from solver.bundle.tabular.workbook import sheet_rows
from solver.errors import InputError, Note
from solver.text import Text

MAX_ROWS = 500_000
MAX_COLUMNS = 16_384  # as in Excel
MAX_NOTES = 100  # of each kind in a file: more would be the same mistake over again


@dataclass(frozen=True)
class InputRow:
    line: int
    cells: tuple[str, ...]
    copied: frozenset[int] = frozenset()  # the columns filled from a merged cell

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[int]:
        """The columns that hold something."""
        return [column for column, cell in enumerate(self.cells) if cell]


def read_rows(
    file: InputFile, most: int = MAX_ROWS + 1, warnings: list[Note] | None = None
) -> list[InputRow]:
    """Read the rows that hold something, without the empty columns to their left."""
    if len(file.content) > MAX_FILE_BYTES:
        raise InputError(Note(TOO_BIG, file.name))
    rows = list(islice(_filled_rows(file, [] if warnings is None else warnings), most))
    if len(rows) > MAX_ROWS:
        message = Text(
            "The file has more rows than the limit of 500,000.",
            "El archivo supera el límite de 500.000 filas.",
        )
        raise InputError(Note(message, file.name))
    if any(row.cells[0] for row in rows):
        return rows
    margin = min((row.filled[0] for row in rows), default=0)
    return [
        InputRow(row.line, row.cells[margin:], frozenset(c - margin for c in row.copied))
        for row in rows
    ]


def _filled_rows(file: InputFile, warnings: list[Note]) -> Iterator[InputRow]:
    source = sheet_rows if is_workbook(file) else text_rows
    for line, raw, copied in split_lone_cells(source(file, warnings)):
        if any(raw[MAX_COLUMNS:]):
            message = Text(
                "The row has more columns than the limit of 16,384.",
                "La fila supera el límite de 16.384 columnas.",
            )
            raise InputError(Note(message, file.name, line))
        if any(raw) and any(cells := tuple(cell and clean(cell) for cell in raw[:MAX_COLUMNS])):
            yield InputRow(line, cells, copied)


class InputTable:
    """A file being read. If it cannot be read at all, it has no rows and an error says why."""

    def __init__(self, file: InputFile | Note) -> None:
        """In place of a file, a note may say why there is none to read."""
        self.name = file.name if isinstance(file, InputFile) else None
        self.rows: list[InputRow] = []
        self.errors: list[Note] = []
        self.warnings: list[Note] = []
        self.span: ShiftSpan | None = None  # of the shift that the file belongs to, once known
        if isinstance(file, Note):
            self.errors.append(file)
            return
        try:
            self.rows = read_rows(file, warnings=self.warnings)
        except InputError as error:
            self.errors += (replace(note, file=file.name) for note in error.notes)
        if not self.rows and not self.errors:
            self.error(None, "The file is empty.", "El archivo está vacío.")

    @property
    def hopeless(self) -> bool:
        """Whether there are so many errors that it is no use looking for more."""
        return len(self.errors) > MAX_NOTES

    def scratch(self) -> InputTable:
        """A copy to read without reporting. It keeps only the errors of a file without rows."""
        twin = copy(self)
        twin.errors, twin.warnings = [] if self.rows else list(self.errors), []
        return twin

    def error(self, line: int | None, en: str, es: str, fixes: Iterable[Fix] = ()) -> None:
        note = Note(Text(en, es), self.name, line)
        if offered := tuple(fixes):
            note = FixableNote(note.message, self.name, line, fixes=offered)
        self._add(self.errors, note)

    def warn(self, line: int | None, en: str, es: str, *, harmless: bool = False) -> None:
        """Add a warning. It stands beside the verdict, unless it is `harmless` to the roster."""
        self._add(self.warnings, Note(Text(en, es), self.name, line, harmless))

    def has_result(self, line: int, value: str) -> bool:
        """Whether a value is other than a failed formula's. Adds an error if it is not."""
        if is_formula_error(value):
            self.error(
                line,
                f"A formula in this row has no result ({value}). Type the value instead.",
                f"Una fórmula de esta fila no tiene resultado ({value}). Escriba el valor.",
            )
        return not is_formula_error(value)

    def require(self, line: int, value: str, what: Text) -> bool:
        """Whether a value is a usable name. If not, an error asks for `what`, as "the core"."""
        if not value:
            self.error(
                line,
                f"This row lacks {what.en}. Fill it in, or delete the row.",
                f"En esta fila falta {what.es}. Complétela o bórrela.",
            )
        elif len(value) > MAX_NAME_LENGTH:
            self.error(
                line,
                f"{shown(value)} is over the limit of {MAX_NAME_LENGTH} characters. Shorten it.",
                f"{shown(value)} supera el límite de {MAX_NAME_LENGTH} caracteres. Acórtelo.",
            )
        return 0 < len(value) <= MAX_NAME_LENGTH and self.has_result(line, value)

    def require_some(self, found: Sized, en: str, es: str) -> None:
        """Add an error if nothing was `found`, or the file would pass for an idle shift."""
        if not found and not self.errors:
            self.error(self.rows[-1].line, en, es)

    def _add(self, notes: list[Note], note: Note) -> None:
        if len(notes) == MAX_NOTES:
            more = Text(
                f"There is more to report; only the first {MAX_NOTES} are shown.",
                f"Hay más avisos; solo se muestran los {MAX_NOTES} primeros.",
            )
            notes.append(Note(more, self.name))
        elif len(notes) < MAX_NOTES and note not in notes:
            notes.append(note)


def in_line_order(notes: list[Note]) -> list[Note]:
    return sorted(notes, key=lambda note: (note.line is None, note.line))
