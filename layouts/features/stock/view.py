"""The page Your stock: the headline, and beneath it the four views."""

from layouts.features.stock.plan import view as plan
from layouts.kit import ids
from layouts.kit.elements import Child, Node, action, card, command, component, note, panel, tag, tools
from layouts.kit.records.file_box import empty_table, file_box
from layouts.language.wording import say

_READING = (ids.SHEET, ids.DECIMAL, ids.ROLE, ids.DATA_STOCK)
_ASKED = (ids.DATA, ids.ANSWERS, ids.LABELS, ids.FIT)


def _panel(name: str, *options: str, **props: object) -> Node:
    return panel(name, ids.ASSESS, options, scenario=False, **props)


def _of_one_stock(name: str, *options: str, **props: object) -> Node:
    return _panel(name, *(options or _ASKED), oneStock=True, **props)


def _at(stages: str, *children: Child, keep: bool = False) -> Node:
    """For the page when it is `empty`, holds `several` stocks, or has `one` open."""
    return component("Stage", *children, stages=stages.split(), keep=keep)


def _part(name: str, *children: Child, keep: bool = False) -> Node:
    return component("Part", *children, name=name, keep=keep)


def workspace() -> Node:
    every = _panel("every-stock", *_ASKED, paused=ids.DATA_STOCK, withSite=True)
    results = tag(
        "div.view.outcome",
        component("Notice", close=say("Close")),
        _at("empty", _welcome()),
        _at("one several", tag("h2.unseen", say("Your stock"))),
        _at("one", _of_one_stock("doubts", quiet=True), _of_one_stock("advice"), _of_one_stock("changes", whole=True)),
        _at("one several", _bar()),
        _at("several", component("When", every, name=ids.EVERY_STOCK), keep=True),
        _part("records", _records(), keep=True),
        _part("advice", component("Handed", name="advice", panel="advice")),
        _part("plan", plan.frame(_ASKED)),
        _part("evidence", component("Handed", name="evidence", panel="advice")),
        id=ids.RESULTS,
        tabIndex=-1,
    )
    return tag("main.assess", results, id=f"workspace-{ids.ASSESS}")


def _bar() -> Node:
    parts = {"records": say("Records"), "advice": say("Advice"), "plan": say("Plan"), "evidence": say("Evidence")}
    words = {
        "count": say("These records hold {count} stocks."),
        "all": say("Assess all {count} stocks"),
        "choose": say("Open a stock…"),
        "back": say("← All stocks"),
    }
    briefing = say("A page to print and take to a meeting")
    return tag(
        "div.bar",
        tag(
            "div.ways",
            component("Stocks", words=words, every=ids.EVERY_STOCK),
            _at("one", component("Parts", label=say("Views"), parts=list(parts.items()))),
        ),
        tools(
            component("CopyLink", label=say("Copy link"), done=say("Copied")),
            command("stock-save", say("Save"), watches=ids.OF_A_STOCK),
            _at(
                "one",
                command("stock-workbook", say("Workbook"), watches=ids.OF_A_STOCK, files=True),
                command(
                    "stock-briefing", say("Briefing"), "primary", watches=ids.OF_A_STOCK, files=True, title=briefing
                ),
            ),
        ),
    )


def _records() -> Node:
    again = action(say("Start again"), {}, clear=ids.OF_A_STOCK, data_forget="files")
    source = card(
        say("Your records"),
        file_box(renews=True),
        tools(
            _at("empty", command("stock-example", say("Try an example")), command("stock-template", say("Template"))),
            _at("one several", again),
        ),
    )
    asked = card(say("Three questions"), _of_one_stock("questions"))
    reading = component("WithFiles", _panel("stock-reading", *_READING, files=True, whole=True))
    return tag(
        "div.records",
        tag("div.steps", source, _at("one several", asked)),
        tag(
            "div.stack",
            _at("empty", _sample()),
            _at("one", _part("records", _of_one_stock("grid", ids.DATA, ids.LABELS))),
            reading,
        ),
    )


def template() -> str:
    hint = say("One row for each year. Fill in effort or cpue; either will do.")
    return empty_table(hint, ["catch (t)", "effort (boats)", "cpue"])


def _welcome() -> Node:
    return tag(
        "section.welcome",
        tag("h2", say("What may we catch next year?")),
        tag("p", say("Give your yearly catches, as you keep them. Effort, CPUE or a survey makes the advice surer.")),
    )


def _sample() -> Node:
    rows = [["2021", "1,240", "410", "3.1"], ["2022", "1,180", "425", "2.9"], ["2023", "1,310", "", "2.8"], ["…"] * 4]
    head, title = ["year", "catch (t)", "boats", "cpue"], say("What records look like")
    formats = note(say("Excel, ODS, CSV and saved assessments are read. The server keeps nothing."))
    return tag("div.sample", card(title, component("Table", label=title, head=head, rows=rows), formats))
