"""How sectors, people and methods look wherever they are drawn: colours and short names."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache, partial
from itertools import chain, count

from solver.problem import Problem
from solver.roster import Roster, sectors_worked
from solver.sector import Sector
from solver.settings import METHODS

# Each carries white text at a contrast of 4.5 or more, and shows on a light or a dark page.
# None is red or yellow, which are kept for violations and changes.
COLOURS = (
    "#2f6fd0", "#1b8257", "#8752c9", "#b25e14", "#0f7f94", "#b4478f", "#647a1b", "#5a6b85",
    "#5558d9", "#8c6a4a", "#31823a", "#a043b8", "#1f77a8", "#8a7015", "#3f7f78", "#86608e",
)  # fmt: skip
LOCATION_CODE = 4  # letters, with which a sector's name begins by ICAO custom
SHORTEST_NAME = 3
# Rosters made by hand take theirs from the far end, so that a new method changes none.
_BY_METHOD = dict(zip(METHODS, COLOURS, strict=False)) | {"own": COLOURS[-3], "edited": COLOURS[-2]}


def method_colour(method: str) -> str:
    """The colour of a method, of the centre's plan ("own") or of an edit ("edited")."""
    return _BY_METHOD.get(method, COLOURS[-1])


def sector_colours(problem: Problem, roster: Roster | None = None) -> dict[str, str]:
    """The colours of the sectors that open or are worked. They depend on the centre alone."""
    opened = [sector.name for sector in problem.opened]
    worked = (
        {name for row in roster.rows.values() for name in sectors_worked(row)} if roster else ()
    )
    colours = _centre_colours(tuple(problem.sectors.values()))
    return {
        name: colours.get(name, COLOURS[-1]) for name in [*opened, *sorted({*worked} - {*opened})]
    }


@lru_cache(maxsize=16)
def _centre_colours(sectors: tuple[Sector, ...]) -> dict[str, str]:
    """Give each sector, the smallest first, the colour least likely to be seen beside it.

    Sectors that overlap are never open together, so a large one may share the colour of a part.
    """
    users: dict[str, list[Sector]] = {colour: [] for colour in COLOURS}

    def crowding(sector: Sector, colour: str) -> tuple[int, int, int]:
        rivals = [other for other in users[colour] if sector.volumes.isdisjoint(other.volumes)]
        in_its_cores = sum(bool(sector.cores & other.cores) for other in rivals)
        return in_its_cores, len(rivals), len(users[colour])

    for sector in sorted(sectors, key=lambda sector: len(sector.volumes)):
        users[min(COLOURS, key=partial(crowding, sector))].append(sector)
    return {sector.name: colour for colour, own in users.items() for sector in own}


def prefix_length(names: list[str]) -> int:
    """How many leading letters every name can lose and still be told from the others."""
    room = min(map(len, names), default=0) - SHORTEST_NAME
    shared = sum(len({name[:length] for name in names}) == 1 for length in range(1, room + 1))
    codes = Counter(name[:LOCATION_CODE] for name in names)
    tails = {name[LOCATION_CODE:] for name in names}
    if room >= LOCATION_CODE and len(tails) == len(names) and 2 * len(codes) <= len(names):
        return max(shared, LOCATION_CODE)
    return shared


def initials(names: Iterable[str]) -> dict[str, str]:
    """For each person, a few letters that stand for nobody else. A short name stands for itself."""
    everyone = list(dict.fromkeys(names))
    found = {name: name for name in everyone if len(name) <= SHORTEST_NAME + 1}
    for name in everyone:
        if name not in found:
            words = re.findall(r"[^\W\d_]+|\d+", name) or [name]
            words = [word for word in words if not word.islower()] or words  # without "de la"
            letters = "".join(word if word.isdigit() else word[0] for word in words)
            stem = (letters if len(words) > 1 else words[0])[:SHORTEST_NAME]
            numbered = (f"{stem[:2]}{number}" for number in count(2))
            found[name] = next(tag for tag in chain([stem], numbered) if tag not in found.values())
    return found


def tint(colour: str, strength: float) -> str:
    """The colour thinned with white."""
    parts = (round(255 - (255 - part) * strength) for part in bytes.fromhex(colour[1:]))
    return f"#{bytes(parts).hex()}"
