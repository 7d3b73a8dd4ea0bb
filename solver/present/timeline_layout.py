"""A roster laid out as lanes of blocks, which the timeline and the workbook both draw."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from solver.bundle.parsers.roster_writer import cell_text
from solver.people import Controller, DutyKind
from solver.present import terms
from solver.present.duties import Names, duties_of, holders, person_named, staffing
from solver.present.palette import initials, prefix_length, sector_colours
from solver.problem import Problem
from solver.roster import Position, Roster, runs, workload
from solver.rules import Violation
from solver.rules.violation import runs_cut_at
from solver.text import Language, Text

# "off" is off duty in a person's lane, and closed in a sector's. "lapsed" was uncovered before now.
BlockKind = DutyKind | Literal["uncovered", "lapsed", "fault"]


@dataclass(frozen=True)
class Block:
    kind: BlockKind
    start: int
    end: int
    tip: str
    label: str = ""
    position: Position | None = None
    holders: tuple[str, ...] = ()  # whose block it is
    brief: str = ""  # in place of a label that does not fit

    @property
    def sector(self) -> str:
        return self.position.sector if self.position else ""


@dataclass(frozen=True)
class Lane:
    name: str
    blocks: Sequence[Block]
    detail: str = ""  # a word beside the name
    tip: str = ""
    total: str = ""  # a figure at the lane's end
    violations: Sequence[Violation] = ()
    changed: Sequence[tuple[int, int]] = ()
    alert: bool = False  # the lane itself is a fault
    opens_group: bool = False
    heading: str = ""  # of the group that it opens
    person: str = ""  # whose lane it is, or else
    position: Position | None = None
    pins: Sequence[tuple[int, int, str]] = ()  # start, end and what is pinned
    barred: Sequence[str] = ()


def controller_lanes(
    problem: Problem,
    roster: Roster,
    language: Language,
    violations: Sequence[Violation] = (),
    changed: Collection[tuple[str, int]] = (),
) -> list[Lane]:
    """A lane per row, then lanes for the positions that nobody holds."""
    listed = {person.name for person in problem.controllers}
    prefix = prefix_length(list(sector_colours(problem, roster)))
    lanes = []
    for name, row in roster.rows.items():
        blocks = []
        for duty in duties_of(problem, roster, name):
            what, held = duty.what.say(language), duty.position
            tip = f"{name} · {what} · {_when(problem, duty.start, duty.end)}"
            block = Block(duty.kind, duty.start, duty.end, tip, position=held, holders=(name,))
            if held:
                block = replace(block, label=cell_text(held), brief=cell_text(held)[prefix:])
            elif duty.kind in ("other_duty", "away"):
                block = replace(block, label=duty.note or what)
            blocks.append(block)
        person = person_named(problem, name)
        about = [name, person.core, person.rating, problem.hours(person.start, person.end)]
        if name not in listed:
            about[1:3] = [terms.IMAGINARY.say(language)]
        about += [f"{terms.BARRED.say(language)}: {sector}" for sector in sorted(person.barred)]
        lanes.append(
            Lane(
                name,
                blocks,
                tip=" · ".join(about),
                total=problem.duration(workload(row)),
                violations=[v for v in violations if v.controller == name],
                changed=_spans((name, slot) in changed for slot in range(problem.slots)),
                alert=name not in listed,
                person=name,
                pins=[(a, b, tip) for _, a, b, tip in _pins(problem, person, language)],
                barred=sorted(person.barred),
            )
        )
    gaps = _uncovered_lanes(problem, roster, language, prefix)
    return [*lanes, *gaps, *_team(violations, language)]


def sector_lanes(
    problem: Problem,
    roster: Roster,
    language: Language,
    violations: Sequence[Violation] = (),
    changed: Collection[tuple[str, int]] = (),
) -> list[Lane]:
    """Two lanes per sector, the executive's above the planner's."""
    short = short_names(problem, roster)
    pins = [pin for person in problem.controllers for pin in _pins(problem, person, language)]
    lanes = []
    for position, held in holders(problem, roster).items():
        sector, post = position.sector, terms.post(position, language)
        blocks = []
        for (names, wanted), start, end in staffing(problem, position, held):
            who = " + ".join(names) or (terms.UNCOVERED if wanted else terms.CLOSED).say(language)
            tip = f"{who} · {post} · {_when(problem, start, end)}"
            block = Block("off", start, end, tip, "", position, names)
            if names:
                brief = "+".join(short[name] for name in names)
                block = replace(block, kind=_kind(position), label=who, brief=brief)
            elif wanted:
                block = replace(block, kind=_gap(problem, end), label=who, brief="?")
            blocks.append(block)
        lanes.append(
            Lane(
                sector,
                blocks,
                detail=terms.role(position).say(language),
                tip=post,
                violations=[part for v in violations for part in _within(v, position, held)],
                changed=_spans(
                    any((name, slot) in changed for name in names)
                    for slot, names in enumerate(held)
                ),
                opens_group=position.executive,
                position=position,
                pins=[(a, b, tip) for pinned, a, b, tip in pins if pinned == position],
            )
        )
    return [*lanes, *_team(violations, language)]


LAYOUTS = {"controller": controller_lanes, "sector": sector_lanes}


def short_names(problem: Problem, roster: Roster) -> dict[str, str]:
    """Each row's initials. They go by the staff list, so a replan keeps those of its plan."""
    short = initials([*(person.name for person in problem.controllers), *roster.rows])
    return {name: short[name] for name in roster.rows}


def uncovered(problem: Problem, roster: Roster) -> list[tuple[Position, int, int]]:
    """Each period in which an open position has nobody, earliest first. None straddles now."""
    gaps = [
        (position, start, end)
        for position, held in holders(problem, roster).items()
        for empty, start, end in runs_cut_at(
            (position.sector in problem.open_sectors[t] and not who for t, who in enumerate(held)),
            problem.now,
        )
        if empty
    ]
    return sorted(gaps, key=lambda gap: gap[1])


def _pins(
    problem: Problem, person: Controller, language: Language
) -> Iterable[tuple[Position | None, int, int, str]]:
    """Someone's pinned positions and rests, each with its tooltip."""
    for limit in person.limits_in_force:
        if limit.kind != "other_duty":
            held, when = limit.position, problem.hours(limit.start, limit.end)
            what = terms.post(held, language) if held else terms.REST.say(language)
            parts = (terms.PINNED.say(language), person.name, what, when, limit.note)
            yield held, limit.start, limit.end, " · ".join(filter(None, parts))


def _gap(problem: Problem, end: int) -> BlockKind:
    return "lapsed" if end <= problem.now else "uncovered"


def _uncovered_lanes(
    problem: Problem, roster: Roster, language: Language, prefix: int
) -> list[Lane]:
    name = terms.UNCOVERED.say(language)
    packed: list[list[Block]] = []
    for position, start, end in uncovered(problem, roster):
        tip = f"{name} · {terms.post(position, language)} · {_when(problem, start, end)}"
        blocks = next((blocks for blocks in packed if blocks[-1].end <= start), [])
        if not blocks:
            packed.append(blocks)
        label = cell_text(position)
        kind = _gap(problem, end)
        blocks.append(Block(kind, start, end, tip, label, position, brief=label[prefix:]))
    return [
        Lane(name, blocks, alert=blocks[-1].kind == "uncovered", opens_group=index == 0)
        for index, blocks in enumerate(packed)
    ]


def _team(violations: Sequence[Violation], language: Language) -> list[Lane]:
    """A lane for violations that belong to no one person or sector, if there are any."""
    shared = [v for v in violations if v.controller is None and v.sector is None]
    name = Text("Whole team", "Todo el equipo").say(language)
    if not shared:
        return []
    told = " ".join(v.message.say(language) for v in shared)
    block = Block("fault", min(v.start for v in shared), max(v.end for v in shared), told, told)
    return [Lane(name, [block], violations=shared, alert=True, opens_group=True)]


def _within(violation: Violation, position: Position, held: list[Names]) -> list[Violation]:
    """The parts of someone's violation during which they hold this position."""
    who = violation.controller
    if who is None or (violation.rule != "LC8" and violation.sector not in (None, position.sector)):
        return []
    # A rest that is too short lies in no position: mark the positions on either side of it.
    reach = 1 if violation.rule == "LC10" else 0
    first = max(0, violation.start - reach)
    holds = (who in names for names in held[first : violation.end + reach])
    return [
        replace(violation, start=first + start, end=first + end) for start, end in _spans(holds)
    ]


def _spans(flags: Iterable[bool]) -> list[tuple[int, int]]:
    return [(start, end) for flag, start, end in runs(flags) if flag]


def _kind(position: Position) -> BlockKind:
    return "executive" if position.executive else "planner"


def _when(problem: Problem, start: int, end: int) -> str:
    return f"{problem.hours(start, end)} ({problem.duration(end - start)})"
