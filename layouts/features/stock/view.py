"""The page Your stock: records and three questions on one side, and the advice on the other."""

from collections.abc import Mapping

from fishery_core.assessment.priors import UNKNOWN
from fishery_core.scenario.uncertainty import DEFAULT_SEED
from fishery_core.tables.records import Records
from layouts.features.stock.words import answer_names, questions
from layouts.kit import ids
from layouts.kit.elements import Child, Node, action, card, choice, command, component, entry, note, panel, tag, tools
from layouts.kit.records.file_box import empty_table, file_box
from layouts.kit.records.words import records_words
from layouts.language.wording import say

_READ = "what-was-read"
_READING = (ids.SHEET, ids.DECIMAL, ids.ROLE)
_ASKED = (ids.RECORDS, ids.DATA_STOCK, ids.ANSWERS, ids.LABELS, ids.FIT)


def _panel(name: str, *options: str, **props: object) -> Node:
    return panel(name, ids.ASSESS, options, scenario=False, **props)


def workspace() -> Node:
    records = tag(
        "section.step",
        tag("h2", say("Your records")),
        file_box(resets=[ids.ANSWERS, ids.LABELS, ids.CATCH]),
        tools(command("stock-example", say("Try an example")), command("stock-template", say("Template"))),
    )
    asked = tag("section.step", tag("h2", say("Three questions")), _panel("questions", *_ASKED))
    exports = tools(
        component("CopyLink", label=say("Copy link"), done=say("Copied")),
        command("stock-save", say("Save")),
        command("stock-workbook", say("Workbook"), files=True),
        command(
            "stock-briefing", say("Briefing"), "primary", files=True, title=say("A page to print and take to a meeting")
        ),
    )
    every = _panel("every-stock", *_READING, ids.ANSWERS, ids.FIT, files=True, paused=ids.DATA_STOCK)
    results = tag(
        "div.view.outcome",
        component(
            "When", tag("div.bar", tag("h2", say("The advice")), exports), _panel("advice", *_ASKED), name=ids.RECORDS
        ),
        component("When", component("Unless", every, name=ids.DATA_STOCK), name=ids.EVERY_STOCK),
        component(
            "WithFiles",
            tag("div.reading", _panel("stock-reading", *_READING, ids.DATA_STOCK, ids.EVERY_STOCK, files=True)),
        ),
        _welcome(),
        id=ids.RESULTS,
        tabIndex=-1,
    )
    return tag("main.assess", tag("div.steps", records, asked), results, id=f"workspace-{ids.ASSESS}")


def template() -> str:
    hint = say("One row for each year. Fill in effort or cpue; either will do.")
    return empty_table(hint, ["catch (t)", "effort (boats)", "cpue"])


def _welcome() -> Node:
    rows = [["2021", "1,240", "3.1"], ["2022", "1,180", "2.9"], ["2023", "1,310", ""], ["…", "…", "…"]]
    sample = component("Table", label=say("What records look like"), head=["year", "catch (t)", "cpue"], rows=rows)
    return tag(
        "section.welcome",
        tag("h2", say("What may we catch next year?")),
        tag("p", say("Give your yearly catches, as you keep them. Effort, CPUE or a survey makes the advice surer.")),
        sample,
        note(say("Excel, ODS, CSV and saved assessments are read. The server keeps nothing.")),
    )


def asking(records: Records | None, suffix: str, usual: Mapping[str, str], given: Mapping[str, str]) -> Node:
    """A file of several stocks has a `suffix` on each one's keys. Its `usual` answers are those for every stock."""
    pickers: list[Child] = []
    for name, label in questions(records).items():
        options = dict(answer_names(name))
        options |= {own: own.replace(":", "–") for own in (usual[name], given[name]) if own not in options}
        picker = choice(ids.ANSWERS + name + suffix, label, options, usual[name])
        is_needed = name == "end" and records is not None and not records.indices and given[name] == UNKNOWN
        pickers.append(tag("div.needed" if is_needed else "div", picker, key=name + suffix))
    if records is None:
        return tag("div.asking", *pickers)
    ranges = [
        entry(ids.ANSWERS + name + suffix, label, "0.3:0.6", long=True)
        for name, label in (
            ("resilience", say("Range of r")),
            ("start", say("First stock ÷ K")),
            ("end", say("Last stock ÷ K")),
        )
    ]
    expert = tag(
        "details",
        tag("summary", say("For specialists")),
        tag(
            "div.asking",
            choice(ids.SHAPE, say("Growth curve"), {"schaefer": say("Schaefer"), "fox": say("Fox")}),
            *ranges,
            entry(ids.SEED, say("Seed"), str(DEFAULT_SEED)),
        ),
    )
    labels = tag(
        "div.labels",
        entry(ids.NAME + suffix, say("Name of the stock"), records.name, long=True),
        entry(ids.UNIT + suffix, say("Unit"), records.unit),
    )
    others = action(say("← All stocks in the file"), {ids.DATA_STOCK: None, ids.RECORDS: None})
    return tag(
        "div.asking",
        *pickers,
        labels,
        note(records_words(records)),
        component("WithFiles", tools(action(say("Check what was read"), {}, data_reveal=_READ))),
        component("WithFiles", others) if suffix else None,
        expert,
    )


def reading_card(content: Node, adopted: Node) -> Node:
    return card(say("What was read"), content, adopted, id=_READ)


def adopt(serial: int, order: Mapping[str, object], *, forget: bool = False) -> Node:
    """Changes the address as soon as it is shown, once for each request. With `forget`, the files are then let go."""
    return component("Adopt", serial=serial, order=order, forget=forget)


def several_stocks(count: int, pickers: Child, *, started: bool) -> Node:
    start = action(say("Assess all {count} stocks", count=f"{count:,}"), {ids.EVERY_STOCK: "1"}, "primary")
    return tag(
        "div.content",
        tag("p.found", say("These records hold {count} stocks.", count=f"{count:,}")),
        None if started else tools(start),
        pickers,
    )
