"""The slow proof that no roster exists, tried beside a search that has not found one."""

from __future__ import annotations

import threading
from collections.abc import Callable

from solver.bounds import impossibility
from solver.bounds.questions import in_words
from solver.bounds.slow.explain import impossible_part
from solver.bounds.slow.prover import ShiftPart
from solver.cancelling import never_cancelled
from solver.methods.engine.race import Race
from solver.methods.engine.search import Search, legal_size
from solver.problem import Problem
from solver.text import Text

HEAD_START = 0.15  # seconds; most searches are legal by then, and the proof would only slow them
NARROWING_SHARE = 0.7  # of the limit; the rest is kept for the least bad roster


def search_or_refute(
    race: Race, problem: Problem, work: Callable[[Search], object], *, in_brief: bool = False
) -> Text | None:
    """Run work that seeks a legal roster of a shift that the quick bound allows.

    Returns the proof that none exists, if one is found. One `in_brief` is not narrowed down.
    """
    rules, ended, parts = race.encoding.settings.rules, threading.Event(), list[ShiftPart]()

    def cancelled() -> bool:
        return ended.is_set() or bool(legal_size(race.best))

    def hurried() -> bool:
        return in_brief or race.stopped or race.time_used > NARROWING_SHARE

    def prove() -> None:
        if ended.wait(HEAD_START) or cancelled():
            return
        if part := impossible_part(problem, rules, cancelled):
            parts.append(part)
            if not ended.is_set():
                race.halted.set()

    if race.repeatable:  # one after the other, so that timing cannot choose the roster
        race.run(work)
        settled = legal_size(race.best) or race.stopped
        return None if settled else impossibility(problem, rules, race.cancelled)
    race.beside(prove)
    try:
        race.run(work)
    finally:
        ended.set()
    if not parts or legal_size(race.best):
        return None
    # The words take longer than the proof. Running out of time may blur them, but not lose it.
    return in_words(problem, rules, parts[0], never_cancelled, hurried)
