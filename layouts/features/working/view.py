"""The working of one equilibrium: from its Jacobian to its badge, and what moves it."""

from collections.abc import Collection, Sequence

import numpy as np

from fishery_core.dynamics.equilibria.equilibrium import Equilibria
from fishery_core.equations.formula import Formula
from fishery_core.equations.model import Array, Model
from fishery_core.findings.working import Working
from fishery_core.scenario.scenario import Scenario
from layouts.features.editor.typeset import Maths
from layouts.features.working.algebra import Algebra, algebra_of
from layouts.features.working.figures import plane_figure, ranking_figure
from layouts.features.working.latex import latex_of
from layouts.kit import ids
from layouts.kit.elements import Child, Node, action, card, chart, choice, component, note, notice, panel, tag, tools
from layouts.kit.words.equilibria import company, kind_word, levels, stability_word, to_working, working_button
from layouts.language.wording import parameter_title, say, state_title, symbol

_MOST_BARS = 12


def frame(model: Model) -> Node:
    """While it is closed, its panel is not mounted."""
    close = action(say("Close"), {ids.WORKING: None, ids.ELASTICITY_OF: None}, data_focus=ids.RESULTS)
    content = panel("working", model.name, [ids.WORKING, ids.ELASTICITY_OF])
    opened = component(
        "When", tag("div", id=ids.WORKING_TOP), card(say("The working"), content, controls=[close]), name=ids.WORKING
    )
    return tag("div", opened, id=ids.WORKING_BOX, tabIndex=-1)


def gone(scenario: Scenario, equilibria: Equilibria, present: Collection[str] | None) -> Node:
    """`present` is None if the address names no equilibrium of this model."""
    model = scenario.model
    if present is None:
        words = say("The equilibrium that was chosen is not one of this model's.")
    else:
        words = say(
            "The equilibrium that you chose ({name}) does not exist at these values. Move back, and it returns.",
            name=company(model, present),
        )
    others = [
        working_button(
            say("{name}: {stability}", name=company(model, one.present), stability=stability_word(one.stability)),
            to_working(scenario, equilibria, one),
            "plain",
            title=levels(one),
        )
        for one in equilibria.isolated
    ]
    instead = tools(tag("span.note", say("Open instead:")), *others) if others else None
    return tag("div.stack", notice(words), instead, role="status")


def working_view(working: Working, formulas: Sequence[Sequence[Formula]] | None, quantity: str) -> Node:
    model, found = working.scenario.model, working.equilibrium
    algebra = algebra_of(working, formulas)
    name = say("{name}: {stability}", name=company(model, found.present), stability=stability_word(found.stability))
    copy = component("CopyText", label=say("Copy as LaTeX"), done=say("Copied"), text=latex_of(algebra, name))
    order = "; ".join(f"{symbol(state.name)}: {say(state.label)}" for state in model.states)
    title = say("Eigenvalues on the complex plane")
    return tag(
        "div.working",
        tag("div.lead", tag("p", tag("strong", name), f" ({kind_word(found)})"), _row(algebra.state), copy),
        note(say("This is at the base values, without the measures.")) if working.scenario.is_managed else None,
        tag(
            "div.steps",
            _step(
                say("Does a small nudge fade?"),
                tag(
                    "p",
                    say(
                        "Each dot, an eigenvalue, is one way for the stocks to move after a small nudge: "
                        "if every dot is left of zero, all nudges fade and this state is stable."
                    ),
                ),
                chart("eigenvalues", title, plane_figure(found.eigenvalues), eager=True),
                _row(algebra.eigenvalues),
            ),
            _step(say("The Routh–Hurwitz conditions"), *_conditions(working, algebra)),
            _step(
                say("The Jacobian"),
                note(say("How each rate (a row) answers each state (a column), in this order. {key}.", key=order)),
                _lines(say("The Jacobian in symbols"), algebra.symbols)
                if algebra.symbols
                else note(say("These rates are too involved to differentiate in symbols.")),
                note(say("At this equilibrium:")),
                _lines(say("The Jacobian in numbers"), [algebra.numbers]),
                wide=True,
            ),
            _what_matters(working, quantity),
        ),
    )


def _step(title: str, *body: Child, wide: bool = False) -> Node:
    return tag("section.wide" if wide else "section", tag("h4", title), *body)


def _row(lines: Sequence[Maths]) -> Node:
    return tag("div.values", *(component("Maths", tree=line) for line in lines))


def _lines(label: str, lines: Sequence[Maths]) -> Node:
    typeset = [component("Maths", tree=line) for line in lines]
    return tag("div.scroll.lines", *typeset, tabIndex=0, role="group", aria_label=label)


def _conditions(working: Working, algebra: Algebra) -> list[Node]:
    if not working.test.is_defined:
        return [note(say("A slope is infinite here, so there is no polynomial. The sign of that slope decides."))]
    items = [
        tag(
            "li.good" if holds else "li.bad",
            tag("b", "✓" if holds else "✕", role="img", aria_label=say("Holds") if holds else say("Fails")),
            component("Maths", tree=condition),
        )
        for condition, holds in algebra.conditions
    ]
    conclusion = {
        "stable": say("Every condition holds, so it is stable."),
        "unstable": say("A condition fails and an eigenvalue lies right of zero, so it is unstable."),
        "neutral": say("A condition comes to exactly zero, so it is neutral: the linear test cannot decide."),
    }[working.equilibrium.stability]
    return [
        note(say("The same test by hand. The eigenvalues are the roots of this polynomial of the Jacobian J.")),
        _lines(say("The characteristic polynomial"), algebra.polynomial),
        _row(algebra.coefficients),
        note(say("It is stable if each of these is above zero:")),
        tag("div.scroll", tag("ul.conditions", *items), tabIndex=0, role="group", aria_label=say("The conditions")),
        tag("p", tag("strong", conclusion)),
    ]


def _quantities(working: Working) -> dict[str, tuple[str, Array]]:
    """Those that have an elasticity, by their key in the address."""
    model, moves = working.scenario.model, working.elasticities
    found = {"total-catch": (say("Total catch"), moves.catch), "total-rent": (say("Total rent"), moves.rent)}
    found |= {name: (state_title(model, name), values) for name, values in moves.states.items()}
    return {key: pair for key, pair in found.items() if np.isfinite(pair[1]).any()}


def _what_matters(working: Working, wanted: str) -> Node:
    title, model, quantities = say("What matters most?"), working.scenario.model, _quantities(working)
    if working.elasticities.singular:
        reason = say("This state is on a threshold, where a small change has no effect in proportion to it.")
        return _step(title, note(reason), wide=True)
    if not quantities:
        return _step(title, note(say("There is nothing here to change by a per cent.")), wide=True)
    key = wanted if wanted in quantities else next(iter(quantities))
    label, values = quantities[key]
    pairs = zip(model.defaults, np.nan_to_num(values).tolist(), strict=True)
    ranked = sorted(((parameter_title(model, name), v) for name, v in pairs if v), key=lambda pair: -abs(pair[1]))
    shown = ranked[:_MOST_BARS]
    words = [say("Raise one parameter by 1%, and this changes by so many per cent (its elasticity).")]
    if key == "total-rent" and working.elasticities.at_a_loss:
        words.append(say("The rent is negative, so a bar to the right is a greater loss."))
    if len(ranked) > len(shown):
        words.append(say("These are the largest {shown} of {count}.", shown=len(shown), count=len(ranked)))
    if shown:
        height = {"--plot-height": f"{4 + 1.9 * len(shown):g}rem"}
        drawn = tag("div", chart("elasticities", title, ranking_figure(shown, label)), style=height)
    else:
        drawn = note(say("No parameter moves it."))
    options = {name: own for name, (own, _) in quantities.items()}
    return _step(title, tools(choice(ids.ELASTICITY_OF, say("For"), options), note(" ".join(words))), drawn, wide=True)
