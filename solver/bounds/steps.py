"""The steps on which a shift can be worked, and what a proof says when it holds for one only."""

from __future__ import annotations

from collections.abc import Iterator

from solver import formats
from solver.clock import STEPS
from solver.problem import MAX_SLOTS, Problem
from solver.settings import RuleSettings
from solver.text import Text, join

# LC3 is a whole percentage, so in hundredths of a slot it needs no rounding.
UNROUNDED = 100


def on_each_step(problem: Problem) -> Iterator[Problem]:
    """Yield the shift on its own step, and then on each finer one that its length allows."""
    for step in STEPS[STEPS.index(problem.step_minutes) :]:
        if problem.length_minutes <= step * MAX_SLOTS:
            yield problem.refined(step)


def rounds_rest(problem: Problem, rules: RuleSettings) -> bool:
    """Whether the step rounds LC3 up for anyone listed, or for someone on duty throughout."""
    duties = {problem.slots, *(person.end - person.start for person in problem.controllers)}
    return any(slots * rules.rest_percent(problem.night) % UNROUNDED for slots in duties)


def reliefs_on(problem: Problem) -> Text:
    """Name a shift's step, as "reliefs on multiples of 2.5 min"."""
    step = formats.minutes(problem.step_minutes)
    return Text(f"reliefs on multiples of {step.en}", f"relevos en múltiplos de {step.es}")


def only_on_step(problem: Problem, proof: Text) -> Text:
    """Put before a proof that it holds only for the shift's own step."""
    return join([_caveat(problem), proof])


def holds_at_any_times(problem: Problem, proof: Text) -> bool:
    """Whether a proof about a shift is free of the caveat that `only_on_step` adds."""
    return _caveat(problem).en not in proof.en


def _caveat(problem: Problem) -> Text:
    reliefs = reliefs_on(problem)
    return Text(
        f"This is proven only for {reliefs.en}, and other times of relief are not ruled out.",
        f"Solo está demostrado con {reliefs.es}, y no se descartan otras horas de relevo.",
    )
