"""A line chart as inline SVG, for reports that open offline."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle

from markupsafe import Markup

from solver.export.html.markup import render
from solver.formats import number
from solver.present.palette import COLOURS
from solver.text import Language

WIDTH, HEIGHT = 640, 280
LEFT, RIGHT, TOP, BOTTOM = 56, 620, 28, 240
DASHES = ("none", "7 3", "2 2", "9 3 2 3", "4 4")  # lines differ in print too


@dataclass(frozen=True)
class _Axis:
    ticks: list[float]
    first: int  # pixels
    last: int

    @classmethod
    def over(cls, values: Sequence[float], first: int, last: int) -> _Axis:
        """About five round ticks that enclose the values."""
        low, high = min(values), max(values)
        reach = max(high - low, abs(high) / 1000) or 1
        power = 10 ** math.floor(math.log10(reach / 5))
        step = next(power * k for k in (1, 2, 5, 10) if reach / (power * k) <= 6)
        start = math.floor(low / step)
        end = max(math.ceil(high / step), start + 1)
        return cls([k * step for k in range(start, end + 1)], first, last)

    def place(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.first + share * (self.last - self.first), 1)

    def labels(self, language: Language) -> list[tuple[float, str]]:
        return [(self.place(tick), number(tick, "g").say(language)) for tick in self.ticks]


def line_chart_html(
    series: Mapping[str, Sequence[tuple[float, float]]],
    x_title: str,
    y_title: str,
    language: Language = "en",
    *,
    colours: Mapping[str, str] | None = None,
) -> Markup:
    """Named lines of (x, y), each value holding until the next. Empty if there are no points.

    A line that `colours` does not name takes the next of the palette.
    """
    drawn = {name: points for name, points in series.items() if points}
    if not drawn:
        return Markup()
    across = _Axis.over([0, *(x for points in drawn.values() for x, _ in points)], LEFT, RIGHT)
    up = _Axis.over([y for points in drawn.values() for _, y in points], BOTTOM, TOP)
    lines = []
    for (name, points), spare, dashes in zip(drawn.items(), cycle(COLOURS), cycle(DASHES)):
        colour = (colours or {}).get(name, spare)
        first, *rest = placed = [(across.place(x), up.place(y)) for x, y in points]
        path = "M{} {}".format(*first) + "".join(f"H{x}V{y}" for x, y in dict.fromkeys(rest))
        lines.append(
            {"name": name, "path": path, "end": placed[-1], "colour": colour, "dashes": dashes}
        )
    return render(
        "chart.html",
        lines=lines,
        x_title=x_title,
        y_title=y_title,
        x_ticks=across.labels(language),
        y_ticks=up.labels(language),
        width=WIDTH,
        height=HEIGHT,
        left=LEFT,
        right=RIGHT,
        bottom=BOTTOM,
    )
