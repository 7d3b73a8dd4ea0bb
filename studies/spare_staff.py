"""People listed against people needed, shift by shift."""

from __future__ import annotations

from dataclasses import dataclass

from solver.present import summary
from solver.text import Language, Text
from studies.compare import Case, Comparison, Section
from studies.compare.tables import SHIFT, shift_heading


@dataclass(frozen=True)
class SpareStaff:
    listed: int
    needed: int | None  # no legal roster can have fewer
    fewest: int | None  # in a legal roster of this study

    @classmethod
    def of(cls, case: Case) -> SpareStaff:
        bounds = [run.lower_bound for run in case.runs if run.lower_bound is not None]
        legal = [run.controllers for run in case.runs if run.status == "legal" and run.controllers]
        return cls(case.sample.listed, max(bounds, default=None), min(legal, default=None))

    @property
    def finding(self) -> Text:
        """Say how many people can be spared or are lacking, and whether that is proven."""
        if self.needed is not None and (short := self.needed - self.listed) > 0:
            return Text(f"At least {short} short", f"Faltan personas: {short} como mínimo")
        if self.fewest is None or self.needed is None:
            return Text("No legal roster", "Sin estadillo legal")
        spare, most = self.listed - self.fewest, self.listed - self.needed
        if most == 0:
            return Text("Nobody to spare, proven", "No sobra nadie, demostrado")
        if spare == most:
            return Text(f"{spare} to spare, proven", f"Se puede liberar a {spare}, demostrado")
        if spare == 0:
            return Text(f"Perhaps up to {most} to spare", f"Quizá se pueda liberar hasta a {most}")
        return Text(
            f"{spare} to spare, perhaps {most}", f"Se puede liberar a {spare}, quizá a {most}"
        )


def staffing_section(comparison: Comparison, language: Language) -> Section:
    found = [(case, SpareStaff.of(case)) for case in comparison.cases]
    table = summary.table(
        Text("People listed and needed", "Personas disponibles y necesarias"),
        [
            SHIFT,
            (Text("Listed", "Disponibles"), "d"),
            (Text("Needed, at least", "Necesarias, como mínimo"), "d"),
            (Text("Fewest in a legal roster", "Mínimo logrado"), "d"),
            Text("Finding", "Conclusión"),
        ],
        [(shift_heading(case), s.listed, s.needed, s.fewest, s.finding) for case, s in found],
        language,
        alerts=(row for row, (_, staffing) in enumerate(found) if staffing.fewest is None),
    )
    return Section(table)
