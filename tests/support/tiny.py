"""Small problems and rosters, written by hand in a line or two."""

from solver.people import Controller
from solver.problem import Problem
from solver.roster import Position, Roster
from solver.sector import Sector


def sector(name, *, approach=False, cores=("Core",), volumes=None, night_group=None):
    parts = frozenset(volumes or [name])
    return Sector(name, approach, frozenset(cores), parts, parts, night_group)


def people(count, slots, *, core="Core", rating="CON", start=0, first=1):
    return [Controller(f"C{first + i}", core, rating, start, slots) for i in range(count)]


def problem(opening, staff, *, sectors=(), affine=(), night=False):
    """`opening` is [(one-letter sectors, slots), …]; `staff` a head count or the people."""
    open_sectors = tuple(frozenset(names) for names, slots in opening for _ in range(slots))
    known = {name: sector(name) for names, _ in opening for name in names}
    return Problem(
        start_minute=7 * 60,
        night=night,
        open_sectors=open_sectors,
        sectors=known | {s.name: s for s in sectors},
        affine=frozenset(pair for a, b in affine for pair in ((a, b), (b, a))),
        controllers=tuple(people(staff, len(open_sectors)) if isinstance(staff, int) else staff),
    )


def row(text):
    """A letter per slot: upper case is executive, lower case planner, a dot rest."""
    return tuple(None if c == "." else Position(c.upper(), c.isupper()) for c in text)


def roster(*lines):
    return Roster({f"C{i}": row(line) for i, line in enumerate(lines, 1)})
