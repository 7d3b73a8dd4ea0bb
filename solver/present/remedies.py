"""A remedy's message in two parts: what to do, and how far that is proven the least."""

from __future__ import annotations

import re
from collections.abc import Iterable

# The sentences of proof, by how they begin. Stored runs hold only the whole message, and a
# sentence that is not known here stays in sight.
_OPENINGS = (
    "It is proven that",
    "Está demostrado que",
    "Fewer people, or a later arrival",
    "No se descarta",
    "A later arrival is",
    "Llegar más tarde solo",
    "That gives up",
    "Se renuncia a",
    "No se renuncia a",
    "It is the smallest breach",
    "Es el menor incumplimiento",
)


def action_and_proof(message: str) -> tuple[str, str]:
    """Split a remedy's message, in either language, into what must be read and its proof."""
    sentences = re.split(r"(?<=\.) ", message)
    proof = [sentence for sentence in sentences if sentence.startswith(_OPENINGS)]
    return " ".join(each for each in sentences if each not in proof), " ".join(proof)


def without_proofs(cautions: Iterable[str]) -> tuple[list[str], str]:
    """A verdict's cautions without any remedy's proof, and that proof."""
    parts = [action_and_proof(line) for line in cautions]
    return [action for action, _ in parts if action], " ".join(p for _, p in parts if p)
