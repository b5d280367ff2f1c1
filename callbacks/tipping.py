"""The panels of the Tipping points view, and the nearest margin that joins the verdict."""

import re

import numpy as np

from callbacks.address import Address
from callbacks.overview import judged
from fishery_core.dynamics.paths.path import PATH_WORK, sketch
from fishery_core.errors import InputError, Message
from fishery_core.models import model_named
from fishery_core.scenario.validation import typed_number
from fishery_core.tipping.branches import branch_diagram
from fishery_core.tipping.recovery import basins, survivable_loss
from fishery_core.tipping.regimes import outcome_map
from layouts.features.tipping import view as tipping
from layouts.features.tipping import words as margins
from layouts.kit import ids
from layouts.kit.elements import Node
from layouts.language.wording import parameter_options, say

_MOST_PATHS = 8
_MARGIN_SECONDS = 4.0


def show_nearest(address: Address) -> Node:
    model = address.model
    names = list(dict.fromkeys([*model.levers, *({address.query.get(ids.MOVED, "")} & set(model.defaults))]))
    judgement = judged(address.scenario)
    return margins.margin_news(judgement, judgement.ladders(names, _MARGIN_SECONDS))


def show_branches(address: Address) -> Node:
    scenario, model = address.scenario, address.model
    name = address.choice(ids.PARAMETER, parameter_options(model))
    span = scenario.reach(name)
    low = address.number(ids.LOW, say("From"), float(span.log_from or span.low))
    high = address.number(ids.HIGH, say("To"), float(span.high))
    with address.blaming(ids.LOW if low < 0 or ids.HIGH not in address.query else ids.HIGH):
        diagram = branch_diagram(scenario, name, low, high)
    return tipping.branches(scenario, diagram, address.choice(ids.STOCK, model.state_names))


def show_map(address: Address) -> Node:
    names = list(parameter_options(address.model))
    across, up = address.choice(ids.MAP_ACROSS, names), address.choice(ids.MAP_UP, names, names[:2][-1])
    if across == up:
        return tipping.same_twice()
    return tipping.outcomes(address.scenario, outcome_map(address.scenario, across, up), across, up)


def show_family(address: Address) -> Node:
    scenario = address.scenario
    names = address.choice(ids.FAMILY, tipping.family_options(address.model)).split()
    spread = scenario.reach(names[0]).at(np.linspace(0.1, 0.9, 4))
    with address.blaming(ids.FAMILY_VALUES):
        values = _typed_values(address.query.get(ids.FAMILY_VALUES, "")) or [float(f"{v:.2g}") for v in spread]
        members = [scenario.with_parameters(dict.fromkeys(names, value)) for value in values]
    return tipping.family([sketch(member, PATH_WORK // len(members)) for member in members], values, names[0])


def _typed_values(text: str) -> list[float]:
    """Numbers between spaces, semicolons or commas. A comma alone between digits may be a decimal one."""
    words = [word.strip(",") for word in re.split(r"[\s;]+", text)]
    words = [part for word in words for part in (word.split(",") if "." in word or word.count(",") > 1 else [word])]
    values = [typed_number(say("One of the values"), word) for word in words if word]
    if len(values) > _MOST_PATHS:
        raise InputError(
            Message("There are {count} values. Give {limit} at most.", count=len(values), limit=_MOST_PATHS)
        )
    return values


def show_counterpart(address: Address) -> Node:
    other = address.scenario.as_model(model_named(address.model.counterpart or address.model.name))
    return tipping.side_by_side([sketch(one, PATH_WORK // 2) for one in (address.scenario.base, other)])


def show_recovery(address: Address) -> Node:
    scenario, model = address.scenario.base, address.model
    analysis = judged(scenario).analysis
    stable, reached = analysis.equilibria.stable, analysis.outcome.equilibrium
    if len(stable) < 2:
        return tipping.single_fate(len(stable))
    # A state that has already lost a stock is not the one whose safety matters.
    home = stable.index(reached) if reached in stable and len(reached.present) == len(stable[0].present) else 0
    stocks = tuple(stock.name for stock in model.stocks if stable[home].state[stock.name])
    groups = dict.fromkeys([*((name,) for name in stocks), stocks])
    losses = {struck: survivable_loss(scenario, stable, home, struck) for struck in groups}
    across, up = (
        address.choice(key, model.state_names, usual)
        for key, usual in zip((ids.BASIN_ACROSS, ids.BASIN_UP), tipping.basin_axes(model), strict=True)
    )
    found = None if across == up else basins(scenario, stable, across, up)
    return tipping.recovery(judged(scenario), home, losses, (across, up), found)
