"""Runs into rows and columns: what may be ranked together, and what may be pooled."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from solver.present.captions import METHOD_NAMES
from solver.settings.methods import REGISTRY
from solver.text import Text, join
from store import RunSummary, shift_name
from studies.compare.cells import SeedRuns
from studies.compare.traits import differing, trait_text, traits, yardstick

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")
METHOD_ORDER = (*reversed(REGISTRY), "own", "edited")
FROM_ROSTER = Text("from a roster", "desde un estadillo")


@dataclass(frozen=True)
class MethodColumn:
    """A method or a study's named settings."""

    method: str
    title: Text


@dataclass(frozen=True)
class Case:
    """A row: one shift under one set of rules and weights. Only its runs are ranked together."""

    name: str  # a study's name for it, or else its centre and identifier
    label: Text  # what a reader calls it
    remark: Text | None  # what sets it apart from another row of the same shift
    cells: Mapping[MethodColumn, SeedRuns]

    @property
    def title(self) -> Text:
        return join(filter(None, [self.label, self.remark]), " · ")

    @property
    def runs(self) -> list[RunSummary]:
        return [run for cell in self.cells.values() for run in cell.runs]

    @cached_property
    def sample(self) -> RunSummary:
        """One of the row's runs, all of which share their inputs, rules and weights."""
        return self.runs[0]

    @property
    def winners(self) -> list[MethodColumn]:
        """The best columns, several in a tie. Empty without a rival, or with a run under way."""
        ranks = {column: cell.rank for column, cell in self.cells.items() if cell.rank}
        if len(self.cells) < 2 or any(run.active for run in self.runs):
            return []
        return [column for column, rank in ranks.items() if rank == min(ranks.values())]

    def same_shift(self, other: Case) -> bool:
        """Whether two rows have the same name or problem, whatever their rules and weights."""
        return self.name == other.name or self.sample.problem_key == other.sample.problem_key


@dataclass(frozen=True)
class Comparison:
    columns: tuple[MethodColumn, ...]
    cases: tuple[Case, ...]
    cautions: tuple[Text, ...]  # to be shown wherever the tables are

    @property
    def runs(self) -> list[RunSummary]:
        return [run for case in self.cases for run in case.runs]

    def labels(self) -> dict[str, Text]:
        """A name for each run, by id, that tells it from the others of its shift."""
        labels = {}
        for case in self.cases:
            for column, cell in case.cells.items():
                for run in cell.runs:
                    seed = Text(f"seed {run.settings.seed}", f"semilla {run.settings.seed}")
                    parts = [column.title, case.remark, seed if len(cell.runs) > 1 else None]
                    labels[run.id] = join(filter(None, parts), " · ")
        shifts = [run.problem_key for run in self.runs]
        return dict(zip(labels, _numbered(list(labels.values()), shifts), strict=True))


def compare(runs: Iterable[RunSummary]) -> Comparison:
    """Group runs into rows and columns. The rows come in the order of the runs given."""
    rows = _rows(runs)
    column_of = _columns(rows)
    columns = sorted(dict.fromkeys(column_of.values()), key=lambda c: METHOD_ORDER.index(c.method))
    cases = []
    for row in rows:
        pools = _grouped(row, lambda run: column_of[run.id])
        cells = {
            column: SeedRuns(_one_per_seed(pools[column])) for column in columns if column in pools
        }
        cases.append(Case(*_names(row), None, cells))
    cases = _told_apart(cases)
    return Comparison(tuple(columns), tuple(cases), tuple(_cautions(cases, len(column_of))))


def _rows(runs: Iterable[RunSummary]) -> list[list[RunSummary]]:
    rows: list[list[RunSummary]] = []
    for alike in _grouped(runs, lambda run: run.fingerprint).values():
        # A study may hold one shift under two names, each with its own settings.
        names = {run.case for run in alike if run.case}
        rows += _grouped(alike, lambda run: run.case).values() if len(names) > 1 else [alike]
    return rows


def _names(row: Sequence[RunSummary]) -> tuple[str, Text]:
    """A row's name and label."""
    if named := next((run.case for run in row if run.case), ""):
        return named, Text(named, named)
    run = row[0]
    return " · ".join(filter(None, (run.centre, run.shift))) or run.title, shift_name(run)


def _columns(rows: Sequence[Sequence[RunSummary]]) -> dict[str, MethodColumn]:
    """Each run's column, by id. A method splits by whatever differs within any one row."""

    def family(run: RunSummary) -> tuple[str, str, bool]:
        return run.method, "" if run.variant == run.method else run.variant, run.from_roster

    splits: dict[tuple[str, str, bool], dict[str, None]] = {}
    for row in rows:
        for kin, members in _grouped(row, family).items():
            splits.setdefault(kin, {}).update(dict.fromkeys(differing(map(traits, members))))
    keys = {}
    for row in rows:
        for kin, members in _grouped(row, family).items():
            # Rosters have no names that hold across shifts, so each row numbers its own.
            rosters: dict[object, int] = {}
            for run in sorted(members, key=lambda run: run.created):
                own = traits(run)
                roster = rosters.setdefault((own.get("roster"), own.get("start")), len(rosters))
                words = (trait_text(name, own.get(name)) for name in splits[kin])
                keys[run.id] = (kin, roster, tuple(filter(None, words)))
    titles = {key: _title(*key[0], key[2]) for key in keys.values()}
    unique = dict(zip(titles, _numbered(list(titles.values()), [""] * len(titles)), strict=True))
    return {run.id: MethodColumn(run.method, unique[keys[run.id]]) for row in rows for run in row}


def _title(method: str, variant: str, from_roster: bool, words: Sequence[Text]) -> Text:
    name = Text(variant, variant) if variant else METHOD_NAMES[method]
    start = [FROM_ROSTER] if from_roster and method != "edited" else []
    return join([name, *start, *words], " · ")


def _numbered(titles: Sequence[Text], scopes: Sequence[str]) -> list[Text]:
    """Add (1), (2)… to the titles that repeat within a scope."""
    counts, seen = Counter(zip(titles, scopes, strict=True)), Counter[tuple[Text, str]]()
    numbered = []
    for key in zip(titles, scopes, strict=True):
        seen[key] += 1
        number = f" ({seen[key]})" if counts[key] > 1 else ""
        numbered.append(Text(key[0].en + number, key[0].es + number))
    return numbered


def _one_per_seed(runs: Iterable[RunSummary]) -> tuple[RunSummary, ...]:
    """The newest of each seed: running one seed twice is not twice the evidence."""
    newest = {
        run.settings.seed if run.origin == "solved" else 0: run
        for run in sorted(runs, key=lambda run: run.created)
    }
    return tuple(newest[seed] for seed in sorted(newest))


def _told_apart(cases: Sequence[Case]) -> list[Case]:
    told = []
    for case in cases:
        run = case.sample
        twins = [other.sample for other in cases if other.same_shift(case)]
        own = yardstick(run)
        words = [trait_text(name, own[name]) for name in differing(map(yardstick, twins))]
        inputs = list(dict.fromkeys(twin.problem_key for twin in twins if twin.now == run.now))
        if len(inputs) > 1:
            number = inputs.index(run.problem_key) + 1
            en, es = f"{run.listed} listed", f"{run.listed} disponibles"
            words.insert(0, Text(f"files no. {number}, {en}", f"archivos n.º {number}, {es}"))
        if run.now:
            words.insert(0, Text(f"replan from {run.now}", f"replanificado desde las {run.now}"))
        label = case.label
        if any(other.label == label and other.name != case.name for other in cases):
            label = join([label, Text(run.shift, run.shift)], " · ")
        remark = join(filter(None, words), ", ") if words else None
        told.append(replace(case, label=label, remark=remark))
    return told


def _cautions(cases: Sequence[Case], given: int) -> Iterator[Text]:
    for name in dict.fromkeys(case.label for case in cases if case.remark and not case.sample.now):
        yield Text(
            f"{name.en} was run with different input files, rules or weights. Each set has its own "
            "row, and is not ranked against the others.",
            f"{name.es} se calculó con distintos archivos, reglas o pesos. Cada combinación tiene "
            "su fila, y no se clasifica frente a las demás.",
        )
    if repeats := given - sum(len(case.runs) for case in cases):
        yield Text(
            f"Runs left out because a newer one repeats their settings and seed: {repeats}.",
            f"Cálculos omitidos porque otro posterior repite ajustes y semilla: {repeats}.",
        )
    if uneven := [case.label for case in cases if len(_processors_of_timed_searches(case)) > 1]:
        names = join(dict.fromkeys(uneven), ", ")
        yield Text(
            f"Some searches had more processors than others, which favours them: {names.en}.",
            f"Algunas búsquedas tuvieron más procesadores, y eso las favorece: {names.es}.",
        )


def _processors_of_timed_searches(case: Case) -> set[int]:
    searches = (
        run for run in case.runs if run.origin == "solved" and REGISTRY[run.method].searches
    )
    return {run.cores for run in searches if run.cores and run.settings.seconds_allowed}


def _grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups
