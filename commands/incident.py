"""From what `estadillo replan` is flags to a replan's bundle."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

from commands.support.inputs import roster_file
from solver import InputError, Problem, Roster
from solver.bundle import Bundle, InputFile, gather, read_bundle, read_roster, sort_files
from solver.bundle.parsers.roles import CENTRE_ROLES, CHANGE_ROLES, SHIFT_ROLES
from solver.bundle.parsers.roster_reader import (
    read_now,
    read_roster_refining,
    refined_for_roster,
    with_roster_warnings,
)
from solver.bundle.rewrite.events import Event, Leaves
from solver.bundle.rewrite.replan_files import events_in, replan_bundle
from solver.bundle.rewrite.write_files import plan_file
from solver.bundle.tabular.table import InputTable
from solver.bundle.tabular.times import looks_like_time, read_time
from solver.clock import DAY_MINUTES, GRID_MINUTES
from solver.text import Text
from store import Run, read_shift

NO_NOW = Text("Say what time it is, with --at HH:MM.", "Indique qué hora es, con --at HH:MM.")
NO_PLAN = Text(
    "There is no roster to replan. Give the one that is being worked, with --plan ROSTER.",
    "No hay estadillo que replanificar. Indique el que está en uso, con --plan ESTADILLO.",
)


@dataclass(frozen=True)
class IncidentFlags:
    """The flags --plan, --at and --off."""

    plan: Path | None
    at: str | None
    off: list[str]

    def now(self, problem: Problem, written: int | None) -> int:
        """The first slot to replan: from --at, else the plan's `written`, else the departures."""
        if self.at is not None:
            return _next_slot(problem, _minute(problem, self.at))
        if written is not None:
            return written
        times = [time for _, time in map(_departure, self.off)]
        if not times or None in times:
            raise InputError(NO_NOW)
        first = min(_minute(problem, time) for time in times if time is not None)
        return max(problem.now, _next_slot(problem, first))

    def departures(self, problem: Problem, now: int) -> list[Event]:
        """The events of --off. Whoever leaves within a slot does not work that slot."""
        return [
            Leaves(name, now if time is None else _last_slot(problem, _minute(problem, time)))
            for name, time in map(_departure, self.off)
        ]


def from_files(paths: list[Path], flags: IncidentFlags, zone: str | None) -> Bundle:
    """Make a replan's bundle from a centre's files and the flags."""
    checklist = sort_files(gather(paths))
    found = checklist.candidates
    others = [file for role in found if role != "roster" for file in found[role]]
    others += checklist.unused
    plans = [roster_file(flags.plan)] if flags.plan else found["roster"]
    seven = [file for role in (*CENTRE_ROLES, *SHIFT_ROLES) for file in found[role]]
    shift = read_bundle([*seven, *checklist.unused]).problem  # enough to read a plan by
    if not plans:
        raise InputError(NO_PLAN)
    if len(plans) == 1 and (
        flags.plan or flags.at is not None or read_now(plans[0], shift) is None
    ):
        shift = refined_for_roster(shift, InputTable(plans[0]))
        now = flags.now(shift, None if flags.at is not None else read_now(plans[0], shift))
        rewritten = plan_file(shift, _read_plan(plans[0], shift, others), _within(shift, now))
        bundle = _with_warnings_of(read_shift([*others, rewritten], zone, replan=True), plans[0])
    else:
        bundle = read_shift([*others, *plans], zone, replan=True)
    problem = bundle.problem
    assert problem.plan is not None
    events = flags.departures(problem, problem.now)
    return _replanned(bundle, problem.plan, problem.now, events) if events else bundle


def from_run(run: Run, flags: IncidentFlags) -> Bundle:
    """Make a replan's bundle from a stored run, the changes in its files, and the flags."""
    bundle, problem = run.bundle, run.problem
    plan, written = run.result and run.result.roster, None
    if flags.plan:
        problem, plan = read_roster_refining(roster_file(flags.plan), problem)
        bundle = replace(bundle, problem=problem)
    if not plan:
        raise InputError(NO_PLAN)
    pending = problem.plan is None and bundle.files.keys() & set(CHANGE_ROLES)
    if (
        flags.at is None
        and not flags.off
        and (pending or problem.plan)
        and "roster" in bundle.files
    ):
        written = read_now(bundle.files["roster"], problem)
    now = _within(problem, flags.now(problem, written))
    events = []
    if pending:
        files = {**bundle.files, "roster": plan_file(problem, plan, now)}
        events = events_in(replace(bundle, files=files))
    return _replanned(bundle, plan, now, [*events, *flags.departures(problem, now)])


def _read_plan(file: InputFile, shift: Problem, others: list[InputFile]) -> Roster:
    try:
        return read_roster(file, shift)
    except InputError:
        if read_now(file, shift) is None:
            raise
    # It may be a replan itself, with a row for someone whom only the changes bring in.
    plan = read_bundle([*others, file], replan=True).problem.plan
    assert plan is not None
    return plan


def _with_warnings_of(bundle: Bundle, plan: InputFile) -> Bundle:
    return replace(bundle, problem=with_roster_warnings(bundle.problem, plan))


def _replanned(bundle: Bundle, plan: Roster, now: int, events: list[Event]) -> Bundle:
    try:
        return replan_bundle(bundle, plan, now, events)
    except InputError as error:  # its lines are those of files that the user has never seen
        raise InputError(*(note.message for note in error.notes)) from error


def _departure(off: str) -> tuple[str, str | None]:
    name, mark, time = (part.strip() for part in off.rpartition("@"))
    timed = looks_like_time(time) or re.fullmatch(r"[\d:.hH]*", time)  # unlike an e-mail address
    return (name, time) if mark and timed else (off.strip(), None)


def _minute(problem: Problem, time: str) -> int:
    """Read a time of day as minutes from the start of the shift."""
    if (minute_of_day := read_time(time, problem)) is None:
        raise InputError(
            Text(
                f'"{time}" is not a time. Write it as HH:MM.',
                f'"{time}" no es una hora. Escríbala como HH:MM.',
            )
        )
    minute = (minute_of_day - problem.start_minute) % DAY_MINUTES
    if minute > problem.length_minutes:
        hours = problem.hours(0, problem.slots)
        raise InputError(
            Text(
                f"{time} is not within the shift, {hours}.",
                f"Las {time} no están dentro del turno, {hours}.",
            )
        )
    return minute


def _next_slot(problem: Problem, minute: int) -> int:
    """The slot at a minute of the shift, rounded up to the grid that events lie on."""
    return problem.slots_in(math.ceil(minute / GRID_MINUTES) * GRID_MINUTES)


def _last_slot(problem: Problem, minute: int) -> int:
    return problem.slots_in(minute - minute % GRID_MINUTES)


def _within(problem: Problem, now: int) -> int:
    if now >= problem.slots:
        end = problem.clock(problem.slots)
        raise InputError(
            Text(
                f"The shift ends at {end}, so nothing is left to replan.",
                f"El turno acaba a las {end}, así que no queda nada que replanificar.",
            )
        )
    return now
