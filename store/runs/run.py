"""A run: what was asked, and what came of it."""

from __future__ import annotations

import datetime
import functools
import importlib.metadata
import json
import re
import secrets
from dataclasses import dataclass, replace
from typing import Any, Literal

from solver import Problem, Result, Roster, Settings
from solver.bundle import Bundle, InputFile, Role
from solver.bundle.rewrite.story import Story, ToldBundle
from solver.bundle.rewrite.worked_past import undone_swaps
from solver.clock import BareClock, ClockChange, ShiftClock
from solver.request import on_serving_step
from solver.result import RemedyKind, Status
from solver.settings import from_dict, to_dict
from solver.text import Text
from store.db import keys

State = Literal["queued", "running", "finished", "stopped", "interrupted", "failed"]
# Found by a method, a centre's own plan that was checked, or changed by hand.
Origin = Literal["solved", "own", "edited"]
ACTIVE: tuple[State, ...] = ("queued", "running")
NO_LEGAL_ROSTER: tuple[Status, ...] = ("infeasible", "not_found")


@dataclass(frozen=True, kw_only=True)
class RunSummary:
    """What a list shows of a run. Each field is a column of the `runs` table."""

    id: str
    created: datetime.datetime
    state: State
    origin: Origin
    method: str  # the search method if it was solved, and else the origin
    name: str  # what lists call it, in place of its centre and shift
    notes: str
    author: str
    archived: bool = False
    parent: str | None  # the run that it comes from, which may since have been deleted
    study: str | None
    case: str  # the study's names for this shift and these settings
    variant: str
    version: str  # of the product
    settings_json: str
    centre: str
    shift: str
    shift_date: datetime.date | None
    start_minute: int  # of the shift, after midnight
    minutes: int  # its length, in the time that really passes
    change_minute: int = 0  # these two are the fields of its `ClockChange`, if it has one
    gained_minutes: int = 0
    now: str | None = None  # "HH:MM", from when a replan may differ from its plan
    listed: int  # people
    problem_key: str  # equal for equal problems, however their files were written
    from_roster: bool
    cores: int | None = None  # the processors that the search was given
    status: Status | None = None
    controllers: int | None = None
    lower_bound: int | None = None
    score: float | None = None
    seconds: float | None = None
    seconds_to_legal: float | None = None
    failure: Text | None = None  # why the state is "failed"
    wants_remedies: bool = False  # to be looked for if it finds no legal roster
    remedy: RemedyKind | None = None  # if it is one, for its parent
    remedy_message: Text | None = None  # what that remedy does

    @property
    def settings(self) -> Settings:
        return _read_settings(self.settings_json)

    @property
    def setting_names(self) -> frozenset[str]:
        """The settings that existed when it was made. `settings` gives later ones their default."""
        return _read_names(self.settings_json)

    @property
    def own_settings(self) -> dict[str, Any]:
        """The values of `setting_names`, ready for JSON."""
        return {n: v for n, v in to_dict(self.settings).items() if n in self.setting_names}

    @property
    def fingerprint(self) -> str:
        """A digest of the problem, rules and score. Only runs that share it may be ranked."""
        return keys.fingerprint(self.problem_key, self.settings.rules, self.settings.score)

    @property
    def judged_by_defaults(self) -> bool:
        """Whether its rule values and score are the default ones."""
        usual = Settings()
        return self.fingerprint == keys.fingerprint(self.problem_key, usual.rules, usual.score)

    @property
    def clock(self) -> ShiftClock:
        """The shift's clock, in slots of five minutes."""
        change = ClockChange(self.change_minute, self.gained_minutes)
        return BareClock(self.start_minute, clock_change=change if change.gained else None)

    @property
    def clock_slots(self) -> int:
        """How many slots of `clock` the shift lasts."""
        return self.clock.slots_in(self.minutes)

    @property
    def hours(self) -> str:
        """The hours of the shift, as 07:30–15:00."""
        return self.clock.hours(0, self.clock_slots)

    @property
    def shift_key(self) -> tuple[str, str, int, int]:
        """What the versions of one shift share. A shift without a date goes by its name."""
        return self.centre, str(self.shift_date or self.shift), self.start_minute, self.minutes

    @property
    def active(self) -> bool:
        return self.state in ACTIVE

    @property
    def proven_minimum(self) -> bool:
        return self.status == "legal" and self.controllers == self.lower_bound

    @property
    def title(self) -> str:
        return self.name or " · ".join(filter(None, (self.centre, self.shift))) or self.id


@dataclass(frozen=True, kw_only=True)
class Run(RunSummary):
    problem: Problem  # as it was read then, so that a later reader cannot change an old run
    files: dict[Role, InputFile]
    start_from: Roster | None
    result: Result | None = None
    story: Story | None = None  # a replan's events, unless only its files tell of them
    unsaved: Text | None = None  # why the history does not hold this run as it is here

    @property
    def needs_remedies(self) -> bool:
        """Whether to offer remedies: it is saved, found no legal roster and is itself no remedy."""
        return self.status in NO_LEGAL_ROSTER and not (self.remedy or self.unsaved)

    @property
    def searched_in_vain(self) -> bool:
        """Whether its search ran to the end, unstopped, and found no legal roster."""
        return self.status in NO_LEGAL_ROSTER and self.state == "finished"

    @property
    def bundle(self) -> Bundle:
        if self.story:
            return ToldBundle(self.problem, self.files, story=self.story)
        return Bundle(self.problem, self.files)

    @property
    def roster(self) -> Roster | None:
        return self.result.roster if self.result else None

    def refined(self, step_minutes: float) -> Run:
        """This run on a finer step, to compare it with another. Its verdict is not made again."""
        problem = self.problem.refined(step_minutes)
        if problem is self.problem:
            return self
        factor, result = problem.slots // self.problem.slots, self.result
        if result and result.roster:
            result = replace(result, roster=result.roster.refined(factor))
        start_from = self.start_from and self.start_from.refined(factor)
        return replace(self, problem=problem, start_from=start_from, result=result)

    def ended(self, result: Result | None, state: State | None = None) -> Run:
        """This run with its result. Unless a state is given, it finished or was stopped."""
        if result is None:
            return replace(self, state=state or "stopped")
        if self.story and result.roster:
            remarks = [*result.remarks, *undone_swaps(self.story, self.problem, result.roster)]
            result = replace(result, remarks=tuple(dict.fromkeys(remarks)))
        return replace(
            self,
            state=state or ("stopped" if result.stopped else "finished"),
            result=result,
            status=result.status,
            controllers=result.controllers or None,
            lower_bound=result.lower_bound,
            score=result.score.total if result.score else None,
            seconds=result.seconds,
            seconds_to_legal=result.seconds_to_legal,
        )


def new_run(
    bundle: Bundle,
    settings: Settings,
    *,
    id: str | None = None,
    origin: Origin = "solved",
    start_from: Roster | None = None,
    name: str = "",
    notes: str = "",
    author: str = "",
    parent: str | None = None,
    study: str | None = None,
    case: str = "",
    variant: str = "",
    remedies: bool = False,
) -> Run:
    """Make a run that is neither started nor stored yet. Most arguments are its fields.

    Choose an `id` to make saving repeatable. `start_from` is a roster to improve or repair. With
    `remedies`, a search that finds no legal roster goes on to look for them.
    """
    if id is not None and not is_id(id):
        raise ValueError(f"A run's id is up to 64 letters, digits, - and _, not {id!r}")
    problem = bundle.problem
    return Run(
        id=id or new_id(),
        created=now(),
        state="queued",
        origin=origin,
        method=settings.method if origin == "solved" else origin,
        name=name,
        notes=notes,
        author=author,
        parent=parent,
        study=study,
        case=case,
        variant=variant,
        version=product_version(),
        settings_json=json.dumps(to_dict(settings)),
        centre=problem.centre,
        shift=problem.shift,
        shift_date=problem.date,
        **shift_times(problem),
        wants_remedies=remedies,
        listed=len(problem.controllers),
        problem_key=keys.problem_key(problem),
        from_roster=start_from is not None,
        problem=problem,
        files=dict(bundle.files),
        start_from=start_from,
        story=bundle.story if isinstance(bundle, ToldBundle) else None,
    )


def with_serving_step(run: Run) -> Run:
    """A run that is about to start, on the coarsest step that serves what it asks for."""
    problem, reason = on_serving_step(run.problem, run.settings)
    if problem.step_minutes == run.problem.step_minutes:
        return run
    return replace(
        run,
        problem=replace(problem, step_reason=reason),
        start_from=run.start_from and run.start_from.refined(problem.slots // run.problem.slots),
    )


def shift_times(problem: Problem) -> dict[str, Any]:
    """The fields of a summary that say when its shift is."""
    change = problem.clock_change or ClockChange(0, 0)
    return {
        "start_minute": problem.start_minute,
        "change_minute": change.minute,
        "gained_minutes": change.gained,
        "minutes": problem.length_minutes,
        "now": problem.clock(problem.now) if problem.plan else None,
    }


def new_id() -> str:
    return secrets.token_hex(6)


def is_id(text: str) -> bool:
    """Whether a text is a valid id, and so safe to use as a folder's name."""
    return re.fullmatch(r"[A-Za-z0-9_-]{1,64}", text) is not None


def now() -> datetime.datetime:
    return datetime.datetime.now(datetime.UTC)


@functools.cache
def product_version() -> str:
    return importlib.metadata.version("estadillo")


@functools.lru_cache(maxsize=1024)
def _read_settings(text: str) -> Settings:
    return from_dict(Settings, json.loads(text))


@functools.lru_cache(maxsize=1024)
def _read_names(text: str) -> frozenset[str]:
    return frozenset(json.loads(text))
