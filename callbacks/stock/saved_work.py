"""Opens what the page itself gave out: a saved file, a scenario, or its own workbook."""

import io
import zipfile
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import parse_qsl

from callbacks.address import Address
from callbacks.files import open_scenario
from callbacks.stock.dossiers import dossier_of, listed_stocks
from fishery_core.advice.saved import saved_dossiers
from fishery_core.errors import InputError, Message
from fishery_core.tables.files.cells import shown_cell
from fishery_core.tables.files.sheets import MAX_TABLE_BYTES, Sheet
from fishery_core.tables.files.workbooks import workbook_sheets
from fishery_core.tables.meaning.reading import File
from layouts.features.stock.link import LINK_START, opening
from layouts.features.stock.workbook import records_rows
from layouts.kit import ids
from layouts.language.wording import say

_TEXT_PARTS = ("xl/sharedStrings.xml", "xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml", "content.xml")


@dataclass(frozen=True)
class SavedWork:
    """`newer` is the workbook's table of records, if the user has changed it in a spreadsheet program."""

    order: dict[str, Any]
    newer: File | None = None


def saved_work(address: Address, name: str, data: bytes) -> SavedWork | None:
    """None for any other file. Raises `InputError` if it is one of these, but damaged."""
    if name.lower().endswith(".json") or _is_saved(data):
        return SavedWork(open_scenario(replace(address, files=[(name, data)]))["go"])
    if not _mentions_link(data):
        return None
    sheets = workbook_sheets(name, data)
    if not (query := _query_in(sheets)):
        return None
    opened = replace(address, query=query)
    try:
        newer = None if listed_stocks(opened) else _edited_records(name, sheets, opened)
    except InputError as error:
        raise InputError(
            Message("{file} was not opened, and nothing has changed. {reason}", file=name, reason=error.message)
        ) from None
    return SavedWork(opening(query), newer)


def _is_saved(data: bytes) -> bool:
    try:
        return saved_dossiers(data) is not None
    except InputError:
        return True


def _mentions_link(data: bytes) -> bool:
    """A quick look, which spares other workbooks a second opening."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            texts = [one for one in archive.namelist() if one in _TEXT_PARTS]
            return any(LINK_START.encode() in archive.open(one).read(MAX_TABLE_BYTES) for one in texts)
    except Exception:  # a damaged archive can raise almost anything, and the reader will say so
        return False


def _query_in(sheets: list[Sheet]) -> dict[str, str]:
    """A link that is too long for one cell runs on in those beneath it."""
    for sheet in sheets:
        for place, row in enumerate(sheet.rows):
            if LINK_START in str(row.at(1)):
                rest = [str(one.at(1)) for one in sheet.rows[place:] if one is row or one.at(0) == ""]
                pairs = parse_qsl("".join(rest).partition(LINK_START)[2])
                return {key: text for key, text in pairs if key.startswith(ids.OF_A_STOCK)}
    return {}


def _edited_records(name: str, sheets: list[Sheet], opened: Address) -> File | None:
    written = records_rows(dossier_of(opened).question.records)
    if (sheet := next((one for one in sheets if one.name == say("Records")), None)) is None:
        return None

    def lines(rows: list[list[Any]]) -> list[str]:
        texts = ([f"{c:.12g}" if isinstance(c, float | int) else shown_cell(c or "") for c in row] for row in rows)
        return ["\t".join(row).rstrip() for row in texts]

    if (found := lines([row.cells for row in sheet.rows])) == lines([list(row) for row in written]):
        return None
    return f"{name}, {sheet.name}", "\n".join(found).encode()
