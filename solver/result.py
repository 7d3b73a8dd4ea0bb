"""What a search reports while it runs, and what it returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from solver.roster import Roster
from solver.rules import FIRST_RULES, Violation
from solver.score import Score
from solver.text import Text

Status = Literal["legal", "infeasible", "not_found", "illegal"]
RemedyKind = Literal["call_in", "reduce_opening", "least_breach"]
# The thesis's Phase 1 is "starts", its Phase 2 "head_count" then "legality", its Phase 3 "score".
Phase = Literal["compiling", "starts", "head_count", "legality", "score"]


@dataclass(frozen=True)
class TracePoint:
    seconds: float
    iteration: int
    phase: Phase
    controllers: int  # rows, imaginary ones included
    violations: float  # graded by size; 0 only when legal
    objective: float  # what this phase maximises
    best_score: float | None  # None until a roster is legal
    search: int = 0  # which of the independent searches this is
    # For a VNS improvement: its neighbourhood ("1" to "4'"), the size, and the share explored.
    neighbourhood: str | None = None
    neighbourhood_size: int | None = None
    explored: float | None = None


@dataclass(frozen=True)
class Progress:
    """A report on the best roster so far, which is sent a few times a second."""

    point: TracePoint
    done: float  # share of the time or iteration limit that is used
    roster: Roster | None = None  # only when it has changed since the last report


@dataclass(frozen=True)
class Result:
    status: Status
    roster: Roster | None  # the least bad one, unless the status is legal
    violations: tuple[Violation, ...]
    score: Score | None
    lower_bound: int
    released: tuple[str, ...]  # listed, but not on the roster
    reason: Text | None = None  # why there is no legal roster
    seconds: float = 0.0
    seconds_to_legal: float | None = None
    iterations: int = 0
    stopped: bool = False  # cancelled before its limit
    trace: tuple[TracePoint, ...] = ()
    rules_checked: tuple[str, ...] = FIRST_RULES  # the default is for results stored without it
    remarks: tuple[Text, ...] = ()  # what the planner did not ask for, such as a release
    past_violations: tuple[Violation, ...] = ()  # what a replan's past alone broke

    @property
    def controllers(self) -> int:
        return len(self.roster.rows) if self.roster else 0

    @property
    def proven_minimum(self) -> bool:
        return self.status == "legal" and self.controllers == self.lower_bound
