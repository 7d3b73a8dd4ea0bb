"""A small replan, written by hand, for tests of what is drawn and said."""

from dataclasses import replace

from solver import Controller
from tests.support import tiny

PLAN = tiny.roster(
    "AAAAAAaaaaaa......AAAAAA",
    "aaaaaa......AAAAAAaaaaaa",
    "......AAAAAAaaaaaa......",
)
# C3 went at 07:55, and nobody was executive until now, 08:00. C4 comes in for them.
RELIEVED = tiny.roster(
    "AAAAAAaaaaaa......AAAAAA",
    "aaaaaa......AAAAAAaaaaaa",
    "......AAAAA.............",
    "............aaaaaa......",
)


def relieved_problem():
    first, second, third = tiny.people(3, 24)
    relief = Controller("C4", "Core", "CON", 12, 24, arrives=True)
    people = [first, second, replace(third, end=11, leaves=True), relief]
    return tiny.problem([("A", 24)], people).replanned(PLAN, 12)
