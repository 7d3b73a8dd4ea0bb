"""Tells revisions of a centre's files apart, and says how their configurations differ."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from functools import lru_cache

from solver.bundle.parsers.roles import CENTRE_ROLES, Role
from solver.bundle.rewrite.airspace import airspace_of
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.spelling import fold, listed, squash
from solver.bundle.tabular.table import InputTable
from solver.errors import InputError
from solver.text import Text

CODE_LENGTH = 6


def revision_of(files: Mapping[Role, InputFile]) -> str | None:
    """A short code for what a centre's four files hold, in whatever format. None without them."""
    if not files.keys() >= set(CENTRE_ROLES):
        return None
    digests = b"".join(_digest(files[role]) for role in CENTRE_ROLES)
    return hashlib.sha256(digests).hexdigest()[:CODE_LENGTH]


def changed_configurations(
    old: Mapping[Role, InputFile], new: Mapping[Role, InputFile]
) -> list[Text]:
    """A line for each configuration that opens other sectors, then those added and removed."""
    try:
        before, after = _configurations(old), _configurations(new)
    except InputError:
        return []  # files that an earlier release accepted may not be readable by this one
    lines = []
    for key, (name, sectors) in after.items():
        if key in before and (earlier := before[key][1]) != sectors:
            now, then = listed(sorted(sectors), most=30), listed(sorted(earlier), most=30)
            lines.append(
                Text(
                    f"{name} opens {now}. Before, it opened {then}.",
                    f"{name} abre {now}. Antes abría {then}.",
                )
            )
    if added := listed(name for key, (name, _) in after.items() if key not in before):
        lines.append(Text(f"Added: {added}.", f"Se añaden: {added}."))
    if removed := listed(name for key, (name, _) in before.items() if key not in after):
        lines.append(Text(f"Removed: {removed}.", f"Desaparecen: {removed}."))
    return lines


def _configurations(
    files: Mapping[Role, InputFile],
) -> dict[tuple[str, str], tuple[str, frozenset[str]]]:
    """Each configuration's label and sectors, by its core and name however they are spelt."""
    return {
        (squash(core), fold(name)): (f"{name} ({core})", sectors)
        for core, own in airspace_of(files).configurations.items()
        for name, sectors in own.items()
    }


@lru_cache(maxsize=16)
def _digest(file: InputFile) -> bytes:
    lines = (";".join(row.cells).rstrip(";") for row in InputTable(file).rows)
    return hashlib.sha256("\n".join(lines).encode(errors="replace")).digest()
