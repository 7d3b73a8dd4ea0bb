"""What makes two runs more than two seeds of one search, and how to say it."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping

from solver.formats import number
from solver.present.captions import STATE_NAMES
from solver.present.summary import setting_text
from solver.settings import VARIANT_A, VARIANT_B, Settings, describe
from solver.settings.methods import bears_on
from solver.text import Text
from store import RunSummary

LABELS = {name: about.label for name, about, _ in describe(Settings())}
YARDSTICK = ("rules.", "score.")
CUT_SHORT = ("stopped", "interrupted")
_WORDS: dict[tuple[str, object], Text] = {
    ("staff", "all"): Text("everyone", "todos"),
    ("staff", "fewest"): Text("the fewest", "los mínimos"),
    ("goal", "best"): Text("best roster", "mejor estadillo"),
    ("goal", "repair"): Text("few changes", "pocos cambios"),
    ("reserve", True): Text("with a reserve", "con reserva"),
    ("reserve", False): Text("without a reserve", "sin reserva"),
    ("vns.order", VARIANT_A): Text("Variant A", "Variante A"),
    ("vns.order", VARIANT_B): Text("Variant B", "Variante B"),
    **{("cut_short", state): STATE_NAMES[state] for state in CUT_SHORT},
}


def settings_in_force(run: RunSummary) -> Mapping[str, object]:
    """The settings that can have affected a run, by dotted name."""
    return _in_force(run.settings, run.origin == "solved")


@functools.lru_cache(maxsize=1024)
def _in_force(settings: Settings, searched: bool) -> dict[str, object]:
    values = {name: value for name, _, value in describe(settings)}
    values["time_limit"] = settings.seconds_allowed
    # A ranking is only a way to give the weights.
    del values["score.ranking"]
    values |= {f"score.{name}_weight": weight for name, weight in settings.score.weights.items()}
    return {
        name: value
        for name, value in values.items()
        if name.startswith(YARDSTICK) or (searched and bears_on(name, settings.method))
    }


def yardstick(run: RunSummary) -> dict[str, object]:
    """The rules and the score by which a run was judged."""
    return {n: v for n, v in settings_in_force(run).items() if n.startswith(YARDSTICK)}


def traits(run: RunSummary) -> dict[str, object]:
    """All that runs of one shift, yardstick and method must share to be pooled as seeds."""
    if run.origin != "solved":
        return {"roster": (run.status, run.controllers, run.score)}
    found = {
        name: value
        for name, value in settings_in_force(run).items()
        if name not in ("seed", "method") and not name.startswith(YARDSTICK)
    }
    return found | {
        "start": (run.parent or run.id) if run.from_roster else None,
        "cut_short": run.state if run.state in CUT_SHORT else None,
        "version": run.version,
    }


def differing(all_values: Iterable[Mapping[str, object]]) -> list[str]:
    """The names whose value is not the same wherever it is given."""
    seen: dict[str, set[object]] = {}
    for values in all_values:
        for name, value in values.items():
            seen.setdefault(name, set()).add(value)
    return [name for name, values in seen.items() if len(values) > 1]


def value_text(name: str, value: object) -> Text:
    if known := _WORDS.get((name, value)):
        return known
    if isinstance(value, float):
        return number(value, ".15g")
    return Text(setting_text(value), setting_text(value))


def trait_text(name: str, value: object) -> Text | None:
    """Describe a trait in a few words for a heading, or None if there is nothing to say."""
    if value is None or name in ("roster", "start"):
        return None
    shown = value_text(name, value)
    if (name, value) in _WORDS:
        return shown
    if name == "time_limit":
        return Text(f"{shown.en} s", f"{shown.es} s")
    if name == "staff":
        return Text(f"{value} people", f"{value} personas")
    label = Text("version", "versión") if name == "version" else LABELS[name]
    return Text(f"{label.en} {shown.en}", f"{label.es} {shown.es}")
