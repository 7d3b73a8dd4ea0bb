"""The others in the room: how they are listed, and whose duties a trainee has."""

from __future__ import annotations

from solver.problem import Problem
from solver.text import Language, Text


def trainees_of(problem: Problem, name: str) -> list[str]:
    """The names of those who sit beside this controller."""
    return [other.name for other in problem.others if other.instructor == name]


def whose_duties(problem: Problem, name: str) -> str:
    """The name whose row someone follows: a trainee's instructor, or else their own."""
    return next((o.instructor for o in problem.others if o.name == name and o.instructor), name)


def beside(trainee: str, instructor: str) -> Text:
    """A trainee's name with their instructor's: "A1 (with C4)"."""
    return Text(f"{trainee} (with {instructor})", f"{trainee} (con {instructor})")


def by_function(problem: Problem, language: Language) -> dict[str, str]:
    """Each function, as the file words it, with the names of those who have it."""
    found: dict[str, list[str]] = {}
    for name, function, instructor in problem.others:
        shown = beside(name, instructor).say(language) if instructor else name
        found.setdefault(function, []).append(shown)
    return {function: ", ".join(names) for function, names in found.items()}
