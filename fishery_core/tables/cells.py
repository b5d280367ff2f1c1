"""What one cell can mean: a missing value, a year, a number under either decimal mark, or a column's role."""

import math
import re
import unicodedata
from typing import Literal

from fishery_core.tables.sheets import Cell

Mark = Literal["point", "comma"]
Role = Literal["year", "catch", "index", "effort", "stock", "skip"]
ROLES: tuple[Role, ...] = ("year", "catch", "index", "effort", "stock", "skip")

_MISSING = {
    "",
    "na",
    "n/a",
    "n.a.",
    "nan",
    "null",
    "none",
    "nd",
    "n.d.",
    "#n/a",
    "<na>",
    "?",
    "missing",
    "no data",
    "#div/0!",
    "\\n",
}
_GROUPED = r"[1-9]\d{{0,2}}(?:{0}\d{{2,3}})*{0}\d{{3}}"  # in twos as well, as India groups them
_MARKS: tuple[tuple[Mark, str, str], ...] = (("point", ",", r"\."), ("comma", r"\.", ","))
_NUMBERS: dict[Mark, re.Pattern[str]] = {
    mark: re.compile(
        rf"([+-]?)({_GROUPED.format(group)}|{_GROUPED.format('[ _]')}|\d*)(?:{point}(\d*))?(e[+-]?\d{{1,3}})?", re.ASCII
    )
    for mark, group, point in _MARKS
}
_PROVISIONAL = r"(?: ?\(\D*\)| ?(?:p|prov|provisional|prelim|preliminary|est|estimated?)\.?)?"
_SEASON = re.compile(rf"(?:fy ?)?(\d{{4}})(?: ?[/–—_-] ?(\d{{4}}|\d\d?))?{_PROVISIONAL}", re.ASCII)
_SHORT_SEASON = re.compile(r"(\d\d)/(\d\d)", re.ASCII)
_CENTURY_TURNS = 40  # 39/40 is 2039, and 40/41 is 1940
_DATE = re.compile(
    r"(?:(\d{4})[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ](?:\d\d?|[a-z]{3,9})[-/. ](\d{4}))(?:[t ]\d[\d:.z+]*)?", re.ASCII
)

_EFFORT = r"effort|days?|trips?|hours?|hr|boats?|boatdays|canoes?|vessels?|fishers?|hooks?|nets?|hauls?|tows?|sets?"
_CATCH = r"catch|catches|landings?|landed|yield|ct|harvest|removals|production|captures?|capturas?|prises|desembarques"
_RATE = rf"(?:{_CATCH}|kg|t|tonnes|fish)\b.* per (?:unit )?(?:of )?(?:\d+ )?(?:{_EFFORT})"
# The first that matches decides.
_NAMES: tuple[tuple[Role, str], ...] = (
    ("skip", r"cv|se|sd|stdev|var|variance|error|lower|upper|lo|hi|ci|log|ln|price|usd|revenue|tac|quota|allowable"),
    ("skip", r"notes?|comments?|remarks?|source|flag|^units?$"),
    (
        "skip",
        rf"(?:{_CATCH}) value|value of|(?:{_EFFORT}) per (?:day|trip|boat)",
    ),
    ("year", r"(?<!per )(?:years?|yr|season|fy|annee|ano|anno|jahr|mwaka)$|^(?:year|yr|season)|^(?:time|t|date)$"),
    ("index", rf"[cl]?pue|catch rate|{_RATE}"),
    ("effort", r"effort|esfuerzo"),
    ("index", r"index|indices|indice|biomass|survey|bt|abundance|ssb"),
    ("catch", _CATCH + "|quantity"),
    ("effort", r"days|trips|hours|hooks|boatdays|boats|canoes|vessels"),
    ("stock", r"stock|stocks|species|stockid"),
)


def shown_cell(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and (cell.lower() in _MISSING or not cell.strip("-–—.…"))


def _plain(text: str) -> str:
    """With ordinary digits and signs, and without the marks of a footnote or of a number kept as text."""
    text = re.sub(r"^=?[\"']|[\"']$| ?[*†‡]+$", "", unicodedata.normalize("NFKC", text)).lower()
    return text.replace("−", "-").replace("’", " ").replace("'", " ")


def readings(cell: Cell) -> dict[Mark, float]:
    """The number that the cell is, under each decimal mark that makes sense of it."""
    if not isinstance(cell, str):
        return dict.fromkeys(_NUMBERS, cell) if math.isfinite(cell) else {}
    found, text = {}, _plain(cell) if len(cell) < 60 else ""
    for mark, pattern in _NUMBERS.items():
        if (match := pattern.fullmatch(text)) and (match[2] or match[3]):
            value = float(f"{match[1]}{re.sub('[^0-9]', '', match[2])}.{match[3] or 0}{match[4] or ''}")
            if math.isfinite(value):
                found[mark] = value
    return found


def year_of(cell: Cell, *, fractions: bool = False) -> float | None:
    """A year, a season such as 1997/98, or a date. With `fractions`, any time in years."""
    text = _plain(cell) if isinstance(cell, str) else ""
    if (season := _SEASON.fullmatch(text)) and (not season[2] or str(int(season[1]) + 1).endswith(season[2])):
        return float(season[1])
    if (short := _SHORT_SEASON.fullmatch(text)) and (int(short[1]) + 1) % 100 == int(short[2]):
        return float(int(short[1]) + (2000 if int(short[1]) < _CENTURY_TURNS else 1900))
    if fractions and (day := re.match(r"(\d{4})-(\d\d)-(\d\d)\b", text, re.ASCII)):
        return round(int(day[1]) + (int(day[2]) - 1) / 12 + (int(day[3]) - 1) / 366, 4)
    if date := _DATE.fullmatch(text):
        return float(date[1] or date[2])
    values = [value for value in readings(cell).values() if 0 <= value < 10_000]
    if fractions:
        return min(values, default=None)
    return max((value for value in values if value == int(value)), default=None)


def words_of(header: str) -> str:
    """A header in lower-case words, with no accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", header.replace("/", " per "))
    letters = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters.lower()))


def without_unit(header: str) -> str:
    return re.sub(r"[(\[].*", "", header).strip() or header


def role_of(header: str) -> Role | None:
    """By the usual names. `skip` is a column that is plainly none of them, and None one that is not known."""
    if len(header) > 200:
        return None
    name, whole = words_of(without_unit(header)), words_of(header)
    for role, pattern in _NAMES:
        if re.search(rf"\b(?:{pattern})\b", name):
            is_rate = role == "catch" and re.search(rf"\b(?:[cl]pue|{_RATE})\b", whole)
            return "index" if is_rate else role
    return None
