"""A table with a row of answers for each stock. It has no years, so it is read apart from the records."""

from collections.abc import Iterable, Iterator

from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.files.cells import shown_cell
from fishery_core.tables.files.sheets import SEPARATORS, Sheet, check_bytes, decoded, split
from fishery_core.tables.files.workbooks import is_workbook, workbook_sheets
from fishery_core.tables.meaning.choices import matching

_NAMES = ("stock", "species", "name")


def answers_in(file: str, data: bytes, questions: list[str]) -> dict[str, dict[str, str]]:
    """By stock, and then by question. An empty cell gives no answer."""
    check_bytes(file, data)
    for rows in _readings(file, data):
        for place, row in enumerate(rows):
            headers = [cell.casefold() for cell in row]
            if set(headers) & set(_NAMES) and set(headers) & set(questions):
                return _by_stock(file, headers, rows[place + 1 :], questions)
    message = Message(
        "{file} needs a header row with stock, and any of: {names}.", file=file, names=", ".join(questions)
    )
    raise InputError(message)


def _readings(file: str, data: bytes) -> Iterator[list[list[str]]]:
    """The rows of each sheet, or of the text as each separator would split it."""
    if is_workbook(data):
        sheets: Iterable[Sheet] = workbook_sheets(file, data)
    else:
        lines = decoded(file, data)
        sheets = (split(file, lines, separator, phrases=True) for separator in SEPARATORS)
    return ([[shown_cell(cell) for cell in row.cells] for row in sheet.rows] for sheet in sheets)


def _by_stock(file: str, headers: list[str], rows: list[list[str]], questions: list[str]) -> dict[str, dict[str, str]]:
    column = next(name for name in _NAMES if name in headers)
    for header in headers:
        if header and header not in _NAMES and header[:3] in {question[:3] for question in questions}:
            matching(header, questions, file)  # a misspelt question must not pass for a column of remarks
    found: dict[str, dict[str, str]] = {}
    for row in rows:
        cells = dict(zip(headers, row, strict=False))
        if (name := cells.get(column, "")) and not name.startswith("#"):
            own = {question: cells[question] for question in questions if cells.get(question)}
            if found.setdefault(name, own) != own:
                raise InputError(Message("{name} is given twice. Remove one of them.", name=shown(name)))
    return found
