"""Rows of cells, the limits on their size, and how text in any usual encoding becomes them."""

import csv
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from fishery_core.errors import InputError, Message, shown
from fishery_core.tables.files.cells import Cell
from fishery_core.work import check_time

MAX_TABLE_BYTES = 10_000_000
MAX_ROWS = 100_000
MAX_CELLS = 3_000_000
MAX_LINE, MAX_CELL = 500_000, 131_072  # characters; the second is the csv module's own limit
SPACES = " "
SEPARATORS = ("\t", ";", ",", "|", SPACES)

_WORD = re.compile(
    r'"[^"]*"|(?:^# +)?\S+(?: [(\[][^()\[\]]{0,80}[)\]]){0,4}'
)  # a unit in brackets stays with its header
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\ud800-\udfff]")
_PHRASE = re.compile(r"\S++(?: \S++)*+")


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    cells: list[Cell]
    spans: tuple[tuple[int, int], ...] = ()  # where each cell stood, in text that spaces separate

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """`name` is empty for a text file, and `separator` for a workbook."""

    file: str
    name: str
    rows: list[Row]
    separator: str = ""
    hidden: bool = False

    @property
    def source(self) -> str:
        return f"{self.file}, sheet {shown(self.name)}" if self.name else self.file


class Cleaned(dict[str, Cell]):
    """Each text without stray spaces or invisible marks. A long table repeats its texts, which then share one copy."""

    def __missing__(self, text: str) -> str:
        self[text] = clean = text if text.isdigit() else " ".join(_INVISIBLE.sub("", text).split())
        return clean


def decoded(file: str, data: bytes) -> list[str]:
    """The lines of a text file."""
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = _in_a_code_page(data)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text or data.startswith(b"%PDF"):
        raise unreadable(file)
    lines = re.split(r"\r\n|\r|\n", text.rstrip(), maxsplit=MAX_ROWS + 1)
    check_size(file, len(lines), 0)
    if len(longest := max(lines, key=len)) > MAX_LINE:
        message = Message(
            "{file}: line {line} has {count:,} characters, and the limit is {limit:,}. Put each row on its own line.",
            file=file,
            line=lines.index(longest) + 1,
            count=len(longest),
            limit=MAX_LINE,
        )
        raise InputError(message)
    return lines


def _in_a_code_page(data: bytes) -> str:
    """Detection needs whole words in another script. A lone accent or no-break space is Western Windows."""
    as_utf8 = data.decode(errors="replace")
    if len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) > 4 * as_utf8.count("\ufffd"):  # UTF-8 with a stray byte
        return as_utf8
    if re.search(rb"[\x80-\xff]{3}", data):
        from charset_normalizer import from_bytes  # slow to import, and seldom needed

        if (match := from_bytes(data[:200_000]).best()) is not None:
            return data.decode(match.encoding, errors="replace")
    return data.decode("cp1252", errors="replace")


def split(file: str, lines: list[str], separator: str, *, phrases: bool = False) -> Sheet:
    """With `phrases`, it takes two spaces or more to separate cells."""
    if separator == SPACES and not phrases:
        check_size(file, 0, sum(len(line.split()) for line in lines))
    rows = (
        _words(file, lines, _PHRASE if phrases else _WORD) if separator == SPACES else _records(file, lines, separator)
    )
    return Sheet(file, "", limited(file, rows), separator)


def _words(file: str, lines: list[str], pattern: re.Pattern[str]) -> Iterator[Row]:
    cleaned, spans = Cleaned(), dict[tuple[int, int], tuple[int, int]]()
    for number, line in enumerate(lines, 1):
        found = list(pattern.finditer(line))
        if len(line) > MAX_CELL and any(len(word[0]) > MAX_CELL for word in found):
            raise _too_long(file, number)
        places = [word.span() for word in found]
        yield Row(number, [cleaned[word[0].strip('"')] for word in found], tuple(map(spans.setdefault, places, places)))


def _records(file: str, lines: list[str], separator: str) -> Iterator[Row]:
    # A stray quote in a comment would swallow the lines after it.
    reader = csv.reader(
        ((line.replace('"', "") if line.startswith("#") else line) + "\n" for line in lines),
        delimiter=separator,
        skipinitialspace=True,
    )
    cleaned, swallowed, line = Cleaned(), re.compile(rf"\n\d{{4}}{re.escape(separator)}"), 0
    try:
        for cells in reader:
            if reader.line_num > line + 1 and any(cell.count("\n") > 1 and swallowed.search(cell) for cell in cells):
                raise csv.Error
            line = reader.line_num
            yield Row(line, list(map(cleaned.__getitem__, cells)))
    except csv.Error as error:
        if "field limit" in str(error) and reader.line_num == line + 1:
            raise _too_long(file, reader.line_num) from None
        message = Message(
            "{file}: a quote is opened before line {line} and never closed.", file=file, line=reader.line_num
        )
        raise InputError(message) from None


def _too_long(file: str, line: int) -> InputError:
    message = Message(
        "{file}: a cell in line {line} is too long, with over {limit:,} characters. Shorten it, or remove it.",
        file=file,
        line=line,
        limit=MAX_CELL,
    )
    return InputError(message)


def limited(file: str, rows: Iterable[Row]) -> list[Row]:
    """The rows that hold anything."""
    kept: list[Row] = []
    cells = 0
    for row in rows:
        cells += len(row.cells) + 1
        check_size(file, len(kept), cells)
        if not row.number % 1000 or len(row.cells) > 1000:
            check_time()
        if row.cells.count("") < len(row.cells):
            kept.append(row)
    return kept


def check_bytes(file: str, data: bytes) -> None:
    if len(data) > MAX_TABLE_BYTES:
        raise InputError(
            Message("{file} is larger than the limit of 10 MB. Keep only the rows that you need.", file=file)
        )


def check_size(file: str, rows: int, cells: int) -> None:
    if rows > MAX_ROWS + 1 or cells > MAX_CELLS:  # the header is not counted
        message = Message(
            "{file} is past the limit of {rows:,} rows or {cells:,} cells. Keep only the part that you need.",
            file=file,
            rows=MAX_ROWS,
            cells=MAX_CELLS,
        )
        raise InputError(message)


def unreadable(file: str) -> InputError:
    return InputError(
        Message(
            "{file} is neither text nor a workbook that can be opened. Save it as CSV, or as XLSX with no password.",
            file=file,
        )
    )
