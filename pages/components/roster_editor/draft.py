"""A run's roster with the edits and pins that are not saved yet. The server keeps it."""

from __future__ import annotations

import json
import secrets
from collections import defaultdict
from dataclasses import dataclass, replace

import streamlit as st

import store
from pages.components.auth import login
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
        assert run.result
        assert run.result.roster
        self.user, self.run, self.original = user, run, run.result.roster
        self._start = DraftStep(Text("", ""), self.original, pins_in(run.problem))
        self._bundles = {self._start.pins: run.bundle}
        self.steps = _decode(store.load_draft(user, KIND, run.id) or b"[]")
        self._stored = self.steps
        # What a browser asks for counts only if it was looking at this revision.
        self.revision = secrets.token_hex(4)
        self.effect: Effect | None = None  # of the edit that was just made

    @property
    def last(self) -> DraftStep:
        return self.steps[-1] if self.steps else self._start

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
        self._become(self.steps[:-1])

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

    def _set_pins(self, pins: Pins, told: Text) -> None:
        if pins == self.last.pins:
            raise InputError(NO_CHANGE)
        self._bundle(pins)  # the reader refuses a pin that cannot be kept
        self._become((*self.steps, DraftStep(told, self.roster, pins)))

    def _become(self, steps: tuple[DraftStep, ...], effect: Effect | None = None) -> None:
        self.steps, self.effect, self.revision = steps, effect, secrets.token_hex(4)

    def _bundle(self, pins: Pins) -> Bundle:
        if pins not in self._bundles:
            own = self._start.pins
            add, remove = _by_person(pins - own), _by_person(own - pins)
            self._bundles[pins] = with_limits(self.run.bundle, add, remove)
        return self._bundles[pins]


def draft_of(run: store.Run) -> RosterDraft:
    """The reader's draft of a run. Their tabs share it, so none overwrites another."""
    return _shared(login.current_user(), run.id, run)


@st.cache_resource(max_entries=64, show_spinner=False)
def _shared(user: str, run_id: str, _run: store.Run) -> RosterDraft:
    return RosterDraft(user, _run)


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
