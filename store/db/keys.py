"""Digests that tell whether two runs solved the same thing."""

from __future__ import annotations

import functools
import hashlib
import json
from typing import Any

from solver import Problem
from solver.clock import GRID_MINUTES
from solver.settings import RuleSettings, ScoreSettings, to_dict
from store.db import codec

# The settings of release 0.1.0, which are in every fingerprint. Never add to these.
_FIRST_RULE_SETTINGS = {
    *("day_rest_percent", "night_rest_percent", "night_crew", "max_work_minutes", "max_sectors"),
    *("window_minutes", "window_rest_minutes", "min_work_minutes", "min_rest_minutes"),
    *("min_position_minutes", "min_total_work_minutes"),
}
_FIRST_SCORE_SETTINGS = {
    *("conditions_weight", "structure_weight", "rests_weight", "balance_weight", "currency_weight"),
    *("ideal_position_minutes", "ideal_work_minutes", "position_scale_minutes"),
    *("work_scale_minutes", "min_executive_share", "max_executive_share"),
}


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def problem_key(problem: Problem) -> str:
    """Digest what bears on the rules and the score: no file names, dates or closed sectors."""
    problem = problem.coarsest()  # a roster has one score on any step, so its runs compare
    opened = {sector.name for sector in problem.opened}
    return _key(
        problem.start_minute,
        problem.night,
        problem.open_sectors,
        [
            (s.name, s.approach, s.cores, s.volumes, s.elementary, s.night_group)
            for s in problem.opened
        ],
        sorted((a, b) for a, b in problem.affine if a in opened and b in opened),
        sorted((person.name, *person.kind) for person in problem.controllers),
        *((problem.now, problem.plan) if problem.plan else ()),
        *(() if problem.step_minutes == GRID_MINUTES else (problem.step_minutes,)),
    )


@functools.lru_cache(maxsize=1024)
def fingerprint(problem: str, rules: RuleSettings, score: ScoreSettings) -> str:
    """Digest a problem's key with its settings. Later settings count only off their default."""
    return _key(
        problem,
        _telling(to_dict(rules), to_dict(RuleSettings()), _FIRST_RULE_SETTINGS),
        _telling(_score_values(score), _score_values(ScoreSettings()), _FIRST_SCORE_SETTINGS),
    )


def _telling(values: dict[str, Any], defaults: dict[str, Any], always: set[str]) -> dict[str, Any]:
    return {name: v for name, v in values.items() if name in always or v != defaults[name]}


def _score_values(score: ScoreSettings) -> dict[str, Any]:
    # A ranking and the weights that it stands for are the same score.
    weights = {f"{name}_weight": weight for name, weight in score.weights.items()}
    return {
        name: float(value) if isinstance(value, int) else value
        for name, value in (to_dict(score) | weights).items()
        if name != "ranking"
    }


def _key(*parts: object) -> str:
    return digest(json.dumps(parts, default=codec.plain, sort_keys=True).encode())[:16]
