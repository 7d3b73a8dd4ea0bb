"""Proofs about staffing: the fewest people, why a crew cannot do it, and whom to use."""

from solver.bounds.questions import Bound, Seat, crews, impossibility, shortage, staffing_bound

__all__ = ["Bound", "Seat", "crews", "impossibility", "shortage", "staffing_bound"]
