"""The pieces of a self-contained HTML page. Every string that goes in is escaped."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from markupsafe import Markup

from solver.present.tables import Table
from solver.text import Language, Text

if TYPE_CHECKING:
    from jinja2 import Environment


@cache
def templates(package: str) -> Environment:
    """The escaping templates in a package's `templates` folder."""
    # Not at the top: every command loads this package, and few make HTML.
    from jinja2 import Environment, PackageLoader, StrictUndefined

    return Environment(
        loader=PackageLoader(package),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def render(template: str, **values: object) -> Markup:
    return Markup(templates("solver.export.html").get_template(template).render(values))


def table_html(table: Table) -> Markup:
    """A table with its own styles, for a light or a dark page. Its title is not shown.

    Whatever follows a line break in a cell is set small, below the rest.
    """
    return render("table.html", table=table)


def section_html(heading: str, *parts: str) -> Markup:
    """A heading over some parts. Those made by this package are HTML; other strings are text."""
    return render("section.html", heading=heading, parts=parts)


def page_html(
    title: str,
    subtitle: str,
    parts: Iterable[str],
    language: Language,
    *,
    running: str = "",
    upright: bool = False,
) -> str:
    """A whole page that opens offline and can fetch or run nothing.

    It prints on A4, landscape unless `upright`, with its heading and the line `running` atop
    every sheet.
    """
    footer = Text("Made with Estadillo", "Hecho con Estadillo").say(language)
    page = render(
        "page.html",
        title=title,
        subtitle=subtitle,
        parts=parts,
        language=language,
        footer=footer,
        running=running,
        upright=upright,
    )
    return str(page)
