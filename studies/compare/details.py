"""A few chosen runs, looked at closely."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from markupsafe import Markup

from solver import Roster
from solver.export import timeline_html
from solver.formats import controllers, number
from solver.present import summary
from solver.present.captions import METHOD_NAMES, STATE_NAMES, STATUS_NAMES
from solver.present.terms import View
from solver.score import PART_NAMES
from solver.text import Language, Text, join
from store import Run, RunSummary, sources_of
from studies.compare.traits import LABELS, differing, settings_in_force, value_text

CURVES = Text("Best score over time", "Mejor puntuación en el tiempo")
SECONDS = Text("Seconds", "Segundos")
ROSTERS = Text("Two rosters", "Dos estadillos")
_SUBPARTS = ("position_length", "work_length", "executive_share")
_PARTS = ("conditions", *_SUBPARTS, "structure", "rests", "balance", "currency")


@dataclass(frozen=True)
class Details:
    runs: Mapping[str, Run]  # by label
    language: Language

    def cautions(self) -> list[Text]:
        """Why these scores cannot simply be read against each other."""
        runs = [run for run in self.runs.values() if run.controllers]
        found = {
            Text(
                "These runs differ in input files, rules or weights, so their scores do not "
                "compare.",
                "Estos estadillos difieren en archivos, reglas o pesos, así que sus puntuaciones "
                "no son comparables.",
            ): len({run.fingerprint for run in runs}) > 1,
            Text(
                "These rosters have different head counts. Fewer controllers outranks any score.",
                "Estos estadillos tienen distinto número de controladores. Usar menos vale más "
                "que cualquier puntuación.",
            ): len({run.controllers for run in runs if run.status == "legal"}) > 1,
        }
        return [caution for caution, applies in found.items() if applies]

    def curves(self) -> dict[str, list[tuple[float, float]]]:
        """(seconds, best score) of each legal run. One that took no search is a level line."""
        results = {n: run.result for n, run in self.runs.items() if run.result}
        last = max((result.seconds for result in results.values()), default=0)
        curves = {}
        for label, result in results.items():
            if result.status != "legal" or result.score is None or not last:
                continue
            points: list[tuple[float, float]] = []
            total = result.score.total
            # On the way to the fewest people, scores at larger head counts are another scale.
            for point in sorted(result.trace, key=lambda point: point.seconds):
                score = point.best_score if point.controllers == result.controllers else None
                if score is None or score > total + 1e-9:  # a repair may give up score
                    continue
                if not points or score > points[-1][1]:
                    points.append((point.seconds, score))
            ends = [result.seconds] if points else [0, last]
            curves[label] = [*points, *((seconds, total) for seconds in ends)]
        return curves

    def score_parts(self) -> summary.Table:
        runs = self.runs.values()
        scores = [run.result.score if run.result else None for run in runs]
        rows: list[list[Text | summary.Value]] = [
            [Text("Status", "Estado"), *map(_status, runs)],
            [Text("Controllers", "Controladores"), *(_count(run) for run in runs)],
            [Text("Score", "Puntuación"), *map(_score, runs)],
        ]
        for part in _PARTS:
            name = PART_NAMES[part].say(self.language)
            values = (getattr(score, part) if score else None for score in scores)
            rows.append([f"· {name}" if part in _SUBPARTS else name, *values])
        columns = [(Text(label, label), summary.SCORE) for label in self.runs]
        title = Text("The score in its parts", "La puntuación, por partes")
        return summary.table(title, [Text("Part", "Componente"), *columns], rows, self.language)

    def differing_settings(self) -> summary.Table:
        """Tabulate the settings that differ between the runs on which they bear."""
        runs = self.runs.values()
        values = [settings_in_force(run) for run in runs]
        rows: list[list[Text | summary.Value]] = []
        if len({run.method for run in runs}) > 1:
            rows.append([LABELS["method"], *(METHOD_NAMES[run.method] for run in runs)])
        rows += [
            [LABELS[name], *(_setting(run, name) for run in runs)]
            for name in differing(values)
            if name != "method"
        ]
        columns = [Text("Setting", "Ajuste"), *(Text(label, label) for label in self.runs)]
        title = Text("Settings that differ", "Ajustes que difieren")
        return summary.table(title, columns, rows, self.language)

    def weighed(self, *labels: str) -> summary.Table:
        """Tabulate what a planner weighs in the runs with these labels."""
        runs = {label: self.runs[label] for label in labels}
        rosters = {label: (run.problem, run.result) for label, run in runs.items() if run.result}
        return summary.weighed(rosters, self.language)

    def two_rosters(
        self, first: str, second: str, by: View = "controller"
    ) -> tuple[Text, list[tuple[str, Markup]]]:
        """A sentence, and each roster as (heading, HTML). Related ones have differences marked."""
        one, other = self.runs[first], self.runs[second]
        rosters = [r.result.roster for r in (one, other) if r.result and r.result.roster]
        step = min(one.problem.step_minutes, other.problem.step_minutes)
        factors = [int(run.problem.step_minutes / step) for run in (one, other)]
        changed: frozenset[tuple[str, int]] = frozenset()
        sentence = Text(
            "Neither roster comes from the other, so no differences are marked.",
            "Ningún estadillo procede del otro, así que no se marcan diferencias.",
        )
        if _related(one, other):
            changed = rosters[0].refined(factors[0]).changes_from(rosters[1].refined(factors[1]))
            length = one.problem.refined(step).duration(len(changed))
            people = controllers(len({name for name, _ in changed}))
            sentence = Text(
                f"They differ by {length} for {people.en}, marked below.",
                f"Difieren en {length}, que afectan a {people.es}. Se marcan abajo.",
            )
            if not changed:
                sentence = Text("The two rosters are the same.", "Los dos estadillos son iguales.")
        timelines = []
        for label, roster, factor in zip((first, second), rosters, factors, strict=True):
            run, marked = self.runs[label], {(name, slot // factor) for name, slot in changed}
            heading = join([Text(label, label), _status(run)], " · ").say(self.language)
            violations = run.result.violations if run.result else ()
            html = timeline_html(
                run.problem,
                roster,
                self.language,
                by=by,
                violations=violations,
                changed=marked,
                rules=run.settings.rules,
            )
            timelines.append((heading, html))
        return sentence, timelines


def best_first(run: RunSummary) -> tuple[bool, int, float]:
    """A key to sort the runs of one shift by."""
    return run.status != "legal", run.controllers or 0, -(run.score or 0)


def _related(one: Run, other: Run) -> bool:
    """Whether one roster was made from the other, or both from a third, for the same hours."""
    same_hours = (one.start_minute, one.minutes) == (other.start_minute, other.minutes)
    step = min(one.problem.step_minutes, other.problem.step_minutes)
    own, theirs = (_rosters_behind(run, step) for run in (one, other))
    return same_hours and any(roster in theirs for roster in own)


def _rosters_behind(run: Run, step_minutes: float) -> list[Roster]:
    """A run's own roster, and each that it was edited, improved or replanned from, on one step."""
    found = []
    for source in sources_of(run):
        fine = source.refined(step_minutes)
        found += [fine.roster, fine.start_from, fine.problem.plan]
        if not (source.now or source.from_roster):  # it was made from nothing
            break
    return [roster for roster in found if roster]


def _status(run: Run) -> Text:
    return STATUS_NAMES[run.status] if run.status else STATE_NAMES[run.state]


def _score(run: Run) -> Text | float | None:
    if run.score is None or run.status == "legal":
        return run.score
    return join([number(run.score, summary.SCORE), Text("✕ not legal", "✕ no es legal")], "\n")


def _count(run: Run) -> str | None:
    return str(run.controllers) if run.controllers else None


def _setting(run: Run, name: str) -> Text:
    """A setting's value in words, or a dash if it did not bear on the run or did not exist."""
    return value_text(name, settings_in_force(run).get(name) if name in run.setting_names else None)
