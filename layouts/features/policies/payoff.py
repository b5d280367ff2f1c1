"""Does it pay? Each policy's present value against no measures, as a chart and a table."""

from collections.abc import Sequence

import numpy as np

from fishery_core.findings.payoff import Payoff
from fishery_core.findings.policy_comparison import compared
from fishery_core.scenario.scenario import Scenario
from layouts.features.policies.figures import shades
from layouts.features.policies.words import policy_names
from layouts.kit import theme
from layouts.kit.elements import Cell, Figure, Node, card, chart, colour_key, note, table, tag
from layouts.language.wording import first_year, number, percent, say


def payoff_card(scenario: Scenario, found: Sequence[Payoff | None]) -> Node:
    names, colours = policy_names(scenario), shades([scenario.under(policy) for policy in compared(scenario)])
    figure = _figure(scenario, found, names, colours)
    drawn = tag("div", colour_key(names, colours), chart("payoff", say("Gain so far, against no measures"), figure))
    return card(
        say("Does it pay?"),
        tag("div.payoff", tag("div.content", payoff_table(scenario, found), terms_note(scenario)), drawn),
        reading=say(
            "Each line adds up a policy's rent, less that with no measures, in today's money. "
            "It breaks even at the ring. What is given up is its lowest point. The worst year is the one in which "
            "its rent falls farthest short. A policy that pays need not be safe."
        ),
        terms=["rent", "present value", "discount rate"],
        id="payoff",
    )


def terms_note(scenario: Scenario) -> Node:
    return note(
        say(
            "Rent over {years} years, discounted at {rate} a year, with no uncertainty.",
            years=scenario.horizon,
            rate=percent(scenario.discount),
        )
    )


def calendar_year(year: int) -> int:
    return (first_year() or 0) + year


def _year(year: int) -> str:
    return str(calendar_year(year)) if first_year() else say("year {year}", year=year)


def answer(found: Payoff | None) -> tuple[str, str]:
    """In a word, and then since when, or why not."""
    if found is None:
        return say("Unknown"), say("the path cannot be followed to the horizon")
    if found.is_baseline:
        return "–", ""
    if found.break_even_year is not None:
        return say("Yes"), say("from {year}", year=_year(found.break_even_year))
    if found.gain == 0:
        return say("No difference"), ""
    return (say("Yes"), say("never behind")) if found.gain > 0 else (say("No"), say("not by the horizon"))


def _cells(found: Payoff | None) -> list[Cell]:
    if found is None:
        return ["–"] * 3
    value, worst = number(found.totals.present_value), found.worst_year
    return [
        (value, ("+" if found.gain > 0 else "") + number(found.gain)) if found.gain else value,
        (number(-worst[1]), _year(worst[0])) if worst else "–",
        number(found.given_up) if found.given_up else "–",
    ]


def payoff_table(scenario: Scenario, found: Sequence[Payoff | None]) -> Node:
    head = [say("Policy"), say("Pays?"), say("Present value"), say("Worst year"), say("Given up")]
    rows = [[name, answer(one), *_cells(one)] for name, one in zip(policy_names(scenario), found, strict=True)]
    return table(say("Does it pay?"), head, rows, [2, 3, 4])


def _figure(scenario: Scenario, found: Sequence[Payoff | None], names: list[str], colours: list[str]) -> Figure:
    times = np.append(np.arange(np.ceil(scenario.horizon)), scenario.horizon)
    traces, largest = [], 0.0
    for one, name, colour, dash in zip(found, names, colours, theme.DASHES, strict=False):
        if one is None:
            continue
        gains = one.running_gain
        kept, largest = theme.needed(times, gains[None], 60), max(largest, float(np.abs(gains).max()))
        traces.append(theme.line(theme.literal(name), times[kept], gains[kept], {"color": colour, "dash": dash}))
        if (year := one.break_even_year) is not None:
            crossing = np.interp(0, gains[year : year + 2], times[year : year + 2])
            ring = {"size": 10, "color": "#fff", "line": {"color": colour, "width": 2}}
            traces.append(theme.backdrop(theme.points("", [crossing], [0], ring)))
    return theme.figure(
        traces,
        xaxis=theme.time_axis(range=[0, scenario.horizon]),
        yaxis=theme.axis(say("Gain so far (money)"), largest),
        hovermode="x unified",
        showlegend=False,
    )
