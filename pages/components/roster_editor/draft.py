"""A run's roster with the edits and pins that are not saved yet. The server keeps it."""

from __future__ import annotations

import json
import secrets
from collections import defaultdict
from dataclasses import dataclass, replace

import streamlit as st

import store
from pages.components.auth import login
from pages.components.control_room.clock import is_over, next_slot
from pages.components.roster_editor.wording import describe, describe_pin
from pages.components.ui.language import say
from solver import InputError, Limit, Problem, Roster, assess
from solver.bundle import Bundle
from solver.bundle.rewrite.amend import with_limits
from solver.changes import recalls
from solver.editing import Edit, Effect, apply_edit, effect_of
from solver.editing.pins import Pins, pins_for, pins_in, without_pins
from solver.text import Text
from store import codec

KIND = "roster"
NO_CHANGE = Text("That would change nothing.", "Eso no cambiaría nada.")


@dataclass(frozen=True)
class DraftStep:
    """The roster and pins after an edit. It is stored: add fields, and change none."""

    told: Text
    roster: Roster
    pins: Pins


class RosterDraft:
    def __init__(self, user: str, run: store.Run) -> None:
        self.user, self.saved = user, run
        self.steps = _decode(store.load_draft(user, KIND, run.id) or b"[]")
        self._stored = self.steps
        self.undone: tuple[DraftStep, ...] = ()  # the latest first; a new edit forgets them
        # What a browser asks for counts only if it was looking at this revision.
        self.revision = secrets.token_hex(4)
        self.effect: Effect | None = None  # of the edit that was just made
        self._now: int | None = None
        self._last: tuple[DraftStep, DraftStep]  # a step, and what is left of it from now
        self._start_from(run)

    def follow_clock(self, now: int | None) -> None:
        """Freeze what lies before the slot `now`, or nothing if it is None.

        Edits that began a few minutes ago stay whole, as the room may be working them already.
        """
        problem = self.saved.problem
        if now is not None and self._now is not None:
            first = min((slot for _, slot in self.roster.changes_from(self.original)), default=now)
            if first < now and problem.minutes(now - first) <= store.RECENT_MINUTES:
                now = first - first % problem.grid_slots
        if now != self._now:
            before, self._now = self.roster, now
            self._start_from(self.saved if now is None else store.from_now(self.saved, now))
            if self.roster != before:
                self._become(self.steps)

    @property
    def last(self) -> DraftStep:
        """The latest step, without whatever it changed in time that has since gone by."""
        if not self.steps:
            return self._start
        step = self.steps[-1]
        if self._now is None:
            return step
        if self._last[0] is not step:
            roster = _with_past(step.roster, self.original, self.run.problem.now)
            self._last = step, replace(step, roster=roster)
        return self._last[1]

    @property
    def overtaken(self) -> bool:
        """Whether part of the edits has gone by unsaved, and is left out."""
        return bool(self.steps and self.steps[-1].roster.changes_from(self.roster))

    @property
    def roster(self) -> Roster:
        return self.last.roster

    @property
    def problem(self) -> Problem:
        return self._bundle(self.last.pins).problem

    @property
    def remarks(self) -> tuple[Text, ...]:
        """What the run assumed, such as a remedy's extra person. These outlast every edit."""
        run = self.run
        if run.remedy_message and run.remedy != "least_breach":
            return (run.remedy_message,)
        remarks = run.result.remarks if run.result and run.origin == "edited" else ()
        return tuple(text for text in remarks if text not in recalls(run.problem, self.original))

    def apply(self, edit: Edit) -> None:
        after = apply_edit(self.problem, self.roster, edit, within_hours=True)
        if after == self.roster:
            raise InputError(NO_CHANGE)
        effect = effect_of(self.problem, self.roster, after, self.run.settings)
        step = DraftStep(describe(self.problem, edit), after, self.last.pins)
        self._become((*self.steps, step), effect)

    def pin(self, name: str, start: int, end: int) -> None:
        pins = self.last.pins | pins_for(self.problem, self.roster, name, start, end)
        self._set_pins(pins, describe_pin(self.problem, name, start, end, on=True))

    def unpin(self, name: str, start: int, end: int) -> None:
        pins = without_pins(self.last.pins, name, start, end)
        self._set_pins(pins, describe_pin(self.problem, name, start, end, on=False))

    def undo(self) -> None:
        self._become(self.steps[:-1], undone=(*self.steps[-1:], *self.undone))

    def redo(self) -> None:
        self._become((*self.steps, *self.undone[:1]), undone=self.undone[1:])

    def discard(self) -> None:
        self._become(())

    def keep(self) -> None:
        """Bring the stored draft up to date. If that fails, the next call tries again."""
        if (steps := self.steps) == self._stored:
            return
        if steps:
            store.save_draft(self.user, KIND, self.run.id, codec.encode(steps), self.run.title)
        else:
            store.drop_draft(self.user, KIND, self.run.id)
        self._stored = steps

    def as_run(self, name: str = "") -> store.Run:
        """A new run, linked to the one that was edited, with the edits as its notes."""
        run = store.new_run(
            self._bundle(self.last.pins),
            self.run.settings,
            origin="edited",
            start_from=self.original,
            name=name,
            notes="\n".join(say(step.told) for step in self.steps),
            author=login.author(),
            parent=self.run.id,
        )
        result = assess(run.problem, self.roster, run.settings)
        return run.ended(replace(result, remarks=(*self.remarks, *result.remarks)))

    def _start_from(self, run: store.Run) -> None:
        assert run.roster
        self.run, self.original = run, run.roster
        self._start = DraftStep(Text("", ""), self.original, pins_in(run.problem))
        self._bundles = {self._start.pins: run.bundle}
        self._last = self._start, self._start

    def _set_pins(self, pins: Pins, told: Text) -> None:
        if pins == self.last.pins:
            raise InputError(NO_CHANGE)
        self._bundle(pins)  # the reader refuses a pin that cannot be kept
        self._become((*self.steps, DraftStep(told, self.roster, pins)))

    def _become(
        self,
        steps: tuple[DraftStep, ...],
        effect: Effect | None = None,
        undone: tuple[DraftStep, ...] = (),
    ) -> None:
        self.undone = undone
        self.steps, self.effect, self.revision = steps, effect, secrets.token_hex(4)

    def _bundle(self, pins: Pins) -> Bundle:
        if pins not in self._bundles:
            own = self._start.pins
            add, remove = _by_person(pins - own), _by_person(own - pins)
            self._bundles[pins] = with_limits(self.run.bundle, add, remove)
        return self._bundles[pins]


def draft_of(run: store.Run) -> RosterDraft:
    """The reader's draft of a run. Their tabs share it, so none overwrites another."""
    draft = _shared(login.current_user(), run.id, run)
    worked = is_over(run) and store.force_record(run_id=run.id)
    draft.follow_clock(run.problem.slots if worked else next_slot(run))
    return draft


@st.cache_resource(max_entries=64, show_spinner=False)
def _shared(user: str, run_id: str, _run: store.Run) -> RosterDraft:
    return RosterDraft(user, _run)


def _with_past(roster: Roster, worked: Roster, now: int) -> Roster:
    if not any(slot < now for _, slot in roster.changes_from(worked)):
        return roster
    rest = (None,) * len(next(iter(worked.rows.values())))
    names = dict.fromkeys([*roster.rows, *worked.rows])
    rows = {n: worked.rows.get(n, rest)[:now] + roster.rows.get(n, rest)[now:] for n in names}
    return Roster({name: row for name, row in rows.items() if name in roster.rows or any(row)})


def _by_person(pins: Pins) -> dict[str, list[Limit]]:
    limits = defaultdict(list)
    for name, limit in sorted(pins, key=lambda pin: (pin[0], pin[1].start)):
        limits[name].append(limit)
    return limits


def _decode(content: bytes) -> tuple[DraftStep, ...]:
    steps = []
    for step in json.loads(content):
        told, roster = codec.read_text(step["told"]), codec.read_roster(step["roster"])
        assert told
        assert roster
        pins = frozenset((name, Limit(*limit)) for name, limit in step["pins"])
        steps.append(DraftStep(told, roster, pins))
    return tuple(steps)
