"""When a queued run may start, and how many processors it gets."""

from __future__ import annotations

from solver.settings.search import processors
from store.jobs.folder import Job


def runs_ahead(job: Job) -> int:
    """How many runs must end before this one starts. Runs start in order of arrival."""
    before, earlier = 0, True
    for other in Job.all():
        if other == job:
            earlier = False
        elif (earlier or other.running) and other.alive:
            before += 1
    return max(0, before - processors() + 1)


def fair_share() -> int:
    """The processors for a run that starts now: an even share, and at least one."""
    return max(1, processors() // max(1, len([job for job in Job.all() if job.alive])))
