"""The thesis's published Tables 5 and 6."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from solver.problem import Problem
from solver.text import Text

PUBLISHED_CREDIT = Text(
    "Published in Lozano's thesis (Universidad Politécnica de Madrid, 2018), Tables 5 and 6, and "
    "measured on an Intel Core i5-6500. Its scores read 0.0005 lower than Estadillo's.",
    "Publicado en el trabajo de Lozano (Universidad Politécnica de Madrid, 2018), tablas 5 y 6, y "
    "medido en un Intel Core i5-6500. Sus puntuaciones quedan 0,0005 por debajo de las de aquí.",
)
METHODS = ("template", "sa", "vns")
MARKS = {
    "simplified": Text(
        "On a simplified sectorisation, so not comparable.",
        "Sobre una sectorización simplificada, así que no es comparable.",
    ),
    "starred": Text(
        "The thesis stars this score without saying why.",
        "El trabajo marca esta puntuación con un asterisco sin explicarlo.",
    ),
}


@dataclass(frozen=True)
class PublishedResult:
    controllers: int
    score: float
    minutes_to_legal: float | None = None  # Table 5; a template has no times
    minutes: float | None = None  # Table 6: Phase 3 alone
    note: Text | None = None
    comparable: bool = True


@dataclass(frozen=True)
class PublishedCase:
    number: int
    identifier: str
    centre: str
    start: str
    end: str
    results: dict[str, PublishedResult]  # by method: template, sa and vns


def published() -> list[PublishedCase]:
    text = Path(__file__).with_name("published.toml").read_text(encoding="utf-8")
    cases = []
    for case in tomllib.loads(text)["cases"]:
        results = {method: _result(**case.pop(method)) for method in METHODS}
        cases.append(PublishedCase(**case, results=results))
    return cases


def published_case(problem: Problem) -> PublishedCase | None:
    """The case with this shift's identifier and hours, and its centre if that is known."""
    hours = problem.clock(0), problem.clock(problem.slots)
    for case in published():
        named = case.identifier.casefold() == problem.shift.casefold()
        there = not problem.centre or case.centre.casefold() in problem.centre.casefold()
        if named and there and hours == (case.start, case.end):
            return case
    return None


def _result(mark: str = "", **figures: Any) -> PublishedResult:
    return PublishedResult(**figures, note=MARKS.get(mark), comparable=mark != "simplified")
