"""The manual's links lead somewhere, and the two editions of the planner's guide keep in step."""

import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[1]
GUIDE = ROOT / "docs" / "planners" / "guide"
MANUAL = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "data" / "README.md", *MANUAL]


def parts(page):
    """A page's headings, links, pictures, list items and table rows in order, as (kind, text)."""
    tokens = MarkdownIt().enable("table").parse(page.read_text("utf-8"))
    for index, token in enumerate(tokens):
        if token.type == "heading_open":
            yield token.tag, tokens[index + 1].content
        elif token.type in ("list_item_open", "tr_open"):
            yield token.tag, ""
        for child in token.children or ():
            if target := child.attrGet("href") or child.attrGet("src"):
                yield child.tag, unquote(target)


def anchors(page):
    headings = [text.lower() for kind, text in parts(page) if kind.startswith("h")]
    return {re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings}


def targets(page):
    """Where each relative link or picture leads, as (file, anchor)."""
    links = [urlsplit(text) for kind, text in parts(page) if kind in ("a", "img")]
    return [
        ((page.parent / link.path).resolve() if link.path else page, link.fragment)
        for link in links
        if not link.scheme
    ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_every_link_and_anchor_resolves(page):
    for file, anchor in targets(page):
        assert file.exists()
        assert not anchor or anchor in anchors(file), file


def test_the_readme_lists_every_page():
    assert set(MANUAL) <= {file for file, _ in targets(ROOT / "README.md")}


def test_the_two_guides_have_the_same_headings_steps_and_pictures():
    def outline(language):
        return [
            (kind, text.replace(f"{language}/", "*/") if kind == "img" else "")
            for kind, text in parts(GUIDE / f"{language}.md")
        ]

    assert outline("en") == outline("es")
    assert ("img", "*/roster.png") in outline("en")
    assert ("a", "") not in outline("en")  # the dashboard shows the guide without the other pages
