"""A roster laid out as lanes of blocks, which the timeline and the workbook both draw."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from solver import formats
from solver.export import terms
from solver.export.centre_csv import cell_text
from solver.export.summary import duty_window
from solver.problem import SLOT_MINUTES, Problem
from solver.roster import Position, Roster, runs, workload
from solver.rules import Violation
from solver.text import Language, Text

# "off" is off duty in a person's lane, and closed in a sector's.
Kind = Literal["executive", "planner", "rest", "off", "uncovered", "fault"]
Holders = dict[Position, list[tuple[str, ...]]]


@dataclass(frozen=True)
class Block:
    kind: Kind
    start: int
    end: int
    tip: str
    label: str = ""
    position: Position | None = None
    holders: tuple[str, ...] = ()  # whose block it is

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


def controller_lanes(
    problem: Problem,
    roster: Roster,
    language: Language,
    violations: Sequence[Violation] = (),
    changed: Collection[tuple[str, int]] = (),
) -> list[Lane]:
    """A lane per row, then lanes for the positions that nobody holds."""
    listed = {person.name: person for person in problem.controllers}
    lanes = []
    for name, row in roster.rows.items():
        first, last = duty_window(problem, name)
        cells = (cell or first <= slot < last for slot, cell in enumerate(row))
        blocks = []
        for cell, start, end in runs(cells):
            when = _when(problem, start, end)
            if isinstance(cell, Position):
                tip = f"{name} · {terms.post(cell, language)} · {when}"
                blocks.append(Block(_kind(cell), start, end, tip, cell_text(cell), cell, (name,)))
            else:
                state = (terms.REST if cell else terms.OFF_DUTY).say(language)
                tip = f"{name} · {state} · {when}"
                blocks.append(Block("rest" if cell else "off", start, end, tip, holders=(name,)))
        person = listed.get(name)
        about = f"{person.core} · {person.rating}" if person else terms.IMAGINARY.say(language)
        lanes.append(
            Lane(
                name,
                blocks,
                tip=f"{name} · {about} · {formats.hours(problem, first, last)}",
                total=formats.duration(workload(row) * SLOT_MINUTES),
                violations=[v for v in violations if v.controller == name],
                changed=_spans((name, slot) in changed for slot in range(problem.slots)),
                alert=person is None,
            )
        )
    return [*lanes, *_uncovered_lanes(problem, roster, language), *_team(violations, language)]


def sector_lanes(
    problem: Problem,
    roster: Roster,
    language: Language,
    violations: Sequence[Violation] = (),
    changed: Collection[tuple[str, int]] = (),
) -> list[Lane]:
    """Two lanes per sector, the executive's above the planner's."""
    lanes = []
    for position, held in _holders(problem, roster).items():
        sector, post = position.sector, terms.post(position, language)
        is_open = (sector in names for names in problem.open_sectors)
        blocks = []
        for (names, wanted), start, end in runs(zip(held, is_open, strict=True)):
            kind: Kind = _kind(position) if names else "uncovered" if wanted else "off"
            who = " + ".join(names) or (terms.UNCOVERED if wanted else terms.CLOSED).say(language)
            tip = f"{who} · {post} · {_when(problem, start, end)}"
            blocks.append(
                Block(kind, start, end, tip, "" if kind == "off" else who, position, names)
            )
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
            )
        )
    return [*lanes, *_team(violations, language)]


LAYOUTS = {"controller": controller_lanes, "sector": sector_lanes}


def uncovered(problem: Problem, roster: Roster) -> list[tuple[Position, int, int]]:
    """Each period in which an open position has nobody, earliest first."""
    gaps = [
        (position, start, end)
        for position, held in _holders(problem, roster).items()
        for start, end in _spans(
            position.sector in opened and not names
            for opened, names in zip(problem.open_sectors, held, strict=True)
        )
    ]
    return sorted(gaps, key=lambda gap: gap[1])


def _uncovered_lanes(problem: Problem, roster: Roster, language: Language) -> list[Lane]:
    name = terms.UNCOVERED.say(language)
    packed: list[list[Block]] = []
    for position, start, end in uncovered(problem, roster):
        tip = f"{name} · {terms.post(position, language)} · {_when(problem, start, end)}"
        blocks = next((blocks for blocks in packed if blocks[-1].end <= start), [])
        if not blocks:
            packed.append(blocks)
        blocks.append(Block("uncovered", start, end, tip, cell_text(position), position))
    return [Lane(name, blocks, alert=True, opens_group=i == 0) for i, blocks in enumerate(packed)]


def _team(violations: Sequence[Violation], language: Language) -> list[Lane]:
    """A lane for violations that belong to no one person or sector, if there are any."""
    shared = [v for v in violations if v.controller is None and v.sector is None]
    name = Text("Whole team", "Todo el equipo").say(language)
    if not shared:
        return []
    told = " ".join(v.message.say(language) for v in shared)
    block = Block("fault", min(v.start for v in shared), max(v.end for v in shared), told, told)
    return [Lane(name, [block], violations=shared, alert=True, opens_group=True)]


def _within(
    violation: Violation, position: Position, held: list[tuple[str, ...]]
) -> list[Violation]:
    """The parts of someone's violation during which they hold this position."""
    who = violation.controller
    if who is None or (violation.rule != "LC8" and violation.sector not in (None, position.sector)):
        return []
    # A rest that is too short lies in no position: mark the positions on either side of it.
    reach = 1 if violation.rule == "LC10" else 0
    first = max(0, violation.start - reach)
    holds = (who in names for names in held[first : violation.end + reach])
    return [
        Violation(violation.rule, who, first + start, first + end, violation.message)
        for start, end in _spans(holds)
    ]


def _holders(problem: Problem, roster: Roster) -> Holders:
    """Who is in each position in each slot, by sector and with the executive first."""
    holders: Holders = defaultdict(lambda: [()] * problem.slots)
    for name, row in roster.rows.items():
        for slot, cell in enumerate(row):
            if cell:
                holders[cell][slot] += (name,)
    sectors = {sector.name for sector in problem.opened} | {held.sector for held in holders}
    ordered = (Position(name, executive) for name in sorted(sectors) for executive in (True, False))
    return {position: holders[position] for position in ordered}


def _spans(flags: Iterable[bool]) -> list[tuple[int, int]]:
    return [(start, end) for flag, start, end in runs(flags) if flag]


def _kind(position: Position) -> Kind:
    return "executive" if position.executive else "planner"


def _when(problem: Problem, start: int, end: int) -> str:
    return (
        f"{formats.hours(problem, start, end)} ({formats.duration((end - start) * SLOT_MINUTES)})"
    )
