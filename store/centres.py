"""A centre's four files, remembered so that its next shift takes only three."""

from __future__ import annotations

import datetime
from dataclasses import dataclass

from solver.bundle import CENTRE_ROLES, Bundle, InputFile
from store.attachments import attach, attached, detach, sweep
from store.database import reading, writing
from store.run import now


@dataclass(frozen=True)
class Centre:
    name: str
    saved: datetime.datetime


def remember_centre(bundle: Bundle) -> None:
    """The latest files replace earlier ones. A centre without a name cannot be remembered."""
    if name := bundle.problem.centre:
        with writing() as db:
            db.run("INSERT OR REPLACE INTO centres VALUES (?, ?)", name, now())
            detach(db, "centre", [name])
            attach(db, "centre", {name: {role: bundle.files[role] for role in CENTRE_ROLES}})
            sweep(db)


def list_centres() -> list[Centre]:
    """The most recently used first."""
    with reading() as db:
        rows = db.run("SELECT name, saved FROM centres ORDER BY saved DESC")
    return [Centre(name, saved.replace(tzinfo=datetime.UTC)) for name, saved in rows]


def centre_files(name: str) -> list[InputFile]:
    """Empty for a centre that is not remembered."""
    with reading() as db:
        return list(attached(db, "centre", name).values())


def forget_centre(name: str) -> None:
    with writing() as db:
        db.run("DELETE FROM centres WHERE name = ?", name)
        detach(db, "centre", [name])
        sweep(db)
