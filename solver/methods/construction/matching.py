"""Bipartite matching, for sectors to lanes and for rows to people."""

from __future__ import annotations

from collections.abc import Sequence


def match(options: Sequence[Sequence[int]]) -> list[int | None]:
    """Give as many askers as possible an option of their own.

    Each takes the first free one on their list, and others are moved only to make room.
    """
    chosen: list[int | None] = [None] * len(options)
    holder: dict[int, int] = {}
    hopeless: set[int] = set()  # once no room can be made through an option, it never can
    for asker in range(len(options)):
        wanted_by: dict[int, int] = {}
        queue, free = [asker], None
        for who in queue:  # grows as it goes
            new = [o for o in options[who] if o not in wanted_by and o not in hopeless]
            wanted_by.update(dict.fromkeys(new, who))
            if (free := next((o for o in new if o not in holder), None)) is not None:
                break
            queue += [holder[o] for o in new]
        else:
            hopeless.update(wanted_by)
        while free is not None:
            who = holder[free] = wanted_by[free]
            chosen[who], free = free, chosen[who]
    return chosen
