"""The kinds of file, and what their names say."""

from __future__ import annotations

import datetime
import re
from collections.abc import Mapping
from typing import Literal

from solver.bundle.tabular.dates import find_date
from solver.bundle.tabular.files import InputFile
from solver.bundle.tabular.spelling import fold, squash, tidy
from solver.text import Text

Role = Literal[
    "sectors",
    "configurations",
    "affinity",
    "elementary",
    "shift",
    "opening",
    "staff",
    "roster",
    "limits",
    "staff_changes",
    "opening_changes",
    "others",
]

CENTRE_ROLES: tuple[Role, ...] = ("sectors", "configurations", "affinity", "elementary")
SHIFT_ROLES: tuple[Role, ...] = ("shift", "opening", "staff")
CHANGE_ROLES: tuple[Role, ...] = ("staff_changes", "opening_changes")  # for a replan only
OPTIONAL_ROLES: tuple[Role, ...] = ("roster", "limits", *CHANGE_ROLES, "others")

ROLE_NAMES: dict[Role, Text] = {
    "sectors": Text("Sectors and cores", "Sectores y núcleos"),
    "configurations": Text("Configurations and volumes", "Sectorizaciones y volúmenes"),
    "affinity": Text("Affinity matrix", "Matriz de afinidad"),
    "elementary": Text("Elementary sectors", "Sectores elementales"),
    "shift": Text("Shift hours", "Horario del turno"),
    "opening": Text("Sector opening", "Apertura de sectores"),
    "staff": Text("Staff on hand", "Personal disponible"),
    "roster": Text("Planned roster", "Estadillo previsto"),
    "limits": Text("Personal limits", "Restricciones personales"),
    "staff_changes": Text("Changes of staff", "Cambios de personal"),
    "opening_changes": Text("Changes of opening", "Cambios de apertura"),
    "others": Text("Others in the room", "Otros en sala"),
}
ROLE_PREFIXES: dict[Role, str] = {
    "sectors": "SectoresNucleos",
    "configurations": "SectorizacionesSectoresVolumenes",
    "affinity": "MatrizAfinidad",
    "elementary": "ListaSectoresElementales",
    "shift": "Turno",
    "opening": "AperturaSectorizaciones",
    "staff": "RecursosDisponibles",
    "roster": "DistribucionInicial",
    "limits": "Restricciones",
    "staff_changes": "ModificacionRecursos",
    "opening_changes": "ModificacionSectorizaciones",
    "others": "Sala",
}

# What browsers and file managers add to the name of a copy.
COPY_OF = re.compile(r"^(copia de|copy of) ", re.IGNORECASE)
COPY_MARK = re.compile(r"( ?\(\d+\)| (- )?(copia|copy)( \d+)?|\.csv)+$", re.IGNORECASE)


def role_by_name(file: InputFile) -> Role | None:
    stem = squash(_stem(file))
    if re.match(r"sala[a-z]", fold(_stem(file))):  # another word, such as Salamanca
        return None
    return next((r for r, prefix in ROLE_PREFIXES.items() if stem.startswith(prefix.lower())), None)


def is_replanning(file: InputFile) -> bool:
    """Whether a file is named Modificacion…, and so must not pass for an opening or the staff."""
    return squash(_stem(file)).startswith("modificaci")


def label(file: InputFile) -> str:
    """The centre or the shift's identifier in a name such as Turno_<id>.csv, or ""."""
    prefix, _, rest = _stem(file).partition("_")
    usual = squash(prefix) in map(str.lower, ROLE_PREFIXES.values())
    dated = find_date(_stem(file)) if role_by_name(file) not in CENTRE_ROLES else None
    if rest and (usual or (is_replanning(file) and not (dated and dated[1] not in rest))):
        return rest.strip()
    return dated[1] if dated and role_by_name(file) else ""  # as in "Turno 31.10.2030.csv"


def shift_label(files: Mapping[Role, InputFile]) -> str:
    """The shift's identifier, from the first of its files whose name has one."""
    return next(filter(None, (label(files[role]) for role in SHIFT_ROLES if role in files)), "")


def standard_name(role: Role, identifier: str) -> str:
    """A file's usual name, as Turno_<identifier>.csv, without characters that a disk refuses."""
    safe = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "-", identifier)[:100]
    return f"{ROLE_PREFIXES[role]}_{safe}.csv" if safe else f"{ROLE_PREFIXES[role]}.csv"


def date_in(identifier: str) -> datetime.date | None:
    """The date in an identifier such as Id1m-31-10-2030 or 31.10.2030, if it has one."""
    return found[0] if (found := find_date(identifier)) else None


def _stem(file: InputFile) -> str:
    return COPY_MARK.sub("", COPY_OF.sub("", tidy(file.path.stem[:255])))
