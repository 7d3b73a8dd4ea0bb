"""Work that is not finished, each user's own. Without login, the user is ""."""

from __future__ import annotations

import datetime
import zlib
from dataclasses import dataclass

from store.db.database import reading, writing
from store.db.guard import check_allowed
from store.runs.run import now

THE_DRAFT = "author = ? AND kind = ? AND key = ?"


@dataclass(frozen=True)
class Draft:
    kind: str
    key: str
    title: str
    saved: datetime.datetime


def save_draft(user: str, kind: str, key: str, content: bytes, title: str = "") -> None:
    """Add or replace a user's draft of one kind, such as "shift" or "roster".

    Whoever writes the `content` must go on reading it in later releases.
    """
    check_allowed()
    with writing() as db:
        row = (user, kind, key, title, now(), zlib.compress(content))
        db.run("INSERT OR REPLACE INTO drafts VALUES (?, ?, ?, ?, ?, ?)", *row)


def load_draft(user: str, kind: str, key: str) -> bytes | None:
    """The content of a user's draft, or None if there is no such draft."""
    with reading() as db:
        rows = db.run(f"SELECT compressed FROM drafts WHERE {THE_DRAFT}", user, kind, key)
    return zlib.decompress(rows[0][0]) if rows else None


def list_drafts(user: str, kind: str | None = None) -> list[Draft]:
    """A user's drafts of one kind, or of all. The latest first."""
    query = """SELECT kind, key, title, saved FROM drafts
        WHERE author = ? AND kind = coalesce(?, kind) ORDER BY saved DESC"""
    with reading() as db:
        return [Draft(*row) for row in db.run(query, user, kind)]


def drop_draft(user: str, kind: str, key: str) -> None:
    """Delete a draft, if it exists."""
    check_allowed()
    with writing() as db:
        db.run(f"DELETE FROM drafts WHERE {THE_DRAFT}", user, kind, key)
