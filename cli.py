"""The `estadillo` command. Each subcommand lives in commands/."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from commands import backup, check, inspect, replan, runs, settings, solve, study
from commands.common import BAD_INPUT, Output, reporting
from commands.terminal import spare_every_character
from solver import InputError
from solver.text import Language, Text
from store import product_version

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
app.command()(inspect.inspect)
app.command()(solve.solve)
app.command()(replan.replan)
app.command()(check.check)
app.command()(study.study)
app.command()(settings.settings)
app.command()(backup.backup)
app.command()(backup.restore)
app.add_typer(runs.app, name="runs")


@app.callback(invoke_without_command=True)
def dashboard(
    context: typer.Context,
    host: Annotated[
        str, typer.Option(help="Serve colleagues at this address, with a login or --no-login.")
    ] = "127.0.0.1",
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="The first free from 8501 unless given.")
    ] = None,
    no_login: Annotated[
        bool, typer.Option("--no-login", help="Let in whoever can reach --host.")
    ] = False,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Roster air traffic controllers. With no command, open the dashboard."""
    if version:
        print(f"estadillo {product_version()}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        from commands.dashboard import serve

        with reporting(False, _language()):
            serve(host, port, no_login)


def run(arguments: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit code."""
    try:
        return int(app(arguments, prog_name="estadillo", standalone_mode=False) or 0)
    except typer.TyperException as error:
        # A mistyped flag is bad input like any other, also with --json.
        out = Output("--json" in (sys.argv if arguments is None else arguments), _language())
        message = error.format_message()
        out.json({"errors": out.errors(InputError(Text(message, message)))})
        out.tell(Text("Add --help to see the options.", "Añada --help para ver las opciones."))
        return BAD_INPUT


def _language() -> Language:
    return "es" if os.environ.get("ESTADILLO_LANGUAGE") == "es" else "en"


def main() -> None:
    spare_every_character()
    code = run()
    gc.freeze()  # or Python would spend a while sorting through numba on its way out
    sys.exit(code)


if __name__ == "__main__":
    main()
