"""The editor of a typed model, and the buttons that lead to it and away from it. See assets/components/editor.js."""

import json

from fishery_core.equations.model import Model
from fishery_core.export.forms import FORMS
from fishery_core.models.gallery import GALLERY
from fishery_core.scenario.links import MODEL
from fishery_core.scenario.own_description import MAX_STOCKS
from layouts.kit import ids
from layouts.kit.elements import Node, action, command, component, tag
from layouts.language.wording import say

NAMED_KEYS = (ids.TYPED_CAP, ids.FREE, ids.COLUMN)  # beginnings of the page's keys that end in a name
WITHOUT_DRAWS = "without-draws"  # the editor was opened from an assessed stock
_KEYS = {
    "tab": ids.OWN,
    "model": MODEL,
    "edit": ids.EDIT,
    "draft": ids.DRAFT,
    "pin": ids.PIN,
    "lesson": ids.LESSON,
    "projector": ids.PROJECTOR,
    "named": NAMED_KEYS,
}
_FRESH = {"stocks": {"x": {"rate": "r x (1 - x/K)", "start": 10, "fished": True}}, "parameters": {"r": 1, "K": 100}}


def editor() -> Node:
    starts = [*((say(one["title"]), one) for one in GALLERY.values()), (say("Just one stock"), _FRESH)]
    return component(
        "Editor",
        id={"command": "read-draft"},
        name="read-draft",
        keys=_KEYS,
        notes={WITHOUT_DRAWS: say("The stock's values came along, but not the assessment's uncertainty.")},
        gallery=[(title, json.dumps(one, ensure_ascii=False, separators=(",", ":"))) for title, one in starts],
        mostStocks=MAX_STOCKS,
        words={
            "heading": say("Your equations"),
            "done": say("Done: show the sliders"),
            "gallery": say("Start from"),
            "title": say("Title"),
            "stock": say("Stock {number}"),
            "name": say("Name"),
            "label": say("Label"),
            "start": say("Start"),
            "fished": say("Fished"),
            "rate": say("Change of {name} in a year"),
            "remove": say("Remove {name}"),
            "addStock": say("+ Stock"),
            "parameters": say("Parameters"),
            "parameter": say("Name of parameter {number}"),
            "value": say("Value of {name}"),
            "labelOf": say("Label of {name}"),
            "addParameter": say("+ Parameter"),
            "offer": say("Add {name} as a parameter"),
            "unused": say("Remove unused: {names}"),
            "behind": say("The results are those of your last good equations."),
            "unfinished": say("Your last edit is not in force. These results are of the equations before it."),
            "resume": say("Mend it"),
            "discard": say("Discard it"),
            "fleet": say("Turn it into the fleet"),
            "drops": say("Measures or policies that no longer fit were removed."),
            **_earlier_words(),
            "help": say("How to write a rate"),
        },
        help=[
            say("A rate is the stock's change in a year, such as r x (1 - x/K). A space multiplies."),
            say("Use + - * / ^, round or square brackets, and exp, log and sqrt. You may paste LaTeX or MATLAB."),
            say(
                "Tick Fished, and the stock x gets a fleet that catches q E x, with sliders for effort, price and cost."
            ),
            say("The link and the saved scenario carry the whole model."),
        ],
    )


def edit_button(model: Model, name: str = "edit") -> Node:
    label = say("Edit these equations")
    if not model.typed:
        return command(name, label)
    button = action(label, {ids.EDIT: "1"})
    earlier = component("Earlier", keys=_KEYS, words=_earlier_words())
    return tag("div.edit-tools", button, earlier) if name == "edit" else button


def _earlier_words() -> dict[str, str]:
    return {"back": say("Back to “{title}”"), "backToUntitled": say("Back to your earlier model")}


def export_buttons() -> Node:
    buttons = [command(f"export-{name}", form.title) for name, form in FORMS.items()]
    return tag("div.tools", tag("span.note", say("Download for")), *buttons, role="group", aria_label=say("Export"))
