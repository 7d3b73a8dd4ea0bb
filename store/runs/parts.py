"""A run taken apart into a summary and named files, and put together again."""

from __future__ import annotations

import dataclasses
import json
from collections.abc import Mapping
from typing import Any, get_args

from solver.bundle import InputFile, Role
from store.db import codec
from store.db.story_codec import plain_story, read_story
from store.runs.run import Run, RunSummary, shift_times

SUMMARY_FIELDS = tuple(field.name for field in dataclasses.fields(RunSummary))
DOCUMENTS = ("problem", "start_from", "result")
STORY = "story"  # a further document, which only a replan has


def summary_of(run: RunSummary) -> dict[str, Any]:
    return {name: getattr(run, name) for name in SUMMARY_FIELDS}


def parts_of(run: Run) -> dict[str, InputFile]:
    """The input files by role, and the rest as JSON documents."""
    documents = {name: getattr(run, name) for name in DOCUMENTS}
    if run.story:
        documents[STORY] = plain_story(run.story)
    parts = {name: InputFile(f"{name}.json", codec.encode(v)) for name, v in documents.items()}
    return parts | {str(role): file for role, file in run.files.items()}


def assemble(summary: Mapping[str, Any], parts: Mapping[str, InputFile]) -> Run:
    problem, start_from, result = (json.loads(parts[name].content) for name in DOCUMENTS)
    shift = codec.read_problem(problem)
    return Run(
        **{**summary, **shift_times(shift)},  # format 1 lacks them
        problem=shift,
        files={role: parts[role] for role in get_args(Role) if role in parts},
        start_from=codec.read_roster(start_from),
        result=codec.read_result(result),
        story=read_story(json.loads(parts[STORY].content)) if STORY in parts else None,
    )
