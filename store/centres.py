"""What is remembered of a centre: its four files, its people and its time zone."""

from __future__ import annotations

import datetime
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from solver.bundle import CENTRE_ROLES, Bundle, InputFile, Role, read_bundle, sort_files
from solver.bundle.parsers.zones import check_zone
from solver.bundle.rewrite.revisions import changed_configurations, revision_of
from solver.errors import InputError
from solver.people import Rating
from solver.placeholders import looks_called_in
from solver.text import Text
from store.db.attachments import attach, attached, detach, sweep
from store.db.database import StorageError, reading, writing
from store.db.guard import check_allowed
from store.db.location import database_path
from store.db.read_cache import recalled
from store.runs.run import now


@dataclass(frozen=True)
class Centre:
    name: str
    saved: datetime.datetime


@dataclass(frozen=True)
class Person:
    name: str
    rating: Rating
    core: str
    barred: frozenset[str] = frozenset()  # sectors


def remember_centre(bundle: Bundle) -> list[Text]:
    """Keep a centre's files in place of earlier ones, unless the centre has no name.

    Returns how its configurations differ from those of the files that were replaced.
    """
    check_allowed()
    name = bundle.problem.centre
    return remember_centre_files(name, bundle.files) if name else []


def remember_centre_files(name: str, files: Mapping[Role, InputFile]) -> list[Text]:
    """Keep a centre's four files under its name, and return what `remember_centre` does."""
    check_allowed()
    earlier = _files_by_role(name)
    with writing() as db:
        db.run("INSERT OR REPLACE INTO centres VALUES (?, ?)", name, now())
        detach(db, "centre", [name])
        attach(db, "centre", {name: {role: files[role] for role in CENTRE_ROLES}})
        sweep(db)
    return changed_configurations(earlier, files) if earlier else []


def compare_with_remembered(centre: str, files: Mapping[Role, InputFile]) -> list[Text]:
    """Say how the remembered revision of a centre differs from `files`. Empty if it does not."""
    remembered = _files_by_role(centre)
    own, current = revision_of(files), revision_of(remembered)
    if not own or not current or own == current:
        return []
    lead = Text(
        f"{centre} is now remembered with other files, revision {current}.",
        f"Ahora se recuerda {centre} con otros archivos, la revisión {current}.",
    )
    return [lead, *changed_configurations(files, remembered)]


def _files_by_role(name: str) -> dict[Role, InputFile]:
    with reading() as db:
        files = attached(db, "centre", name)
    return {role: files[role] for role in CENTRE_ROLES if role in files}


def list_centres() -> list[Centre]:
    """List the remembered centres, the most recently used first."""
    with reading() as db:
        rows = db.run("SELECT name, saved FROM centres ORDER BY saved DESC")
    return [Centre(*row) for row in rows]


def centre_files(name: str) -> list[InputFile]:
    """A centre's remembered files, or an empty list."""
    return list(_files_by_role(name).values())


def forget_centre(name: str) -> None:
    """Delete a centre's files and people. Its time zone and choices stay, for its runs."""
    check_allowed()
    with writing() as db:
        db.run("DELETE FROM centres WHERE name = ?", name)
        db.run("DELETE FROM centre_people WHERE centre = ?", name)
        detach(db, "centre", [name])
        sweep(db)


def centre_people(centre: str) -> list[Person]:
    """List a centre's people, in the order in which they were given."""
    query = "SELECT name, rating, core, barred FROM centre_people WHERE centre = ? ORDER BY place"
    with reading() as db:
        rows = db.run(query, centre)
    return [Person(name, rating, core, frozenset(barred)) for name, rating, core, barred in rows]


def set_centre_people(centre: str, people: Iterable[Person]) -> None:
    """Replace the centre's whole list. No name may come twice, and no unnamed call-in is kept."""
    check_allowed()
    people = [person for person in people if not looks_called_in(person.name)]
    if twice := ", ".join(n for n, count in Counter(p.name for p in people).items() if count > 1):
        raise InputError(
            Text(
                f"Listed more than once: {twice}. Give each person a name of their own.",
                f"Figura más de una vez: {twice}. Dé a cada persona un nombre distinto.",
            )
        )
    rows = [(centre, n, p.name, p.rating, p.core, sorted(p.barred)) for n, p in enumerate(people)]
    with writing() as db:
        db.run("DELETE FROM centre_people WHERE centre = ?", centre)
        db.insert("centre_people", rows)


@recalled
def centre_zone(centre: str) -> str | None:
    """The time zone of a centre's files, such as "Europe/Madrid", or None if it is unknown."""
    with reading() as db:
        rows = db.run("SELECT zone FROM centre_zones WHERE centre = ?", centre)
    return rows[0][0] if rows else None


def centre_now(centre: str) -> datetime.datetime | None:
    """The time on a centre's own clock, without a zone. None if its time zone is not known."""
    zone = centre_zone(centre)
    return now().astimezone(check_zone(zone)).replace(tzinfo=None) if zone else None


def set_centre_zone(centre: str, zone: str) -> None:
    """Record the time zone of a centre's files: "UTC", or a name such as "Europe/Madrid"."""
    check_allowed()
    name = check_zone(zone).key
    with writing() as db:
        db.run("INSERT OR REPLACE INTO centre_zones VALUES (?, ?)", centre, name)


def read_shift(
    files: Sequence[InputFile], zone: str | None = None, *, replan: bool = False
) -> Bundle:
    """Read a bundle, with the centre's stored time zone unless one is given."""
    return read_bundle(files, replan=replan, zone=zone or zone_of_files(files))


def zone_of_files(files: Sequence[InputFile]) -> str | None:
    """The stored time zone of the centre whose files these are, if the history can tell."""
    if database_path().exists():
        with suppress(StorageError):  # a change of the clocks then gets its caution
            return centre_zone(sort_files(files).centre)
    return None
