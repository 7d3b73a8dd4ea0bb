"""The planner's guide in the reader's language, from the files that ship with the product."""

from __future__ import annotations

import re
from pathlib import Path

import streamlit as st

from pages.components.frame.shell import page
from pages.components.ui.language import language
from solver.text import Text

FOLDER = Path(__file__).parents[1] / "docs" / "planners" / "guide"
PICTURE = re.compile(r"^!\[(.*)\]\((.*)\)$", re.MULTILINE)
WIDTH = 900


def guide_page() -> None:
    _title, _, text = (FOLDER / f"{language()}.md").read_text(encoding="utf-8").partition("\n")
    # Streamlit's Markdown cannot show a picture from a file, so each is drawn by itself.
    shown = 0
    with st.container(width=WIDTH, key="guide"):
        for picture in PICTURE.finditer(text):
            st.markdown(text[shown : picture.start()])
            with st.container(border=True):
                st.image(FOLDER / picture[2], caption=picture[1], output_format="PNG")
            shown = picture.end()
        st.markdown(text[shown:])


page(Text("Planner's guide", "Guía de planificación"), guide_page)
