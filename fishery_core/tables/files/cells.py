"""What one cell can mean: a missing value, a number under either decimal mark, a year or a month."""

import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

Cell = str | float
Mark = Literal["point", "comma"]
UNCALCULATED = "=…"  # stands in a cell whose formula has no saved result

MISSING_FLAGS = ("M", "O", "L", "Q")  # SDMX's, which FAO uses: missing in three ways, and suppressed
_LONGEST_DATE = 80  # characters, with any remark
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
    "s/d",
    "s/i",
    ":",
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
SIMPLE_NUMBER = re.compile(
    r"\d{1,15}(\.(?:\d\d?|\d{4,20}))?", re.ASCII
)  # most cells: nothing in them could group thousands
_REMARK = (
    r"(?: ?[(\[](?:\D*|\D*\d\d? ?[a-z][^)]*|[qh]\d[^)]*)[)\]]"
    r"| ?(?:p|prov|provisional|prelim|preliminary|est|estimated?)\.?"
    r"|[ ,:-]+(?:incomplet[eoa]?|unfinished|partial|parcial|partiel|part(?: year)?|ytd|so far|h1|(?:up )?to [a-z]+"
    r"|jan[a-z]* ?[–-] ?[a-z]+|q1 ?[–-] ?q[23]|first half|in progress|\d\d? months)(?: only)?)?"
)
_SEASON = re.compile(rf"(?:fy ?)?(\d{{4}})(?: ?[/–—_-] ?(\d{{4}}|\d\d?))?{_REMARK}", re.ASCII)
_SHORT_SEASON = re.compile(r"(\d\d)/(\d\d)", re.ASCII)
_CENTURY_TURNS = 40  # 39/40 is 2039, and 40/41 is 1940
_DATE = re.compile(
    r"(?:(\d{4})[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ](?:\d\d?|[a-z]{3,9})[-/. ](\d{4}))(?:[t ]\d[\d:.z+]*)?", re.ASCII
)
# How the months begin in English, French, Spanish, Portuguese, Indonesian and Kiswahili.
_MONTHS = (
    r"jan(?:uary|vier|v|eiro|uari)?|ene(?:ro)?",
    r"feb(?:ruary|rero|ruari)?|fev(?:rier|r|ereiro)?",
    r"mar(?:ch|s|zo|co|et)?|machi?",
    r"apr(?:il|ili)?|a[bv]r(?:il)?",
    r"may|mayo|maio?|mei",
    r"jun(?:e|io|ho|i)?|juin",
    r"jul(?:y|io|ho|i|ai)?|juil(?:let)?",
    r"aug(?:ust)?|aout?|ago(?:sto|sti)?|agu(?:stus)?|agt",
    r"sept?(?:ember|embre|iembre|emba)?|set(?:embro|iembre)?",
    r"o[ck]t(?:ober|obre|ubre|oba)?|out(?:ubro)?",
    r"nov(?:ember|embre|iembre|embro|emba)?",
    r"dec(?:ember|embre)?|dic(?:iembre)?|dez(?:embro)?|des(?:ember|emba)?",
)
_MONTH = re.compile(r"\b(?:" + "|".join(f"({names})" for names in _MONTHS) + r")\b")
_WITH_NAMED_MONTH = re.compile(r"(?:\d\d?[-/. ]*)?@[-/., ]*(?:\d\d?,? )?(\d{4})|(\d{4})[-/., ]*@(?:[-/. ]*\d\d?)?")
_WITH_SHORT_YEAR = re.compile(r"(?:\d\d?-)?@-(\d\d)")  # Aug-90, as Excel shows a month
_NUMBERED_MONTHS = (
    re.compile(r"(?P<year>\d{4})(?:[-/_]| ?m)(?P<month>0?[1-9]|1[0-2])"),
    re.compile(r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.]\d\d?(?:[t ].*)?"),
    re.compile(r"(?P<month>0?[1-9]|1[0-2])[-/](?P<year>\d{4})"),
    re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>0[1-9]|1[0-2])(?:[0-3]\d)?"),
)
_QUARTER = re.compile(r"(\d{4})[-/ ]?q([1-4])|q([1-4])[-/ ](\d{4})")
_EITHER_WAY = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.]\d{4}\b")
_REMEMBERED = 2**14  # cells


def shown_cell(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and (cell.lower() in _MISSING or not cell.strip("-–—.…"))


def _plain(text: str) -> str:
    """With ordinary digits and signs, and without the marks of a footnote or of a number kept as text."""
    text = re.sub(r"^=?[\"']|[\"']$| ?[*†‡]+$", "", unicodedata.normalize("NFKC", text)).lower()
    return text.replace("−", "-").replace("’", " ").replace("'", " ")


@lru_cache(_REMEMBERED)
def readings(cell: Cell) -> dict[Mark, float]:
    """The number that the cell is, under each decimal mark that makes sense of it."""
    if not isinstance(cell, str):
        return dict.fromkeys(_NUMBERS, cell) if math.isfinite(cell) else {}
    if simple := SIMPLE_NUMBER.fullmatch(cell):
        return {"point": float(cell)} if simple[1] else dict.fromkeys(_NUMBERS, float(cell))
    found, text = {}, _plain(cell) if len(cell) < 60 else ""
    for mark, pattern in _NUMBERS.items():
        if (match := pattern.fullmatch(text)) and (match[2] or match[3]):
            value = float(f"{match[1]}{re.sub('[^0-9]', '', match[2])}.{match[3] or 0}{match[4] or ''}")
            if math.isfinite(value):
                found[mark] = value
    return found


@lru_cache(_REMEMBERED)
def year_of(cell: Cell, *, fractions: bool = False) -> float | None:
    """A year, a season such as 1997/98, or a date. With `fractions`, any time in years."""
    text = _plain(cell) if isinstance(cell, str) and len(cell) <= _LONGEST_DATE else ""
    if (season := _SEASON.fullmatch(text)) and (not season[2] or str(int(season[1]) + 1).endswith(season[2])):
        return float(season[1])
    if (short := _SHORT_SEASON.fullmatch(text)) and (int(short[1]) + 1) % 100 == int(short[2]):
        return float(_in_full(int(short[1])))
    if fractions and (day := re.match(r"(\d{4})-(\d\d)-(\d\d)\b", text, re.ASCII)):
        return round(int(day[1]) + (int(day[2]) - 1) / 12 + (int(day[3]) - 1) / 366, 4)
    if date := _DATE.fullmatch(text):
        return float(date[1] or date[2])
    if month := _year_and_month(cell):
        return round(month[0] + fractions * (month[1] - 1) / 12, 4)
    values = [value for value in readings(cell).values() if 0 <= value < 10_000]
    if fractions:
        return min(values, default=None)
    return max((value for value in values if value == int(value)), default=None)


def is_calendar(cell: Cell) -> bool:
    return 1700 <= (year_of(cell) or 0) <= 2200


def _in_full(year: int) -> int:
    return year + (2000 if year < _CENTURY_TURNS else 1900)


def unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def month_named(text: str) -> int | None:
    found = _MONTH.fullmatch(unaccented(text[:_LONGEST_DATE]).lower().rstrip("."))
    return found.lastindex if found else None


def _year_and_month(cell: Cell) -> tuple[int, int] | None:
    """Of Aug 1990, 1990-08, 199008 and their like. A quarter counts as its first month."""
    if len(text := shown_cell(cell)) > 40:
        return None
    text = unaccented(text).lower()
    if name := _MONTH.search(text):
        rest, month = _MONTH.sub("@", text), name.lastindex or 0
        if found := _WITH_NAMED_MONTH.fullmatch(rest):
            return int(found[1] or found[2]), month
        return (_in_full(int(short[1])), month) if (short := _WITH_SHORT_YEAR.fullmatch(rest)) else None
    if found := _QUARTER.fullmatch(text):
        return int(found[1] or found[4]), 3 * int(found[2] or found[3]) - 2
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _NUMBERED_MONTHS)), None)
    return (int(found["year"]), int(found["month"])) if found else None


def months_of(dates: Sequence[Cell]) -> list[int]:
    """The month of each date, or 0. The dates together show whether 03/04/1990 has its day or its month first."""
    pairs = [_EITHER_WAY.match(shown_cell(date)) for date in dates]
    seen = {place: {int(pair[place]) for pair in pairs if pair} for place in (2, 1)}
    place = max(seen, key=lambda place: (max(seen[place], default=0) <= 12, len(seen[place])))
    return [
        int(pair[place]) if pair else (_year_and_month(date) or (0, 0))[1]
        for date, pair in zip(dates, pairs, strict=True)
    ]
