"""Tells revisions of a centre's files apart, and says how their configurations differ."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from functools import lru_cache

from solver.bundle.parsers.roles import CENTRE_ROLES, Role
from solver.bundle.rewrite.airspace import Airspace, airspace_of
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.spelling import fold, listed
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
        was, now = airspace_of(old), airspace_of(new)
    except InputError:
        return []  # files that an earlier release accepted may not be readable by this one
    before, after = _configurations(was, _renamed_cores(was, now)), _configurations(now, {})
    lines = []
    for key, (name, sectors) in after.items():
        if key in before and (earlier := before[key][1]) != sectors:
            opens, opened = listed(sorted(sectors), most=30), listed(sorted(earlier), most=30)
            lines.append(
                Text(
                    f"{name} opens {opens}. Before, it opened {opened}.",
                    f"{name} abre {opens}. Antes abría {opened}.",
                )
            )
    if added := listed(name for key, (name, _) in after.items() if key not in before):
        lines.append(Text(f"Added: {added}.", f"Se añaden: {added}."))
    if removed := listed(name for key, (name, _) in before.items() if key not in after):
        lines.append(Text(f"Removed: {removed}.", f"Desaparecen: {removed}."))
    return lines


def _renamed_cores(was: Airspace, now: Airspace) -> dict[str, str]:
    """The new name of each core whose name is gone: the new core with most of its sectors."""
    fresh = [core for core in now.sectors if core not in was.sectors]
    renamed = {}
    for core in (core for core in was.sectors if core not in now.sectors):
        shared = {other: len({*was.sectors[core]} & {*now.sectors[other]}) for other in fresh}
        if any(shared.values()):
            renamed[core] = max(shared, key=shared.__getitem__)
            fresh.remove(renamed[core])
    return renamed


def _configurations(
    airspace: Airspace, renamed: Mapping[str, str]
) -> dict[tuple[str, str], tuple[str, frozenset[str]]]:
    """Each configuration's label and sectors, by its core's present name and its own."""
    return {
        (renamed.get(core, core), fold(name)): (f"{name} ({core})", sectors)
        for core, own in airspace.configurations.items()
        for name, sectors in own.items()
    }


@lru_cache(maxsize=16)
def _digest(file: InputFile) -> bytes:
    lines = (";".join(row.cells).rstrip(";") for row in InputTable(file).rows)
    return hashlib.sha256("\n".join(lines).encode(errors="replace")).digest()
