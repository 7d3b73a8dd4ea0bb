"""Settings and rosters, as they are given on the command line."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path

from commands.support.common import Output
from solver import InputError, Settings
from solver.bundle import InputFile, gather
from solver.errors import Note
from solver.settings import from_dict
from solver.settings.methods import bears_on
from solver.text import Text
from store import StorageError, centre_choices


def settings_at(centre: str, values: Mapping[str, object], out: Output) -> Settings:
    """The settings with these `values`, and else the centre's choices, which are announced."""
    try:
        method = from_dict(Settings, values).method
        open_choices = ((n, v) for n, v in centre_choices(centre).items() if n not in values)
        chosen = {name: value for name, value in open_choices if bears_on(name, method)}
    except StorageError:
        chosen = {}
        out.tell(
            Text(
                f"Warning: the history cannot be read, so no choice of {centre} is applied.",
                f"Aviso: no se puede leer el historial, y no se aplica lo elegido por {centre}.",
            )
        )
    if said := ", ".join(f"{name}={str(value).lower()}" for name, value in chosen.items()):
        out.tell(Text(f"As {centre} has chosen: {said}.", f"Según ha elegido {centre}: {said}."))
    return from_dict(Settings, {**chosen, **values})


def read_values(
    flags: Mapping[str, object], assignments: Iterable[str] | None
) -> dict[str, object]:
    """Collect, by setting name, the flags that were given and each `--set name=value`."""
    values = {name: value for name, value in flags.items() if value is not None}
    problems = []
    for assignment in assignments or ():
        name, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals:
            problems.append(
                Text(
                    f"--set {assignment} has no value. Write --set name=value.",
                    f"--set {assignment} no tiene valor. Escriba --set nombre=valor.",
                )
            )
        elif name in values:
            problems.append(
                Text(
                    f"The setting {name} is given twice. Give it once.",
                    f"El ajuste {name} se indica dos veces. Indíquelo una sola.",
                )
            )
        else:
            values[name] = value
    if problems:
        raise InputError(*problems)
    return values


def roster_file(path: Path) -> InputFile:
    files = [] if path.is_dir() else gather([path])
    if len(files) != 1:
        message = Text(
            "Give one roster file here, such as DistribucionInicial_….csv.",
            "Indique aquí un solo archivo de estadillo, como DistribucionInicial_….csv.",
        )
        raise InputError(Note(message, str(path)))
    return files[0]
