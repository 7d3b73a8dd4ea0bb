"""What to do when no legal roster exists: call people in, open less, or break the rules least."""

from solver.remedies.find import find_remedies
from solver.remedies.remedy import Remedy
from solver.result import RemedyKind

__all__ = ["Remedy", "RemedyKind", "find_remedies"]
