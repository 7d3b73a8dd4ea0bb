"""A centre's time. A moment is naive, like the times in its files; an instant is in UTC."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Mapping
from contextlib import suppress
from zoneinfo import ZoneInfo

import streamlit as st

import store
from solver.bundle.tabular.changed_hour import split_mark
from solver.bundle.tabular.times import read_time
from solver.clock import GRID_MINUTES
from solver.errors import InputError
from solver.text import Text
from store import centre_now

GRID_STEP = datetime.timedelta(minutes=GRID_MINUTES)
DAY = datetime.timedelta(days=1)


def face_of(instant: datetime.datetime, zone: str | None) -> datetime.datetime:
    """What a centre's clock shows at an instant. Without a zone it is taken to be in UTC."""
    return instant.astimezone(ZoneInfo(zone or "UTC")).replace(tzinfo=None)


def instant_at(moment: datetime.datetime, zone: str | None) -> datetime.datetime:
    """The instant at which a centre's clock shows a moment: its `fold` says which, if twice."""
    return moment.replace(tzinfo=ZoneInfo(zone or "UTC")).astimezone(datetime.UTC)


def mark_of(instant: datetime.datetime, zone: str | None) -> str:
    """A or B in the first or second of the hours that a centre's clock repeats. Otherwise empty."""
    face = face_of(instant, zone)
    if face.fold:
        return "B"
    return "A" if instant_at(face.replace(fold=1), zone) > instant else ""


def clock_at(instant: datetime.datetime, zone: str | None) -> str:
    """What a centre's clock shows at an instant, as 07:05 or 02:30B."""
    return f"{face_of(instant, zone):%H:%M}{mark_of(instant, zone)}"


def time_by_hand(centre: str, query: Mapping[str, str]) -> datetime.datetime | None:
    """The moment that an address sets, if it sets one."""
    if not (at := query.get("at")):
        return None
    now = centre_now(centre) or datetime.datetime.now()
    return read_time_by_hand(at, query.get("day", ""), now, store.list_in_force(centre))


def read_time_by_hand(
    at: str, day: str, now: datetime.datetime, shifts: Iterable[store.InForce]
) -> datetime.datetime:
    """The moment that `at=HH:MM` sets: on `day=`, or else in the nearest shift that has it."""
    if (minute := read_time(at)) is not None:
        time = datetime.time(*divmod(minute, 60), fold=int(split_mark(at.strip())[1] == "B"))
        if not day:
            return nearest(time, now, shifts)
        with suppress(ValueError):
            return read_moment(f"{day}T{time:%H:%M}").replace(fold=time.fold)
    given = f"{day} {at}".strip()
    raise InputError(
        Text(
            f"The link's time, {given}, cannot be read. Write day=2030-03-04 and at=09:30.",
            f"No se entiende la hora del enlace, {given}. Escriba day=2030-03-04 y at=09:30.",
        )
    )


def read_moment(text: str) -> datetime.datetime:
    """Read a moment written as 2030-03-04T07:30, or raise ValueError."""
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
    mark = "B" if moment.fold else ""
    return {"day": moment.date().isoformat(), "at": f"{moment:%H:%M}{mark}"}


def slot_now(run: store.Run) -> int | None:
    """The slot that begins the present 5 minutes, or the address's. None outside the shift."""
    day = day_of(run)
    moment = time_by_hand(run.centre, st.query_params) or centre_now(run.centre)
    if moment is None or (day is None and "at" not in st.query_params):
        return None
    dated, day = day and "day" in st.query_params, day or moment.date()
    if "at" in st.query_params and not dated:
        after_midnight = moment.time() < run.clock.moment_at(day, 0).time()
        moment = datetime.datetime.combine(day + DAY if after_midnight else day, moment.time())
    minutes = run.clock.minutes_to(day, moment) // GRID_MINUTES * GRID_MINUTES
    return run.problem.slots_in(minutes) if 0 <= minutes < run.minutes else None


def next_slot(run: store.Run) -> int | None:
    """The first slot that may still change, or None outside the shift."""
    slot = slot_now(run)
    if slot is None or "at" in st.query_params:
        return slot
    return slot + run.problem.grid_slots  # the five minutes under way are worked as planned


def is_over(run: store.Run) -> bool:
    """Whether a run's shift is known to have ended."""
    day, now = day_of(run), centre_now(run.centre)
    if day is None or now is None or "at" in st.query_params:
        return False
    return run.clock.minutes_to(day, now) >= run.minutes


def clock_in_address() -> dict[str, str]:
    """The part of the address that sets the time by hand, for a link to carry on."""
    return {name: st.query_params[name] for name in ("day", "at") if name in st.query_params}


def day_of(run: store.RunSummary) -> datetime.date | None:
    """The day a run's shift begins: by its files, or as it or an ancestor was put in force."""
    if run.shift_date:
        return run.shift_date
    entries = (entry for id in lineage(run) for entry in store.force_record(run_id=id))
    return next((entry.day for entry in entries), None)


def lineage(run: store.RunSummary) -> list[str]:
    """The ids of a run, its parent, and so on."""
    ids = [run.id]
    while run.parent and run.parent not in ids:
        ids.append(run.parent)
        run = next(iter(store.list_runs(ids=[run.parent], archived=None)), run)
    return ids
