"""Reads a centre's files, as people save them, into a problem and a roster."""

from solver.bundle.centres import fitting_centres
from solver.bundle.files import FILE_TYPES, InputFile, gather, unpack
from solver.bundle.reading import Bundle, read_bundle
from solver.bundle.roles import (
    CENTRE_ROLES,
    CHANGE_ROLES,
    OPTIONAL_ROLES,
    ROLE_NAMES,
    ROLE_PREFIXES,
    SHIFT_ROLES,
    Role,
)
from solver.bundle.roster import read_roster
from solver.bundle.season import split_shifts
from solver.bundle.sorting import Checklist, sort_files
from solver.bundle.writing import plain_files

__all__ = [
    "CENTRE_ROLES",
    "CHANGE_ROLES",
    "FILE_TYPES",
    "OPTIONAL_ROLES",
    "ROLE_NAMES",
    "ROLE_PREFIXES",
    "SHIFT_ROLES",
    "Bundle",
    "Checklist",
    "InputFile",
    "Role",
    "fitting_centres",
    "gather",
    "plain_files",
    "read_bundle",
    "read_roster",
    "sort_files",
    "split_shifts",
    "unpack",
]
