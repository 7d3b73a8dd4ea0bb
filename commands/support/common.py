"""What the commands share: options, exit codes, and how they speak."""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TextIO

import typer

from solver.errors import InputError, Note
from solver.text import Language, Text

if TYPE_CHECKING:
    from solver.present.summary import Table

NOT_LEGAL, BAD_INPUT = 1, 2

Paths = Annotated[
    list[Path],
    typer.Argument(
        metavar="PATH...", help="The seven files, as any mix of files, folders and zips."
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]
LanguageOption = Annotated[
    Language,
    typer.Option("--language", envvar="ESTADILLO_LANGUAGE", help="Of messages and reports."),
]
RunId = Annotated[str, typer.Argument(metavar="ID", help="As `estadillo runs list` shows it.")]
RunName = Annotated[str, typer.Option("--name", help="A name for the run.")]
Zone = Annotated[str | None, typer.Option(help="The zone of the files' times: UTC, Europe/Madrid…")]
Assignments = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="NAME=VALUE", help="Any setting that `estadillo settings` lists."
    ),
]

# A name or a note must not be able to send escape codes to the terminal.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


@dataclass(frozen=True)
class Output:
    """Prints in one language. With --json, only `json` writes to standard output."""

    as_json: bool
    language: Language

    def words(self, text: Text | str) -> str:
        return _CONTROL.sub("�", text if isinstance(text, str) else text.say(self.language))

    def say(self, text: Text | str = "") -> None:
        if not self.as_json:
            _print(self.words(text), sys.stdout)

    def tell(self, text: Text | str) -> None:
        """Print on standard error, also with --json."""
        _print(self.words(text), sys.stderr)

    def warn(self, notes: Iterable[Note]) -> None:
        for note in notes:
            self.tell(Text(f"Warning: {note.text.en}", f"Aviso: {note.text.es}"))

    def json(self, value: object) -> None:
        if self.as_json:
            _print(json.dumps(value), sys.stdout)

    def table(self, headers: Sequence[Text | str], rows: Iterable[Sequence[Text | str]]) -> None:
        if self.as_json:
            return
        import rich.box
        import rich.console
        import rich.table

        table = rich.table.Table(box=rich.box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0))
        for index, header in enumerate(headers):
            # The first column holds what one types next, such as an id.
            table.add_column(self.words(header), overflow="fold", no_wrap=index == 0)
        for row in rows:
            table.add_row(*map(self.words, row))
        width = None if sys.stdout.isatty() else 400
        console = rich.console.Console(width=width, markup=False, emoji=False, highlight=False)
        with console.capture() as drawn:
            console.print(table)
        _print(drawn.get().removesuffix("\n"), sys.stdout)

    def summary(self, table: Table) -> None:
        self.say()
        self.table([column.title for column in table.columns], table.texts())

    def errors(self, error: InputError) -> list[dict[str, object]]:
        """Tell every problem, and return them in the form that JSON gives them."""
        for note in error.notes:
            self.tell(note.text)
        return [
            {"file": note.file, "line": note.line, "message": note.text.say(self.language)}
            for note in error.notes
        ]


def _print(text: str, stream: TextIO) -> None:
    """Print a line. If its reader has gone, as `head` does, the command goes on in silence."""
    try:
        print(text, file=stream, flush=True)
    except BrokenPipeError:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def reporting(as_json: bool, language: Language) -> Iterator[Output]:
    """Give an Output, and turn an InputError into its messages and exit code 2."""
    out = Output(as_json, language)
    try:
        yield out
    except InputError as error:
        out.json({"errors": out.errors(error)})
        raise typer.Exit(BAD_INPUT) from None
