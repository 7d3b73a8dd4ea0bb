"""The public questions about staffing: how few people, why a list will not do, and whom to use.

An answer holds whatever the times of relief, or else says that it holds only on the problem's step.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from solver.bounds.quick.answers import Bound, QuickBound, Seat
from solver.bounds.slow.explain import impossible_part, why_impossible
from solver.bounds.slow.prover import ShiftPart
from solver.bounds.steps import UNROUNDED, only_on_step, reliefs_on, rounds_rest
from solver.cancelling import Cancelled, never_cancelled
from solver.problem import Problem
from solver.settings import RuleSettings
from solver.text import Text, join


def staffing_bound(problem: Problem, rules: RuleSettings) -> Bound:
    """The fewest of those listed that a legal roster could use.

    Where they cannot do it at all, it is the fewest that could with extra people of any core,
    rating and hours. Either way it counts those who cannot be released.

    Args:
        problem: The shift. If it is a replan, only the slots from now on need cover.
        rules: The rule values.
    """
    own, general = _proofs(problem, rules).bound, _at_any_times(problem, rules).bound
    lack, why = own.shortage and _widest(problem, own.shortage, general.shortage), general.why
    if own.people > general.people:
        reliefs = reliefs_on(problem)
        more = Text(
            f"With {reliefs.en} it takes {own.people}.",
            f"Con {reliefs.es} se necesitan {own.people}.",
        )
        why = join([why, more])
    return Bound(general.people, lack, why, max(own.people, general.people))


def shortage(problem: Problem, rules: RuleSettings, size: int | None = None) -> Text | None:
    """Why no legal roster has exactly `size` people, or None if that is not proven.

    Args:
        problem: The shift, or a replan.
        rules: The rule values.
        size: How many of those listed are on the roster. By default, all of them.
    """
    size = len(problem.controllers) if size is None else size
    own = _proofs(problem, rules).shortage(size)
    return own and _widest(problem, own, _at_any_times(problem, rules).shortage(size))


def ruled_out_at_any_times(problem: Problem, rules: RuleSettings, size: int | None) -> bool:
    """Whether the quick bound rules out `size` people, or any number, on every step."""
    proofs = _at_any_times(problem, rules)
    return bool(proofs.bound.shortage if size is None else proofs.shortage(size))


def _at_any_times(problem: Problem, rules: RuleSettings) -> QuickBound:
    """The quick bound with LC3 unrounded, which holds whatever the times of relief."""
    return (
        _proofs(problem, rules, UNROUNDED)
        if rounds_rest(problem, rules)
        else _proofs(problem, rules)
    )


def _widest(problem: Problem, on_step: Text, at_any_times: Text | None) -> Text:
    """The proof that holds for any times of relief, or else the step's own with that caveat."""
    return at_any_times or only_on_step(problem, on_step)


def impossibility(
    problem: Problem,
    rules: RuleSettings,
    pointless: Cancelled | None = None,
    *,
    cancelled: Cancelled = never_cancelled,
) -> Text | None:
    """Why no legal roster of those listed exists, or None if that is not proven.

    It may take a few seconds. Without OR-Tools it proves no more than `staffing_bound`.

    Args:
        problem: The shift, or a replan.
        rules: The rule values.
        pointless: Another name for `cancelled`, which may also be given by position.
        cancelled: Once it returns True, the proof is given up. Another thread calls it too.
    """
    cancelled = pointless or cancelled
    if cancelled():
        return None
    lack = staffing_bound(problem, rules).shortage
    if lack or not (part := impossible_part(problem, rules, cancelled)):
        return lack
    return in_words(problem, rules, part, cancelled, cancelled)


def in_words(
    problem: Problem, rules: RuleSettings, part: ShiftPart, cancelled: Cancelled, hurried: Cancelled
) -> Text:
    """Say why a part from `impossible_part` is impossible, more roughly once `hurried`."""
    return why_impossible(_proofs(problem, rules).mixes, part, cancelled, hurried)


def crews(problem: Problem, rules: RuleSettings, size: int) -> Iterator[tuple[Seat, ...]]:
    """Yield the ways to seat `size` people that the bound allows, the most promising first.

    If it allows none, the least bad way is yielded.

    Args:
        problem: The shift, or a replan.
        rules: The rule values.
        size: The head count. A crew never has more than are listed, and always has those who
            cannot be released.
    """
    proofs = _proofs(problem, rules)
    size = max(min(size, len(problem.controllers)), proofs.mixes.indispensable)
    closest, found = proofs.closest(size), False
    for mix in proofs.search.passing(size, closest):
        found = True
        yield proofs.seats(mix)
    if not found:
        yield proofs.seats(closest)


_proofs = lru_cache(maxsize=8)(QuickBound)
