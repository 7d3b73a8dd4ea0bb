"""Proofs about staffing: the fewest people, why a crew cannot do it, and whom to use."""

from solver.bounds.questions import crews, impossibility, shortage, staffing_bound
from solver.bounds.quick.answers import Bound, Seat

__all__ = ["Bound", "Seat", "crews", "impossibility", "shortage", "staffing_bound"]
