"""A run's roster with the edits that are not saved yet."""

from __future__ import annotations

from dataclasses import dataclass, field

import streamlit as st

import store
from pages.components import login
from pages.components.language import language, tr
from solver import Roster, assess, formats
from solver.editing import Edit, Swap, apply_edit
from solver.export import terms


@dataclass
class Draft:
    run: store.Run
    original: Roster
    steps: list[tuple[Edit, Roster]] = field(default_factory=list)
    revision: int = 0

    @classmethod
    def of(cls, run: store.Run, roster: Roster) -> Draft:
        """It lasts as long as the browser's tab, also while other pages are visited."""
        draft: Draft = st.session_state.setdefault(f"draft.{run.id}", cls(run, roster))
        return draft

    @property
    def roster(self) -> Roster:
        return self.steps[-1][1] if self.steps else self.original

    @property
    def people(self) -> list[str]:
        """Those on the roster, then those released."""
        listed = (person.name for person in self.run.problem.controllers)
        return list(dict.fromkeys([*self.roster.rows, *listed]))

    def key(self, name: str) -> str:
        """For a widget that starts afresh whenever the roster changes.

        Also when the language does, since a select box remembers its choice by the wording.
        """
        return f"edit.{self.run.id}.{self.revision}.{language()}.{name}"

    def apply(self, edit: Edit, revision: int) -> None:
        if revision == self.revision:  # a double click must not swap back
            self.steps.append((edit, apply_edit(self.run.problem, self.roster, edit)))
            self.revision += 1

    def undo(self) -> None:
        del self.steps[-1:]
        self.revision += 1

    def cancel(self) -> None:
        """Forget the change that is being chosen."""
        self.revision += 1

    def descriptions(self) -> list[str]:
        return [self._describe(edit) for edit, _ in self.steps]

    def as_run(self, name: str = "") -> store.Run:
        """A new run, linked to the one that was edited, with the edits as its notes."""
        run = store.new_run(
            self.run.bundle,
            self.run.settings,
            origin="edited",
            start_from=self.original,
            name=name,
            notes="\n".join(self.descriptions()),
            author=login.author(),
            parent=self.run.id,
        )
        return run.ended(assess(run.problem, self.roster, run.settings))

    def discard(self) -> None:
        self.steps.clear()
        self.revision += 1

    def _describe(self, edit: Edit) -> str:
        when = formats.hours(self.run.problem, edit.start, edit.end)
        if isinstance(edit, Swap):
            return tr(
                f"{when}: {edit.first} and {edit.second} swap.",
                f"{when}: {edit.first} y {edit.second} se intercambian.",
            )
        post = terms.post(edit.position, language())
        if edit.taker is None:
            return tr(f"{when}: nobody holds {post}.", f"{when}: nadie ocupa {post}.")
        return tr(f"{when}: {edit.taker} takes {post}.", f"{when}: {edit.taker} ocupa {post}.")
