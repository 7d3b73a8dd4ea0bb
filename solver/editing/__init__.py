"""Changing a roster by hand, and knowing what the change does."""

from solver.editing.edits import Edit, HandOver, MoveHandover, Swap, apply_edit
from solver.editing.effects import Effect, StandIn, effect_of, stand_ins

__all__ = [
    "Edit",
    "Effect",
    "HandOver",
    "MoveHandover",
    "StandIn",
    "Swap",
    "apply_edit",
    "effect_of",
    "stand_ins",
]
