"""What the workbook, the report and the printable pages are told of a run."""

from __future__ import annotations

import datetime
import textwrap
import zlib
from dataclasses import dataclass, replace
from functools import cached_property

from solver import formats
from solver.bundle.parsers.roster_writer import roster_csv
from solver.bundle.tabular.dates import find_date
from solver.changes import Version
from solver.present import summary
from solver.problem import Problem
from solver.result import Result
from solver.roster import Roster
from solver.settings import Settings
from solver.text import Language, Text, join

LONGEST_REASON = 120


@dataclass(frozen=True)
class RunReport:
    """A run, with what its history adds."""

    title: str
    problem: Problem
    settings: Settings
    result: Result
    note: str = ""
    facts: tuple[tuple[Text, Text | str], ...] = ()  # from the history: author, version, date…
    started_from: Roster | None = None  # the cells that differ from it are marked
    setting_names: frozenset[str] | None = None  # those that the run had, if not all of today's
    version: str = ""  # what tells this roster from the others of its shift, such as the run's id
    made: datetime.datetime | None = None  # unless given, it is now
    standing: Text | None = None  # such as "In force since 07:02" or "Replaced at 10:12"
    stated_reason: str = ""  # why it was put in force although it is not legal
    since: Version | None = None  # what changes are told against, in place of a replan's plan

    @property
    def tells_changes(self) -> bool:
        """Whether there is an earlier version or a plan to tell changes against."""
        return bool(self.since or self.problem.plan)

    @property
    def name(self) -> str:
        """The run's title, or "" if that only repeats the subtitle."""
        usual = " · ".join(filter(None, (self.problem.centre, self.problem.shift)))
        return "" if self.title == usual else self.title

    def heading(self, paper: Text, language: Language) -> str:
        """What a paper is, followed by the run's `name`."""
        return " · ".join(filter(None, (paper.say(language), self.name)))

    @property
    def subtitle(self) -> str:
        """The centre, the shift's identifier without its date, the date and the hours."""
        problem, found = self.problem, find_date(self.problem.shift)
        date = formats.day(problem.date) if problem.date else ""
        shift = (
            problem.shift.replace(found[1], "").strip(" _-") if found and date else problem.shift
        )
        parts = (problem.centre, shift, date, problem.hours(0, problem.slots))
        return " · ".join(filter(None, parts))

    @cached_property
    def changed(self) -> frozenset[tuple[str, int]]:
        roster = self.result.roster
        return (
            summary.changed_cells(self.problem, roster, self.started_from, self.since)
            if roster
            else frozenset()
        )

    @cached_property
    def edition(self) -> Text:
        """Say which version the run is, when it was made and whether it is in force."""
        roster, made = self.result.roster, formats.stamp(self.made or datetime.datetime.now())
        # With no history to name it, a checksum still tells two rosters apart.
        name = self.version or (roster and f"{zlib.crc32(roster_csv(self.problem, roster)):08x}")
        version = Text(f"Version {name}", f"Versión {name}") if name else None
        parts = (version, Text(f"Made {made}", f"Creado {made}"), self.standing)
        return join(filter(None, parts), " · ")

    def imprint(self, language: Language) -> str:
        """One line for every printed page and slip, any of which may be read alone."""
        reason = textwrap.shorten(self.stated_reason, LONGEST_REASON, placeholder="…")
        return " · ".join(filter(None, [self.edition.say(language), reason and f'"{reason}"']))

    def verdict(self, language: Language) -> summary.Verdict:
        """The run's verdict, with any reason stated for working it as one more caution."""
        verdict = summary.verdict(
            self.result, language, self.settings.rules, self.problem, self.since
        )
        if not (reason := self.stated_reason):
            return verdict
        stated = Text(
            f"Reason stated for putting it in force: {reason}",
            f"Motivo declarado para ponerlo en vigor: {reason}",
        ).say(language)
        return replace(
            verdict, details=(stated, *verdict.details), cautions=(stated, *verdict.cautions)
        )

    def violation_tables(self, language: Language) -> list[summary.Table]:
        """The violations, then those of a replan's past. An empty table is left out."""
        live = summary.violation_list(self.result.violations, language)
        past = summary.past_violation_list(self.problem, self.result, language)
        return [table for table in (live, past) if table.rows]

    def overview(self, language: Language) -> summary.Table:
        result = self.result
        rows: list[tuple[Text, Text | summary.Value]] = [
            (
                Text("Controllers listed", "Controladores disponibles"),
                len(self.problem.controllers),
            ),
            (Text("On the roster", "En el estadillo"), result.controllers),
        ]
        if not self.problem.plan:
            rows.append((Text("Needed, at least", "Necesarios, como mínimo"), result.lower_bound))
        if result.seconds_to_legal is not None:
            label = Text("Time to a legal roster", "Tiempo hasta un estadillo legal")
            rows.append((label, formats.number(result.seconds_to_legal, ".2f", " s")))
        if result.seconds:
            rows.append(
                (
                    Text("Search time", "Tiempo de búsqueda"),
                    formats.number(result.seconds, ".2f", " s"),
                )
            )
        if self.started_from or self.tells_changes:
            changed = summary.amount_changed(self.problem, self.changed)
            rows.append((Text("Changed", "Cambios"), changed))
        columns = [Text("Item", "Dato"), Text("Value", "Valor")]
        return summary.table(Text("The run", "El cálculo"), columns, [*rows, *self.facts], language)
