"""Warns of gaps and slips in a centre's files, where they touch the sectors that open."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from itertools import permutations

from solver.bundle.parsers.affinity import Affinity
from solver.bundle.parsers.configurations import ConfigurationRow
from solver.bundle.parsers.elementary import Elementary
from solver.bundle.resolve.context import Context
from solver.bundle.tabular.spelling import fold, is_formula_error, listed, sector_key, shown, squash
from solver.bundle.tabular.table import InputTable

Used = Mapping[str, str]  # the names of the sectors that open, by `sector_key`


def check_volumes(
    table: InputTable, context: Context, used: Used, listed_for: Collection[str]
) -> None:
    """Warn of missing or mistyped volumes. `listed_for` has the key of each sector with any."""
    rows, centre = context.configurations, context.catalogue.centre
    if names := listed(name for key, name in used.items() if key not in listed_for):
        table.warn(
            None,
            f"Open sectors without volumes: {names}. Each counts as a volume of its own.",
            f"Sectores abiertos sin volúmenes: {names}. Cada uno cuenta como su propio volumen.",
        )
    has = {(sector_key(row.sector), fold(row.volume)) for row in rows}
    for row in (row for row in rows if not centre.find(row.sector)):
        meant = mistyped(row.sector, used.values())
        if meant and row.volume and (sector_key(meant), fold(row.volume)) not in has:
            warn_of_stranger(table, row.line, row.sector, meant)
    _check_volume_names(table, [r for r in rows if sector_key(r.sector) in used], listed_for)


def _check_volume_names(
    table: InputTable, rows: list[ConfigurationRow], listed_for: Collection[str]
) -> None:
    firsts: dict[str, ConfigurationRow] = {}
    for row in (row for row in rows if squash(row.volume)):
        first, volume = firsts.setdefault(squash(row.volume), row), shown(row.volume)
        if is_formula_error(row.volume) and sector_key(row.sector) in listed_for:
            table.warn(
                row.line,
                f"A volume of {row.sector} is {volume}, and is left out.",
                f"Un volumen de {row.sector} es {volume}, y no se tiene en cuenta.",
            )
        elif fold(first.volume) != fold(row.volume):
            table.warn(
                row.line,
                f"The volume {volume} is not taken for {shown(first.volume)} on line {first.line}. "
                "If they are one, spell them alike.",
                f"El volumen {volume} no se toma por {shown(first.volume)}, de la línea "
                f"{first.line}. Si son el mismo, escríbalos igual.",
            )


def check_configuration_names(table: InputTable, context: Context) -> None:
    """Warn of a name that is nearly an open configuration's: "2A." leaves 2A a sector short."""
    catalogue = context.catalogue
    by_letters: dict[str, list[str]] = {}
    for name in catalogue.rows:
        by_letters.setdefault(squash(name), []).append(name)
    for opening, sectors in context.opened.items():
        alike = by_letters.get(squash(opening.name), []) if opening.kind == "CONF" else []
        others = (name for name in alike if name != fold(opening.name))
        for row in (row for name in others for row in catalogue.rows[name]):
            sector, core = catalogue.centre.find(row.sector), catalogue.cores.find(row.core)
            if sector and sector.name not in sectors and core == opening.core:
                table.warn(
                    row.line,
                    f"{shown(row.name)} is not taken for {opening.name}, so {sector.name} does "
                    f"not open with it. Did you mean {opening.name}?",
                    f"{shown(row.name)} no se toma por {opening.name}, así que {sector.name} no "
                    f"se abre con ella. ¿Quería decir {opening.name}?",
                )


def check_elementary(table: InputTable, elementary: Elementary, used: Used) -> None:
    """Warn of gaps in the list of elementary sectors, harmlessly: only objective 3(b) uses it."""
    if names := listed(name for key, name in used.items() if key not in elementary.parts):
        table.warn(
            None,
            f"Open sectors missing from this list: {names}. Each counts as elementary.",
            f"Sectores abiertos que faltan en esta lista: {names}. Cada uno cuenta como elemental.",
            harmless=True,
        )
    for name, line in elementary.strangers.items():
        if not (meant := mistyped(name, used.values())):
            continue
        # Real lists keep retired sectors, with names as alike. A slip is one stray row of a part.
        parts, own = (elementary.parts.get(sector_key(n), set()) for n in (name, meant))
        stray = len(parts) == 1 and not parts & {name.upper(), *own} and meant not in own
        if stray or not own or squash(name) == squash(meant):
            warn_of_stranger(table, line, name, meant, harmless=True)


def check_affinity(table: InputTable, affinity: Affinity, used: Used) -> None:
    missing = [name for key, name in used.items() if key not in affinity.lines]
    if names := listed(missing):
        table.warn(
            None,
            f"Open sectors missing from the matrix: {names}. They are affine to no other.",
            f"Sectores abiertos que faltan en la matriz: {names}. No son afines a ningún otro.",
        )
    for name, line in affinity.strangers.items():
        if meant := mistyped(name, missing):
            warn_of_stranger(table, line, name, meant)
    for a, b in permutations([key for key in used if key in affinity.lines], 2):
        if (a, b) in affinity.pairs and (b, a) not in affinity.pairs:
            table.warn(
                affinity.lines[a],
                f"{used[a]} is affine to {used[b]}, but not the other way round. An executive "
                "may move without a rest in that direction only.",
                f"{used[a]} es afín a {used[b]}, pero no al revés. Un ejecutivo solo puede "
                "cambiar sin descanso en ese sentido.",
            )


def warn_of_stranger(
    table: InputTable, line: int, name: str, meant: str, *, harmless: bool = False
) -> None:
    table.warn(
        line,
        f"{shown(name)} is not a sector of this centre, so this row does not count for {meant}, "
        f"which opens. Did you mean {meant}?",
        f"{shown(name)} no es un sector de este centro, así que esta fila no cuenta para {meant}, "
        f"que se abre. ¿Quería decir {meant}?",
        harmless=harmless,
    )


def mistyped(name: str, choices: Iterable[str]) -> str | None:
    """The choice that differs only in punctuation, or else by one slip of the finger."""
    typed, keys = squash(name), {squash(choice): choice for choice in choices}
    return keys.get(typed) or next((keys[key] for key in keys if _one_slip(typed, key)), None)


def _one_slip(one: str, other: str) -> bool:
    """Whether two names differ by one letter changed, added or dropped, or by two swapped."""
    if abs(len(one) - len(other)) > 1 or min(len(one), len(other)) < 3:
        return False
    at = next((n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), None)
    if at is None:
        return True
    a, b = one[at:], other[at:]
    return a[1:] == b[1:] or a[1:] == b or a == b[1:] or (a[1::-1] == b[:2] and a[2:] == b[2:])
