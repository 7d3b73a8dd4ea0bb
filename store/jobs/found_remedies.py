"""The remedies of a run that found no legal roster. Each is a run whose parent it is."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import get_args

from solver.result import RemedyKind
from solver.text import Text
from store.db import codec
from store.db.database import reading
from store.db.location import home
from store.db.read_cache import recalled
from store.jobs.process import Process
from store.runs.run import RunSummary, is_id
from store.runs.saving import select


@dataclass(frozen=True)
class Remedies:
    runs: tuple[RunSummary, ...]  # call in, reduce the opening, least breach
    searching: bool  # more may come
    complete: bool  # a search ran to its end, so these are all that it could find
    failure: Text | None  # why the last search broke off


def remedies_of(run_id: str) -> Remedies:
    """The remedies found for a run so far. It is cheap enough to call every second."""
    # The process first: by the time that it has gone, the history has all that it found.
    searching = is_id(run_id) and remedy_search(run_id).alive
    runs, ended, failure = _stored(run_id)
    return Remedies(runs, searching, ended and not failure, None if searching else failure)


def in_order(remedies: Iterable[RunSummary]) -> tuple[RunSummary, ...]:
    """Sort remedies by kind, so that those that keep the rules come first."""
    return tuple(sorted(remedies, key=lambda run: get_args(RemedyKind).index(run.remedy)))


def remedy_search(run_id: str) -> Process:
    return Process(home() / "remedies" / run_id)


@recalled
def _stored(run_id: str) -> tuple[tuple[RunSummary, ...], bool, Text | None]:
    with reading() as db:
        runs = select(db, "parent = ? AND remedy IS NOT NULL", run_id)
        ends = db.run("SELECT failure FROM remedy_searches WHERE run = ?", run_id)
    failure = codec.read_text(json.loads(ends[0][0])) if ends and ends[0][0] else None
    return in_order(reversed(runs)), bool(ends), failure
