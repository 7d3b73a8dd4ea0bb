"""The workbook's timelines: a column for each slot, and two rows for each lane.

A lane's first row holds its blocks, and its second the time at which each begins. The sheet by
controller is read back as a roster, so its blocks hold nothing that an edit would leave stale.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from solver.bundle.parsers.roster_writer import REST
from solver.export.excel.worksheet import (
    BODY_ROW,
    GREY,
    INK,
    LETTER_PIXELS,
    RED,
    ExcelSheet,
    filled,
)
from solver.export.run_report import RunReport
from solver.present import terms
from solver.present.duty_tables import CHANGE_MARK
from solver.present.palette import sector_colours, tint
from solver.present.timeline_layout import LAYOUTS, Block, Lane, short_names
from solver.text import Language, Text, join

TRACK_PIXELS, NARROWEST_SLOT, TIME_PIXELS = 1000, 12, 36  # a slot of five minutes
AXIS_SIZE = 8  # of the font, which is turned to fit a slot
PAST_GREY, PIN_MARK = "#6b7380", "◆"
UNSEEN_NUMBER = ";;;@"  # hides 111, and shows a sector that is typed over it


class RosterSheet:
    def __init__(self, book: Any, report: RunReport, language: Language, by: terms.View) -> None:
        problem, result, roster = report.problem, report.result, report.result.roster
        assert roster is not None
        self.report, self.problem, self.language, self.by = report, problem, language, by
        self.lanes = LAYOUTS[by](problem, roster, language, result.violations, report.changed)
        self.colours = sector_colours(problem, roster)
        self.initials = short_names(problem, roster) if by == "sector" else {}
        self.pixels = max(NARROWEST_SLOT // problem.grid_slots, TRACK_PIXELS // problem.slots)
        self.size = 9 if problem.length_minutes <= 8 * 60 else 10  # longer ones print smaller
        self.rows: dict[str, int] = {}  # each person's first
        longest = max(len(_name(lane)) for lane in self.lanes)
        widths = [min(200, max(90, 7 * longest + 10)), *[self.pixels] * problem.slots]
        widths += [75 if by == "controller" else 2, 80 if result.violations else 2]
        name = Text("Roster", "Estadillo") if by == "controller" else terms.VIEWS[by]
        self.sheet = ExcelSheet(book, name.say(language), widths)
        self._write()

    def _write(self) -> None:
        sheet = self.sheet
        sheet.heading(self.report, self.language)
        self._axis()
        row, edges = BODY_ROW + 1, []
        for lane in self.lanes:
            if lane.person:
                self.rows[lane.person] = row
            elif self.by == "controller" and lane.opens_group:
                row += 1  # the people end at the first empty row
            if not (lane.position and not lane.position.executive):  # a sector's two stay together
                edges.append(row)
            self._lane(row, lane)
            row += 2
        for line, text in enumerate(self._keys(), row + 1):
            sheet.wrap(line, 0, text, len(sheet.widths), font_size=9)
        sheet.break_pages([*edges[1:], line + 1], repeated=BODY_ROW)
        sheet.page.freeze_panes(BODY_ROW + 1, 1)

    def _axis(self) -> None:
        sheet, problem, language = self.sheet, self.problem, self.language
        if problem.plan:
            sheet.put(BODY_ROW - 1, 0, terms.NOW.say(language), bold=True)
            now = problem.clock(problem.now)
            sheet.put(BODY_ROW - 1, 1, now, problem.slots, bold=True, align="left")
        caption = terms.CONTROLLER if self.by == "controller" else terms.SECTOR
        sheet.put(BODY_ROW, 0, caption.say(language), bold=True)
        sheet.heighten(BODY_ROW, 32)
        for slot in range(0, problem.slots, problem.grid_slots):
            look: dict[str, Any] = {"rotation": 90, "align": "center", "font_size": AXIS_SIZE}
            if problem.minute_at(slot) % 60 == 0:
                look |= {"bold": True, "left": 1}
            if slot < problem.now:
                look["bg_color"] = GREY
            elif problem.plan and slot == problem.now:
                look |= {"bold": True, **filled(INK)}
            sheet.put(BODY_ROW, 1 + slot, problem.clock(slot), problem.grid_slots, **look)
        if self.by == "controller":
            work = Text("Work", "Trabajo").say(language)
            sheet.put(BODY_ROW, problem.slots + 1, work, bold=True, font_size=9, indent=1)

    def _lane(self, row: int, lane: Lane) -> None:
        sheet, slots = self.sheet, self.problem.slots
        colour = RED if lane.alert or lane.violations else INK
        look: dict[str, Any] = {"font_size": self.size, "top": 1, "top_color": GREY}
        sheet.heighten(row, 16)
        sheet.heighten(row + 1, self.size + 3)
        sheet.wrap(row, 0, _name(lane), bold=True, font_color=colour, **look)
        for block in lane.blocks:
            self._block(row, lane, block)
        sheet.put(row, slots + 1, lane.total, indent=1, **look)
        broken = ", ".join(dict.fromkeys(v.rule for v in lane.violations))
        sheet.wrap(row, slots + 2, broken, bold=True, font_color=RED, **look)

    def _block(self, row: int, lane: Lane, block: Block) -> None:
        sheet, column, length = self.sheet, 1 + block.start, block.end - block.start
        edge, colour = (8, RED) if block.kind == "uncovered" else (1, PAST_GREY)
        if broken := _touches(block, ((v.start, v.end) for v in lane.violations)):
            edge, colour = 5, RED
        look = self._fill(block) | {"left": edge, "right": edge, "border_color": colour}
        upper = look | {"top": edge, "align": "center", "font_size": self.size, "text_wrap": True}
        if lane.person and not block.position:
            sheet.put(row, column, int(REST), length, **upper, num_format=UNSEEN_NUMBER)
        else:
            label = block.label if self._fits(block) else block.brief or block.label
            if length * self.pixels < 2 * NARROWEST_SLOT + 1:
                upper |= {"rotation": 90, "font_size": AXIS_SIZE, "text_wrap": False}
            if "rotation" in upper or sheet.lines(label, column, length, self.size + 1) > 1:
                sheet.heighten(row, 3 * self.size - 1)
            sheet.put(row, column, label, length, **upper)
        changed = _touches(block, lane.changed)
        small = [
            self.problem.clock(block.start),
            "!" if broken else "",
            CHANGE_MARK if changed else "",
            PIN_MARK if _touches(block, (pin[:2] for pin in lane.pins)) else "",
            block.label if block.kind in ("other_duty", "away") else "",
        ]
        # Half a time could be misread, and the axis has it whole.
        text = " ".join(filter(None, small)) if length * self.pixels >= TIME_PIXELS else ""
        lower = look | {"bottom": 6 if changed else edge, "bold": False, "font_size": self.size}
        sheet.put(row + 1, column, text, length, **lower, align="left")

    def _fits(self, block: Block) -> bool:
        """Whether a block's label fits on two lines, with no word cut."""
        length = block.end - block.start
        longest = max(map(len, block.label.split()), default=0)
        wide = 1.25 if block.label.isupper() else 1.1
        whole = longest * self.size * LETTER_PIXELS * wide <= length * self.pixels
        return whole and self.sheet.lines(block.label, 1 + block.start, length, self.size + 1) <= 2

    def _fill(self, block: Block) -> dict[str, Any]:
        colour = PAST_GREY if block.end <= self.problem.now else self.colours.get(block.sector, "")
        if block.kind == "executive":
            return {"bold": True, **filled(colour)}
        if block.kind == "planner":
            return {"bg_color": tint(colour, 0.22)}
        if block.kind == "uncovered":
            return {"bold": True, "font_color": RED}
        if block.kind in ("off", "away"):
            return {"pattern": 14, "fg_color": GREY, "bg_color": "#ffffff", "italic": True}
        return {"italic": block.kind == "other_duty"}

    def _keys(self) -> list[str]:
        report, lanes = self.report, self.lanes
        key = Text(
            "Dark: executive · pale: planner · hatched: closed",
            "Oscuro: ejecutivo · claro: planificador · rayado: cerrado",
        )
        if self.by == "controller":
            key = Text(
                "DARK, CAPITALS: executive · pale, lower case: planner · white: rest · "
                "hatched: off duty",
                "OSCURO, MAYÚSCULAS: ejecutivo · claro, minúsculas: planificador · "
                "blanco: descanso · rayado: fuera de turno",
            )
        parts = {
            key: True,
            Text("each block shows when it begins", "cada bloque indica cuándo empieza"): True,
            Text("! and thick frame: breaks a rule", "! y marco grueso: incumple una regla"): bool(
                report.result.violations
            ),
            Text(
                f"{CHANGE_MARK} and double line: changed", f"{CHANGE_MARK} y línea doble: cambiado"
            ): bool(report.changed),
            Text(f"{PIN_MARK} pinned", f"{PIN_MARK} fijado"): any(lane.pins for lane in lanes),
            Text("grey: past", "gris: pasado"): self.problem.now > 0,
        }
        lines = [join((text for text, shown in parts.items() if shown), " · ").say(self.language)]
        if barred := [f"{lane.name}: {', '.join(lane.barred)}" for lane in lanes if lane.barred]:
            lines.append(f"{terms.BARRED.say(self.language)} · {' · '.join(barred)}")
        if pins := [tip for lane in lanes for _, _, tip in lane.pins]:
            lines.append("; ".join(pins))
        if short := sorted(f"{tag}: {name}" for name, tag in self.initials.items() if tag != name):
            lines.append(" · ".join(short))
        return [*lines, HOW_TO_EDIT.say(self.language)] if self.by == "controller" else lines


HOW_TO_EDIT = Text(
    "To change the roster, type over a block on this sheet (SECTOR for executive, sector for "
    "planner, 111 for rest), then check the workbook in Estadillo. The verdict above and the other "
    "sheets do not follow an edit.",
    "Para cambiar el estadillo, escriba sobre un bloque de esta hoja (SECTOR si es ejecutivo, "
    "sector si es planificador, 111 si descansa) y compruebe el libro en Estadillo. El veredicto y "
    "las demás hojas no siguen los cambios.",
)


def _name(lane: Lane) -> str:
    return f"{lane.name} {lane.detail}".strip()


def _touches(block: Block, periods: Iterable[tuple[int, int]]) -> bool:
    return any(start < block.end and block.start < end for start, end in periods)
