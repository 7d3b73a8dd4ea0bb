"""What is wrong with an input, and where."""

from __future__ import annotations

from dataclasses import dataclass

from solver.text import Text, join


@dataclass(frozen=True)
class Note:
    """An error or a warning. The message names the value and the likely fix."""

    message: Text
    file: str | None = None
    line: int | None = None
    harmless: bool = False  # a warning that has no bearing on what is rostered

    @property
    def text(self) -> Text:
        """The message behind its file and line."""
        if self.file is None:
            return self.message
        if self.line is None:
            return join([Text(self.file, self.file), self.message], ": ")
        place = Text(f"{self.file}, line {self.line}", f"{self.file}, línea {self.line}")
        return join([place, self.message], ": ")

    def __str__(self) -> str:
        return self.text.en


class InputError(Exception):
    """Bad files or settings. It carries every problem found, not only the first."""

    def __init__(self, *problems: Note | Text) -> None:
        self.notes = tuple(p if isinstance(p, Note) else Note(p) for p in problems)
        super().__init__(*self.notes)

    def __str__(self) -> str:
        return "\n".join(map(str, self.notes))
