"""Equilibria in words: their names, their badges and their table."""

from collections.abc import Collection, Sequence

from fishery_core.dynamics.equilibria.continuation import place_of
from fishery_core.dynamics.equilibria.equilibrium import Equilibria, Equilibrium
from fishery_core.dynamics.fate.analysis import Analysis
from fishery_core.equations.model import Model
from fishery_core.scenario.scenario import Scenario
from layouts.kit import ids
from layouts.kit.elements import Cell, Changes, Node, action, card, component, explained, note, table, tag
from layouts.language.wording import number, say, stocks_named, symbol

_LISTED = 6
_MARKS = {"stable": "✓", "unstable": "△", "neutral": "○"}


def company(model: Model, present: Collection[str]) -> str:
    """A state named by who is in it."""
    absent = [name for name in model.state_names if name not in present]
    if not absent:
        return say("Coexistence") if len(model.states) > 1 else say("Stock present")
    if not present:
        return say("No fish")
    if len(present) < len(absent):
        return say("Only {stocks}", stocks=stocks_named(model, present))
    if len(absent) == 1:
        return say("No {stock}", stock=stocks_named(model, absent))
    return say("Without {stocks}", stocks=stocks_named(model, absent))


def stability_word(stability: str) -> str:
    return {"stable": say("stable"), "unstable": say("unstable"), "neutral": say("neutral")}[stability]


def to_working(scenario: Scenario, equilibria: Equilibria, found: Equilibrium) -> Changes:
    """The address holds who is present, the rank on that face, and the values at which it was chosen.

    `callbacks/working.py` reads them, and follows the equilibrium from there.
    """
    place, usual = place_of(found, equilibria), scenario.model.defaults
    changed = [f"{name}:{float(value)!r}" for name, value in scenario.parameters.items() if value != usual[name]]
    return {ids.VIEW: None, ids.WORKING: f"{','.join(place.present)}*{place.rank}*{','.join(changed)}"}


def working_button(label: str, changes: Changes, style: str, title: str) -> Node:
    return action(label, changes, style, title=title, data_focus=ids.WORKING_BOX, data_reveal=ids.WORKING_TOP)


def badges(analysis: Analysis, *, safe: bool) -> Node:
    """A stable state is green only in a fishery that is `safe`. Where the path ends at none, its own end leads."""
    found, outcome = analysis.equilibria.isolated, analysis.outcome
    stable, end = list(analysis.equilibria.stable), outcome.equilibrium
    astray = not analysis.scenario.is_managed and outcome.kind != "unresolved" and end not in stable
    shown = [*([end] if astray and end else []), *stable] or list(found[:1])
    items = [_badge(analysis, one, shown[:i], safe, missed=astray and one in stable) for i, one in enumerate(shown)]
    if more := len(found) - len(shown):
        items.append(action(say("+{count} more", count=more), {ids.VIEW: None}, "badge", data_reveal="equilibria"))
    if analysis.scenario.is_managed:
        items.insert(0, tag("span.note", say("Without measures:")))
    return tag("div.badges", *items, role="group", aria_label=say("Stability of the equilibria"))


def _badge(analysis: Analysis, found: Equilibrium, earlier: Sequence[Equilibrium], safe: bool, *, missed: bool) -> Node:
    model = analysis.scenario.model
    name = company(model, found.present)
    if any(other.present == found.present for other in earlier):
        name = say("{name} at other levels", name=name)
    if found.stability == "neutral":
        text = say("{name}: neutral, the linear test cannot decide", name=name)
    elif missed:
        text = say("{name}: stable, not reached", name=name)
    else:
        text = say("{name}: {stability}", name=name, stability=stability_word(found.stability))
    if _is_trap(model, found):
        style, mark = "badge.bad", "●"
    elif found.stability == "stable" and (missed or not safe):
        style, mark = "badge", "●"
    else:
        style, mark = f"badge.{found.stability}", _mark(model, found)
    changes = to_working(analysis.scenario, analysis.equilibria, found)
    return working_button(f"{mark} {text}", changes, f"{style}.opens", title=say("Show the working"))


def _mark(model: Model, found: Equilibrium) -> str:
    return "●" if _is_trap(model, found) else _MARKS[found.stability]


def _is_trap(model: Model, found: Equilibrium) -> bool:
    """A stable state that has lost a stock earns no tick."""
    return found.stability == "stable" and not all(found.state[stock.name] for stock in model.stocks)


def equilibria_card(analysis: Analysis) -> Node:
    model, found = analysis.scenario.model, analysis.equilibria.isolated
    if not found:
        return card(say("Equilibria"), note(say("There is no isolated equilibrium at these values.")))
    rows: list[list[Cell]] = [
        [
            (company(model, one.present), levels(one)),
            (f"{_mark(model, one)}\u00a0{stability_word(one.stability)}", kind_word(one)),
            _years(one.recovery_time),
        ]
        for one in found
    ]
    spectra = [[company(model, one.present), ",  ".join(eigenvalue_texts(one))] for one in found]
    key = ", ".join(f"{symbol(state.name)}: {say(state.label)}" for state in model.states)
    head = [say("Who is present"), say("Stability"), say("Recovery time")]
    listed = len(rows) if len(rows) <= _LISTED else max(len(analysis.equilibria.stable), _LISTED // 2)
    more = say("{count} more", count=len(rows) - listed)
    orders = [{"set": to_working(analysis.scenario, analysis.equilibria, one)} for one in found]

    def listing(label: str, part: slice) -> Node:
        leads = {"orders": orders[part], "focus": ids.WORKING_BOX, "reveal": ids.WORKING_TOP}
        return component("Table", label=label, head=head, rows=rows[part], numeric=[2], **leads)

    return card(
        say("Equilibria at the base values") if analysis.scenario.is_managed else say("Equilibria"),
        listing(say("Equilibria"), slice(listed)),
        tag("details", tag("summary", more), listing(more, slice(listed, None))) if rows[listed:] else None,
        tag(
            "details",
            tag("summary", say("Eigenvalues")),
            table(say("Eigenvalues"), [say("Who is present"), say("Eigenvalues (per year)")], spectra),
            explained(["eigenvalue"]),
        ),
        reading=say("{key}. Choose a row to see its working.", key=key),
        terms=["equilibrium", "stable", "recovery time", "type"],
        id="equilibria",
    )


def _years(time: float | None) -> str:
    return "–" if time is None else say("1 year") if number(time) == "1" else say("{count} years", count=time)


def levels(found: Equilibrium) -> str:
    return " · ".join(f"{symbol(name)}\u00a0{number(level, 4)}" for name, level in found.state.items())


def kind_word(found: Equilibrium) -> str:
    return {
        "node": say("node"),
        "spiral": say("spiral"),
        "saddle": say("saddle"),
        "degenerate node": say("degenerate node"),
        "centre": say("centre"),
        "borderline": say("on a threshold"),
    }[found.kind]


def eigenvalue_texts(found: Equilibrium) -> list[str]:
    return [
        f"{number(value.real)} ± {number(value.imag)}i" if value.imag else number(value.real)
        for value in found.eigenvalues
        if value.imag >= 0
    ]
