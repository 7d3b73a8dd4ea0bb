"""The figures of one method on one shift, over its seeds."""

from __future__ import annotations

import statistics
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from store import RunSummary

SCORE_DECIMALS = 4  # as shown; scores that read the same are a tie


@dataclass(frozen=True)
class Spread:
    median: float
    low: float
    high: float

    @classmethod
    def of(cls, values: Iterable[float | None]) -> Spread | None:
        known = [value for value in values if value is not None]
        return cls(statistics.median(known), min(known), max(known)) if known else None


@dataclass(frozen=True)
class SeedRuns:
    """Runs that differ in nothing but their seed."""

    runs: tuple[RunSummary, ...]

    @cached_property
    def ended(self) -> list[RunSummary]:
        return [run for run in self.runs if not run.active]

    @cached_property
    def legal(self) -> list[RunSummary]:
        return [run for run in self.ended if run.status == "legal"]

    @cached_property
    def controllers(self) -> Spread | None:
        """The head counts of the legal seeds. The median is one that some seed really has."""
        counts = [run.controllers for run in self.legal if run.controllers]
        return Spread(statistics.median_high(counts), min(counts), max(counts)) if counts else None

    @cached_property
    def scored(self) -> list[RunSummary]:
        """The legal seeds at the median head count: scores at another do not compare."""
        people = self.controllers and self.controllers.median
        return [run for run in self.legal if run.controllers == people]

    @property
    def score(self) -> Spread | None:
        return Spread.of(run.score for run in self.scored)

    @property
    def seconds_to_legal(self) -> Spread | None:
        return Spread.of(run.seconds_to_legal for run in self.legal if run.origin == "solved")

    @property
    def seconds(self) -> Spread | None:
        return Spread.of(run.seconds for run in self.ended if run.origin == "solved")

    @property
    def typical(self) -> RunSummary:
        """The run that stands for the cell: the median one, legal if any is."""
        with_roster = [run for run in self.ended if run.controllers]
        among = self.scored or with_roster or self.ended or self.runs
        return sorted(among, key=lambda run: run.score or 0)[(len(among) - 1) // 2]

    @property
    def rank(self) -> tuple[bool, float, float] | None:
        """A key that is lower for better runs, or None if none is legal. Reliability is first."""
        if self.controllers is None or self.score is None:
            return None
        mostly_fails = 2 * len(self.legal) < len(self.ended)
        return mostly_fails, self.controllers.median, -round(self.score.median, SCORE_DECIMALS)
