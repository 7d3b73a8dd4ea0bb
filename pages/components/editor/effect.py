"""What a change does, told before it is made."""

from __future__ import annotations

from collections.abc import Sequence

from pages.components.language import number, say, tr
from pages.components.notices import Tone, notice
from solver.editing import Effect
from solver.rules import Violation


def signed(change: float) -> str:
    rounded = round(change, 4)
    return ("+" if rounded > 0 else "−" if rounded < 0 else "±") + number(abs(change), 4)


def show_effect(effect: Effect) -> None:
    before = number(effect.score.total - effect.score_change, 4)
    move = f"{before} → {number(effect.score.total, 4)} ({signed(effect.score_change)})"
    lines = [tr(f"Score {move}", f"Puntuación {move}")]
    if effect.people_change:
        people = len(effect.roster.rows)
        move = f"{people - effect.people_change} → {people}"
        lines.append(
            tr(
                f"Controllers {move}, so the scores do not compare",
                f"Controladores {move}: las puntuaciones no son comparables",
            )
        )
    if not effect.violations:
        notice("good", tr("The roster will be legal", "El estadillo será legal"), lines)
    elif effect.broken:
        notice("bad", tr("The roster will not be legal", "El estadillo no será legal"), lines)
    else:
        headline = tr(
            "No new violation, but still not legal", "Nada nuevo se incumple, pero aún no es legal"
        )
        notice("info", headline, lines)
    list_violations("bad", tr("It breaks", "Incumple"), effect.broken)
    list_violations("good", tr("It mends", "Corrige"), effect.mended)
    altered = tr("It alters, but does not mend", "Modifica, pero no corrige")
    list_violations("warning", altered, effect.altered)


def list_violations(tone: Tone, heading: str, violations: Sequence[Violation]) -> None:
    if violations:
        notice(tone, heading, dict.fromkeys(f"{v.rule} · {say(v.message)}" for v in violations))
