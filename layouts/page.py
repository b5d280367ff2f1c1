"""The frame of the page: the header with its tabs, and the workspace of one tab."""

import itertools
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version

from fishery_core.equations.model import Model
from fishery_core.models import MODELS
from fishery_core.scenario.files import MAX_SCENARIO_BYTES
from fishery_core.tables.files.sheets import MAX_TABLE_BYTES
from layouts.features.about import view as about
from layouts.features.calibration import view as calibration
from layouts.features.editor import view as editor
from layouts.features.harvest import view as harvest
from layouts.features.lessons import view as lesson
from layouts.features.overview import view as overview
from layouts.features.policies import view as policies
from layouts.features.stock import view as your_stock
from layouts.features.tipping import view as tipping
from layouts.kit import ids
from layouts.kit.controls import controls
from layouts.kit.elements import Node, command, component, entry, panel, tag, tools
from layouts.kit.theme import TEMPLATE
from layouts.language.wording import model_title, say

# With its version in the name, in Dash's form of a fingerprint, a browser may keep it for a year.
PLOTLY_SCRIPT = f"_dash-component-suites/plotly/package_data/plotly.v{version('plotly').replace('.', '_')}m0.min.js"
_REST = 100  # milliseconds after a slider rests, so that the verdict comes before its margins


@dataclass(frozen=True)
class View:
    name: str
    title: str
    frame: Callable[[Model], Node]


def views() -> list[View]:
    return [
        View("overview", say("Overview"), overview.frame),
        View("tipping", say("Tipping points"), tipping.frame),
        View("harvest", say("Harvest"), harvest.frame),
        View("policies", say("Policies"), policies.frame),
        View("data", say("Calibrate"), calibration.frame),
        View("about", say("About"), about.frame),
    ]


def shell() -> list[Node]:
    families = [
        tag(
            "div.family",
            tag("span.family-name", say(family)),
            tag(
                "div.family-tabs",
                *(
                    component("Tab", model=model.name, label=say(model.title), hint=say(model.story))
                    for model in models
                ),
            ),
            role="group",
            aria_label=say(family),
        )
        for family, models in itertools.groupby(MODELS.values(), lambda model: model.family)
    ]
    skip = component("Skip", to=ids.RESULTS, label=say("Skip to the results"))
    return [
        tag(
            "header.top",
            skip,
            tag("h1", say("Fishery Dashboard")),
            tag("nav.tabs", *families, aria_label=say("Models")),
            tag(
                "nav.own",
                component("Tab", model=ids.OWN, label=say("New model"), set={ids.EDIT: "1"}),
                component("Tab", model=ids.ASSESS, label=say("Your stock")),
                aria_label=say("Your own"),
            ),
            component("Projector", name=ids.PROJECTOR, label=say("Projector off")),
        ),
        component("Connection"),
        tag("div.bench", editor.editor(), panel("workspace", None, scenario=False)),
    ]


def workspace_of(tab: str, model: Model, typed: str = "") -> Node:
    """`typed` is the address's text of a typed model. Each text gets an id of its own, so that its panels and
    sliders begin afresh. Under one id they would believe that they still showed their last answers.
    """
    if tab == ids.ASSESS:
        return your_stock.workspace()
    return (
        tag("div", workspace(model), id=f"typed-{zlib.crc32(ascii(typed).encode())}")
        if model.typed
        else workspace(model)
    )


def workspace(model: Model) -> Node:
    shown = views()
    answer = component(
        "Panel",
        id=ids.ANSWER,
        name=ids.ANSWER,
        model=model.name,
        options=[ids.VIEW, *overview.OPTIONS],
        reports=True,
        plain=ids.PLAIN,
        flat=ids.FLAT,
        brief=ids.BRIEF,
    )
    guide = panel("lesson", model.name, [ids.LESSON, ids.STEP, ids.GUESS], delay=150)
    links = [component("Tab", view=view.name, label=view.title) for view in shown]
    return tag(
        "main.workspace",
        tag(
            "div.summary",
            component("Lesson", guide, name=ids.LESSON, guess=ids.GUESS),
            answer,
            panel("nearest", model.name, delay=_REST, quiet=True, moved=ids.MOVED),
        ),
        controls(model, editor.edit_button(model)),
        tag(
            "div.results",
            tag("div.bar", tag("nav.views", *links, aria_label=say("Views")), _toolbar(model)),
            component("Name"),
            *(component("View", tag("h2.unseen", view.title), view.frame(model), name=view.name) for view in shown),
            id=ids.RESULTS,
            tabIndex=-1,
        ),
        id=f"workspace-{model.name}",
    )


def _toolbar(model: Model) -> Node:
    files = tag(
        "div.sheet",
        entry("name", say("Name of this scenario"), long=True),
        command("save", say("Save the scenario")),
        command("open", say("Open a scenario…"), accepts=".json,.txt", limit=MAX_SCENARIO_BYTES),
        editor.edit_button(model, "edit-from-menu"),
        command("workbook", say("Download a workbook"), files=True),
    )
    return tools(
        lesson.menu(),
        component("Projector", name=ids.PROJECTOR, label=say("Projector")),
        tag("details.menu", tag("summary", say("Files")), files),
        command("briefing", say("Briefing"), "primary", files=True, title=say("A page to print and take to a meeting")),
    )


def settings() -> dict[str, object]:
    """What the scripts in assets/ need to know, and every word that they show."""
    return {
        "models": {model.name: model_title(model) for model in MODELS.values()}
        | {ids.ASSESS: say("Your stock"), ids.OWN: say("Your model")},
        "stock": {
            "tab": ids.ASSESS,
            "records": ids.RECORDS,
            "refused": ids.REFUSED,
            "chosen": ids.DATA_STOCK,
            "part": ids.PART,
            "role": ids.ROLE,
            "cleared": ids.OF_A_STOCK,
            "limit": MAX_TABLE_BYTES,
        },
        "views": [view.name for view in views()],
        "template": TEMPLATE,
        "plotly": PLOTLY_SCRIPT,
        "words": {
            "title": say("{tab} · Fishery Dashboard"),
            "exact": say("{name}: exact value"),
            "reset": say("Reset {name} to {value}"),
            "notANumber": say("Type a number of 0 or more, such as 0.25 or 1200, with no separator for thousands."),
            "notWithin": say("Type a number from {low} to {high}."),
            "download": say("Numbers and image of {name}"),
            "spread": say("Paths for several values of {name}"),
            "changed": say("{count} changed"),
            "working": say("Working… {seconds} s"),
            "stale": say("Out of date: this is the last good result."),
            "offline": say(
                "The connection to the server is lost. Your values are safe here, and the page keeps trying."
            ),
            "numbers": say("Numbers"),
            "numbersOf": say("Numbers of {name}"),
            "csv": say("CSV"),
            "csvOf": say("CSV of {name}"),
            "image": say("Image"),
            "imageOf": say("Image of {name}"),
            "scenario": say("Scenario"),
            "play": say("▶ Play"),
            "stop": say("■ Year {year}"),
            "series": say("Series"),
            "note": say("Note"),
            "roundYears": say("These are the round years. The CSV has every point."),
            "firstRows": say("The first {count} rows are shown. The CSV has them all."),
        },
    }
