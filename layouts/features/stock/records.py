"""The Records view: the chart and the grid of years, what was read, and what is still in doubt."""

import math
from collections.abc import Mapping

import numpy as np

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.dossier import Dossier
from fishery_core.assessment.priors import UNKNOWN
from fishery_core.assessment.question import Question
from fishery_core.equations.model import Array
from fishery_core.errors import InputError, Message
from fishery_core.tables.corrections import CATCH, EFFORT, name_of, series_of, typed_value, with_roles
from fishery_core.tables.meaning.reading import Reading
from fishery_core.tables.records import Guess, Records
from fishery_core.tables.slips import slips_in
from fishery_core.tables.updates import Changes
from layouts.features.stock import words
from layouts.kit import ids
from layouts.kit.charts.records import records_figure
from layouts.kit.elements import Child, Node, action, card, chart, component, note, notice, tag, tools
from layouts.kit.records.reading import what_was_read
from layouts.kit.records.words import on_the_page
from layouts.language.wording import capitalised, listed, say, sentence, told

_READ = "what-was-read"
_MOST_DOUBTS = 4


def adopt(serial: int, **what: object) -> Node:
    """Acts as soon as it is shown, once for each request. See `Adopt` in assets/components/intake.js."""
    return component("Adopt", serial=serial, **what)


def refusal(reason: Message) -> dict[str, object]:
    return {"tone": "bad", "text": on_the_page(reason)}


def another_stock(undone: Mapping[str, str]) -> dict[str, object]:
    """`undone` are the keys that were cleared."""
    text = say("These catches differ from those that were open, so they are taken for another stock, with new answers.")
    return {
        "tone": "info",
        "text": text,
        "undo": {"label": say("It is the same stock: keep my answers"), "set": undone},
    }


def reading_card(
    reading: Reading | None, records: Records | None, fault: Message | None, adopted: Node, *, older_stand: bool = False
) -> Node:
    older = (
        notice(say("The new file was not used. The advice is still from your earlier records."))
        if older_stand
        else None
    )
    body = tag("div.faulty" if fault else "div", older, what_was_read(reading, records, fault))
    return card(say("What was read"), body, adopted, id=_READ)


def _text(value: float) -> str:
    return "" if math.isnan(value) else str(np.format_float_positional(value, 6, fractional=False, trim="-"))


def _title(records: Records, key: str) -> str:
    if key == CATCH:
        return words.in_unit(say("Catch"), records)
    return say("Effort") if key == EFFORT and not records.effort else capitalised(name_of(records, key))


def grid_card(dossier: Dossier, suffix: str) -> Node:
    as_read, cells = with_roles(dossier.as_read.records, dossier.corrections.roles), dossier.corrections.cells
    try:
        records = dossier.question.records
    except InputError:  # the cell at fault is marked, and the headline says why
        records = as_read
    series: dict[str, Array] = {CATCH: as_read.catch, EFFORT: as_read.catch * np.nan} | series_of(as_read)
    marks: dict[str, dict[int, str]] = {key: {} for key in series}
    marks[CATCH] |= dict.fromkeys(records.filled, "filled")
    for slip in slips_in(records, dossier.as_read.vouched):
        marks[slip.series][slip.year] = "slip"
    for key, values in series.items():
        marks[key] |= {year: "bad" for year, text in cells.get(key, {}).items() if typed_value(text, values) is None}
    guessed = {header for guess in records.guesses for header in guess.headers}
    columns = [
        {
            "key": key,
            "title": _title(as_read, key),
            "values": [_text(value) for value in values.tolist()],
            "marks": {str(year): mark for year, mark in marks[key].items()},
            "guess": name_of(as_read, key) in guessed
            or (key == CATCH and any(g.role == "catch" for g in records.guesses)),
        }
        for key, values in series.items()
    ]
    labels = {
        "label": say("Your records, year by year"),
        "year": say("Year"),
        "cell": say("{name}, {year}"),
        "guess": say("a guess"),
        "corrected": say("Corrected by you"),
        "filled": say("Filled in between its neighbours"),
        "slip": say("Looks mistyped"),
        "bad": say("Not a number"),
        "undo": say("Undo my corrections"),
    }
    grid = component("Grid", name=ids.CELLS + suffix, first=int(as_read.years[0]), columns=columns, words=labels)
    drawn = chart("records", say("Your records"), records_figure(records.with_every_index()))
    reading = say(
        "Type in a cell to correct it, or in the last row to add a year. A row from a spreadsheet can be pasted."
    )
    return card(say("Year by year"), tag("div.read", drawn, grid), reading=reading)


def doubts(question: Question, suffix: str) -> Node:
    """What stands above the advice until she has settled it, each with its buttons."""
    records, lines = question.records, []
    for slip in slips_in(records, question.vouched):
        shown = action(say("Correct it"), {ids.PART: "records"}, "primary", data_cell=f"{slip.series}:{slip.year}")
        vouch = action(say("It is right"), {ids.VOUCHED + suffix: "\n".join([*question.vouched, slip.mark])})
        lines.append(_doubt(say("Check a cell."), told(slip.finding), shown, vouch))
    lines += [_doubt(say("A guess."), on_the_page(guess.reason), *_answers_to(guess)) for guess in records.guesses]
    for name in records.survey_like:
        unit = records.unit or say("the unit of the catch")
        asked = say("Does “{name}” measure the whole stock, in {unit}?", name=name, unit=unit)
        yes = action(say("Yes, the whole stock"), {ids.ROLE + name: "survey"})
        lines.append(
            _doubt(say("A question."), asked, yes, action(say("No, only its trend"), {ids.ROLE + name: "index"}))
        )
    more = len(lines) - _MOST_DOUBTS
    return tag(
        "div.doubts", *lines[:_MOST_DOUBTS], note(say("{count} more will follow.", count=more)) if more > 0 else None
    )


def _doubt(lead: str, text: str, *buttons: Child) -> Node:
    return tag("div.notice.warn.leading", tag("p", tag("strong", lead), " " + text), tools(*buttons))


def _answers_to(guess: Guess) -> list[Child]:
    return [
        action(say("That is right"), {ids.ROLE + key: guess.role for key in guess.keys}),
        action(say("Leave it out"), {ids.ROLE + key: "skip" for key in guess.keys}) if guess.role != "catch" else None,
        component("WithFiles", action(say("Correct it"), {ids.PART: "records"}, data_reveal=_READ)),
    ]


def what_changed(changes: Changes, before: Assessment | None, dossier: Dossier) -> Node:
    years = changes.added_years
    news = [
        *([say("the year {year}", year=years[0])] if len(years) == 1 else []),
        *([say("{count} more years", count=len(years))] if len(years) > 1 else []),
        *([say("one revised value")] if changes.revised == 1 else []),
        *([say("{count} revised values", count=changes.revised)] if changes.revised > 1 else []),
        *(say("the series “{name}”", name=name) for name in changes.added_series),
    ]
    lines = [
        say("New since the last advice: {things}.", things=listed(news)) if news else "",
        sentence("{names} no longer counts.", names=listed(changes.lost_series)) if changes.lost_series else "",
    ]
    if before and any(lines):
        catch = words.amount(before.advice.rounded, before.records)
        lines.append(say("For {year} it was at most {catch}.", year=before.advice.year, catch=catch))
    if years and dossier.question.answers.end != UNKNOWN:
        lines.append(say("Check that your answer on how the stock stands is true of {year}.", year=years[-1]))
    if years and dossier.plan:
        lines.append(say("Your plans now start in {year}.", year=years[-1] + 1))
    return tag("p.changes", " ".join(filter(None, lines)))
