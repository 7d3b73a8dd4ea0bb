"""From a command line to the command that it names."""

from __future__ import annotations

import importlib
import os
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from commands.support.common import BAD_INPUT, Output, reporting
from solver import InputError
from solver.text import Language, Text
from store import product_version

# Each is the function of that name in a module of commands/, or that module's `app`.
COMMANDS = (
    *("inspect", "solve", "replan", "check", "study"),
    *("settings", "centre", "backup", "restore", "runs"),
)
MODULES = {name: name for name in COMMANDS} | {"restore": "backup"}


def application(first_word: str) -> typer.Typer:
    """Build the application with only the command named, if any, as each is slow to load."""
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
    app.callback(invoke_without_command=True)(dashboard)
    for name in [first_word] if first_word in MODULES else MODULES:
        module = importlib.import_module(f"commands.{MODULES[name]}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name)
        else:
            app.command()(getattr(module, name))
    return app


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


def run_line(arguments: Sequence[str] | None) -> int:
    """Run a command line and return its exit code."""
    # Typer expands * on Windows, but only if it reads the command line itself.
    words = sys.argv[1:] if arguments is None else arguments
    app = application(words[0] if words else "")
    try:
        return int(app(arguments, prog_name="estadillo", standalone_mode=False) or 0)
    except typer.TyperException as error:
        # A mistyped flag is bad input like any other, also with --json.
        out = Output("--json" in words, _language())
        message = error.format_message()
        out.json({"errors": out.errors(InputError(Text(message, message)))})
        out.tell(Text("Add --help to see the options.", "Añada --help para ver las opciones."))
        return BAD_INPUT


def _language() -> Language:
    return "es" if os.environ.get("ESTADILLO_LANGUAGE") == "es" else "en"
