"""Lanes: sectors chained through the changes of configuration, so that one team can follow each."""

from __future__ import annotations

from dataclasses import dataclass, field

from solver.methods.construction.matching import match
from solver.problem import Problem
from solver.roster import runs
from solver.sector import Sector

SectorLane = tuple[str | None, ...]  # the sector in each slot; None while the lane is closed


@dataclass
class _Chain:
    cells: list[str | None]
    able: frozenset[int]  # the listed people who may work all of it
    last: Sector
    names: set[str] = field(default_factory=set)
    approach: bool = False

    def take(self, sector: Sector, able: frozenset[int]) -> None:
        self.able &= able
        self.last = sector
        self.names.add(sector.name)
        self.approach |= sector.approach


def chain_lanes(problem: Problem) -> list[SectorLane]:
    """Chain the sectors into lanes, one for each sector that is open at the peak.

    There are more only where a lane would mix night groups, or sectors that no one person may work.
    """
    able = {
        sector.name: frozenset(i for i, p in enumerate(problem.controllers) if p.may_work(sector))
        for sector in problem.opened
    }
    chains: list[_Chain] = []
    for names, start, end in runs(problem.open_sectors):
        held = {name: c for c in chains if (name := c.cells[start - 1]) and name in names}
        free = [chain for chain in chains if chain.cells[start - 1] not in names]
        ranked = {
            name: sorted(
                (_mismatch(problem, chain, problem.sectors[name], able[name], start), i)
                for i, chain in enumerate(free)
                if _may_follow(chain, problem.sectors[name], able[name])
            )
            for name in sorted(names - held.keys())
        }
        opening = sorted(ranked, key=lambda name: ranked[name][:1])  # the closest kin choose first
        choices = match([[i for _, i in ranked[name]] for name in opening])
        for name, choice in zip(opening, choices, strict=True):
            if choice is None:
                chains.append(_Chain([None] * problem.slots, able[name], problem.sectors[name]))
            held[name] = chains[-1] if choice is None else free[choice]
            held[name].take(problem.sectors[name], able[name])
        for name, chain in held.items():
            chain.cells[start:end] = [name] * (end - start)
    return [tuple(chain.cells) for chain in chains]


def _may_follow(chain: _Chain, sector: Sector, able: frozenset[int]) -> bool:
    same_group = chain.last.night_group == sector.night_group
    return same_group and bool(chain.able & able or chain.able == able)


def _mismatch(
    problem: Problem, chain: _Chain, sector: Sector, able: frozenset[int], slot: int
) -> tuple[int, ...]:
    """How ill a sector follows on a lane: lower is better, and earlier entries matter more."""
    last, running = chain.last, chain.cells[slot - 1] is not None
    return (
        running and (last.name, sector.name) not in problem.affine,
        sector.approach != chain.approach,
        sector.name not in chain.names,
        not running,
        len(chain.able - able),
        -len(last.volumes & sector.volumes),
    )
