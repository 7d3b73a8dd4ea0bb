"""A study as the history keeps it: enough to list its runs, and to resume it from there."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

from solver.bundle import InputFile
from solver.errors import InputError
from solver.settings import Settings, from_dict, to_dict
from solver.settings.methods import REGISTRY
from solver.text import join
from store import (
    Study,
    StudyProcess,
    centre_choices,
    digest,
    list_studies,
    new_id,
    problem_key,
    read_shift,
    save_study,
)
from studies.manifest import ALL_METHODS, OWN, Manifest, ShiftEntry, Values

# What release 0.1.0 had. Its studies do not record them.
_FIRST_METHODS = ("template", "sa", "vns", "hybrid", OWN)


@dataclass(frozen=True)
class PlannedShift:
    name: str
    key: str  # of its problem; empty if its files could not be read
    roster: str  # a digest of the centre's own plan; empty if it came with none
    files: list[int]  # places among the study's files, since shifts share their centre's
    variants: list[tuple[str, dict[str, Any]]]  # each column's name and settings
    reference: list[tuple[int, float]]  # head count and score


@dataclass(frozen=True)
class Task:
    """One run of a study. Its id follows from what it is, so it can never be stored twice."""

    id: str
    shift: PlannedShift
    variant: str
    values: Values

    @property
    def settings(self) -> Settings:
        return from_dict(Settings, self.values)

    @property
    def searches(self) -> bool:
        """Whether the run searches. A template and the centre's own plan do not."""
        return self.variant != OWN and REGISTRY[self.values.get("method", Settings.method)].searches


@dataclass(frozen=True)
class Plan:
    study: str
    seeds: list[int]
    shifts: list[PlannedShift]

    @classmethod
    def of(cls, study: Study) -> Plan:
        shifts = [PlannedShift(**shift) for shift in study.manifest["shifts"]]
        return cls(study.id, study.manifest["seeds"], shifts)

    def tasks(self) -> Iterator[Task]:
        """Yield the runs shift by shift, so that whole rows of the tables come first."""
        for shift in self.shifts:
            for variant, values in shift.variants:
                if variant == OWN:
                    yield self._task(shift, variant, values, shift.roster)
                else:
                    for seed in self.seeds:
                        yield self._task(shift, variant, {**values, "seed": seed}, "")

    def _task(self, shift: PlannedShift, variant: str, values: Values, roster: str) -> Task:
        identity = [self.study, shift.name, shift.key, roster, variant, values]
        return Task(
            digest(json.dumps(identity, sort_keys=True).encode())[:16], shift, variant, values
        )


def create_study(manifest: Manifest, author: str = "") -> Study:
    """Read every shift and keep the study. One that is already kept is brought up to date."""
    id = manifest.study_id or new_id()
    StudyProcess.of(id).require_idle()
    earlier = next((kept for kept in list_studies() if kept.id == id), None)
    # "Every method" means those of the day it was made, or an update would reopen the study.
    methods = earlier.manifest.get("methods", _FIRST_METHODS) if earlier else ALL_METHODS
    if manifest.every_method:
        variants = {name: values for name, values in manifest.variants.items() if name in methods}
        manifest = replace(manifest, variants=variants)
    files: dict[InputFile, int] = {}
    shifts, failures = [], {}
    for name, entry in manifest.shifts.items():
        try:
            shifts.append(_planned(name, entry, manifest, files))
        except InputError as error:
            shifts.append(PlannedShift(name, "", "", [], [], []))
            failures[name] = join((note.text for note in error.notes), "\n")
    plan = {
        "seeds": list(manifest.seeds),
        "shifts": [asdict(shift) for shift in shifts],
        "methods": list(methods),
    }
    study = Study(id, manifest.name or id, plan, failures, author)
    if earlier:
        study = replace(study, created=earlier.created)
    save_study(study, list(files))
    return study


def _planned(
    name: str, entry: ShiftEntry, manifest: Manifest, files: dict[InputFile, int]
) -> PlannedShift:
    bundle = read_shift(entry.files())
    # Methods are compared without a reserve, which only one of them seeks.
    chosen = {**centre_choices(bundle.problem.centre), "reserve": False}
    rosters = [*bundle.rival_rosters, *filter(None, [bundle.files.get("roster")])]
    used = dict.fromkeys([*bundle.files.values(), *rosters])
    return PlannedShift(
        name=name,
        key=problem_key(bundle.problem),
        roster=digest(b"".join(file.content for file in rosters)) if rosters else "",
        files=[files.setdefault(file, len(files)) for file in used],
        variants=[
            (variant, _as_stored({**chosen, **entry.settings, **values}))
            for variant, values in manifest.variants.items()
            if variant != OWN or rosters
        ],
        reference=list(entry.reference.items()),
    )


def _as_stored(values: Values) -> dict[str, Any]:
    """Put settings in one form, so that 10 and "10.0" are the same run."""
    read = to_dict(from_dict(Settings, values))
    whole = {name for name in values if isinstance(read[name], float) and read[name].is_integer()}
    return {name: int(read[name]) if name in whole else read[name] for name in values}
