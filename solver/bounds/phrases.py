"""The phrases that the explanations of both proofs share."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from solver import formats
from solver.problem import Problem
from solver.sector import Sector
from solver.text import Text, join

MOST_NAMES = 4
MOST_SENTENCES = 3


def hours(problem: Problem, start: int, end: int) -> Text:
    first, last = problem.clock(start), problem.clock(end)
    return Text(f"from {first} to {last}", f"de {first} a {last}")


def either(names: Iterable[str]) -> Text:
    """List names as alternatives: "A, B or C". A long list is cut short."""
    *others, last = listed = sorted(set(names))
    if not others:
        return Text(last, last)
    if len(others) >= MOST_NAMES:
        shown, more = ", ".join(listed[: MOST_NAMES - 1]), len(listed[MOST_NAMES - 1 :])
        return Text(f"{shown} or {more} others", f"{shown} u otros {more}")
    return Text(f"{', '.join(others)} or {last}", f"{', '.join(others)} o {last}")


def some_sectors(names: Collection[str], opened: Collection[str]) -> Text:
    """Name some of the `opened` sectors, or say "the open sectors" if they are all of them."""
    listed = sorted(names)
    if len(listed) == len(opened) > 1:
        return Text("the open sectors", "los sectores abiertos")
    if len(listed) > MOST_NAMES + 2:
        shown, more = ", ".join(listed[:MOST_NAMES]), len(listed) - MOST_NAMES
        return Text(f"{shown} and {more} more sectors", f"{shown} y {more} sectores más")
    return Text(", ".join(listed), ", ".join(listed))


def qualified(core_names: Iterable[str], sectors: Sequence[Sector]) -> Text:
    """Say which cores and ratings someone needs to work one of these sectors."""
    cores = either(core_names)
    rating = either(["PTD"] if all(sector.approach for sector in sectors) else ["CON", "PTD"])
    return Text(
        f"of core {cores.en}, rated {rating.en}",
        f"del núcleo {cores.es}, con habilitación {rating.es}",
    )


def missing(count: int, sectors: Sequence[Sector], of_a_choice: bool = False) -> Text:
    """Say how many people are lacking, and name every core that may work one of the sectors."""
    cores = frozenset[str]().union(*(sector.cores for sector in sectors))
    people, who = formats.controllers(count), qualified(cores, sectors)
    verb = "falta" if count == 1 else "faltan"
    if of_a_choice:  # another choice might lack fewer, or others
        return Text(
            f"that choice is {people.en} short, {who.en}",
            f"con esa elección {verb} {people.es} {who.es}",
        )
    return Text(f"at least {people.en} short, {who.en}", f"{verb} al menos {people.es} {who.es}")


def first_few(sentences: Sequence[Text]) -> Text:
    """Join the first few sentences, and say how many more there are."""
    shown, more = list(sentences[:MOST_SENTENCES]), len(sentences) - MOST_SENTENCES
    if more > 0:
        shown.append(Text(f"And {more} more like these.", f"Y {more} más como estos."))
    return join(shown)
