"""The slow proof that no roster exists, tried beside a search that has not found one."""

from __future__ import annotations

import threading
from collections.abc import Callable

from solver.bounds import impossibility
from solver.methods.engine.race import Race
from solver.methods.engine.search import Search, legal_size
from solver.problem import Problem
from solver.text import Text

HEAD_START = 0.25  # seconds; most searches are legal by then, and the proof would only slow them


def search_or_refute(race: Race, problem: Problem, work: Callable[[Search], object]) -> Text | None:
    """Run work that seeks a legal roster. Returns the proof that none exists, if one is found."""
    rules, ended, proofs = race.encoding.settings.rules, threading.Event(), list[Text]()

    def cancelled() -> bool:
        return ended.is_set() or bool(legal_size(race.best))

    def prove() -> None:
        if ended.wait(HEAD_START) or cancelled():
            return
        if proof := impossibility(problem, rules, cancelled):
            proofs.append(proof)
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
    return proofs[0] if proofs and not legal_size(race.best) else None
