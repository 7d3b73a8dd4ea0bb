"""Problems, rosters and results as JSON.

The database, the run archive and a job's folder all hold this form, so every later release must
go on reading it: give a new field a default, and convert a renamed one here.
"""

from __future__ import annotations

import dataclasses
import datetime
import json
from collections.abc import Mapping
from typing import Any

from solver import Limit, Position, Problem, Result, Roster
from solver.clock import ClockChange
from solver.errors import Note
from solver.people import Controller, OtherPerson
from solver.problem import MAX_SLOTS
from solver.result import TracePoint
from solver.roster import Row, runs
from solver.rules import FIRST_RULES, Violation
from solver.score import Score
from solver.sector import Sector
from solver.text import Text


def encode(value: object) -> bytes:
    """Write a value as JSON. Equal values give equal bytes, so each is stored once."""
    return json.dumps(value, default=plain, separators=(",", ":")).encode()


def plain(value: object) -> object:
    """The stored form of what JSON cannot hold as it is."""
    if isinstance(value, Roster):
        return [
            (name, [(cell, end - start) for cell, start, end in runs(row)])
            for name, row in value.rows.items()
        ]
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} has no stored form")


def read_text(data: Any) -> Text | None:
    return None if data is None else Text(str(data["en"]), str(data["es"]))


def read_roster(data: Any) -> Roster | None:
    return None if data is None else Roster({str(name): _row(blocks) for name, blocks in data})


def _row(blocks: Any) -> Row:
    if any(length < 1 for _, length in blocks) or sum(length for _, length in blocks) > MAX_SLOTS:
        raise ValueError("a row's length is impossible")
    return tuple(
        None if cell is None else Position(str(cell[0]), bool(cell[1]))
        for cell, length in blocks
        for _ in range(length)
    )


def read_problem(data: Any) -> Problem:
    sets = ("cores", "volumes", "elementary")
    converted = {
        "open_sectors": tuple(map(frozenset, data["open_sectors"])),
        "sectors": {
            name: Sector(**sector | {key: frozenset(sector[key]) for key in sets})
            for name, sector in data["sectors"].items()
        },
        "affine": frozenset(map(tuple, data["affine"])),
        "controllers": tuple(map(_person, data["controllers"])),
        "others": tuple(OtherPerson(*map(str, other)) for other in data.get("others", ())),
        "plan": read_roster(data.get("plan")),
        "clock_change": (change := data.get("clock_change")) and ClockChange(**change),
        "step_reason": read_text(data.get("step_reason")),
        "date": data["date"] and datetime.date.fromisoformat(data["date"]),
        "warnings": tuple(Note(**_with_message(note)) for note in data["warnings"]),
    }
    return Problem(**data | converted)


def _person(data: Any) -> Controller:
    converted = {
        "barred": frozenset(data.get("barred", ())),
        "limits": tuple(Limit(*limit) for limit in data.get("limits", ())),
        "lapsed": tuple(Limit(*limit) for limit in data.get("lapsed", ())),
        "past": tuple(cell and Position(*cell) for cell in data.get("past", ())),
        "away": tuple(map(tuple, data.get("away", ()))),
    }
    return Controller(**data | converted)


def read_result(data: Any) -> Result | None:
    if data is None:
        return None
    converted = {
        "roster": read_roster(data["roster"]),
        "violations": _violations(data["violations"]),
        "past_violations": _violations(data.get("past_violations", ())),
        "remarks": tuple(map(read_text, data.get("remarks", ()))),
        "score": data["score"] and Score(**data["score"]),
        "released": tuple(data["released"]),
        "reason": read_text(data["reason"]),
        "rules_checked": tuple(data.get("rules_checked", FIRST_RULES)),
        "trace": tuple(TracePoint(**point) for point in data["trace"]),
    }
    return Result(**data | converted)


def _violations(data: Any) -> tuple[Violation, ...]:
    return tuple(Violation(**_with_message(found)) for found in data)


def _with_message(data: Any) -> Any:
    return data | {"message": read_text(data["message"])}
