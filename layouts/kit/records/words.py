"""A reading of the user's files in words, for the page, the briefing and the workbook."""

import re
from collections.abc import Sequence

from fishery_core.errors import Message
from fishery_core.tables.meaning.reading import Column
from fishery_core.tables.records import Records
from layouts.kit.elements import Node, table
from layouts.language.wording import say, told


def on_the_page(message: Message) -> str:
    """Without the command line's options, for which the page has controls."""
    return re.sub(r" \(--(?:column|sheet|stock|decimal|end) [^)]*\)", "", told(message))


def role_names() -> dict[str, str]:
    return {
        "year": say("Year"),
        "catch": say("Catch"),
        "index": say("Index"),
        "survey": say("Survey of the whole stock"),
        "effort": say("Effort"),
        "stock": say("Name of stock"),
        "skip": say("Leave out"),
    }


def records_words(records: Records) -> str:
    span = say("Catch from {first} to {last}", first=int(records.years[0]), last=int(records.years[-1]))
    span = say("{title} ({unit})", title=span, unit=records.unit) if records.unit else span
    span = say("{name}: {records}", name=records.name, records=span) if records.name else span
    if len(records.indices) > 1:
        return say("{catch}, with {count} indices.", catch=span, count=len(records.indices))
    return (
        say("{catch}, with one index.", catch=span) if records.indices else say("{catch}, with no index.", catch=span)
    )


def column_rows(columns: Sequence[Column]) -> list[list[str]]:
    """A head, and a row for each role in each table."""
    names, headers = role_names(), dict[tuple[str, str], list[str]]()
    for one in sorted(columns, key=lambda one: (one.role != "catch", one.role in ("year", "stock"))):
        source = say("{file}, sheet “{sheet}”", file=one.file, sheet=one.sheet) if one.sheet else one.file
        headers.setdefault((source, one.role), []).append(one.header)
    rows = [[names.get(role, role), ", ".join(own), source] for (source, role), own in headers.items()]
    return [[say("Used as"), say("Column"), say("From")], *rows]


def columns_table(columns: Sequence[Column]) -> Node:
    head, *rows = column_rows(columns)
    return table(say("Columns used"), head, rows)
