"""What is worth telling of a replan's story: the news that still holds, in its shortest form."""

from __future__ import annotations

from collections.abc import Sequence

from solver.bundle.read import Bundle
from solver.bundle.rewrite.events import (
    ChangesConfiguration,
    Event,
    ReplacesOpening,
    TakesBack,
)
from solver.bundle.rewrite.row_times import cut_rows, join_rows, slots_of
from solver.bundle.rewrite.sheet import OpeningRow
from solver.bundle.rewrite.staff_news import outdated_staff_news
from solver.bundle.rewrite.story import News, story_of
from solver.problem import Problem
from solver.roster import runs


def still_holding(bundle: Bundle, news: Sequence[News]) -> list[News]:
    """Those of a replan's `news` that later news has neither replaced nor taken back."""
    story = story_of(bundle)
    standing = story.standing
    outdated = outdated_staff_news(bundle.problem, story)
    outdated += [item for item in story.news if item not in standing]
    outdated += [
        item
        for place, item in enumerate(standing)
        if any(_covers(n.event, item.event) for n in standing[place + 1 :] if not n.remedy)
    ]
    events = [item.event for item in news]

    def holds(item: News) -> bool:
        if isinstance(item.event, TakesBack):  # of no interest to those who never heard of it
            return item.event.event not in events
        return item not in outdated or standing.count(item) > outdated.count(item)

    return list(dict.fromkeys(filter(holds, news)))


def as_changes(
    problem: Problem, event: ReplacesOpening, before: Sequence[OpeningRow]
) -> list[Event]:
    """A core's whole new opening as the configurations that differ, from now on, from `before`.

    It stays whole if changes of configuration alone do not say all that differs.
    """
    old, new = (
        join_rows(problem, cut_rows(problem, rows, problem.now, problem.slots))
        for rows in (before, event.rows)
    )
    was, now = _configurations(problem, old), _configurations(problem, new)
    singles = [{row for row in rows if row.kind != "CONF"} for rows in (old, new)]
    if singles[0] != singles[1] or was.keys() - now.keys():
        return [event]
    differing = (now[t] if now.get(t) != was.get(t) else None for t in range(problem.slots))
    changes = [(names, start, end) for names, start, end in runs(differing) if names]
    if any(len(names) > 1 for names, _, _ in changes):
        return [event]
    return [ChangesConfiguration(event.core, min(names), *period) for names, *period in changes]


def _configurations(problem: Problem, rows: Sequence[OpeningRow]) -> dict[int, set[str]]:
    """The names of the configurations that are open, by slot."""
    found: dict[int, set[str]] = {}
    for row in rows:
        for slot in slots_of(problem, row) if row.kind == "CONF" else ():
            found.setdefault(slot, set()).add(row.name)
    return found


def _covers(later: Event, earlier: Event) -> bool:
    """Whether both change one core's configuration, and the later for all the earlier's hours."""
    if not (isinstance(later, ChangesConfiguration) and isinstance(earlier, ChangesConfiguration)):
        return False
    lasts = later.end is None or (earlier.end is not None and earlier.end <= later.end)
    return later.core == earlier.core and later.start <= earlier.start and lasts
