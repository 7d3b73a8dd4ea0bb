"""A controller, with everything that is known of them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, dataclass, fields, replace
from functools import cached_property
from typing import Literal, NamedTuple

from solver.roster import Cell, Position, Row, resampled, runs
from solver.sector import Sector

Rating = Literal["CON", "PTD"]
LimitKind = Literal["rest", "other_duty", "executive", "planner"]
DutyKind = Literal["executive", "planner", "rest", "other_duty", "away", "off"]


class Limit(NamedTuple):
    """What someone must do for a period. Other duty is neither a position nor rest."""

    kind: LimitKind
    start: int  # slots, end excluded
    end: int
    sector: str | None = None  # of a pinned position
    note: str = ""

    @property
    def position(self) -> Cell:
        return Position(self.sector, self.kind == "executive") if self.sector else None


class OtherPerson(NamedTuple):
    """Someone in the room who holds no position, and counts in no rule or bound."""

    name: str
    function: str  # in the centre's own words
    instructor: str = ""  # the controller whose duties a trainee has


@dataclass(frozen=True)
class Controller:
    name: str
    core: str
    rating: Rating
    start: int  # the duty as it is served, in slots, end excluded
    end: int
    barred: frozenset[str] = frozenset()  # sectors
    limits: tuple[Limit, ...] = ()
    # The rest are for a replan.
    past: Row = ()  # what they did in each slot before now
    away: tuple[tuple[int, int], ...] = ()  # from leaving to returning, which counts as rest
    leaves: bool = False  # their duty is cut short
    arrives: bool = False  # they came in for the replan, and were not on the shift's list
    lapsed: tuple[Limit, ...] = ()  # the parts of their pins on a closed sector; `Problem` sets it

    @cached_property
    def kind(self) -> tuple[object, ...]:
        """A key that is equal only for interchangeable people: every field but the name.

        A field at its default is left out, so that adding one changes no stored run's key.
        """
        values = ((field, getattr(self, field.name)) for field in fields(self)[1:])
        return tuple(
            value if field.default is MISSING else (field.name, value)
            for field, value in values
            if value != field.default
        )

    def rescaled(self, ratio: float) -> Controller:
        """The same person on another step, with `ratio` slots for each of these."""

        def moved(slot: int) -> int:
            return int(slot * ratio)

        return replace(
            self,
            start=moved(self.start),
            end=moved(self.end),
            limits=tuple(
                limit._replace(start=moved(limit.start), end=moved(limit.end))
                for limit in self.limits
            ),
            past=resampled(self.past, ratio),
            away=tuple((moved(left), moved(back)) for left, back in self.away),
            lapsed=(),
        )

    def rules_against(self, sector: Sector) -> Iterator[str]:
        """Yield the rules that they would break by working a sector."""
        if self.core not in sector.cores:
            yield "LC1"
        if sector.approach and self.rating != "PTD":
            yield "LC2"
        if sector.name in self.barred:
            yield "VETO"

    def may_work(self, sector: Sector) -> bool:
        return not any(self.rules_against(sector))

    @cached_property
    def limits_in_force(self) -> tuple[Limit, ...]:
        """Their limits, cut back to when they are there and any pinned sector is open."""
        found = [limit._replace(end=min(limit.end, self.end)) for limit in self.limits]
        for left, back in (*self.away, *((pin.start, pin.end) for pin in self.lapsed)):
            before = (limit._replace(end=min(limit.end, left)) for limit in found)
            found = [*before, *(limit._replace(start=max(limit.start, back)) for limit in found)]
        return tuple(sorted(limit for limit in found if limit.start < limit.end))

    def lapsing(self, open_sectors: Sequence[frozenset[str]], now: int) -> Controller:
        """The same person, with their pins lapsed wherever the sector is closed from now on."""
        if not (self.limits or self.lapsed):
            return self
        bound = replace(self, lapsed=())
        lapsed = []
        for pin in bound.limits_in_force:
            first = max(pin.start, now)
            is_open = (pin.sector in names for names in open_sectors[first : pin.end])
            lapsed += [
                pin._replace(start=start, end=end)
                for held, start, end in runs(is_open, first)
                if pin.sector and not held
            ]
        return self if tuple(lapsed) == self.lapsed else replace(self, lapsed=tuple(lapsed))

    @cached_property
    def pinned(self) -> Mapping[int, Cell]:
        """By slot, the position that they must hold, or None where they must rest or are away."""
        cells = {
            slot: limit.position
            for limit in self.limits_in_force
            if limit.kind != "other_duty"
            for slot in range(limit.start, limit.end)
        }
        return cells | {slot: None for period in self.away for slot in range(*period)}

    @cached_property
    def other_duty(self) -> frozenset[int]:
        """The slots in which they have other duty."""
        duties = (limit for limit in self.limits_in_force if limit.kind == "other_duty")
        return frozenset(slot for limit in duties for slot in range(limit.start, limit.end))

    def free_at(self, slot: int) -> bool:
        """Whether they may hold some position then."""
        kept_off = slot in self.other_duty or (slot in self.pinned and not self.pinned[slot])
        return self.start <= slot < self.end and not kept_off

    def doing(self, cell: Cell, slot: int) -> tuple[DutyKind, str]:
        """What a cell of their row stands for in a slot, and the note of any other duty."""
        if cell:
            return "executive" if cell.executive else "planner", ""
        if any(a <= slot < b for a, b in self.away) or (self.leaves and slot >= self.end):
            return "away", ""
        if not self.start <= slot < self.end:
            return "off", ""
        for limit in self.limits_in_force:
            if limit.kind == "other_duty" and limit.start <= slot < limit.end:
                return "other_duty", limit.note
        return "rest", ""

    def as_served(self, planned: Row) -> Row:
        """A planned row, without what falls in their absences."""
        gone = {slot for period in self.away for slot in range(*period)}
        gone.update(range(self.end, len(planned)) if self.leaves else ())
        return tuple(None if slot in gone else cell for slot, cell in enumerate(planned))

    @property
    def indispensable(self) -> bool:
        """Whether they have worked or have a pinned position to come, so cannot be released."""
        now = len(self.past)
        return any(self.past) or any(cell for slot, cell in self.pinned.items() if slot >= now)
