"""Writes a shift's opening from its news, and says what a change of configuration displaces."""

from __future__ import annotations

from dataclasses import replace

from solver.bundle.read import Bundle
from solver.bundle.rewrite.airspace import airspace_of, opening_after
from solver.bundle.rewrite.events import ChangesConfiguration, ReplacesOpening
from solver.bundle.rewrite.row_times import cut_rows, join_rows, slots_of
from solver.bundle.rewrite.sheet import OpeningRow, Sheet
from solver.bundle.rewrite.story import Story, story_of


def planned_opening(bundle: Bundle, core: str, story: Story | None = None) -> list[OpeningRow]:
    """What a core opens through the shift, with all the news of `story` or of the bundle's own."""
    rows = _opening(bundle, story or story_of(bundle))
    return [row for row in join_rows(bundle.problem, rows) if row.core == core]


def next_planned_change(bundle: Bundle, core: str, start: int, story: Story | None = None) -> int:
    """The first slot after `start` at which a core's configuration changes, or the shift's end."""
    rows = planned_opening(bundle, core, story)
    rows = [row for row in rows if row.kind == "CONF"] or rows
    periods = [slots_of(bundle.problem, row) for row in rows]
    edges = (edge for period in periods for edge in (period.start, period.stop))
    return min((edge for edge in edges if edge > start), default=bundle.problem.slots)


def displaced_by(bundle: Bundle, change: ChangesConfiguration) -> list[OpeningRow]:
    """The planned rows that a change of configuration closes, cut to the hours that they lose."""
    problem, rows = bundle.problem, planned_opening(bundle, change.core)
    end = change.end or next_planned_change(bundle, change.core, change.start)
    after = opening_after(problem, airspace_of(bundle.files), rows, replace(change, end=end))
    kept = {(row.kind, row.name) for row in cut_rows(problem, after, change.start, end)}
    during = cut_rows(problem, rows, change.start, end)
    return [row for row in during if (row.kind, row.name) not in kept]


def with_opening_news(bundle: Bundle, story: Story, sheet: Sheet, now: int) -> Sheet:
    """The `sheet` with the story's opening: until `now` in its own file, then among the changes."""
    problem, planned = bundle.problem, story.planned.opening
    events = (item.event for item in story.standing)
    cores = {e.core for e in events if isinstance(e, ChangesConfiguration | ReplacesOpening)}
    if not cores:
        return sheet
    changed = [row for row in _opening(bundle, story) if row.core in cores]
    replaced = [row for row in planned if row.core in cores]
    rows = [*cut_rows(problem, changed, 0, now), *cut_rows(problem, replaced, now, problem.slots)]
    # One file cannot hold a sector in two night groups, so the latest one stands throughout.
    if any(item.told < now for item in story.standing):
        rows = [_regrouped(bundle, row) for row in rows]
    ahead = list(cut_rows(problem, changed, now, problem.slots))
    closed = cores - {row.core for row in ahead}  # only a row, even a past one, names a core
    ahead += [row for row in changed if row.core in closed]
    others = (row for row in planned if row.core not in cores)
    return replace(
        sheet,
        opening=(*others, *join_rows(problem, rows)),
        opening_changes=join_rows(problem, ahead),
    )


def _opening(bundle: Bundle, story: Story) -> tuple[OpeningRow, ...]:
    problem, rows = bundle.problem, story.planned.opening
    for event, told, _ in story.standing:
        if isinstance(event, ChangesConfiguration):
            rows = opening_after(problem, airspace_of(bundle.files), rows, event)
        elif isinstance(event, ReplacesOpening):
            own = [row for row in rows if row.core == event.core]
            rows = (
                *(row for row in rows if row.core != event.core),
                *cut_rows(problem, own, 0, told),
                *cut_rows(problem, event.rows, told, problem.slots),
            )
    return rows


def _regrouped(bundle: Bundle, row: OpeningRow) -> OpeningRow:
    """The row in the night group that its sector has in the bundle."""
    if row.kind == "CONF" or row.name not in bundle.problem.sectors:
        return row
    group = bundle.problem.sectors[row.name].night_group
    return row._replace(kind="SECTORNOCTURNO" if group else "SECTOR", group=group or "0")
