"""The shapes that the parts of a briefing and of a workbook take."""

from collections.abc import Mapping, Sequence

from layouts.kit.elements import Child, Node, tag

Row = Sequence[str | float | None]
Sheet = tuple[str, Sequence[Row]]


def section(title: str, *body: Child) -> Node:
    return tag("section", tag("h2", title), *body)


def as_rows(columns: Mapping[str, Sequence[float]]) -> list[Row]:
    return [list(columns), *zip(*columns.values(), strict=True)]
