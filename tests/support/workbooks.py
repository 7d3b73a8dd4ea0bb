"""A table as a workbook of each format, with hidden rows, merged cells and further sheets."""

import io
from dataclasses import dataclass
from xml.sax.saxutils import escape

import xlsxwriter
import xlwt

from tests.support.bundles import zipped


@dataclass
class Page:
    rows: list
    name: str = "Hoja1"
    hidden: bool = False
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()
    struck: tuple = ()  # (row, column), from 0
    merged: tuple = ()  # (top, left, bottom, right), from 0

    def values(self):
        return [(r, c, v) for r, row in enumerate(self.rows) for c, v in enumerate(row) if v != ""]


class Days(float):
    """A number formatted as a time."""


class Padded(int):
    """A number formatted as 0000."""


def as_xlsx(*pages):
    with xlsxwriter.Workbook(out := io.BytesIO(), {"in_memory": True}) as book:
        clock = book.add_format({"num_format": "h:mm"})
        padded = book.add_format({"num_format": "0000"})
        struck = book.add_format({"font_strikeout": True})
        for page in pages:
            sheet = book.add_worksheet(page.name)
            for corners in page.merged:
                sheet.merge_range(*corners, "")
            for row, column, value in page.values():
                if value == "#N/A":
                    sheet.write_formula(row, column, "=NA()", None, value)
                elif (row, column) in page.struck:
                    sheet.write(row, column, value, struck)
                else:
                    sheet.write(row, column, value, {Days: clock, Padded: padded}.get(type(value)))
            for row in page.hidden_rows:
                sheet.set_row(row, options={"hidden": True})
            for column in page.hidden_columns:
                sheet.set_column(column, column, options={"hidden": True})
            if page.hidden:
                sheet.hide()
    return out.getvalue()


def as_xls(*pages):
    book, clock = xlwt.Workbook(), xlwt.easyxf(num_format_str="h:mm")
    for page in pages:
        sheet = book.add_sheet(page.name, cell_overwrite_ok=True)
        for top, left, bottom, right in page.merged:
            sheet.merge(top, bottom, left, right)
        for row, column, value in page.values():
            if value == "#N/A":
                sheet.row(row).set_cell_error(column, "#N/A!")
            elif (row, column) in page.struck:
                sheet.write(row, column, value, xlwt.easyxf("font: struck_out on"))
            elif isinstance(value, Padded):
                sheet.write(row, column, value, xlwt.easyxf(num_format_str="0000"))
            else:
                sheet.write(row, column, value, *([clock] if isinstance(value, Days) else []))
        for row in page.hidden_rows:
            sheet.row(row).hidden = True
        for column in page.hidden_columns:
            sheet.col(column).hidden = True
        sheet.visibility = int(page.hidden)
    book.save(out := io.BytesIO())
    return out.getvalue()


def as_ods(*pages):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>"
        '<style:style style:name="hidden"><style:table-properties table:display="false"/>'
        '</style:style><style:style style:name="struck">'
        '<style:text-properties style:text-line-through-style="solid"/>'
        "</style:style></office:automatic-styles><office:body><office:spreadsheet>"
        f"{''.join(map(_ods_table, pages))}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content})


def _ods_table(page):
    def state(hidden):
        return f'table:visibility="{"collapse" if hidden else "visible"}"'

    style = "hidden" if page.hidden else ""
    xml = f'<table:table table:name="{page.name}" table:style-name="{style}">'
    for column in range(max(map(len, page.rows))):
        xml += f"<table:table-column {state(column in page.hidden_columns)}/>"
    span = 'table:number-rows-spanned="{}" table:number-columns-spanned="{}"'
    spans = {(t, c): span.format(b - t + 1, r - c + 1) for t, c, b, r in page.merged}
    spans |= dict.fromkeys(page.struck, 'table:style-name="struck"')
    for r, row in enumerate(page.rows):
        cells = "".join(_ods_cell(value, spans.get((r, c), "")) for c, value in enumerate(row))
        xml += f"<table:table-row {state(r in page.hidden_rows)}>{cells}</table:table-row>"
    padding = '<table:table-cell table:number-columns-repeated="1024"/>'
    padding = f'<table:table-row table:number-rows-repeated="1048000">{padding}</table:table-row>'
    return f"{xml}{padding}</table:table>"


def _ods_cell(value, span):
    if isinstance(value, Days):
        minutes = round(value * 1440)
        sign = "-" if minutes < 0 else ""
        time = f"{sign}PT{abs(minutes) // 60}H{minutes % 60:02d}M00S"
        return f'<table:table-cell office:value-type="time" office:time-value="{time}"/>'
    if isinstance(value, Padded):
        number = f'office:value-type="float" office:value="{value}"'
        return f"<table:table-cell {number}><text:p>{value:04d}</text:p></table:table-cell>"
    if isinstance(value, int):
        return f'<table:table-cell {span} office:value-type="float" office:value="{value}"/>'
    return f"<table:table-cell {span}><text:p>{escape(value)}</text:p></table:table-cell>"


FORMATS = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}
