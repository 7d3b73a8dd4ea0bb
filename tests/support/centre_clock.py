"""Sets the centres' clock, for this process and for a dashboard that shares its history."""

import datetime

import store
from store import centres
from store.runs.run import now


def set_clock(centre, time, day="2030-03-04"):
    """Stop the clock at a time, in a centre that keeps UTC."""
    store.set_centre_zone(centre, "UTC")
    (store.home() / "test-clock").write_text(f"{day} {time}Z")


def clock_from_file():
    """The instant that `set_clock` has set, or else the real one."""
    path = store.home() / "test-clock"
    return datetime.datetime.fromisoformat(path.read_text()) if path.exists() else now()


def follow_clock_file():
    centres.now = clock_from_file
