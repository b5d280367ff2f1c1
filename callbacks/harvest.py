"""The panels of the Harvest view."""

from functools import lru_cache

from callbacks.address import Address
from fishery_core.equations.model import Model
from fishery_core.errors import InputError, Message, shown
from fishery_core.findings.harvest_options import harvest_options, judged_options, reserve_option
from fishery_core.findings.judgement import judge
from fishery_core.management.targets import Harvest
from fishery_core.management.trade_offs import reserve_design
from fishery_core.scenario.links import query_of, scenario_from_query
from fishery_core.scenario.scenario import Scenario
from layouts.features.harvest import view as harvest
from layouts.kit import ids
from layouts.kit.elements import Node, tag
from layouts.language.wording import say


def _survey_of(scenario: Scenario) -> Harvest:
    """The tiles and the charts are asked for in turn, and rest on one survey."""
    return _surveyed(scenario.model, tuple(sorted(query_of(scenario).items())))


@lru_cache(8)
def _surveyed(model: Model, query: tuple[tuple[str, str], ...]) -> Harvest:
    return Harvest(scenario_from_query(model, dict(query)))


def show_targets(address: Address) -> Node:
    scenario = address.scenario
    return harvest.targets_card(scenario, judged_options(judge(scenario), _survey_of(scenario)))


def show_harvest(address: Address) -> Node:
    floor = address.number(ids.FLOOR, say("Floor"), harvest.USUAL_FLOOR)
    if not 0 <= floor <= 100:
        raise InputError(Message("The floor is {value}, but it must be from 0 to 100.", value=shown(floor)), ids.FLOOR)
    found = harvest_options(address.scenario, floor / 100, _survey_of(address.scenario))
    return harvest.options(found, flat=address.is_on(ids.FLAT) or not address.is_on(ids.RAISED))


def show_design(address: Address) -> Node:
    if not address.model.reserve_levers:
        return tag("div")
    design = reserve_design(address.scenario)
    return harvest.design(address.scenario, design, reserve_option(address.scenario, design))
