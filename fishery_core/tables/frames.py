"""A pandas DataFrame as a file for the reader, which then treats it as it would any table."""

from typing import TYPE_CHECKING

from fishery_core.tables.files.cells import is_calendar
from fishery_core.tables.layout.names import kind_of
from fishery_core.tables.meaning.reading import File

if TYPE_CHECKING:
    import pandas as pd


def file_of(frame: "pd.DataFrame", name: str) -> File:
    """The year may be a column or the index. A catch that `Records.to_frame` marked as filled is a gap again."""
    table = frame.copy()
    table.columns = [" ".join(map(str, one)) if isinstance(one, tuple) else str(one) for one in frame.columns]
    for year, value in frame.attrs.get("filled", {}).items() if "catch" in table else ():
        years = table.get("year", table.index)
        table["catch"] = table["catch"].mask((years == year) & (table["catch"] == value))
    has_year = any(kind_of(header) == "year" for header in table.columns)
    if table.index.names == [None] and not has_year and all(is_calendar(str(one)) for one in table.index[:5]):
        table.index = table.index.rename("year")
    is_data = any(one is not None and one not in table.columns for one in table.index.names)
    is_data |= table.index.dtype.kind not in "iu" and not has_year  # names of rows, under years across
    return name, table.to_csv(index=is_data).encode(errors="replace")
