"""The default method: annealing over pairs of people, and then over single people."""

from solver.methods.hybrid.legality import legalise, mend
from solver.methods.hybrid.polishing import improve, make_the_best_of
from solver.methods.hybrid.repairing import repair

__all__ = ["improve", "legalise", "make_the_best_of", "mend", "repair"]
