"""The boxes in which a supervisor says who, where and when."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.components.ui.language import escape_markdown, say
from solver import Problem
from solver.text import Text

T = TypeVar("T")
_MOST_BUTTONS = 40
TIME_WIDTH = 190
WHO, CORE = Text("Who", "Quién"), Text("Core", "Núcleo")
FROM, UNTIL = Text("From", "Desde"), Text("Until", "Hasta")
CHOOSE = Text("Choose", "Elija")
CHOOSE_CORE = Text("Choose the core.", "Elija el núcleo.")


def row() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom")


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
    said: dict[str, Any] = field(default_factory=dict)  # each box's value, fit to be a `preset`

    def named(self, name: str) -> str:
        return f"{self.key}.{name}"

    def need(self, value: object, request: Text) -> None:
        if value is None or value in ("", []):
            self.missing.append(request)

    def is_period(self, start: int, end: int) -> bool:
        """Whether `end` comes after `start`. If it does not, that is still to be mended."""
        if end <= start:
            first, last = self.problem.clock(start), self.problem.clock(end)
            self.missing.append(
                Text(
                    f"What begins at {first} cannot end at {last}.",
                    f"Lo que empieza a las {first} no puede acabar a las {last}.",
                )
            )
        return start < end

    def people(self, label: Text, names: Mapping[str, str]) -> list[str]:
        """Ask for any of `names`, each shown with its remark: as buttons, unless they are many."""
        key, options = self.named("people"), list(names)
        preset = [name for name in self.preset.get("people", ()) if name in names]
        if len(options) > _MOST_BUTTONS:
            chosen = st.multiselect(
                say(label), options, preset, key=key, placeholder="", select_all=False
            )
        else:
            chosen = st.pills(
                say(label),
                options,
                selection_mode="multi",
                default=preset,
                format_func=lambda name: escape_markdown(f"{name} {names[name]}"),
                key=key,
            )
        return self._noted("people", chosen)

    def name(self, name: str, label: Text, known: Mapping[str, str]) -> str:
        """Ask for one of the `known` names, each shown with its remark, or for any other."""
        # Two boxes, because a list that takes new names drops one that is typed without Enter.
        preset, chosen = self.preset.get(name, ""), None
        if known:
            options = {person: f"{person} {remark}".strip() for person, remark in known.items()}
            chosen = self.pick(name, label, options, CHOOSE, 260)
            label = Text("Or another name", "U otro nombre")
        typed = st.text_input(
            escape_markdown(label),
            "" if preset in known else preset,
            80,
            self.named(f"{name}.typed"),
            width=260,
        ).strip()
        if chosen and typed:
            self.missing.append(
                Text(
                    f"Give one name: {chosen} or {typed}.",
                    f"Indique un solo nombre: {chosen} o {typed}.",
                )
            )
        return self._noted(name, typed or chosen or "")

    def one_of(self, name: str, label: Text, options: Sequence[str]) -> str | None:
        """Ask for one of `options`, with no default. A single option is taken without asking."""
        if len(options) == 1:
            return options[0]
        preset = self.preset.get(name) if self.preset.get(name) in options else None
        chosen = st.segmented_control(
            say(label), options, default=preset, format_func=escape_markdown, key=self.named(name)
        )
        return self._noted(name, chosen)

    def pick(
        self, name: str, label: Text, options: Mapping[T, str], unsaid: Text, width: int
    ) -> T | None:
        """Ask for one of `options` in a list. Returns None while it shows `unsaid`."""
        values, preset = list(options), self.preset.get(name)
        chosen = st.selectbox(
            escape_markdown(label),
            values,
            next((place for place, value in enumerate(values) if value == preset), None),
            options.__getitem__,
            self.named(name),
            placeholder=say(unsaid),
            width=width,
        )
        return self._noted(name, chosen)

    def words(self, name: str, label: Text) -> str:
        preset = str(self.preset.get(name, ""))
        typed = st.text_input(say(label), preset, 80, self.named(name), width=260)
        return self._noted(name, typed.strip())

    def time(self, name: str, label: Text, unsaid: Text, first: int = 0) -> int | None:
        slots = range(first, self.problem.slots + 1, self.problem.grid_slots)
        return self.pick(
            name, label, {slot: self.problem.clock(slot) for slot in slots}, unsaid, TIME_WIDTH
        )

    def start(self, label: Text) -> int:
        """Ask for the slot in which the event begins, which is now unless another is chosen."""
        when = "" if self.now is None else f" ({self.problem.clock(self.now)})"
        chosen = self.time("start", label, Text(f"Now{when}", f"Ahora{when}"))
        return (self.now or 0) if chosen is None else chosen

    def _noted(self, name: str, value: T) -> T:
        self.said[name] = value
        return value
