"""The columns that were used, as a briefing and a workbook list them."""

from fishery_core.tables.observations import Observations
from fishery_core.tables.records import Records
from layouts.documents.parts import Row, Sheet
from layouts.kit.elements import Child, note, tag
from layouts.kit.records.words import column_rows, columns_table, on_the_page
from layouts.language.wording import say


def as_read(read: Records | Observations) -> Child:
    return tag("div", columns_table(read.columns), *(note(on_the_page(one)) for one in read.notes))


def sheet_as_read(read: Records | Observations) -> Sheet:
    rows: list[Row] = [*column_rows(read.columns), *([on_the_page(one), None, None] for one in read.notes)]
    return say("Columns used"), rows
