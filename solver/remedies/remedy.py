"""A remedy: one way to work a shift that has no legal roster as it stands."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum

from solver.bundle import Bundle
from solver.result import RemedyKind, Result
from solver.settings import Settings
from solver.text import Text


class Proven(IntEnum):
    """How far a claim is proven."""

    NOT = 0
    ON_STEP = 1  # for reliefs on the shift's step
    ALWAYS = 2  # whatever the times of relief


@dataclass(frozen=True)
class Remedy:
    kind: RemedyKind
    message: Text  # what to do, and how far it is proven the least; it leads the result's remarks
    bundle: Bundle  # the shift with the remedy in its files
    settings: Settings  # of the search that gave the result
    result: Result
    proven_least: bool  # whatever the times of relief

    def __post_init__(self) -> None:
        if self.message not in self.result.remarks:
            remarks = (self.message, *self.result.remarks)
            object.__setattr__(self, "result", replace(self.result, remarks=remarks))
