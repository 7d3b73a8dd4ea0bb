"""Qualifies the proofs of runs that were stored before there were steps finer than 5 minutes."""

from __future__ import annotations

import functools
import json
import zlib
from dataclasses import replace

from solver import Problem, Result, Settings
from solver.bounds import staffing_bound
from solver.bounds.steps import holds_at_any_times, only_on_step
from solver.request import proof_of_shortage
from solver.settings import RuleSettings, from_dict
from solver.text import Text, join
from store.db import codec
from store.db.connection import Connection

STRICTER = Text(
    "It was judged by earlier rules for replans, which were stricter. Replan it again.",
    "Se evaluó con reglas de replanificación anteriores, más estrictas. Replanifíquelo de nuevo.",
)


def lower_minimums(db: Connection) -> None:
    """Give each plan, and each run that claims a minimum, the bound for any times of relief."""
    claims = """SELECT id, settings_json, lower_bound, digest FROM runs JOIN attachments
        ON owner = id AND kind = 'run' AND role = 'problem'
        WHERE lower_bound > 0 AND ("now" IS NULL OR status = 'legal' AND controllers = lower_bound)
    """

    @functools.cache
    def fewest(digest: str, rules: RuleSettings) -> int:
        ((_, compressed),) = db.run("SELECT * FROM contents WHERE digest = ?", digest)
        problem = codec.read_problem(json.loads(zlib.decompress(compressed)))
        return staffing_bound(problem, rules).people

    for id, settings, claimed, digest in db.run(claims):
        if (bound := fewest(digest, from_dict(Settings, json.loads(settings)).rules)) < claimed:
            db.run("UPDATE runs SET lower_bound = ? WHERE id = ?", bound, id)


def qualified(result: Result, problem: Problem, settings: Settings, bound: int | None) -> Result:
    """Such a run's result with its run's `bound`, and with a caveat if its proof needs one."""
    result = replace(result, lower_bound=min(result.lower_bound, bound or result.lower_bound))
    reason = result.reason
    if result.status != "infeasible" or not reason or not holds_at_any_times(problem, reason):
        return result
    proof = proof_of_shortage(problem, settings)
    if proof and holds_at_any_times(problem, proof):
        return result
    reason = only_on_step(problem, reason)
    return replace(result, reason=join([STRICTER, reason]) if problem.plan else reason)
