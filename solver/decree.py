"""The limits that Real Decreto 1001/2010 puts on one duty. A breach is a caution, not a fault."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from zoneinfo import ZoneInfo

from solver import formats
from solver.clock import DAY_MINUTES, ShiftClock
from solver.people import Controller
from solver.text import Text, join

# Lengths are in minutes, and times of day in minutes after midnight.
LONGEST_DUTY = 10 * 60
NIGHT = range(90, 330)
LONGEST_NIGHT, NIGHT_ENDS_BY = 570, 450
# For each article on early duties: when they start, and how long they may last.
EARLY_STARTS = {"11": (range(330, 390), 480), "12": (range(390, 480), 510)}


def decree_cautions(
    clock: ShiftClock, people: Iterable[Controller], zone: str | None
) -> Iterator[Text]:
    """Yield a sentence for each forbidden duty, which names all who have its hours.

    The limits that go by the hour apply only if `zone` is known and gives local time.
    """
    crews: dict[tuple[int, int], list[str]] = {}
    for person in people:
        late = (back for left, back in person.away if left <= person.start)
        start = max([person.start, *late])
        if start < person.end:
            crews.setdefault((start, person.end), []).append(person.name)
    local = zone is not None and ZoneInfo(zone).tzname(None) != "UTC"
    for (start, end), names in crews.items():
        if limits := list(_limits_broken(clock, start, end, local)):
            who, broken = ", ".join(names), join(limits, "; ")
            duty = f"{clock.hours(start, end)} ({clock.duration(end - start)})"
            yield Text(
                f"The duty of {who}, {duty}, breaks Real Decreto 1001/2010: {broken.en}.",
                f"La jornada de {who}, {duty}, incumple el Real Decreto 1001/2010: {broken.es}.",
            )


def _limits_broken(clock: ShiftClock, start: int, end: int, local: bool) -> Iterator[Text]:
    length = clock.minutes(end - start)
    if length > LONGEST_DUTY:
        yield _at_most(Text("a duty", "una jornada"), LONGEST_DUTY, "5.1")
    if not local:
        return
    first, last = clock.shown_at(start), clock.shown_at(end)
    midnights = (0, DAY_MINUTES, 2 * DAY_MINUTES)
    if nights := [m for m in midnights if first < m + NIGHT.stop and m + NIGHT.start < last]:
        hours = _hours(NIGHT)
        kind = Text(f"a duty that touches {hours}", f"una jornada que toca la franja {hours}")
        if length > LONGEST_NIGHT:
            yield _at_most(kind, LONGEST_NIGHT, "10")
        if last > nights[0] + NIGHT_ENDS_BY:
            by = formats.clock(NIGHT_ENDS_BY)
            yield Text(
                f"{kind.en} must end by {by} (article 10)",
                f"{kind.es} debe acabar como tarde a las {by} (artículo 10)",
            )
    for article, (starts, longest) in EARLY_STARTS.items():
        if int(first) % DAY_MINUTES in starts and length > longest:
            hours = _hours(starts)
            kind = Text(f"a duty that starts in {hours}", f"una jornada que empieza en {hours}")
            yield _at_most(kind, longest, article)


def _hours(minutes: range) -> str:
    return formats.clock_span(minutes[0], minutes[-1])


def _at_most(kind: Text, minutes: int, article: str) -> Text:
    limit = formats.duration(minutes)
    return Text(
        f"{kind.en} may last at most {limit} (article {article})",
        f"{kind.es} puede durar como mucho {limit} (artículo {article})",
    )
