"""Rosters and sector openings on a clock axis, in HTML and CSS alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from solver.export.html.markup import render
from solver.present import terms
from solver.present.palette import sector_colours
from solver.present.reserve import StripPart, reserve_strip
from solver.present.timeline_layout import LAYOUTS, Block, Lane, short_names
from solver.problem import Problem
from solver.roster import Position, Roster, runs
from solver.rules import Violation
from solver.settings import RuleSettings
from solver.text import Language, Text

# These happen at no one time, and are framed thinly so as not to drown those that do.
WHOLE_SHIFT_RULES = {"LC3", "LC12", "LC14"}


@dataclass(frozen=True)
class _Mark:
    start: int
    end: int
    tip: str
    faint: bool
    past: bool


def timeline_html(
    problem: Problem,
    roster: Roster,
    language: Language,
    *,
    by: terms.View = "controller",
    violations: Iterable[Violation] = (),
    changed: Iterable[tuple[str, int]] = (),
    chosen: Iterable[tuple[str, int, int]] = (),
    past_violations: Iterable[Violation] = (),
    times: bool = False,
    rules: RuleSettings | None = None,
) -> Markup:
    """A roster as HTML with its own styles, for a light or a dark page.

    Args:
        problem: The shift. Its personal limits, absences and frozen past are drawn.
        roster: The rows to draw.
        language: Of the key and the tooltips.
        by: A lane for each "controller", or two for each "sector".
        violations: Framed in red.
        changed: The (controller, slot) cells to underline.
        chosen: The (lane name, start, end) periods to frame.
        past_violations: Framed in grey.
        times: Whether each block shows when it begins, as it must where nobody can point at it.
        rules: If given, a strip below the lanes shows when nobody is on call under them.
    """
    strip = reserve_strip(problem, roster, rules, language) if rules else []
    broken = (*violations, *(replace(found, past=True) for found in past_violations))
    lanes = LAYOUTS[by](problem, roster, language, broken, frozenset(changed))
    kinds = {block.kind for lane in lanes for block in lane.blocks}
    pasts = {found.past for lane in lanes for found in lane.violations}
    keys = [
        ("executive", terms.EXECUTIVE, True),
        ("planner", terms.PLANNER, True),
        ("rest", terms.REST, "rest" in kinds),
        ("off", terms.OFF_DUTY if by == "controller" else terms.CLOSED, "off" in kinds),
        ("other_duty", terms.OTHER_DUTY, "other_duty" in kinds),
        ("away", terms.AWAY, "away" in kinds),
        ("pin", terms.PINNED, any(lane.pins for lane in lanes)),
        ("barred", terms.BARRED, any(lane.barred for lane in lanes)),
        ("uncovered", terms.UNCOVERED, "uncovered" in kinds),
        ("broken", terms.BROKEN, False in pasts),
        ("changed", terms.CHANGED, any(lane.changed for lane in lanes)),
        ("gap", terms.NOBODY_ON_CALL, any(part.gap for part in strip)),
        ("past", terms.PAST, problem.now > 0),
        ("broke", terms.BROKEN_BEFORE, True in pasts or "lapsed" in kinds),
    ]
    short = short_names(problem, roster) if by == "sector" else {}
    return _draw(
        problem,
        lanes,
        language,
        colours=sector_colours(problem, roster),
        title=terms.VIEWS[by],
        total=Text("Work", "Trabajo") if by == "controller" else None,
        view=by,
        keys=[(kind, text.say(language)) for kind, text, shown in keys if shown],
        chosen=list(chosen),
        initials=sorted((tag, name) for name, tag in short.items() if tag != name),
        times=times,
        strip=strip,
    )


def opening_html(problem: Problem, language: Language) -> Markup:
    """When each sector is open, core by core, and how many are open at once."""
    lanes = []
    opens = {
        sector.name: [sector.name in names for names in problem.open_sectors]
        for sector in problem.opened
    }
    staffed = {person.core for person in problem.controllers}
    cores = {s.name: " / ".join(sorted(s.cores & staffed or s.cores)) for s in problem.opened}
    previous = None
    for name in sorted(opens, key=lambda name: (cores[name], opens[name].index(True))):
        sector = problem.sectors[name]
        about = [name, cores[name], "APP" if sector.approach else "Ruta"]
        if (group := sector.night_group) is not None:
            about.append(Text(f"night group {group}", f"grupo nocturno {group}").say(language))
        tip = " · ".join(about)
        spans = [(a, b, problem.hours(a, b)) for on, a, b in runs(opens[name]) if on]
        solid = Position(name, executive=True)
        lanes.append(
            Lane(
                name,
                [Block("executive", a, b, f"{tip} · {when}", when, solid) for a, b, when in spans],
                heading=cores[name] if cores[name] != previous else "",
                tip=tip,
                total=problem.duration(opens[name].count(True)),
            )
        )
        previous = cores[name]
    counts = [
        Block("planner", start, end, problem.hours(start, end), str(count))
        for count, start, end in runs(map(len, problem.open_sectors))
    ]
    lanes.append(Lane(Text("Sectors", "Sectores").say(language), counts, opens_group=True))
    return _draw(
        problem,
        lanes,
        language,
        colours=sector_colours(problem),
        title=terms.OPENING,
        total=Text("Open", "Abierto"),
    )


def _draw(
    problem: Problem,
    lanes: Sequence[Lane],
    language: Language,
    *,
    colours: dict[str, str],
    title: Text,
    total: Text | None,
    view: str = "opening",
    keys: Sequence[tuple[str, str]] = (),
    chosen: Sequence[tuple[str, int, int]] = (),
    initials: Sequence[tuple[str, str]] = (),
    times: bool = False,
    strip: Sequence[StripPart] = (),
) -> Markup:
    hour_slots = problem.slots_in(60)
    first_hour = problem.slot_at(0) % hour_slots  # midnight is a full hour too
    return render(
        "timeline.html",
        title=title.say(language),
        slots=problem.slots,
        first_hour=first_hour,
        hour_slots=hour_slots,
        step_minutes=problem.minutes(1),
        ticks=[
            (slot, problem.clock(slot)) for slot in _ticks(problem.slots, first_hour, hour_slots)
        ],
        lanes=[(lane, _marks(lane.violations, language)) for lane in lanes],
        colours=colours,
        total=total and total.say(language),
        view=view,
        start_minute=problem.start_minute,
        change=problem.clock_change,
        now=problem.now,
        now_label=f"{terms.NOW.say(language)} {problem.clock(problem.now)}" if problem.plan else "",
        clock=problem.clock if times else None,
        initials=initials,
        keys=keys,
        chosen=chosen,
        strip=strip,
        strip_name=terms.ON_CALL.say(language),
    )


def _ticks(slots: int, first_hour: int, hour_slots: int) -> list[int]:
    """Both ends of the shift, and the full hours that are not crowded against them."""
    # The room is a label and a half on the narrowest track.
    step, room = hour_slots * (1 if slots <= 14 * hour_slots else 2), slots * 0.085
    hours = (slot for slot in range(first_hour, slots, step) if room <= slot <= slots - room)
    return [0, *hours, slots]


def _marks(violations: Iterable[Violation], language: Language) -> list[_Mark]:
    """A mark for each period, whose tooltip tells of every violation that starts with it."""
    by_start = defaultdict(list)
    for violation in violations:
        by_start[violation.start, violation.past].append(violation)
    marks = []
    for (start, past), together in sorted(by_start.items(), key=lambda item: not item[0][1]):
        tip = "\n".join(v.told.say(language) for v in together)
        for end in sorted({v.end for v in together}):
            faint = {v.rule for v in together if v.end == end} <= WHOLE_SHIFT_RULES
            marks.append(_Mark(start, end, tip, faint, past))
    return marks
