"""Sheets of rows as an XLSX file, in which text stays text."""

import io
import math
from collections.abc import Iterable

import xlsxwriter

from layouts.documents.parts import Row, Sheet
from layouts.language.wording import (
    say,
)

_LONGEST_CELL = 32_767  # characters; a spreadsheet cuts off the rest


def link_cell(link: str) -> str:
    return link if len(link) <= _LONGEST_CELL else say("The link is too long for a cell. Save your work as a file.")


def link_rows(link: str) -> list[Row]:
    """The whole link, running on from cell to cell, for the page to read back."""
    parts = [link[i : i + _LONGEST_CELL] for i in range(0, len(link), _LONGEST_CELL)]
    label = say("Link") if len(parts) == 1 else say("Link, in parts. Drop this workbook on Your stock to open it.")
    return [[None if i else label, part] for i, part in enumerate(parts)]


def book_of(sheets: Iterable[Sheet]) -> bytes:
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bottom": 1})
        for name, rows in sheets:
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    if isinstance(value, str):  # never `write`, which would take "=1+1" for a formula
                        sheet.write_string(r, c, value, None if r else heading)
                    elif value is not None and math.isfinite(value):
                        sheet.write_number(r, c, value)
            for c in range(len(rows[0])):
                longest = max((len(text) for row in rows[1:] if isinstance(text := row[c], str)), default=0)
                sheet.set_column(c, c, min(max(longest + 2, 18), 90))
            sheet.freeze_panes(1, 0)
    return saved.getvalue()
