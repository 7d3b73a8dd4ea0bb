"""The sheet for the wall: the whole roster on one landscape page, with the time of each relief.

Every duty prints its own start, so the time axis may stretch wherever a short one needs room.
"""

from __future__ import annotations

import math
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise

from solver.changes import differing_cells
from solver.export.html.markup import render
from solver.export.run_report import RunReport
from solver.present import duty_tables, others, terms
from solver.present.duties import Duty, duties_of, in_staff_order, person_named
from solver.present.palette import prefix_length, sector_colours, tint
from solver.problem import Problem
from solver.roster import Roster
from solver.text import Language, Text

MOST_ROWS = 40  # on a page
MOST_HEADED = 25  # relief times above the rows; beyond that, the hours stand there
MOST_DETAILS, LONGEST_DETAIL = 4, 190  # of the verdict, which must leave room for the roster
STRETCH_ROUNDS = 30
# In millimetres.
PAGE_WIDTH, PADDING = 275.5, 0.9
SMALLEST_TYPE, EASY_TYPE, LARGEST_TYPE = 2.1, 2.6, 3.6
NARROWEST_NAMES, WIDEST_NAMES, NAME_LETTER = 18.0, 46.0, 1.9
# In widths of the type size.
LETTER_WIDTH, DIGIT_WIDTH = 0.72, 0.49
KEY = Text(
    "E executive · P planner · blank: rest · hatched: off duty · a time is when that begins",
    "E ejecutivo · P planificador · en blanco: descanso · rayado: fuera de turno · cada hora es "
    "la de entrada",
)


@dataclass(frozen=True)
class SheetBlock:
    """A duty as it is printed, or a time above the rows."""

    start: int
    end: int
    time: str
    kind: str = "rest"
    label: str = ""
    colour: str = "#ffffff"
    changed: bool = False

    @property
    def widths(self) -> tuple[float, float]:
        """The widths of its time and its position, in type sizes. Other words may be cut."""
        letters = len(self.label) if self.kind in ("executive", "planner") else 0
        mark = LETTER_WIDTH if self.changed else 0
        return len(self.time) * DIGIT_WIDTH + mark, letters * LETTER_WIDTH

    def size_in(self, width: float, *, one_line: bool = False) -> float:
        """The largest type at which it fits a `width`, with its time above or on `one_line`."""
        needs = sum(self.widths) + LETTER_WIDTH if one_line else max(self.widths)
        return min(LARGEST_TYPE, (width - PADDING) / needs) if needs else LARGEST_TYPE


@dataclass(frozen=True)
class SheetLine:
    name: str
    trainees: list[str]
    blocks: list[SheetBlock]
    starts_core: bool


def wall_sheet_html(report: RunReport, language: Language) -> str:
    """The whole page. More than `MOST_ROWS` people are shared evenly among several."""
    problem, roster = report.problem, report.result.roster
    assert roster is not None
    colours = sector_colours(problem, roster)
    longest = max(len(" + ".join([n, *others.trainees_of(problem, n)])) for n in roster.rows)
    names_width = min(max(NARROWEST_NAMES, longest * NAME_LETTER), WIDEST_NAMES)
    for cut in (0, prefix_length(list(colours))):  # whole names, unless they make the type small
        labels = {name: name[cut:] for name in colours}
        lines = _lines(report, roster, labels, language)
        axis = _axis(problem, lines)
        blocks = [*axis, *(block for line in lines for block in line.blocks)]
        edges = _stretched(blocks, problem.slots, PAGE_WIDTH - names_width)
        if all(b.size_in(edges[b.end] - edges[b.start]) >= EASY_TYPE for b in blocks if b.label):
            break
    key = [KEY.say(language), *(f"{v} = {name}" for name, v in labels.items() if v != name)]
    if any(block.changed for block in blocks):
        key.insert(1, duty_tables.change_key(report.since).say(language))
    per_page = math.ceil(len(lines) / math.ceil(len(lines) / MOST_ROWS))
    page = render(
        "wall_sheet.html",
        language=language,
        title=report.heading(terms.ROSTER, language),
        subtitle=report.subtitle,
        imprint=report.imprint(language),
        verdict=report.verdict(language),
        details=_details(report, language),
        others=others.by_function(problem, language),
        pages=[lines[first : first + per_page] for first in range(0, len(lines), per_page)],
        axis=axis,
        style=partial(_style, edges),
        now=problem.now,
        mark=duty_tables.CHANGE_MARK,
        names_width=names_width,
        key=" · ".join(key),
    )
    return str(page)


def _lines(
    report: RunReport, roster: Roster, labels: Mapping[str, str], language: Language
) -> list[SheetLine]:
    """A line for each person, in the staff's order within each core."""
    problem, colours = report.problem, sector_colours(report.problem, roster)
    changed = differing_cells(problem, roster, report.since) if report.tells_changes else set()

    def block(name: str, duty: Duty) -> SheetBlock:
        label, colour = "" if duty.kind in ("rest", "off") else duty.what.say(language), "#ffffff"
        if position := duty.position:
            label = f"{'E' if position.executive else 'P'}-{labels[position.sector]}"
            colour = tint(colours[position.sector], 0.36 if position.executive else 0.1)
        time = "" if duty.kind == "off" and not duty.start else problem.clock(duty.start)
        differs = any((name, slot) in changed for slot in range(duty.start, duty.end))
        return SheetBlock(duty.start, duty.end, time, duty.kind, label, colour, differs)

    cores: dict[str, list[str]] = {}
    for name in in_staff_order(problem, roster):
        cores.setdefault(person_named(problem, name).core, []).append(name)
    return [
        SheetLine(
            name,
            others.trainees_of(problem, name),
            [block(name, duty) for duty in duties_of(problem, roster, name)],
            name == names[0],
        )
        for names in cores.values()
        for name in names
    ]


def _axis(problem: Problem, lines: list[SheetLine]) -> list[SheetBlock]:
    """The times above the rows: every relief's if they are few, or else the whole hours."""
    starts = sorted({block.start for line in lines for block in line.blocks})
    if len(starts) > MOST_HEADED:
        starts = [slot for slot in range(problem.slots) if problem.minute_at(slot) % 60 == 0]
    periods = pairwise([*starts, problem.slots])
    return [SheetBlock(start, end, problem.clock(start)) for start, end in periods]


def _stretched(blocks: list[SheetBlock], slots: int, width: float) -> list[float]:
    """Where each slot begins along `width`, with short blocks widened to hold the smallest type."""
    needs: dict[tuple[int, int], float] = {}
    for block in blocks:
        needs[block.start, block.end] = max(*block.widths, needs.get((block.start, block.end), 0))
    widths = [width / slots] * slots
    for _ in range(STRETCH_ROUNDS):
        for (start, end), need in needs.items():
            lacking = need * SMALLEST_TYPE + PADDING - sum(widths[start:end])
            if lacking > 0:
                widths[start:end] = [each + lacking / (end - start) for each in widths[start:end]]
        total = sum(widths)
        widths = [each * width / total for each in widths]
    return list(accumulate(widths, initial=0.0))


def _style(edges: list[float], block: SheetBlock) -> str:
    """A block's place and colour, and the type sizes that its width allows."""
    left, width = edges[block.start], edges[block.end] - edges[block.start]
    return (
        f"left:{left:.2f}mm;width:{width:.2f}mm;background-color:{block.colour};"
        f"--two-lines:{block.size_in(width):.2f}mm;"
        f"--one-line:{block.size_in(width, one_line=True):.2f}mm"
    )


def _details(report: RunReport, language: Language) -> list[str]:
    """What the room must read beside the verdict: broken rules, cautions, and who is released."""
    result, verdict = report.result, report.verdict(language)
    faults = [] if verdict.legal else [d for d in verdict.details[:1] if d not in verdict.cautions]
    lines = [f"⚠\ufe0e {line}" for line in (*faults, *verdict.cautions)]
    shown = [textwrap.shorten(line, LONGEST_DETAIL, placeholder="…") for line in lines]
    if (more := len(lines) - MOST_DETAILS) > 0:
        rest = Text(f"And {more} more, in the report.", f"Y {more} más, en el informe.")
        shown[MOST_DETAILS:] = [rest.say(language)]
    gone = {person.name for person in report.problem.controllers if person.leaves}
    if names := ", ".join(name for name in result.released if name not in gone):
        shown.append(Text(f"Released: {names}.", f"Personal liberado: {names}.").say(language))
    return shown
