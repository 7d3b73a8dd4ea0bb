"""A replan's story as JSON. Every later release must go on reading it: add, and never rename."""

from __future__ import annotations

import dataclasses
from typing import Any

from solver.bundle.rewrite import events
from solver.bundle.rewrite.events import Event
from solver.bundle.rewrite.sheet import PARTS, OpeningRow, Sheet
from solver.bundle.rewrite.story import Gap, News, Story
from solver.clock import STEPS
from solver.roster import Position

KINDS: dict[str, type[Event]] = {
    "leaves": events.Leaves,
    "returns": events.Returns,
    "arrives": events.Arrives,
    "never_comes": events.NeverComes,
    "recalled": events.Recalled,
    "names_call_in": events.NamesCallIn,
    "other_duty": events.OtherDuty,
    "swaps": events.Swaps,
    "worked": events.Worked,
    "changes_configuration": events.ChangesConfiguration,
    "replaces_opening": events.ReplacesOpening,
    "takes_back": events.TakesBack,
}
_NAMES = {kind: name for name, kind in KINDS.items()}


def plain_story(story: Story) -> dict[str, object]:
    """A story in a form that `codec.encode` can write."""
    news = [item._asdict() | {"event": plain_event(item.event)} for item in story.news]
    return vars(story) | {"news": news}


def read_story(data: Any) -> Story:
    planned = data["planned"]
    if data["step_minutes"] not in STEPS:
        raise ValueError("an impossible step")
    return Story(
        data["step_minutes"],
        Sheet.of(str(planned["identifier"]), {role: planned.get(role, ()) for role in PARTS}),
        tuple(
            News(read_event(n["event"]), int(n["told"]), bool(n["remedy"])) for n in data["news"]
        ),
        tuple(
            Gap(str(absent), Position(*position), int(start), int(end))
            for absent, position, start, end in data["gaps"]
        ),
    )


def plain_event(event: Event) -> dict[str, object]:
    """An event in a form that JSON can hold."""
    values = {field.name: getattr(event, field.name) for field in dataclasses.fields(event)}
    if isinstance(event, events.TakesBack):
        values["event"] = plain_event(event.event)
    return {"kind": _NAMES[type(event)], **values}


def read_event(data: Any) -> Event:
    values = {name: value for name, value in dict(data).items() if name != "kind"}
    if "event" in values:
        values["event"] = read_event(values["event"])
    if "rows" in values:
        values["rows"] = tuple(OpeningRow(*row) for row in values["rows"])
    if "barred" in values:
        values["barred"] = tuple(values["barred"])
    if values.get("position"):
        values["position"] = Position(*values["position"])
    return KINDS[data["kind"]](**values)
