"""Asks who held the positions of someone whose absence was told late."""

from __future__ import annotations

from pages.components.replanning.fields import Fields, row
from pages.components.ui.language import tr
from solver import Controller, Roster
from solver.bundle.rewrite.events import Worked, seat_name
from solver.bundle.rewrite.story import Gap, ToldBundle
from solver.bundle.rewrite.worked_past import corrected, is_there
from solver.text import Text

_NOBODY = ""


def ask_who_covered(fields: Fields, replan: ToldBundle) -> list[Worked]:
    """Offer those who were down to rest. If one was soon due elsewhere, ask who followed them."""
    problem, plan = replan.problem, replan.problem.plan
    gaps = sorted(replan.story.open_gaps, key=lambda gap: gap.start)
    answers: list[Worked] = []
    if not (gaps and plan):
        return answers
    with row():
        while gaps:
            gap = gaps.pop(0)
            free = {
                person.name: until
                for person in problem.controllers
                if (until := _rests_until(person, plan, gap)) > gap.start
            }
            if (name := _ask(fields, gap, list(free))) is None:
                continue
            end = free.get(name, gap.end)
            answers.append(Worked(name or None, gap.start, end, gap.position))
            plan = corrected(plan, answers[-1:])
            if end < gap.end:
                gaps.insert(0, gap._replace(start=end))
    return answers


def _ask(fields: Fields, gap: Gap, names: list[str]) -> str | None:
    seat, hours = seat_name(gap.position), fields.problem.hours(gap.start, gap.end)
    question = Text(f"Who covered {seat.en}, {hours}?", f"¿Quién cubrió {seat.es}, {hours}?")
    options = {name: name for name in names} | {_NOBODY: tr("Nobody", "Nadie")}
    unsaid = Text("Not known yet", "Aún no se sabe")
    return fields.pick(f"{seat.en}.{gap.start}", question, options, unsaid, 396)


def _rests_until(person: Controller, plan: Roster, gap: Gap) -> int:
    """The slot at which someone stops being free to cover a gap."""
    cells = plan.rows.get(person.name)
    for slot in range(gap.start, gap.end):
        if not is_there(person, slot) or slot in person.other_duty or (cells and cells[slot]):
            return slot
    return gap.end
