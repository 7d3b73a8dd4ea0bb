"""The boxes in which a supervisor says who, where and when."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from pages.components.ui.language import escape_markdown, say
from solver import Problem
from solver.clock import GRID_MINUTES
from solver.text import Text

T = TypeVar("T")
_MOST_BUTTONS = 40
TIME_WIDTH = 190


@dataclass
class Fields:
    """The boxes of one event, each kept in the session under `key` and its own name.

    A `preset` is a box's default. One put in the session is lost if the box is slow to load.
    """

    key: str
    problem: Problem
    now: int | None
    preset: Mapping[str, Any]
    missing: list[Text]  # what is still to be said

    def named(self, name: str) -> str:
        return f"{self.key}.{name}"

    def need(self, value: object, request: Text) -> None:
        if value is None or value in ("", []):
            self.missing.append(request)

    def people(self, label: Text, names: Mapping[str, str]) -> list[str]:
        """Ask for any of `names`, each shown with its remark: as buttons, unless they are many."""
        key, options = self.named("people"), list(names)
        preset = [name for name in self.preset.get("people", ()) if name in names]
        if len(options) > _MOST_BUTTONS:
            return st.multiselect(
                say(label), options, preset, key=key, placeholder="", select_all=False
            )
        return st.pills(
            say(label),
            options,
            selection_mode="multi",
            default=preset,
            format_func=lambda name: escape_markdown(f"{name} {names[name]}"),
            key=key,
        )

    def one_of(self, name: str, label: Text, options: Sequence[str]) -> str | None:
        """Ask for one of `options`, with no default. A single option is taken without asking."""
        if len(options) == 1:
            return options[0]
        preset = self.preset.get(name) if self.preset.get(name) in options else None
        return st.segmented_control(
            say(label), options, default=preset, format_func=escape_markdown, key=self.named(name)
        )

    def pick(
        self, name: str, label: Text, options: Mapping[T, str], unsaid: Text, width: int
    ) -> T | None:
        """Ask for one of `options` in a list. Returns None while it shows `unsaid`."""
        values, preset = list(options), self.preset.get(name)
        return st.selectbox(
            say(label),
            values,
            next((place for place, value in enumerate(values) if value == preset), None),
            options.__getitem__,
            self.named(name),
            placeholder=say(unsaid),
            width=width,
        )

    def words(self, name: str, label: Text) -> str:
        preset = str(self.preset.get(name, ""))
        return st.text_input(say(label), preset, 80, self.named(name), width=260).strip()

    def time(self, name: str, label: Text, unsaid: Text) -> int | None:
        slots = range(0, self.problem.slots + 1, self.problem.slots_in(GRID_MINUTES))
        return self.pick(
            name, label, {slot: self.problem.clock(slot) for slot in slots}, unsaid, TIME_WIDTH
        )

    def start(self, label: Text) -> int:
        """Ask for the slot in which the event begins, which is now unless another is chosen."""
        when = "" if self.now is None else f" ({self.problem.clock(self.now)})"
        chosen = self.time("start", label, Text(f"Now{when}", f"Ahora{when}"))
        return (self.now or 0) if chosen is None else chosen
