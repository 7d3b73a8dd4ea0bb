"""A replan takes everything before its now as worked, and everything after as still to come."""

from __future__ import annotations

import store
from pages.components.control_room.clock import slot_now
from pages.components.ui.language import tr
from pages.components.ui.notices import notice

_LATE_SLOTS = 2


def warn_if_late(run: store.Run, now: int) -> None:
    """If the shift of `run` is under way, and well past the slot `now`."""
    if (actual := slot_now(run)) and actual - now >= _LATE_SLOTS:
        clock, chosen = run.problem.clock(actual), run.problem.clock(now)
        notice(
            "warning",
            tr(
                f"It is already {clock} at the centre. A replan from {chosen} may change what has "
                "been worked since.",
                f"En el centro ya son las {clock}. Replanificar desde las {chosen} puede cambiar "
                "lo que ya se ha trabajado.",
            ),
        )
