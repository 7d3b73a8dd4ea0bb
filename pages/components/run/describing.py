"""A run in a few words, as lists show it."""

from __future__ import annotations

import functools
from pathlib import Path

import store
from pages.components.ui.language import number, say, tr
from pages.components.ui.notices import pill, safe
from pages.components.ui.terms import outcome
from solver import formats
from solver.present.captions import METHOD_NAMES, STATE_NAMES
from solver.text import Text
from store import InForce, RunSummary

_REMEDIES = {
    "call_in": Text("Remedy: call in", "Solución: llamar"),
    "reduce_opening": Text("Remedy: other opening", "Solución: otra apertura"),
    "least_breach": Text("Remedy: least breach", "Solución: mal menor"),
}


def how_made(run: RunSummary) -> Text:
    """Say whether a run is a remedy, an edit or a replan, or else give its method."""
    if run.remedy:
        return _REMEDIES[run.remedy]
    if run.now and not (run.origin == "edited" and run.from_roster):
        return Text(f"Replan from {run.now}", f"Cambios desde las {run.now}")
    return METHOD_NAMES[run.method]


def standing(run: RunSummary) -> str:
    """The HTML of a run's verdict, and of how it ended if it did not finish."""
    if run.status and run.state != "finished":
        return f"{pill(*outcome(run))} <small>{safe(STATE_NAMES[run.state])}</small>"
    return pill(*outcome(run))


def what_happened_in(run: RunSummary, entry: InForce | None = None) -> list[str]:
    """A replan's events and how they were met, or else a plan's head count.

    With the `entry` that put the run in force, the events are those new to that version.
    """
    if not run.now:
        return [say(how_made(run)), *_figures(run, scored=entry is None)]
    events = entry.happened if entry else ()
    if not events:  # a try has no record, and earlier releases kept no events in theirs
        events = _events(store.home(), run.id, entry.replaces if entry else None)
    told = [*map(say, events), say(how_made(run))]
    if entry and entry.people:
        people = say(formats.controllers(len(entry.people)))
        told.append(tr(f"affects {people}", f"afecta a {people}"))
    return told


def _figures(run: RunSummary, *, scored: bool) -> list[str]:
    # The figures of a roster that cannot be worked would only tempt.
    if run.status != "legal" or not run.controllers:
        return []
    people = say(formats.controllers(run.controllers))
    if run.proven_minimum:
        people += tr(", the minimum", ", el mínimo")
    return [people, tr("score ", "puntuación ") + number(run.score, 4)] if scored else [people]


@functools.lru_cache(maxsize=512)
def _events(home: Path, id: str, replaces: str | None) -> tuple[Text, ...]:
    """Read a replan's events and keep them, since every click draws the list again."""
    run = store.load_run(id)
    events = store.what_happened(run, store.load_run(replaces) if replaces else store.plan_of(run))
    return tuple(event.message(run.problem) for event in events)
