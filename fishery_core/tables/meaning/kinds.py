"""What each header of a table says, corrected by what its column holds and by its neighbours."""

import re
from collections.abc import Sequence

from fishery_core.tables.files.cells import shown_cell
from fishery_core.tables.layout.names import Kind, is_total, kind_of, topic_of
from fishery_core.tables.layout.table import Table
from fishery_core.tables.layout.units import unit_of
from fishery_core.tables.layout.words import says, without_unit, words_of
from fishery_core.tables.meaning.evidence import (
    holds_years,
    is_counter,
    is_row_number,
)
from fishery_core.tables.meaning.fish import is_fish

# Statistics of one index, the best first. A column with none of these words comes after the first.
STATISTICS = (
    r"standardi[sz]ed|stand|^std|estandarizad[ao]|padronizad[ao]|standardisee?|glm",
    r"geometric|geomean|geom|geo",
    r"mean|average|avg|arithmetic|moyenne|media|promedio|rata",
    r"median|mediane|mediana|mid|middle",
    r"nominal|nominale|raw|unstandardi[sz]ed|ratio|catch per effort",
    r"scaled|normali[sz]ed|smoothed|fitted|predicted",
)
_FISH = r"(?:fish|nmfs|taxon|spp?)(?: name| code| id)?|taxa|ikan|nama ikan|samaki|poissons?"  # over names, not numbers
_BOATS = r"boats|canoes|vessels|crafts?"
_OF_TIME = r"\b(?:years?|yr|season|annee|ano|tahun|mwaka)\b"
_HEAD_COUNTS = (
    r"fishers?|fisher ?(?:men|folk)|crews?|(?:landing )?sites|beaches|villages|households|pecheurs|pescadores|nelayan"
    r"|wavuvi|(?:no|number) of \w*nets"
)


def is_head_count(header: str) -> bool:
    """What a frame survey counts beside the boats."""
    return says(rf"(?<!per )(?:{_HEAD_COUNTS})", header)


def kinds_of(table: Table) -> list[Kind | None]:
    kinds = [_despite_a_word_of_time(table, column) for column in range(len(table.headers))]
    names = [words_of(without_unit(header)) for header in table.headers]
    stems = {" ".join(re.sub(rf"\b(?:{'|'.join(STATISTICS)})\b", "", name).split()) for name in names}
    units = [shown_cell(cell) for c, kind in enumerate(kinds) if kind == "unit" for cell in table.filled(c)]
    for column, (kind, name) in enumerate(zip(kinds, names, strict=True)):
        numeric = table.numeric[column]
        if column == table.year_column:
            kinds[column] = "year"
        elif kind == "year":
            kinds[column] = "weight" if name == "t" else "version" if says("assessment|advice", name) else "part"
        elif name in ("q 1", "q 3") and "q 4" in names:
            kinds[column] = None  # a quarter, and not a quartile
        elif kind == "stock" and numeric and 2 * len(table.distinct(column)) > len(table.lines):
            kinds[column] = None  # the size of a stock, and not its name
        elif kind is None and not numeric and re.fullmatch(_FISH, name):
            kinds[column] = "stock"
        elif name == "trip" and numeric and is_row_number(table, column):
            kinds[column] = "part"
        elif kind in ("catch", "index", "effort") and not numeric and table.filled(column):
            kinds[column] = "part" if says("site|port|area|type|gear|place|name", name) else None
        elif numeric and kind in (None, "index") and _only_numbers_rows(table, column, kind):
            kinds[column] = "skip"
        elif kind == "index" and re.sub(r" (?:n|std|count)$|^n ", "", name) in stems - {name}:
            kinds[column] = "companion"
        elif kind is None and name in ("value", "obs value", "amount", "valor") and any(map(unit_of, units)):
            kinds[column] = "weight"
    kinds = _without_counts(table, kinds)
    if any(
        name.replace(" ", "") in ("fishstock", "assessmentyear", "assessmentkey", "stockkeylabel") for name in names
    ):
        return _as_ices_means_them(table, kinds, names)
    return kinds


def _without_counts(table: Table, kinds: list[Kind | None]) -> list[Kind | None]:
    """With no catch beside them, sampled trips are a sample size. Of a frame survey, only the boats are effort."""
    is_landings = topic_of(table.sheet or table.file) == "catch" or any(map(is_fish, table.headers))
    if is_landings or {"catch", "weight"} & set(kinds) or any(map(is_total, table.headers)):
        return kinds
    has_boats = any(says(_BOATS, header) for header in table.headers)
    is_frame = says("frame survey", table.source) or (has_boats and any(map(is_head_count, table.headers)))
    unwanted = "sampled|interviewed" + "|hooks" * (is_frame and has_boats)
    return [
        "skip" if (kind == "effort" and says(unwanted, header)) or (is_frame and numeric and kind is None) else kind
        for kind, header, numeric in zip(kinds, table.headers, table.numeric, strict=True)
    ]


def _despite_a_word_of_time(table: Table, column: int) -> Kind | None:
    """`Biomass at start of year` is no year, as its values show."""
    header = table.headers[column]
    if (kind := kind_of(header)) != "year" or column == table.year_column or not table.numeric[column]:
        return kind
    rest = kind_of(re.sub(_OF_TIME, "", words_of(header)))
    return rest if rest in ("catch", "index", "effort") and not holds_years(table, column) else kind


def _only_numbers_rows(table: Table, column: int, kind: Kind | None) -> bool:
    return (kind is None and _is_unnamed(table.headers[column])) or (is_counter if kind else is_row_number)(
        table, column
    )


def _as_ices_means_them(table: Table, kinds: Sequence[Kind | None], names: Sequence[str]) -> list[Kind | None]:
    """Of the many series in an ICES export, only the catches, the landings and the stock size count."""
    filled = {name.replace(" ", "") for name, numeric in zip(names, table.numeric, strict=True) if numeric}
    if not (size := next((name for name in ("stocksize", "ssb") if name in filled), None)):
        return list(kinds)
    wanted = (size, "catches", "catch", "landings") if filled & {"catches", "catch", "landings"} else None
    return [
        "skip"
        if wanted
        and kind in ("catch", "index", "effort", "weight", "part", None)
        and name.replace(" ", "") not in wanted
        else kind
        for kind, name in zip(kinds, names, strict=True)
    ]


def _is_unnamed(header: str) -> bool:
    return header.startswith(("(", "Unnamed"))
