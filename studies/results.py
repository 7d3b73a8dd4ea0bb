"""What a study has found so far."""

from __future__ import annotations

from dataclasses import dataclass

from solver.text import Language, Text, join
from store import RunSummary, Study, StudyProcess, list_runs, load_study
from studies.compare import Comparison, Section, compare, comparison_sections
from studies.gap import References, gap_section
from studies.plan import Plan
from studies.spare_staff import staffing_section


@dataclass(frozen=True)
class StudyResults:
    study: Study
    runs: list[RunSummary]  # those made, in the manifest's order
    total: int
    comparison: Comparison
    references: References

    @property
    def complete(self) -> bool:
        return len(self.runs) == self.total

    @property
    def failures(self) -> list[Text]:
        """Each shift or run that failed, with its reason."""
        reasons = list(self.study.failures.items())
        reasons += [(f"{run.case}, {run.variant}", run.failure) for run in self.runs if run.failure]
        return [join([Text(name, name), why], ": ") for name, why in dict.fromkeys(reasons)]

    @property
    def cautions(self) -> list[Text]:
        unfinished = Text(
            f"The study is unfinished: it has {len(self.runs)} of its {self.total} runs.",
            f"El estudio no ha acabado: tiene {len(self.runs)} de sus {self.total} cálculos.",
        )
        return [*([] if self.complete else [unfinished]), *self.comparison.cautions]

    @property
    def halted_by(self) -> Text | None:
        """What ended the last attempt at the whole study, such as a full disk."""
        return None if self.complete else StudyProcess.of(self.study.id).failure()

    def sections(self, language: Language) -> list[Section]:
        if not self.runs:
            return []
        gaps = [gap_section(self.comparison, self.references, language)] if self.references else []
        return [
            *comparison_sections(self.comparison, language),
            staffing_section(self.comparison, language),
            *gaps,
        ]


def study_results(id: str) -> StudyResults:
    """Collect the stored runs that the study's present manifest asks for."""
    study = load_study(id)
    plan = Plan.of(study)
    stored = {run.id: run for run in list_runs(study=id, archived=None)}
    ids = [task.id for task in plan.tasks()]
    runs = [stored[each] for each in ids if each in stored]
    references = {shift.name: dict(shift.reference) for shift in plan.shifts if shift.reference}
    return StudyResults(study, runs, len(ids), compare(runs), references)
