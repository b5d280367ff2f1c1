"""The panels of the Harvest view."""

from callbacks.address import Address
from fishery_core.errors import InputError, Message, shown
from fishery_core.findings.harvest_options import harvest_options, reserve_option
from fishery_core.management.trade_offs import reserve_design
from layouts.features.harvest import view as harvest
from layouts.kit import ids
from layouts.kit.elements import Node, tag
from layouts.language.wording import say


def show_harvest(address: Address) -> Node:
    floor = address.number(ids.FLOOR, say("Floor"), harvest.USUAL_FLOOR)
    if not 0 <= floor <= 100:
        raise InputError(Message("The floor is {value}, but it must be from 0 to 100.", value=shown(floor)), ids.FLOOR)
    return harvest.options(
        harvest_options(address.scenario, floor / 100), flat=address.is_on(ids.FLAT) or not address.is_on(ids.RAISED)
    )


def show_design(address: Address) -> Node:
    if not address.model.reserve_levers:
        return tag("div")
    design = reserve_design(address.scenario)
    return harvest.design(address.scenario, design, reserve_option(address.scenario, design))
