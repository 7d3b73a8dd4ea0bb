"""What a card of the replan form may choose from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import store
from pages.components.ui.language import tr
from solver import Controller, Roster
from solver.bundle.rewrite.events import Arrives, Event, Leaves, NamesCallIn, NeverComes, Returns
from solver.bundle.rewrite.transcribe import sheet_of


class Scene(NamedTuple):
    run: store.Run
    plan: Roster
    earlier: Sequence[Event]  # those of the cards above

    @property
    def everyone(self) -> dict[str, str]:
        """Each name with what is known of their coming and going. Those who leave come last."""
        people = sorted(self.run.problem.controllers, key=lambda person: person.leaves)
        new = (e.person for e in self.earlier if isinstance(e, Arrives | NamesCallIn))
        return {person.name: self._remark(person) for person in people} | dict.fromkeys(new, "")

    @property
    def absent(self) -> dict[str, str]:
        """Those of `everyone` who have an absence, even one whose end is known."""
        names = {p.name for p in self.run.problem.controllers if p.leaves or p.away}
        names |= {event.person for event in self.earlier if isinstance(event, Leaves)}
        return {name: remark for name, remark in self.everyone.items() if name in names}

    @property
    def present(self) -> dict[str, str]:
        """Those of `everyone` who have not left for good by the run's own now."""
        problem = self.run.problem
        gone = {p.name for p in problem.controllers if p.leaves and p.end <= problem.now}
        for event in self.earlier:
            if isinstance(event, NeverComes):
                gone.add(event.person)
            elif isinstance(event, Returns):
                gone.discard(event.person)
        return {name: remark for name, remark in self.everyone.items() if name not in gone}

    @property
    def cores(self) -> list[str]:
        staffed = {person.core for person in self.run.problem.controllers}
        return sorted(staffed | {row.core for row in sheet_of(self.run.bundle).opening})

    def is_released(self, name: str) -> bool:
        return not any(self.plan.rows.get(name, ()))

    def _remark(self, person: Controller) -> str:
        clock = self.run.problem.clock
        if person.leaves and person.end <= person.start:
            return tr("(not coming)", "(no viene)")
        if person.leaves:
            return tr(f"(until {clock(person.end)})", f"(hasta {clock(person.end)})")
        if person.away and person.away[-1][1] > self.run.problem.now:
            back = clock(person.away[-1][1])
            return tr(f"(back {back})", f"(vuelve {back})")
        if person.arrives:
            return tr(f"(from {clock(person.start)})", f"(desde {clock(person.start)})")
        return tr("(released)", "(libre)") if self.is_released(person.name) else ""
