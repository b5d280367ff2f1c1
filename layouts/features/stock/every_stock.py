"""Every stock of a file: a table, one Kobe plot, and a workbook with a row for each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from fishery_core.advice.assessment import Assessment
from fishery_core.errors import FisheryError
from layouts.documents.parts import Row
from layouts.documents.workbook import book_of, link_rows
from layouts.features.stock import headline, words
from layouts.features.stock.figures import kobe_of_stocks
from layouts.features.stock.workbook import summary_of
from layouts.kit import ids
from layouts.kit.elements import Cell, Child, Node, card, chart, component, tag
from layouts.kit.records.words import on_the_page
from layouts.kit.words.rungs import mark_of
from layouts.language.wording import say


@dataclass(frozen=True)
class Line:
    """All that is kept of one stock's assessment."""

    cells: Sequence[Cell]
    tone: str
    name: str
    place: tuple[float, float, bool]
    summary: Mapping[str, str | float]


Lines = Mapping[str, Line | FisheryError]


def line_of(found: Assessment) -> Line:
    tone, records, chances = headline.tone_of(found), found.records, list(headline.chances(found).values())
    low = headline.in_ten(chances[0]) if chances else headline.status_words(found)
    cells: list[Cell] = [
        (words.amount(found.advice.rounded, records), say("for {year}", year=found.advice.year)),
        words.amount(float(records.catch[-1]), records),
        (f"{mark_of(tone)}\u00a0{low}", say("weak evidence") if found.evidence == "weak" else ""),
    ]
    place = found.estimates["b_bmsy"].median, found.estimates["f_fmsy"].median, found.evidence == "good"
    return Line(cells, tone, records.name, place, summary_of(found))


def every_stock(lines: Lines, count: int, download: Child = None) -> Node:
    """`lines` are those of the `count` stocks that are done."""
    done = {name: one for name, one in lines.items() if isinstance(one, Line)}
    rows = [
        [one.name or name, *one.cells]
        if isinstance(one, Line)
        else [name, "–", "–", (say("No advice"), on_the_page(one.message))]
        for name, one in lines.items()
    ]
    listed = component(
        "Table",
        label=say("Every stock"),
        head=[say("Stock"), say("Catch at most"), say("Last catch"), say("Under its MSY level")],
        rows=rows,
        numeric=[1, 2],
        tones=[done[name].tone if name in done else "unknown" for name in lines],
        orders=[{"set": {ids.DATA_STOCK: name, ids.PART: None}} for name in lines],
    )
    title = say("Advice for {done} of {count} stocks", done=f"{len(done):,}", count=f"{count:,}")
    reading = say("The answers given here apply to every stock. Open a stock to give it its own.")
    places = {one.name or name: one.place for name, one in done.items()}
    kobe = chart("stocks-kobe", say("Every stock on a Kobe plot"), kobe_of_stocks(places)) if places else None
    return tag(
        "div.cards.every",
        card(title, listed, controls=[download], reading=reading),
        card(say("Stock and fishing"), kobe, terms=["kobe"]) if kobe else None,
    )


def workbook_of(lines: Lines, link: str) -> bytes:
    stock, problem = say("Stock"), say("Why there is no advice")
    entries = [
        {**one.summary, stock: one.name or name}
        if isinstance(one, Line)
        else {stock: name, problem: on_the_page(one.message)}
        for name, one in lines.items()
    ]
    head = [*dict.fromkeys(key for entry in entries for key in entry if key != problem), problem]
    rows: list[Row] = [[entry.get(key) for key in head] for entry in entries]
    return book_of(
        [
            (say("Every stock"), [head, *rows]),
            (say("To see this again"), [[say("Item"), say("Value")], *link_rows(link)]),
        ]
    )
