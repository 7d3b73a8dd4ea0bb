"""`estadillo centre`: what a centre has chosen once for all its runs."""

from __future__ import annotations

from typing import Annotated

import typer

import store
from commands.support.common import Json, LanguageOption, Zone, reporting
from commands.support.inputs import read_values
from solver.bundle.parsers.zones import check_zone
from solver.bundle.tabular.spelling import listed, shown
from solver.settings import Settings, to_dict
from solver.text import Text


def centre(
    name: Annotated[str, typer.Argument(metavar="NAME", help="As `estadillo inspect` shows it.")],
    assignments: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help=", ".join(store.CENTRE_CHOICES)),
    ] = None,
    zone: Zone = None,
    as_json: Json = False,
    language: LanguageOption = "en",
) -> None:
    """Show or change a centre's time zone, and the settings that its runs take by default."""
    from solver.present.summary import setting_text

    with reporting(as_json, language) as out:
        known = sorted({*store.run_centres(), *(each.name for each in store.list_centres())})
        if known and name not in known:
            out.tell(
                Text(
                    f"Warning: no centre is called {shown(name)} yet. There are: {listed(known)}.",
                    f"Aviso: aún no hay ningún centro llamado {shown(name)}. Hay: {listed(known)}.",
                )
            )
        if zone:
            check_zone(zone)  # so that a refusal changes nothing
        if values := read_values({}, assignments):
            store.set_centre_choices(name, values)
        if zone:
            store.set_centre_zone(name, zone)
        defaults, zone = to_dict(Settings()), store.centre_zone(name)
        choices = {n: defaults[n] for n in store.CENTRE_CHOICES} | {**store.centre_choices(name)}
        out.json({"centre": name, "zone": zone, "settings": choices})
        out.say(name)
        out.say(Text(f"Time zone: {zone or 'not said'}", f"Zona horaria: {zone or 'sin indicar'}"))
        for setting, value in choices.items():
            out.say(f"{setting}={setting_text(value)}")
