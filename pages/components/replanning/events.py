"""The events in files that have not been read as a replan."""

from __future__ import annotations

from solver.bundle import CHANGE_ROLES, Bundle, read_bundle
from solver.bundle.rewrite.events import Event
from solver.bundle.rewrite.replan_files import events_in


def has_filed_changes(bundle: Bundle) -> bool:
    """Whether a bundle has Modificacion files but was not read as a replan."""
    return bundle.problem.plan is None and bool(bundle.files.keys() & set(CHANGE_ROLES))


def filed_events(bundle: Bundle) -> tuple[int, list[Event]] | None:
    """The now and the events of such files, or None. Faulty files raise InputError."""
    if not has_filed_changes(bundle):
        return None
    replan = read_bundle(bundle.files.values(), replan=True, zone=bundle.problem.zone)
    return replan.problem.now, events_in(replan)
