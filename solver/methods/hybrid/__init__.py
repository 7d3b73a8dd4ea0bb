"""The default method: annealing over pairs of people, and then over single people."""

from solver.methods.hybrid.legality import legalise, mend
from solver.methods.hybrid.polishing import improve, make_the_best_of
from solver.methods.hybrid.repairing import (
    breach_least,
    lessen_changes,
    mend_with_few_changes,
    price_changes,
    repair,
    stop_pricing_changes,
    take,
)

__all__ = [
    "breach_least",
    "improve",
    "legalise",
    "lessen_changes",
    "make_the_best_of",
    "mend",
    "mend_with_few_changes",
    "price_changes",
    "repair",
    "stop_pricing_changes",
    "take",
]
