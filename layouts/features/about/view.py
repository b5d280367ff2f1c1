"""About: the story, the diagram, the equations, the assumptions, the values and the source."""

from collections.abc import Sequence
from dataclasses import dataclass

from fishery_core.equations.model import Model, Origin
from fishery_core.findings.published_claims import Claim
from fishery_core.scenario.links import INITIAL, query_of
from fishery_core.scenario.scenario import Scenario
from layouts.features.about.flows import flow_diagram
from layouts.features.editor.typeset import model_equations
from layouts.features.editor.view import edit_button, export_buttons
from layouts.kit import ids
from layouts.kit.elements import Cell, Node, action, card, component, grid, note, panel, table, tag
from layouts.language.wording import control_title, number, say, symbol, told


def frame(model: Model) -> Node:
    return tag("div.stack", panel("about", model.name, scenario=False), panel("values", model.name))


def about(model: Model, claims: Sequence[Claim]) -> Node:
    typeset = [component("Maths", tree=equation) for equation in model_equations(model)]
    key = "; ".join(f"{symbol(state.name)}: {say(state.label)}" for state in model.states)
    diagram = tag(
        "img.diagram", src=flow_diagram(model), alt=say("A diagram of the stocks, and the fleets that fish them")
    )
    return grid(
        card(
            say("The story"),
            tag("h4", model.title) if model.typed else None,
            tag("p", say(model.story)),
            tag("h4", say("Source")),
            tag("p", say(model.source)),
        ),
        card(say("Who eats, moves and fishes"), diagram),
        card(
            say("Equations"),
            tag("div.scroll.equations", *typeset, tabIndex=0, role="group", aria_label=say("Equations")),
            note(say("Each line gives the change per year. {key}.", key=key)),
            export_buttons(),
            controls=[edit_button(model)],
            wide=True,
        ),
        card(say("What the model assumes"), assumptions(model), wide=True),
        _published(claims) if claims else None,
    )


def _published(claims: Sequence[Claim]) -> Node:
    standings = {"holds": say("✓ Holds"), "in part": say("◐ In part"), "differs": say("≠ Differs")}
    rows = []
    for claim in claims:
        view = {ids.VIEW: "tipping" if claim.parameter else None, ids.PARAMETER: claim.parameter}
        changes = {**query_of(claim.scenario), **view, ids.LOW: None, ids.HIGH: None}
        label = say("Show me: {claim}", claim=told(claim.says))
        button = action(say("Show me"), changes, fresh=True, model=claim.scenario.model.name, aria_label=label)
        source = tag("span", tag("small", say("The source says")), told(claim.says))
        answer = tag("span", tag("small", standings[claim.standing]), told(claim.gives))
        rows.append(tag("li", source, answer, button))
    thanks = say(
        "The model is its authors' work, and this dashboard rests on it. Here their statements stand beside "
        "what their equations give at their own values, as this dashboard works it out."
    )
    return card(say("Published and computed"), note(thanks), tag("ul.rows.even", *rows), wide=True)


def assumptions(model: Model) -> Node:
    caution = say("No value here is an assessment of a real stock, unless you fitted it to your own records.")
    return tag("ul", *(tag("li", say(line)) for line in model.assumptions), tag("li", tag("strong", caution)))


@dataclass(frozen=True)
class ValueRow:
    label: str
    symbol: str
    value: float
    unit: str
    origin: str


def value_rows(scenario: Scenario) -> list[ValueRow]:
    model, values = scenario.model, {**scenario.parameters, **scenario.initial}
    estimated = scenario.assessed.values if scenario.assessed else {}
    carried = {fleet.cost: say("illustrative†") for fleet in model.fleets}  # only scaled to the stock
    named = [(say(p.label), p.name, p.value, p.unit, p.origin) for p in model.parameters]
    named += [(control_title(model, INITIAL + s.name), s.name, s.start, s.unit, s.origin) for s in model.states]
    return [
        ValueRow(
            label,
            symbol(name) if name != label.lower() else "",
            values[name],
            say(unit),
            carried.get(name, say("assessed"))
            if estimated.get(name) == values[name]
            else _origin(values[name], default, origin),
        )
        for label, name, default, unit, origin in named
    ]


def _origin(value: float, default: float, origin: Origin) -> str:
    whence = {"published": say("published"), "illustrative": say("illustrative†"), "typed": say("as typed")}[origin]
    return (
        whence if value == default else say("set by you ({origin}: {value})", origin=whence, value=number(default, 6))
    )


def values_table(rows: Sequence[ValueRow]) -> Node:
    cells: list[list[Cell]] = [[f"{r.label} {r.symbol}", (number(r.value, 6), r.unit), r.origin] for r in rows]
    return table(say("Values"), [say("Quantity"), say("Value"), say("Origin")], cells)


def origins_note() -> Node:
    return note(say("Published values come from the source. Illustrative ones (†) were chosen for this dashboard."))


def values(scenario: Scenario) -> Node:
    return card(say("Values, and where they come from"), origins_note(), values_table(value_rows(scenario)), wide=True)
