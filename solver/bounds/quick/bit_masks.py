"""Sets of posts or people held as bit masks, in which bit i stands for number i."""

from collections.abc import Iterable
from functools import reduce
from operator import or_


def as_mask(numbers: Iterable[int]) -> int:
    """The mask of some distinct numbers."""
    return sum(1 << number for number in numbers)


def in_mask(mask: int, numbers: Iterable[int]) -> list[int]:
    """Those of the numbers that are in the mask."""
    return [number for number in numbers if mask >> number & 1]


def within(mask: int, other: int) -> bool:
    """Whether the first mask is a subset of the other."""
    return not mask & ~other


def unions(masks: list[int], most: int) -> list[int]:
    """The masks, followed by up to `most` unions of those that overlap, the small ones first."""
    found = list(masks)
    for mask in found:  # grows as it goes
        found += sorted({mask | other for other in masks if mask & other}.difference(found))
        if len(found) > len(masks) + most:
            break
    return found[: len(masks) + most]


def merged(masks: Iterable[int]) -> list[int]:
    """Join the masks that overlap, directly or through others, until all are disjoint."""
    apart: list[int] = []
    for mask in masks:
        joined = reduce(or_, (union for union in apart if union & mask), mask)
        apart = [union for union in apart if not union & mask] + [joined]
    return apart
