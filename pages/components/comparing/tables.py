"""A comparison's tables and its link."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import streamlit as st

from pages.components.ui.addresses import address, open_page
from pages.components.ui.language import escape_markdown, tr
from pages.components.ui.layout import show_link
from pages.components.ui.notices import notice
from solver.export import table_html
from solver.text import Text
from studies.compare import Section
from studies.compare.report import CAUTIONS

MOST_COMPARED = 500  # runs, whose ids must fit in a link


def ids_in_address(name: str) -> list[str]:
    ids = (each.strip() for each in st.query_params.get(name, "").split(","))
    return list(dict.fromkeys(filter(None, ids)))


def show_cautions(cautions: Sequence[Text]) -> None:
    if len(cautions) == 1:
        notice("warning", cautions[0])
    elif cautions:
        notice("warning", CAUTIONS, cautions)


def show_sections(sections: Iterable[Section]) -> None:
    for section in sections:
        with st.container(gap="xsmall"):
            st.markdown(f"##### {escape_markdown(section.table.title)}")
            st.html(table_html(section.table))
            if section.notes:
                st.caption("  \n".join(map(escape_markdown, section.notes)))


def share_link(query: Mapping[str, str]) -> None:
    with st.popover(tr("Share", "Compartir"), icon=":material/share:"), st.container(width=420):
        show_link(address(open_page(), **{name: value for name, value in query.items() if value}))
