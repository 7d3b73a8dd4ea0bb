"""The reader's language and clock, and escaping for Markdown."""

from __future__ import annotations

import datetime
import re
import zoneinfo

import streamlit as st

from pages.components.ui import cookies
from solver import formats
from solver.text import Language, Text

# Punctuation that cannot be markup is left alone, because screen readers are given the escapes.
_MARKDOWN = re.compile(r"[!#$&*+\-.:<=>\[\\\]^_`{|}~]|(?<=\d)\)")
# Streamlit turns these into links, icons and arrows even after Markdown's own escapes.
_STILL_LIVE = re.compile(r"(?i):(?=[a-z/+-]|\w+:)|www(?=\.)|@|<(?=[-=])|-(?=[->])|[>~](?==)")
_WORD_JOINER = "\u2060"


def language() -> Language:
    """The reader's choice, or else the browser's language."""
    wanted = st.session_state.get("language") or cookies.recall("language") or st.context.locale
    return language_for(str(wanted))


def language_for(locale: str) -> Language:
    """The language for a locale such as es-ES."""
    # Spain's other languages come with Spanish as the better second choice.
    return "es" if locale.lower().split("-")[0] in ("es", "ca", "eu", "gl") else "en"


def say(text: Text) -> str:
    return text.say(language())


def tr(en: str, es: str) -> str:
    """Pick the English or the Spanish wording, by the reader's language."""
    return say(Text(en, es))


def escape_markdown(text: str | Text) -> str:
    """Escape text for wherever Streamlit reads Markdown: labels, captions, headings, help."""
    plain = " ".join((text if isinstance(text, str) else say(text)).split())
    broken = _STILL_LIVE.sub(lambda found: found[0] + _WORD_JOINER, plain)
    return _MARKDOWN.sub(lambda found: "\\" + found[0], broken)


def number(value: float | None, decimals: int = 0) -> str:
    return "–" if value is None else say(formats.number(value, f".{decimals}f"))


def moment(when: datetime.datetime) -> str:
    return formats.moment(local_time(when))


def local_today() -> datetime.date:
    return local_time(datetime.datetime.now(datetime.UTC)).date()


def local_time(when: datetime.datetime) -> datetime.datetime:
    """Convert a moment to the reader's time zone, which need not be the server's."""
    try:
        return when.astimezone(zoneinfo.ZoneInfo(st.context.timezone or ""))
    except (ValueError, OSError, zoneinfo.ZoneInfoNotFoundError):
        return when.astimezone()
