"""Where the edited roster stands, and what the last change did."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pages.components.roster_editor.draft import RosterDraft
from pages.components.roster_editor.wording import signed
from pages.components.ui.language import language, number, say, tr
from pages.components.ui.notices import Tone, notice
from solver import Result, formats, solving
from solver.present import summary, terms
from solver.present.remedies import without_proofs
from solver.rules import Violation
from solver.text import Text

NOT_MADE = Text("That change was not made", "No se ha hecho el cambio")


def judge(draft: RosterDraft) -> Result:
    """Judge the draft, skipping the proof of the fewest people, which is too slow for a drag."""
    result = solving.judge(draft.problem, draft.roster, draft.run.settings)
    return replace(result, remarks=(*draft.remarks, *result.remarks))


def show_standing(draft: RosterDraft, result: Result) -> str:
    """Draw the verdict with its cautions, and return its headline."""
    problem = draft.problem
    verdict = summary.verdict(result, language(), draft.run.settings.rules, problem)
    facts = [say(terms.violations(result.violations))] if result.violations else []
    if problem.plan:  # a replan is after few changes, and its score would only distract
        told = {name for name, _ in summary.changed_cells(problem, draft.roster)}
        people = say(formats.controllers(len(told)))
        changes = tr(f"changes the plan for {people}", f"cambia el plan de {people}")
        facts.append(changes if told else tr("as planned", "según el plan"))
    elif result.score:
        score = f"{tr('score', 'puntuación')} {number(result.score.total, 4)}"
        first = draft.run.score
        compares = draft.steps and len(draft.roster.rows) == len(draft.original.rows)
        gain = f" ({signed(result.score.total - first)})" if compares and first else ""
        facts.append(score + gain)
    if draft.steps:
        length = problem.duration(len(draft.roster.changes_from(draft.original)))
        facts.append(tr(f"{length} changed", f"{length} de cambios"))
        facts.append(tr("not saved", "sin guardar"))
    if draft.overtaken:
        now = problem.clock(problem.now)
        facts.append(tr(f"edits before {now} are left out", f"sin lo editado antes de las {now}"))
    cautions, _ = without_proofs(verdict.cautions)
    notice(verdict.tone, verdict.headline, [" · ".join(facts), *cautions], stressed=cautions)
    return verdict.headline


def show_last_change(draft: RosterDraft, result: Result) -> None:
    """Show what the last edit broke and mended, and what else is to be mended."""
    effect, others = draft.effect, result.violations
    if draft.steps:
        lines = []
        if effect and effect.people_change:
            people = len(effect.roster.rows)
            move = f"{people - effect.people_change} → {people}"
            lines.append(tr(f"Controllers {move}", f"Controladores {move}"))
        notice("info", draft.last.told, lines)
    heading = tr("To be mended", "Por corregir")
    if effect:
        _list("bad", tr("It breaks", "Incumple"), effect.broken)
        _list("good", tr("It mends", "Corrige"), effect.mended)
        others = tuple(violation for violation in others if violation not in effect.broken)
        heading = tr("Still to be mended", "Aún por corregir")
    _list("bad", heading, others)


def _list(tone: Tone, heading: str, violations: Sequence[Violation]) -> None:
    if violations:
        lines = (v.told for v in summary.distinct(violations))
        notice(tone, heading, lines)
