"""What the gate finds when a run is to take effect. Nothing here reads or writes the history."""

from __future__ import annotations

import datetime
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from solver.bundle.rewrite.events import people_in
from solver.clock import GRID_MINUTES
from solver.text import Text
from store.gate.across_shifts import Clash, clashes, duties_in
from store.gate.agreement import forgotten_events, past_differences
from store.runs.run import Run

RECENT_MINUTES = 15  # changes that began this long ago may have been made without a click


@dataclass(frozen=True)
class Review:
    """Each finding is a sentence for the supervisor. A run with none goes into force as it is."""

    takes_effect: int  # minutes into the shift, on the 5-minute grid; all before it is past
    replaces: str | None = None  # the id of the run in force
    forgotten: tuple[Text, ...] = ()  # events of the version in force that the run goes against
    rewritten: tuple[Text, ...] = ()  # hours that were worked otherwise
    changes_began: str | None = None  # "HH:MM", if saying that they were made settles `rewritten`
    recent: bool = False  # whether that was only a few minutes ago, so that it is worth asking
    people: tuple[str, ...] = ()  # whom those findings are about
    two_positions: tuple[Text, ...] = ()  # never allowed
    short_rests: tuple[Text, ...] = ()  # allowed with a reason
    cautions: tuple[Text, ...] = ()

    @property
    def asks_if_made(self) -> bool:
        """Whether all that stands between the run and the version in force is one "yes"."""
        return self.recent and not self.forgotten

    @property
    def needs_redoing(self) -> bool:
        """Whether the run disagrees with the version in force, so that `redone` is on offer."""
        return bool(self.forgotten or self.rewritten)

    def obstacles(self, *, reason: str = "", already_made: bool = False) -> list[Text]:
        """Why the run cannot go into force with these answers. Empty if it can."""
        found = [*self.forgotten]
        if not (already_made and self.changes_began):
            found += self.rewritten
        return [*found, *self.two_positions, *(() if reason else self.short_rests)]


def review(
    run: Run,
    day: datetime.date,
    at: datetime.datetime | None,
    old: tuple[Run, datetime.date] | None,
    neighbours: Iterable[tuple[Run, datetime.date]],
    withdrawn: Run | None = None,
) -> Review:
    """Judge a run against what a centre has in force.

    Args:
        run: It has a roster.
        day: On which its shift begins.
        at: When it takes effect, on the centre's clock. None if the shift is not known to be
            under way: then what either version takes for past is past.
        old: The version that it would replace, and its day.
        neighbours: The other shifts in force around it, each with its day.
        withdrawn: The shift's last version, if it was withdrawn and so there is no `old`.
    """
    if at is None:
        minutes = old[0].problem.minutes(old[0].problem.now) if old else 0
    else:
        minutes = math.floor(run.clock.minutes_to(day, at))
    unjudged = _unjudged(run, minutes) if at else []
    minutes = max(minutes, run.problem.minutes(run.problem.now))
    found = Review(min(math.ceil(minutes / GRID_MINUTES) * GRID_MINUTES, run.minutes))
    if old:
        found = _against_version(found, run, old[0])
    others = [duties_in(*neighbour) for neighbour in neighbours]
    known = list(clashes(duties_in(*old), others)) if old else []
    past = run.clock.moment_at(day, run.clock.slots_in(found.takes_effect))
    found = _with_clashes(found, clashes(duties_in(run, day), others), known, past)
    lost = _lost(run, withdrawn, found.takes_effect) if withdrawn else []
    return replace(found, cautions=(*lost, *unjudged, *found.cautions))


def on_one_step(run: Run, old: Run) -> tuple[Run, Run]:
    step = min(run.problem.step_minutes, old.problem.step_minutes)
    return run.refined(step), old.refined(step)


def _against_version(found: Review, run: Run, old: Run) -> Review:
    run, old = on_one_step(run, old)
    problem = run.problem
    now = problem.slots_in(found.takes_effect)
    events, differences = forgotten_events(run, old, now), past_differences(run, old, now)
    people = [*(n for event in events for n in people_in(event)), *(d.person for d in differences)]
    found = replace(
        found,
        replaces=old.id,
        forgotten=tuple(_forgets(event.message(old.problem)) for event in events),
        rewritten=tuple(difference.message(problem) for difference in differences),
        people=tuple(dict.fromkeys(people)),
    )
    if not differences:
        return found
    first = differences[0].start
    recent = problem.minutes(now - first) <= RECENT_MINUTES
    # A run's verdict covers what it changed from its own now on, however long ago that was.
    if first < problem.now or not (recent or problem.plan):
        return found
    return replace(found, changes_began=problem.clock(first), recent=recent)


def _unjudged(run: Run, minutes: float) -> list[Text]:
    """What a replan that is made ahead of time breaks between taking effect and its own now."""
    problem = run.problem
    first = problem.slots_in(math.ceil(minutes / GRID_MINUTES) * GRID_MINUTES)
    when, past = problem.clock(problem.now), run.result.past_violations if run.result else ()
    # A duty that is cut short may lack its share of rest, which no replan could give it.
    ahead = (found.message for found in past if found.end > first and found.rule != "LC3")
    return [
        Text(
            f"Its verdict holds only from {when}, and before then it breaks a rule. {what.en}",
            f"Su resultado solo vale desde las {when}, y antes incumple una regla. {what.es}",
        )
        for what in ahead
    ]


def _lost(run: Run, withdrawn: Run, minutes: int) -> list[Text]:
    """A caution for each event of a withdrawn version that a run goes against."""
    run, withdrawn = on_one_step(run, withdrawn)
    events = forgotten_events(run, withdrawn, run.problem.slots_in(minutes))
    return [
        Text(
            f"This roster does not know what the withdrawn version did: {what.en}.",
            f"Este estadillo no tiene en cuenta lo que constaba en la versión retirada: {what.es}.",
        )
        for what in (event.message(withdrawn.problem) for event in events)
    ]


def _forgets(what: Text) -> Text:
    return Text(
        f"This roster does not know what the version in force does: {what.en}.",
        f"Este estadillo no tiene en cuenta lo que consta en la versión en vigor: {what.es}.",
    )


def _with_clashes(
    found: Review, new: Iterable[Clash], known: list[Clash], past: datetime.datetime
) -> Review:
    """What is in force already, or has been worked, cannot be refused: it is a caution."""
    accepted = {(c.kind, c.subject, c.other): c.minutes for c in known}
    texts: dict[str, list[Text]] = {"two_positions": [], "short_rest": [], "caution": []}
    for clash in new:
        settled = clash.minutes <= accepted.get((clash.kind, clash.subject, clash.other), 0)
        over = clash.kind == "two_positions" and clash.ends <= past
        caution = clash.kind == "two_crews" or settled or over
        texts["caution" if caution else clash.kind].append(clash.message)
    doubled, short, cautions = map(tuple, texts.values())
    return replace(found, two_positions=doubled, short_rests=short, cautions=cautions)
