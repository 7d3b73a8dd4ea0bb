"""Digests that tell whether two runs solved the same thing."""

from __future__ import annotations

import functools
import hashlib
import json

from solver import Problem
from solver.settings import RuleSettings, ScoreSettings, to_dict


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def problem_key(problem: Problem) -> str:
    """Covers what bears on the rules and the score; not names of files, dates or closed sectors."""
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
    )


@functools.lru_cache(maxsize=1024)
def fingerprint(problem: str, rules: RuleSettings, score: ScoreSettings) -> str:
    # A ranking and the weights that it stands for are the same score.
    weights = {f"{name}_weight": weight for name, weight in score.weights.items()}
    values = {name: float(v) for name, v in (to_dict(score) | weights).items() if name != "ranking"}
    return _key(problem, to_dict(rules), values)


def _key(*parts: object) -> str:
    return digest(json.dumps(parts, default=sorted, sort_keys=True).encode())[:16]
