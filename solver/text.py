"""Words for planners, carried in both of the product's languages."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Language = Literal["en", "es"]


@dataclass(frozen=True)
class Text:
    """A message in English and Spanish. It is plain text: escape it wherever it is shown."""

    en: str
    es: str

    def say(self, language: Language) -> str:
        return self.es if language == "es" else self.en

    def __str__(self) -> str:
        return self.en


def join(texts: Iterable[Text], separator: str = " ") -> Text:
    parts = list(texts)
    return Text(separator.join(t.en for t in parts), separator.join(t.es for t in parts))
