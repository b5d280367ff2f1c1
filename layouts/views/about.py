"""About: the story, the diagram, the equations, the assumptions, the values and the source."""

from fishery_core.model import Model, Origin
from fishery_core.scenario import Scenario
from layouts.elements import Node, card, grid, note, panel, table, tag
from layouts.figures.flows import flow_diagram
from layouts.typeset import equations_latex
from layouts.wording import number, say, state_title, symbol


def frame(model: Model) -> Node:
    return tag("div.stack", panel("about", model.name, scenario=False), panel("values", model.name))


def about(model: Model) -> Node:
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
    )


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
