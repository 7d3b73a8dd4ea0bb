"""The boxes in which a supervisor says who, where and when."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from pages.components.language import inert, say
from solver import Problem
from solver.text import Text

_MOST_BUTTONS = 40
TIME_WIDTH = 190


@dataclass
class Fields:
    """The boxes of one event. Each keeps its value in the session, under `key` and its own name."""

    key: str
    problem: Problem
    now: int | None
    missing: list[Text] = field(default_factory=list)  # what is still to be said

    def named(self, name: str) -> str:
        return f"{self.key}.{name}"

    def need(self, value: object, request: Text) -> None:
        if value is None or value in ("", []):
            self.missing.append(request)

    def people(self, label: Text, names: Mapping[str, str]) -> list[str]:
        """Any of `names`, each shown with its remark. A button each, so that one takes a click."""
        key, options = self.named("people"), list(names)
        if key in st.session_state and not names.keys() >= set(st.session_state[key]):
            st.session_state[key] = [name for name in st.session_state[key] if name in names]
        if len(options) > _MOST_BUTTONS:
            return st.multiselect(say(label), options, key=key, placeholder="", select_all=False)
        return st.pills(
            say(label),
            options,
            selection_mode="multi",
            format_func=lambda name: inert(f"{name} {names[name]}"),
            key=key,
        )

    def one_of(self, name: str, label: Text, options: Sequence[str]) -> str | None:
        """Nothing is asked where there is no choice, and nothing is preset where there is."""
        if len(options) == 1:
            return options[0]
        return st.segmented_control(say(label), options, format_func=inert, key=self.named(name))

    def time(self, name: str, label: Text, unsaid: Text) -> int | None:
        """A slot, or None for what the placeholder `unsaid` tells."""
        slots = range(self.problem.slots + 1)
        chosen: Any = st.selectbox(
            say(label),
            slots,
            None,
            self.problem.clock,
            self.named(name),
            placeholder=say(unsaid),
            width=TIME_WIDTH,
        )
        return None if chosen is None else int(chosen)

    def start(self, label: Text) -> int:
        """When the event begins: now, unless said. Without a now the form cannot be sent."""
        when = "" if self.now is None else f" ({self.problem.clock(self.now)})"
        chosen = self.time("start", label, Text(f"Now{when}", f"Ahora{when}"))
        return (self.now or 0) if chosen is None else chosen
