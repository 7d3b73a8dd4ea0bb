"""What this computer offers a search."""

import os


def cores() -> int:
    """The processor cores that this process may use. A container may see more than it has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
