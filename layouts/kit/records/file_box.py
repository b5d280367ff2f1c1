"""The box that takes the user's files, and a template to fill in."""

from collections.abc import Sequence

from fishery_core.tables.files.sheets import MAX_TABLE_BYTES
from layouts.kit import ids
from layouts.kit.elements import Node, component
from layouts.language.wording import say


def file_box(*, renews: bool = False) -> Node:
    """Where it `renews` records, the server decides what a new file replaces. Elsewhere it clears the corrections."""
    words = {
        "choose": say("Choose or drop files"),
        "paste": say("Or paste cells from a spreadsheet"),
        "pasted": say("Pasted text"),
        "remove": say("Remove {name}"),
        "joined": say("These files are read together, as one stock's records."),
        "alone": say("Use only the new"),
        "large": say("That comes to more than the limit of 10 MB. Keep only the rows that you need."),
    }
    return component("Files", words=words, limit=MAX_TABLE_BYTES, clears=ids.DATA, renews=renews)


def empty_table(hint: str, headers: Sequence[str]) -> str:
    """As CSV, with a row for each year."""
    rows = [str(year) + "," * len(headers) for year in range(2000, 2026)]
    return "\r\n".join([f"# {hint.replace(',', '')}", ",".join(["year", *headers]), *rows, ""])
