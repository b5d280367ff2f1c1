"""From the bytes of a file to rows of cells: text in any usual encoding, or the sheets of a workbook."""

import csv
import datetime
import io
import json
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from fishery_core.errors import InputError, Message

MAX_TABLE_BYTES = 10_000_000
MAX_ROWS = 100_000
_MAX_CELLS = 3_000_000
SPACES = " "
SEPARATORS = ("\t", ";", ",", "|", SPACES)

Cell = str | float
_WORD = re.compile(r'"[^"]*"|(?:^# +)?\S+(?: [(\[][^)\]]*[)\]])*')  # a unit in brackets stays with its header
_PHRASE = re.compile(r"\S+(?: \S+)*")

warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions that it does not read


@dataclass(frozen=True)
class Row:
    number: int
    cells: list[Cell]
    spans: tuple[tuple[int, int], ...] = ()  # where each cell stood, in text that spaces separate


@dataclass(frozen=True)
class Sheet:
    """`name` is empty for a text file, and `separator` for a workbook."""

    file: str
    name: str
    rows: list[Row]
    separator: str = ""


def is_workbook(file: str, data: bytes) -> bool:
    if len(data) > MAX_TABLE_BYTES:
        raise InputError(
            Message("{file} is larger than the limit of 10 MB. Keep only the rows that you need.", file=file)
        )
    return data.startswith(b"PK\x03\x04")


def decoded(file: str, data: bytes) -> list[str]:
    """The lines of a text file."""
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = _in_a_code_page(data)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text or data.startswith((b"%PDF", b"\xd0\xcf\x11\xe0")):
        raise _unreadable(file)
    lines = re.split(r"\r\n|\r|\n", text.rstrip())
    _check_size(file, len(lines), 0)
    return lines


def _in_a_code_page(data: bytes) -> str:
    """Detection needs whole words in another script. A lone accent or no-break space is Western Windows."""
    as_utf8 = data.decode(errors="replace")
    if len(re.findall(r"[^\0-\x7f\ufffd]", as_utf8)) > 3 * as_utf8.count("\ufffd"):  # UTF-8 with a stray byte
        return as_utf8
    if re.search(rb"[\x80-\xff]{3}", data):
        from charset_normalizer import from_bytes  # slow to import, and seldom needed

        if (match := from_bytes(data[:200_000]).best()) is not None:
            return data.decode(match.encoding, errors="replace")
    return data.decode("cp1252", errors="replace")


def split(file: str, lines: list[str], separator: str, *, phrases: bool = False) -> Sheet:
    """With `phrases`, it takes two spaces or more to separate cells."""
    if separator == SPACES:
        found = (list((_PHRASE if phrases else _WORD).finditer(line)) for line in lines)
        rows = (
            Row(i, [_clean(m[0].strip('"')) for m in ms], tuple(m.span() for m in ms)) for i, ms in enumerate(found, 1)
        )
        return Sheet(file, "", _limited(file, rows), separator)
    return Sheet(file, "", _limited(file, _records(file, lines, separator)), separator)


def _records(file: str, lines: list[str], separator: str) -> Iterator[Row]:
    # A stray quote in a comment would swallow the lines after it.
    reader = csv.reader(
        ((line.replace('"', "") if line.startswith("#") else line) + "\n" for line in lines),
        delimiter=separator,
        skipinitialspace=True,
    )
    try:
        for cells in reader:
            if any(cell.count("\n") > 1 and re.search(rf"\n\d{{4}}{re.escape(separator)}", cell) for cell in cells):
                raise csv.Error
            yield Row(reader.line_num, [_clean(cell) for cell in cells])
    except csv.Error:
        message = Message(
            "{file}: a quote is opened before line {line} and never closed.", file=file, line=reader.line_num
        )
        raise InputError(message) from None


def _clean(text: str) -> str:
    return " ".join(re.sub("[\ufeff\u200b-\u200f\u2060\ud800-\udfff]", "", text).split())


def workbook_sheets(file: str, data: bytes) -> list[Sheet]:
    import openpyxl  # slow to import, and seldom needed

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_TABLE_BYTES:
            message = Message("{file} unpacks to more than the limit of 10 MB. Save the one sheet as CSV.", file=file)
            raise InputError(message)
        book, sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False), []
        for sheet in [one for one in book.worksheets if one.sheet_state == "visible"]:
            sheet.reset_dimensions()  # some programs write a wrong size
            rows = (Row(i, [_cell(v) for v in values]) for i, values in enumerate(sheet.iter_rows(values_only=True), 1))
            sheets.append(Sheet(file, sheet.title, _limited(file, rows)))
            _check_size(
                file, sum(len(one.rows) for one in sheets), sum(len(r.cells) for one in sheets for r in one.rows)
            )
    except InputError:
        raise
    except Exception:  # a damaged archive can raise almost anything, from any of three libraries
        raise _unreadable(file) from None
    return sheets


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return "" if value is None else _clean(str(value))


def _limited(file: str, rows: Iterable[Row]) -> list[Row]:
    """The rows that hold anything."""
    kept: list[Row] = []
    cells = 0
    for row in rows:
        cells += len(row.cells) + 1
        _check_size(file, len(kept), cells)
        if any(cell != "" for cell in row.cells):
            kept.append(row)
    return kept


def _check_size(file: str, rows: int, cells: int) -> None:
    if rows > MAX_ROWS + 1 or cells > _MAX_CELLS:  # the header is not counted
        message = Message(
            "{file} is past the limit of {rows:,} rows or {cells:,} cells. Keep only the part that you need.",
            file=file,
            rows=MAX_ROWS,
            cells=_MAX_CELLS,
        )
        raise InputError(message)


def _unreadable(file: str) -> InputError:
    return InputError(
        Message(
            "{file} is neither text nor a workbook that can be opened. Save it as CSV, or as XLSX with no password.",
            file=file,
        )
    )
