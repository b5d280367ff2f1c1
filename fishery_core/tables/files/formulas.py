"""Finds the cells of an XLSX or ODS workbook whose saved value cannot be believed.

A program that writes a formula without calculating it saves no result, or a 0. Calamine gives values alone, and
shows an error such as #REF! as an empty cell, so this looks at the XML itself.
"""

import posixpath
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring

from fishery_core.tables.files.cells import UNCALCULATED

Place = tuple[int, int]  # the row and the column, from 0
_REFERENCE = r"([A-Z]{1,3})(\d{1,7})"
_SUM = re.compile(r"(?:SUM\(|[A-Z]{1,3}\d+|[\d.+:,;) ])+")
_LONGEST_RUN = 400  # cells of a range, or of a repeat, that are looked at


@dataclass(frozen=True)
class _Saved:
    """`value` is None where no result was saved."""

    value: str | None
    formula: str | None
    error: bool = False

    @property
    def is_zero(self) -> bool:
        return bool(re.fullmatch(r"-?0(?:\.0*)?", self.value or ""))


def unusable_cells(archive: ZipFile) -> dict[str, dict[Place, str]]:
    """For each sheet, what to show in place of such a cell."""
    if "content.xml" in archive.namelist():
        return dict(_in_ods(archive))
    return dict(_in_xlsx(archive)) if "xl/workbook.xml" in archive.namelist() else {}


def _unusable(cells: Mapping[Place, _Saved], *, calculated: bool) -> dict[Place, str]:
    """A 0 is believed if a spreadsheet saved it or its column has real results, unless it is a sum that cannot be 0."""
    formulas = {place: cell for place, cell in cells.items() if cell.formula is not None}
    with_results = {column for (_, column), cell in formulas.items() if cell.value and not cell.is_zero}
    found = {place: cell.value or "#N/A" for place, cell in cells.items() if cell.error}
    for place, cell in formulas.items():
        doubted = cell.is_zero and not calculated
        if cell.value is None or (doubted and (place[1] not in with_results or _adds_to_more(cell, cells))):
            found[place] = UNCALCULATED
    return found


def _adds_to_more(cell: _Saved, cells: Mapping[Place, _Saved]) -> bool:
    formula = (cell.formula or "").replace("$", "")
    if len(formula) > 200 or not _SUM.fullmatch(formula):
        return False
    for first, last in re.findall(r"([A-Z]{1,3}\d+)(?::([A-Z]{1,3}\d+))?", formula):
        (top, left), (bottom, right) = _place(first), _place(last or first)
        if (bottom - top + 1) * (right - left + 1) <= _LONGEST_RUN:
            terms = (cells.get((r, c)) for r in range(top, bottom + 1) for c in range(left, right + 1))
            if any(term and re.match(r"[\d.]*[1-9]", term.value or "") for term in terms):
                return True
    return False


def _place(reference: str) -> Place:
    letters, row = re.findall(_REFERENCE, reference.upper())[0]
    return int(row) - 1, sum(26**i * (ord(letter) - 64) for i, letter in enumerate(reversed(letters))) - 1


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _in_xlsx(archive: ZipFile) -> Iterator[tuple[str, dict[Place, str]]]:
    book = fromstring(archive.read("xl/workbook.xml"))
    targets = {link.get("Id"): link.get("Target") for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    calculated = any(one.get("fullCalcOnLoad") not in ("1", "true") for one in book.iterfind("{*}calcPr"))
    members = set(archive.namelist())
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        target = targets.pop(_attributes(sheet).get("id"), "")
        path = posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")
        if path in members and re.search(rb"[<:]f[ >/]|t=.e['\"]", xml := archive.read(path)):
            yield sheet.get("name"), _unusable(dict(_xlsx_cells(fromstring(xml))), calculated=calculated)


def _xlsx_cells(sheet: Element) -> Iterator[tuple[Place, _Saved]]:
    row = -1
    for line in sheet.iterfind("{*}sheetData/{*}row"):
        row, column = int(line.get("r", row + 2)) - 1, -1
        for cell in line:
            column = _place(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
            parts = {part.tag.rpartition("}")[2]: part.text or "" for part in cell}
            if "f" in parts or cell.get("t", "n") in ("n", "e"):
                value = parts.get("v") if cell.get("t") == "str" else parts.get("v") or None
                yield (row, column), _Saved(value, parts.get("f"), cell.get("t") == "e")


def _in_ods(archive: ZipFile) -> Iterator[tuple[str, dict[Place, str]]]:
    if b"formula=" not in (xml := archive.read("content.xml")):
        return
    calculated = "meta.xml" in archive.namelist() and b"Office" in archive.read("meta.xml")
    for sheet in fromstring(xml).iterfind(".//{*}spreadsheet/{*}table"):
        yield _attributes(sheet)["name"], _unusable(dict(_ods_cells(sheet)), calculated=calculated)


def _ods_cells(sheet: Element) -> Iterator[tuple[Place, _Saved]]:
    row = 0
    for line in sheet.iterfind(".//{*}table-row"):
        column = 0
        for cell in line:
            about, text = _attributes(cell), "".join(cell.itertext())
            if "formula" in about or "value" in about:
                error = about.get("value-type") == "error"
                value = text if error else about.get("value", text if "value-type" in about else text or None)
                formula = re.sub(r"^\w*:?=|\[\.?|\]|(?<=:)\.", "", about["formula"]) if "formula" in about else None
                yield (row, column), _Saved(value, formula, error)
            column += int(about.get("number-columns-repeated", 1))
        row += int(_attributes(line).get("number-rows-repeated", 1))
