"""A whole run as one zip file: the form of a run archive, and of a job's request and outcome."""

from __future__ import annotations

import datetime
import io
import json
import zipfile
from typing import Any

from solver.bundle import InputFile
from solver.bundle.tabular.files import TABLE_SUFFIXES, ZIP_FAULTS, read_entry
from store.db import codec
from store.runs.parts import DOCUMENTS, STORY, assemble, parts_of, summary_of
from store.runs.run import Run

FORMAT = 3
INDEX = "run.json"
# What reading a zip that is not a sound run can raise.
DAMAGE = (*ZIP_FAULTS, ArithmeticError, AttributeError, LookupError, TypeError)


def pack(run: Run) -> bytes:
    parts = parts_of(run)
    entries = {role: _entry(role, file) for role, file in parts.items()}
    index = {
        "format": FORMAT,
        "run": summary_of(run),
        "parts": {role: {"name": parts[role].name, "entry": entries[role]} for role in parts},
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(INDEX, codec.encode(index))
        for role, file in parts.items():
            archive.writestr(entries[role], file.content)
    return buffer.getvalue()


def _entry(role: str, file: InputFile) -> str:
    """The name of a part in the zip. A file's own name could mislead whoever unzips it."""
    suffix = file.path.suffix.lower()
    if role in (*DOCUMENTS, STORY):
        return file.name
    return f"inputs/{role}{suffix if suffix in TABLE_SUFFIXES else ''}"


def read_index(archive: zipfile.ZipFile) -> Any:
    return json.loads(read_entry(archive, archive.getinfo(INDEX)))


def unpack(content: bytes) -> Run:
    """Read a run from its zip, unchecked. A zip from outside goes through `import_archive`."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        index = read_index(archive)
        parts = {
            role: InputFile(str(part["name"]), read_entry(archive, archive.getinfo(part["entry"])))
            for role, part in index["parts"].items()
        }
    summary = index["run"]
    converted = {
        "created": datetime.datetime.fromisoformat(summary["created"]).astimezone(datetime.UTC),
        "shift_date": summary["shift_date"] and datetime.date.fromisoformat(summary["shift_date"]),
        "failure": codec.read_text(summary["failure"]),
        "remedy_message": codec.read_text(summary.get("remedy_message")),
    }
    return assemble(summary | converted, parts)
