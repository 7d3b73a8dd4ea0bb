"""Edits in a planner's words."""

from __future__ import annotations

from pages.components.ui.language import number
from solver import Problem
from solver.editing import Edit, MoveHandover, Swap
from solver.present import terms
from solver.text import Text


def signed(change: float) -> str:
    rounded = round(change, 4)
    return ("+" if rounded > 0 else "−" if rounded < 0 else "±") + number(abs(change), 4)


def describe(problem: Problem, edit: Edit) -> Text:
    if isinstance(edit, MoveHandover):
        at, to = problem.clock(edit.at), problem.clock(edit.to)
        return Text(
            f"{edit.person}'s handover at {at} moves to {to}.",
            f"El relevo de {edit.person} de las {at} pasa a las {to}.",
        )
    when = problem.hours(edit.start, edit.end)
    if isinstance(edit, Swap):
        return Text(
            f"{when}: {edit.first} and {edit.second} swap.",
            f"{when}: {edit.first} y {edit.second} se intercambian.",
        )
    en, es = terms.post(edit.position, "en"), terms.post(edit.position, "es")
    if edit.taker is None:
        return Text(f"{when}: nobody holds {en}.", f"{when}: nadie ocupa {es}.")
    return Text(f"{when}: {edit.taker} takes {en}.", f"{when}: {edit.taker} ocupa {es}.")


def describe_pin(problem: Problem, name: str, start: int, end: int, *, on: bool) -> Text:
    when = problem.hours(start, end)
    if on:
        return Text(f"{when}: {name} is pinned.", f"{when}: se fija a {name}.")
    return Text(f"{when}: {name} is no longer pinned.", f"{when}: se suelta a {name}.")
