"""About: the story, the diagram, the equations, the assumptions, the values and the source."""

from collections.abc import Sequence

from fishery_core.links import query_of
from fishery_core.model import Model, Origin
from fishery_core.models.published import Claim
from fishery_core.scenario import Scenario
from layouts import ids
from layouts.elements import Node, action, card, grid, note, panel, table, tag
from layouts.figures.flows import flow_diagram
from layouts.typeset import equations_latex
from layouts.wording import number, say, state_title, symbol, told


def frame(model: Model) -> Node:
    return tag("div.stack", panel("about", model.name, scenario=False), panel("values", model.name))


def about(model: Model, claims: Sequence[Claim]) -> Node:
    maths = "$$\\begin{aligned}" + r"\\[4pt]".join(equations_latex(model)) + "\\end{aligned}$$"
    typeset = {"namespace": "dash_core_components", "type": "Markdown", "props": {"children": maths, "mathjax": True}}
    key = "; ".join(f"{symbol(state.name)}: {say(state.label)}" for state in model.states)
    diagram = tag(
        "img.diagram", src=flow_diagram(model), alt=say("A diagram of the stocks, and the fleets that fish them")
    )
    return grid(
        card(say("The story"), tag("p", say(model.story)), tag("h4", say("Source")), tag("p", say(model.source))),
        card(say("Who eats, moves and fishes"), diagram),
        card(
            say("Equations"),
            tag("div.scroll", typeset, tabIndex=0, role="group", aria_label=say("Equations")),
            note(say("Each line gives the change per year. {key}.", key=key)),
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


def values_table(scenario: Scenario) -> Node:
    model = scenario.model
    rows = [
        [say(p.label), symbol(p.name), *_value(scenario.parameters[p.name], p.value, p.unit, p.origin)]
        for p in model.parameters
    ]
    rows += [
        [
            say("{stock} at the start", stock=state_title(model, state.name)),
            symbol(state.name),
            *_value(scenario.initial[state.name], state.start, state.unit, state.origin),
        ]
        for state in model.states
    ]
    return table(say("Values"), [say("Quantity"), say("Symbol"), say("Value"), say("Unit"), say("Origin")], rows, [2])


def values(scenario: Scenario) -> Node:
    meaning = say("Published values come from the source. Illustrative ones (†) were chosen for this dashboard.")
    return card(say("Values, and where they come from"), note(meaning), values_table(scenario), wide=True)


def _value(value: float, default: float, unit: str, origin: Origin) -> list[str]:
    whence = say("published") if origin == "published" else say("illustrative †")
    if value != default:
        whence = say("set by you ({origin}: {value})", origin=whence, value=number(default, 6))
    return [number(value, 6), say(unit), whence]
