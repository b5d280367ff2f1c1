"""The panels of the Harvest view."""

from callbacks.address import Address
from fishery_core.analysis import analyse_base
from fishery_core.dynamics.paths import sketch
from fishery_core.errors import InputError, Message, shown
from fishery_core.management.targets import Harvest, present_point
from fishery_core.management.trade_offs import price_of_protection, reserve_design, yield_surface
from layouts import ids
from layouts.elements import Node, tag
from layouts.views import harvest
from layouts.wording import say


def show_targets(address: Address) -> Node:
    return harvest.targets(
        address.scenario, present_point(analyse_base(address.scenario)), Harvest(address.scenario).targets()
    )


def show_yields(address: Address) -> Node:
    survey, present = Harvest(address.scenario), present_point(analyse_base(address.scenario))
    found = survey.targets()
    surface = yield_surface(survey, [present, found.msy.point, found.mey.point, found.open_access.point])
    return harvest.yields(address.scenario, surface, present, found, not address.is_on(ids.RAISED))


def show_protection(address: Address) -> Node:
    floor = address.number(ids.FLOOR, say("Floor"), harvest.USUAL_FLOOR)
    if not 0 <= floor <= 100:
        raise InputError(Message("The floor is {value}, but it must be from 0 to 100.", value=shown(floor)), ids.FLOOR)
    survey = Harvest(address.scenario)
    best = survey.cautioned(survey.best("rent", floor / 100))
    return harvest.protection(address.scenario, floor / 100, best, price_of_protection(survey))


def show_design(address: Address) -> Node:
    if not address.model.reserve_levers:
        return tag("div")
    return harvest.design(address.scenario, reserve_design(address.scenario))


def show_kobe(address: Address) -> Node:
    return harvest.kobe(sketch(address.scenario), Harvest(address.scenario).best("catch"))
