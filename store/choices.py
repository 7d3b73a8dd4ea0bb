"""The settings that a centre chooses once, and that then stand in for the defaults."""

from __future__ import annotations

import json
from collections.abc import Mapping

from solver.errors import InputError
from solver.settings import Settings, from_dict, to_dict
from solver.text import Text
from store.db.database import reading, writing
from store.db.guard import check_allowed
from store.db.location import database_path
from store.db.read_cache import recalled

# The dotted names of those settings. Pages and commands take any that is added here.
CENTRE_CHOICES = ("rules.seat_order", "reserve")


@recalled
def centre_choices(centre: str) -> Mapping[str, object]:
    """What a centre has chosen in place of the defaults, by setting name."""
    if not database_path().exists():
        return {}
    with reading() as db:
        rows = db.run("SELECT setting, value FROM centre_choices WHERE centre = ?", centre)
    return {name: json.loads(value) for name, value in rows if name in CENTRE_CHOICES}


def set_centre_choices(centre: str, values: Mapping[str, object]) -> None:
    """Remember some of a centre's choices. The others stay as they are."""
    check_allowed()
    if others := ", ".join(name for name in values if name not in CENTRE_CHOICES):
        allowed = ", ".join(CENTRE_CHOICES)
        raise InputError(
            Text(
                f"A centre cannot choose {others} for all its runs. It can choose {allowed}.",
                f"Un centro no puede fijar {others} para siempre. Puede fijar {allowed}.",
            )
        )
    read, defaults = to_dict(from_dict(Settings, values)), to_dict(Settings())
    rows = [(centre, n, json.dumps(read[n])) for n in values if read[n] != defaults[n]]
    with writing() as db:
        for name in values:
            db.run("DELETE FROM centre_choices WHERE centre = ? AND setting = ?", centre, name)
        db.insert("centre_choices", rows)
