"""The bulky parts of runs, studies and centres. Equal content is stored once, compressed."""

from __future__ import annotations

import zlib
from collections.abc import Mapping
from typing import Literal

from solver.bundle import InputFile
from store.db.connection import AMONG, Connection
from store.db.keys import digest

OwnerKind = Literal["run", "study", "centre"]


def attach(db: Connection, kind: OwnerKind, owners: Mapping[str, Mapping[str, InputFile]]) -> None:
    """Give each owner its files, by role."""
    files = [(owner, *item) for owner, parts in owners.items() for item in parts.items()]
    digests = {content: digest(content) for content in {file.content for *_, file in files}}
    query = f"SELECT digest FROM contents WHERE digest {AMONG}"
    known = {found for (found,) in db.run(query, list(digests.values()))}
    new = [(key, zlib.compress(content)) for content, key in digests.items() if key not in known]
    db.insert("contents", new)
    db.insert(
        "attachments",
        [(kind, owner, role, file.name, digests[file.content]) for owner, role, file in files],
    )


def attached(db: Connection, kind: OwnerKind, owner: str) -> dict[str, InputFile]:
    query = "SELECT role, name, digest FROM attachments WHERE kind = ? AND owner = ? ORDER BY rowid"
    rows = db.run(query, kind, owner)
    # One look-up each goes by the index; a join would read every run's content.
    content = "SELECT compressed FROM contents WHERE digest = ?"
    return {
        role: InputFile(name, zlib.decompress(db.run(content, key)[0][0]))
        for role, name, key in rows
    }


def detach(db: Connection, kind: OwnerKind, owners: list[str]) -> None:
    """Take away the owners' files. Call `sweep` once any replacements are attached."""
    query = f"DELETE FROM attachments WHERE kind = ? AND owner {AMONG}"
    db.run(query, kind, owners)


def sweep(db: Connection) -> None:
    """Delete the contents that no owner has any more."""
    db.run("DELETE FROM contents WHERE digest NOT IN (SELECT digest FROM attachments)")
