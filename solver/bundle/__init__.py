"""Reads a centre's files, as people save them, into a problem and a roster."""

from solver.bundle.discover.classify_files import Checklist, sort_files
from solver.bundle.discover.match_centre import fitting_centres
from solver.bundle.discover.split_shifts import split_shifts
from solver.bundle.parsers.roles import (
    CENTRE_ROLES,
    CHANGE_ROLES,
    OPTIONAL_ROLES,
    ROLE_NAMES,
    ROLE_PREFIXES,
    SHIFT_ROLES,
    Role,
)
from solver.bundle.parsers.roster_reader import read_roster, read_roster_refining
from solver.bundle.read import Bundle, read_bundle
from solver.bundle.rewrite.write_files import plain_files
from solver.bundle.tabular.files import FILE_TYPES, InputFile, gather, unpack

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
    "read_roster_refining",
    "sort_files",
    "split_shifts",
    "unpack",
]
