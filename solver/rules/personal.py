"""The rules that one person's row can break by itself."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

from solver.roster import positions, runs, sectors_worked
from solver.rules import wording
from solver.rules.measures import Measure, MeasuredRow
from solver.rules.violation import Violation, runs_cut_at


def violations(duty: MeasuredRow) -> Iterator[Violation]:
    """Yield all that a row breaks by itself, be it past or not."""
    lengths, length = duty.lengths, duty.end - duty.start
    rest_due = length - duty.rules.most_work(length, duty.problem.night)
    yield from _listed_and_qualified(duty)
    yield from _at_least(duty, "LC3", duty.total_rest(), rest_due)
    yield from _at_least(duty, "LC14", duty.total_work(), lengths.min_total_work)
    yield from _at_most(duty, "LC5", duty.busy_stretches(), lengths.max_work)
    yield from _at_least(duty, "LC9", duty.work_stretches(), lengths.min_work)
    yield from _own_shift_only(duty)
    yield from _at_least(duty, "LC7", _worst_windows(duty), lengths.window_rest)
    yield from _affine_executive_changes(duty)
    yield from _at_least(duty, "LC10", duty.rests(), lengths.min_rest)
    yield from _at_least(duty, "LC11", duty.positions(), lengths.min_position)
    yield from _few_sectors(duty)
    yield from _seat_order(duty)


def _at_least(
    duty: MeasuredRow, rule: str, measures: Iterable[Measure], least: int
) -> Iterator[Violation]:
    return (_beyond(duty, rule, measure, least) for measure in measures if measure.value < least)


def _at_most(
    duty: MeasuredRow, rule: str, measures: Iterable[Measure], most: int
) -> Iterator[Violation]:
    return (_beyond(duty, rule, measure, most) for measure in measures if measure.value > most)


def _listed_and_qualified(duty: MeasuredRow) -> Iterator[Violation]:
    """A listed person fills the row (LC13), and may work each of its sectors (LC1, LC2, VETO)."""
    if duty.imaginary:
        yield _breach(duty, "LC13", duty.start, duty.end, past=False)
        return
    for sector, start, end in runs_cut_at((cell and cell.sector for cell in duty.row), duty.now):
        for rule in duty.person.rules_against(duty.problem.sectors[sector]) if sector else ():
            past = duty.is_past(start, end)
            yield _breach(duty, rule, start, end, past, sector, core=duty.person.core)


def _own_shift_only(duty: MeasuredRow) -> Iterator[Violation]:
    """Nobody works outside their own hours (LC6)."""
    outside = (bool(cell) and not duty.start <= t < duty.end for t, cell in enumerate(duty.row))
    for wrong, start, end in runs_cut_at(outside, duty.now):
        if wrong:
            hours = duty.problem.hours(duty.start, duty.end)
            found = _breach(duty, "LC6", start, end, duty.is_past(start, end), hours=hours)
            yield wording.allowing_for_rounding(duty.problem, found, end - start)


def _worst_windows(duty: MeasuredRow) -> Iterator[Measure]:
    """Yield the worst of each run of windows with too little rest. Neighbours fail together."""
    short = {window.start: window for window in duty.window_rests(duty.lengths.window_rest)}
    pasts = (short[t].past if t in short else None for t in range(max(short, default=-1) + 1))
    for past, first, last in runs(pasts):
        if past is not None:
            yield min((short[t] for t in range(first, last)), key=lambda window: window.value)


def _affine_executive_changes(duty: MeasuredRow) -> Iterator[Violation]:
    """An executive goes straight to another sector as executive only if it is affine (LC8)."""
    for (old, _, left), (new, taken, _) in pairwise(positions(duty.row)):
        direct = left == taken and old.executive and new.executive
        if direct and (old.sector, new.sector) not in duty.problem.affine:
            start, end = left - 1, left + 1
            past = duty.is_past(start, end)
            yield _breach(duty, "LC8", start, end, past, new.sector, old=old.sector)


def _few_sectors(duty: MeasuredRow) -> Iterator[Violation]:
    """Nobody works more sectors than the limit (LC12)."""
    most = duty.rules.max_sectors
    for count, start, end, past, _ in duty.sector_count():
        if count > most:
            names = ", ".join(sorted(sectors_worked(duty.row)))
            yield _breach(duty, "LC12", start, end, past, sectors=names, limit=most)


def _seat_order(duty: MeasuredRow) -> Iterator[Violation]:
    """From now on, whoever joins a sector that is already open takes the first seat (SEAT)."""
    if duty.rules.seat_order == "any":
        return
    problem, executive_first = duty.problem, duty.rules.seat_order == "executive_first"
    bereft = {position.sector for position in problem.orphaned}
    for (sector, executive), start, end in positions(duty.row):
        if start < max(1, duty.now) or executive == executive_first:
            continue
        before = duty.row[start - 1]
        joins = sector in problem.open_sectors[start - 1] and not (
            before and before.sector == sector
        )
        if joins and not (start == duty.now and sector in bereft):
            name, words = duty.person.name, wording.WRONG_SEAT[executive]
            message = wording.message(problem, name, start, end, words, sector=sector)
            yield Violation("SEAT", name, start, end, message, sector)


def _beyond(duty: MeasuredRow, rule: str, measure: Measure, limit: int) -> Violation:
    """The violation of a limit on a length of time."""
    _, start, end, past, sector = measure
    value, allowed = duty.problem.minutes(measure.value), duty.problem.minutes(limit)
    gap = abs(value - allowed)
    found = _breach(duty, rule, start, end, past, sector, value=value, limit=allowed, gap=gap)
    return wording.allowing_for_rounding(duty.problem, found, abs(measure.value - limit))


def _breach(
    duty: MeasuredRow,
    rule: str,
    start: int,
    end: int,
    past: bool,
    sector: str | None = None,
    **facts: object,
) -> Violation:
    name, words = duty.person.name, wording.BY_RULE[rule]
    message = wording.message(duty.problem, name, start, end, words, sector=sector, **facts)
    return Violation(rule, name, start, end, message, sector, past)
