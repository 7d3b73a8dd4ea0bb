"""The numbers that the hybrid method is tuned with, but for those compiled into its moves."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

T = TypeVar("T")
Pressure = tuple[float, float]  # see Schedule


def in_turn(options: Sequence[T], turn: int) -> T:
    """The option for this turn, where they are taken one after another, over and over."""
    return options[turn % len(options)]


@dataclass(frozen=True)
class Schedule:
    """How one run of annealing cools. Temperature and fault cost change geometrically."""

    temperature: tuple[float, float]
    fault_cost: tuple[float, float]
    # From this share of the run on, faults grow dearer for as long as the roster has any.
    insist_from: float = 1.0
    # Every few hundred moves, the share by which each row's own faults grow dearer if it has any,
    # and cheaper again if not. That passes a stubborn fault from row to row until one absorbs it.
    pressure: Pressure = (0.0, 0.0)

    def scaled(self, unit: float, strictness: float = 1.0) -> Schedule:
        (hot, cold), (cheap, dear) = self.temperature, self.fault_cost
        costs = cheap * unit * strictness, dear * unit * strictness
        return replace(self, temperature=(hot * unit, cold * unit), fault_cost=costs)


@dataclass(frozen=True)
class MoveMix:
    """The chance of each kind of move, and of each variation. What is left goes to block swaps."""

    reorder: float = 0.04  # move a block of rows, or turn it over
    shift: float = 0.2  # move a handover
    role_swap: float = 0.06  # a block swap between partners
    trade: float = 0.01  # two people take each other's rows
    restore: float = 0.0  # put back what the starting roster had
    paired: float = 0.3  # the partners of both rows make the same move
    related_partner: float = 0.5  # swap with someone who works one of the same sectors
    free_cut: float = 0.2  # cut anywhere, and not only where a row changes
    to_the_end: float = 0.2  # the block runs to an end of the shift
    second_block: float = 0.15  # a second swap gives work back
    third_row: float = 0.3  # and does so through someone else
    long_shift: float = 0.4  # a handover moves by more than five minutes
    off_grid: float = 0.5  # on a finer step, a cut or a shift is not held to five minutes
    next_handover: float = 0.3  # the row's next handover moves too
    focus: float = 0.5  # begin with a row that has faults
    changed_row: float = 0.0  # in a repair, prefer rows that are changed already
    planned_cut: float = 0.0  # in a repair, cut where the starting roster's row changes
    near_now: float = 0.25  # in a faulty replan, cut in the first minutes, where little gives way
    ring: float = 0.0  # a third row joins the swap of the same block
    hope: float = 0.04  # not a chance: the most merit that a row is expected to gain in a move

    def for_faults_alone(self) -> MoveMix:
        return replace(self, reorder=0.0, role_swap=0.02)

    def for_turns(self) -> MoveMix:
        return replace(self, paired=0.0, related_partner=0.0, free_cut=0.3)


@dataclass(frozen=True)
class HybridTuning:
    # The moves.
    single_moves: MoveMix = MoveMix()
    pair_moves: MoveMix = MoveMix(
        reorder=0.08, role_swap=0.02, paired=0.03, related_partner=0.3, hope=0.01
    )
    repair_moves: MoveMix = MoveMix(
        reorder=0,
        restore=0.15,
        role_swap=0.02,
        paired=0.1,
        changed_row=0.7,
        planned_cut=0.15,
        ring=0.15,
        hope=20,
    )
    trade_with_limits: float = 0.05  # who works which row then matters more

    # Any run of annealing.
    temperature_steps: int = 200  # unless they would be too long or too short
    least_moves_per_step: int = 3000  # shorter steps spend their time in Python
    fault_cost_increase: float = 1.05  # in each step, once a schedule insists
    most_increases_per_step: int = 10  # where a run has fewer steps than usual
    fault_cost_in_changes: int = 1000  # where only faults matter, so far above any merit
    most_positions_per_stay: int = 6  # into which a pair divides its time on one sector

    # Large shifts, which are searched in teams.
    most_people_at_once: int = 40
    least_team: int = 12  # people that its sectors need
    team_tries: int = 12  # at a legal roster, before the teams are left to help each other

    # Reaching a legal roster. The temperatures are in faults, and no one of them suits every shift.
    legalising_temperatures: tuple[float, ...] = (0.4, 0.55, 0.3, 0.75, 0.45)
    legalising_moves_per_row: int = 8000
    ordinary_minutes: int = 480  # the length of shift that those moves are for
    legalising_growth: float = 0.25  # the share of those moves that each further try adds
    seat_order_effort: int = 3  # a try is at least this many times as long under a seat order
    unpaired_share: float = 0.25  # of a failed try on pairs, added for single people
    mending_tries: int = 4  # a given roster gets the moves of this many tries
    tries_per_temperature: int = 2
    tries_in_teams: tuple[bool, ...] = (True, True, True, False)  # in turn, as the next three are
    tries_in_pairs: tuple[bool, ...] = (True, False, False, True)
    tries_in_turns: tuple[bool, ...] = (True, False, False, True, True, True)  # if tight and odd
    repair_tries: tuple[str, ...] = ("near", "near", "turns", "turns", "turns", "pressed", "turns")
    pressed_temperature: float = 0.2  # in tries under pressure, as a Schedule has it
    legalising_pressure: Pressure = (0.02, 0.002)
    # On a finer step, a fault of one slot is too small to be felt at those temperatures. So a try
    # cools again and again, to these shares of its temperature, and moves more handovers.
    fine_cooling: tuple[float, ...] = (1.25, 1.0, 0.75, 0.5, 0.3)
    fine_cooling_moves: int = 8000  # at each
    fine_shift: float = 0.4  # as in a MoveMix, like the next
    fine_off_grid: float = 0.85

    # Reaching it through turns. Each try has a temperature and a pressure.
    turn_tries: tuple[tuple[float, Pressure], ...] = ((0.2, (0.02, 0.002)), (0.4, (0, 0)))
    unfolded_moves: MoveMix = MoveMix(paired=0.05)
    unfolded_tries: tuple[tuple[float, Pressure], ...] = (
        (0.25, (0, 0)),
        (0.25, (0, 0)),
        (0.2, (0.02, 0.002)),
    )
    unfitted_share: float = 0.25  # of the moves, for positions where the turns have faults left

    # Raising the score. Schedules are in units of what a change of `unit_minutes` is worth in it.
    unit_minutes: int = 15
    changes_per_rest: int = 3  # one in this many such changes is taken to add or remove a rest
    fresh_run: Schedule = Schedule(
        (0.65, 0.1), (0.33, 1.1), insist_from=0.3, pressure=(0.008, 0.002)
    )
    reheat: Schedule = Schedule((0.28, 0.08), (0.3, 1.2), insist_from=0.3, pressure=(0.008, 0.002))
    polish: Schedule = Schedule((0.18, 0.025), (0.9, 2.0), insist_from=0.0)
    least_bad: Schedule = Schedule((1.4, 0.1), (2.8, 5.6))
    unworkable_cost: int = 200  # in a least bad roster: extra faults for a slot nobody can work
    trial_runs: int = 4  # short ones, which learn what faults must cost
    trial_moves_per_row: int = 5000  # enough that a run stopped early has a decent roster
    trial_share: float = 0.04  # of the limit, at most, for the first of them
    trial_growth: int = 2  # each is this many times as long as the last
    trials_in_what_is_left: int = 15  # but so short that this many would fit
    even_share: float = 0.1  # of a run on pairs, for single people afterwards
    odd_share: float = 0.6  # the same, where someone has no pair
    strictness_increase: float = 1.3  # of fault costs, after a run that ends illegal
    pair_run_moves_per_row: int = 250_000  # a longer limit buys more runs, not longer ones
    single_run_moves_per_row: int = 1_000_000
    trio_lanes: int = 3  # that a trio is tried on, with an odd head count
    trio_run_moves_per_row: int = 120_000
    trio_runs: int = 3  # for each run without one
    fresh_runs_share: float = 0.88  # of the limit; the rest is for reheating
    last_fresh_start: float = 0.8  # a run begun later would be too short to win
    reheat_share: float = 0.8  # of what is left after the fresh runs; the rest is for polishing

    # The reserve.
    gap_cost: float = 0.01  # in merit, of five minutes in which a pool has nobody on call
    strain_cost: float = 0.0015  # in merit, of five minutes that one margin lacks
    margins: tuple[int, int] = (3, -2)  # that are safe and lost, in five minutes of work
    length_stride: int = 2  # a margin looks at every so many lengths, which saves time

    # Repairing. Schedules are in changed cells, so the score only breaks ties.
    repair_schedules: tuple[Schedule, ...] = (
        Schedule((2.0, 0.6), (2.0, 2.0), pressure=(0.01, 0.001)),
        Schedule((3.0, 0.7), (3.0, 3.0), pressure=(0.02, 0.0015)),
    )
    repair_rescue: Schedule = Schedule((3.0, 0.8), (10.0, 10.0), pressure=(0.05, 0.002))
    breach_schedules: tuple[Schedule, ...] = (
        Schedule((20.0, 1.0), (40.0, 60.0)),
        Schedule((40.0, 2.0), (80.0, 150.0)),
    )
    repair_moves_per_row: int = 25_000  # in the first run; each next one adds as many
    repair_runs_from_best: tuple[bool, ...] = (True, False, False)  # in turn; else from the start
    repair_runs_in_turns: tuple[bool, ...] = (False, False, True)  # once a run has ended illegal
    after_turns: Schedule = Schedule((2.0, 0.7), (10.0, 20.0), pressure=(0.05, 0.002))
    rescue_share: float = 0.5  # of a run that ends illegal, added to make it legal
    breach_fresh_share: float = 0.5  # of the limit, in which runs begin from the start
    breach_run_share: float = 0.5  # of the moves left, at most, for one run
    repair_share: float = 0.95  # of the limit; the rest is for the score
    tie_break_seconds: float = 0.2  # the same, once the patience has run out
    tie_break: Schedule = Schedule((0.05, 0.005), (100.0, 100.0))


TUNING = HybridTuning()
