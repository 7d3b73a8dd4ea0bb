"""Whose turn it is, and with how many cores."""

from __future__ import annotations

from solver.settings.search import processors
from store.jobs.folder import Job


def runs_ahead(job: Job) -> int:
    """How many runs must end before this one starts. First come, first served."""
    before, earlier = 0, True
    for other in Job.all():
        if other == job:
            earlier = False
        elif (earlier or other.running) and other.alive:
            before += 1
    return max(0, before - processors() + 1)


def fair_share() -> int:
    """The cores for a run that starts now: all of them if it is alone, and one in a crowd."""
    return max(1, processors() // max(1, sum(job.alive for job in Job.all())))
