"""The time on a centre's own clock, which is how its files give times. It has no time zone."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping
from zoneinfo import ZoneInfo

import streamlit as st

import store
from solver.errors import InputError
from solver.problem import SLOT_MINUTES
from solver.text import Text

SLOT = datetime.timedelta(minutes=SLOT_MINUTES)
DAY = datetime.timedelta(days=1)


def centre_now(centre: str) -> datetime.datetime | None:
    """None until the centre has said which time zone its files are in."""
    return now_in(store.centre_zone(centre))


def now_in(zone: str | None) -> datetime.datetime | None:
    return datetime.datetime.now(ZoneInfo(zone)).replace(tzinfo=None) if zone else None


def time_by_hand(centre: str, query: Mapping[str, str]) -> datetime.datetime | None:
    """What an address sets, as `at=HH:MM`. Without `day=`, the nearest shift that has the time."""
    if not (at := query.get("at")):
        return None
    day = query.get("day", "")
    try:
        time = datetime.datetime.strptime(at, "%H:%M").time()
        if day:
            return read_moment(f"{day}T{at}")
    except ValueError:
        given = f"{day} {at}".strip()
        raise InputError(
            Text(
                f"The link's time, {given}, cannot be read. Write day=2030-03-04 and at=09:30.",
                f"No se entiende la hora del enlace, {given}. Escriba day=2030-03-04 y at=09:30.",
            )
        ) from None
    return nearest(time, centre_now(centre) or datetime.datetime.now(), store.list_in_force(centre))


def read_moment(text: str) -> datetime.datetime:
    """From 2030-03-04T07:30. Raises ValueError."""
    moment = datetime.datetime.strptime(text, "%Y-%m-%dT%H:%M")
    if not 1 < moment.year < 9999:  # a day before or after it must exist too
        raise ValueError(text)
    return moment


def nearest(
    time: datetime.time, near: datetime.datetime, shifts: Iterable[store.InForce]
) -> datetime.datetime:
    """When the clock shows `time` in the closest of these shifts, or else on the day of `near`."""
    within = (
        moment
        for shift in shifts
        for day in (shift.day, shift.day + DAY)
        if shift.begins <= (moment := datetime.datetime.combine(day, time)) < shift.ends
    )
    otherwise = datetime.datetime.combine(near.date(), time)
    return min(within, key=lambda moment: abs(moment - near), default=otherwise)


def as_query(moment: datetime.datetime) -> dict[str, str]:
    return {"day": moment.date().isoformat(), "at": f"{moment:%H:%M}"}


def slot_now(run: store.RunSummary) -> int | None:
    """The slot of a run's shift that it is now, or that the address sets. None outside it."""
    day = day_of(run)
    moment = time_by_hand(run.centre, st.query_params) or centre_now(run.centre)
    if moment is None or (day is None and "at" not in st.query_params):
        return None
    start = datetime.timedelta(minutes=run.start_minute)
    since = moment - datetime.datetime.combine(day or moment.date(), datetime.time.min) - start
    if "at" in st.query_params and not (day and "day" in st.query_params):
        since %= DAY
    return since // SLOT if 0 <= since.total_seconds() < 60 * run.minutes else None


def day_of(run: store.RunSummary) -> datetime.date | None:
    """When its shift begins. If its files do not say, as was said for it or a run before it."""
    if run.shift_date:
        return run.shift_date
    entries = (entry for id in lineage(run) for entry in store.force_record(run_id=id))
    return next((entry.day for entry in entries), None)


def lineage(run: store.RunSummary) -> list[str]:
    """Its id, its parent's, and so on."""
    ids = [run.id]
    while run.parent and run.parent not in ids:
        ids.append(run.parent)
        run = next(iter(store.list_runs(ids=[run.parent], archived=None)), run)
    return ids
