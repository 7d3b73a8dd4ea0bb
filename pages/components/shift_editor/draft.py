"""A shift in the making as it is stored: its files, its settings and its name."""

from __future__ import annotations

import base64
import json
from dataclasses import dataclass, field

import store
from pages.components.upload.dropped_files import GatheredFiles, sorted_files
from solver import Settings
from solver.bundle import InputFile
from solver.bundle.parsers.roles import label
from solver.settings import from_dict, to_dict

OPEN = "shift"
ROSTERED = "rostered shift"  # no longer listed, but the browser's Back button still finds it
MOST_ROSTERED = 10


@dataclass(frozen=True)
class ShiftDraft:
    gathered: GatheredFiles = field(default_factory=GatheredFiles)
    settings: Settings = field(default_factory=Settings)
    name: str = ""

    @property
    def title(self) -> str:
        checklist = sorted_files((*self.gathered.dropped, *self.gathered.kept.values()))
        shift = next(map(label, checklist.candidates["opening"]), "")
        return " · ".join(filter(None, (self.name, checklist.centre, shift)))


def save(user: str, key: str, draft: ShiftDraft) -> None:
    store.save_draft(user, OPEN, key, encode(draft), draft.title)


def load(user: str, key: str) -> ShiftDraft | None:
    content = store.load_draft(user, OPEN, key) or store.load_draft(user, ROSTERED, key)
    return decode(content) if content else None


def mark_rostered(user: str, key: str, draft: ShiftDraft) -> None:
    """Take a draft off the list, once a run holds its files."""
    store.save_draft(user, ROSTERED, key, encode(draft), draft.title)
    store.drop_draft(user, OPEN, key)
    for old in store.list_drafts(user, ROSTERED)[MOST_ROSTERED:]:
        store.drop_draft(user, ROSTERED, old.key)


def encode(draft: ShiftDraft) -> bytes:
    """Write a draft as JSON. Later releases must read it: add keys, and change none."""

    def packed(file: InputFile) -> list[str]:
        return [file.name, base64.b64encode(file.content).decode()]

    document = {
        "dropped": [packed(file) for file in draft.gathered.dropped],
        "kept": {role: packed(file) for role, file in draft.gathered.kept.items()},
        "settings": to_dict(draft.settings),
        "name": draft.name,
    }
    return json.dumps(document).encode()


def decode(content: bytes) -> ShiftDraft:
    def unpacked(pair: list[str]) -> InputFile:
        return InputFile(pair[0], base64.b64decode(pair[1]))

    document = json.loads(content)
    kept = {role: unpacked(pair) for role, pair in document["kept"].items()}
    gathered = GatheredFiles(tuple(map(unpacked, document["dropped"])), kept)
    return ShiftDraft(gathered, from_dict(Settings, document["settings"]), document["name"])
