"""The Plan view. The assessment hands the page its futures, which come back with each move of a slider."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from callbacks.address import Address
from callbacks.stock.dossiers import chosen_stock, dossier_of, plan_settings
from fishery_core import jobs
from fishery_core.advice.assessment import answer
from fishery_core.advice.plans.closed_loop import Loop, closed_loop
from fishery_core.advice.plans.comparison import compared
from fishery_core.advice.plans.futures import Futures, futures_from_text, futures_of
from fishery_core.advice.plans.gentlest import gentlest
from fishery_core.advice.plans.monitoring import has_loop
from fishery_core.advice.plans.plan import Prices, plan_from
from fishery_core.advice.plans.settings import Settings, chosen_text, every_text, followed_text, prices_of
from fishery_core.errors import InputError, Message
from layouts.features.stock.link import suffix_of
from layouts.features.stock.plan import view, words
from layouts.kit import ids
from layouts.kit.elements import Node, component, nothing
from layouts.language.wording import say

_unpacked = lru_cache(8)(futures_from_text)


def _futures(address: Address) -> Futures:
    if ids.FUTURES not in address.query:
        raise InputError(Message("A plan needs the advice first. Wait for it, or settle what the headline asks."))
    return _unpacked(address.query[ids.FUTURES])


@contextmanager
def _her_settings(address: Address) -> Iterator[tuple[Settings, str]]:
    """With the stock's suffix. A refusal in the block stands beside the control at fault."""
    suffix = suffix_of(stock := chosen_stock(address))
    try:
        yield plan_settings(address, stock), suffix
    except InputError as error:
        name = "kept" if error.field == "plan" else error.field
        values, label = dict(error.message.values), view.control_names().get(name or "")
        values |= {gap: label for gap in ("name", "field") if label and gap in values}
        raise InputError(
            Message(error.message.template, **values), view.key_of(name, suffix) if name else None
        ) from None


def show_plan(address: Address) -> Node:
    futures = _futures(address)
    loop = Loop.from_text(address.query[ids.LOOP]) if ids.LOOP in address.query else None
    with _her_settings(address) as (settings, suffix):
        plans = [plan_from(text, futures.effort) for text in every_text(settings, futures, with_loop=bool(loop))]
        found = compared(futures, plans, prices_of(settings), dict.fromkeys(plans, loop) if loop else {})
        return view.plan_view(found, settings, suffix, can_follow=futures.about.can_follow)


def show_loop(address: Address) -> Node:
    with jobs.part(0, 0.3):
        found = answer(dossier_of(address).question)
    if not has_loop(found.records):  # the plans say why
        return nothing()
    with _her_settings(address) as (settings, _), jobs.part(0.3, 1):
        loop = closed_loop(found, futures_of(found), plan_from(followed_text(settings), found.effort))
    return component("Hand", parts={ids.LOOP: loop.text()})


def find_gentlest(address: Address) -> dict[str, Any]:
    futures = _futures(address)
    with _her_settings(address) as (settings, suffix):
        best = gentlest(futures, plan_from(chosen_text(settings, futures), futures.effort))
    found = compared(futures, [], Prices(), {})
    if not best.sound:
        return {"note": words.none_is_sound(best, found)}
    title = words.title_of(best.plan, found)
    told = say("No cut is needed.") if best.plan.share == 1 else say("The gentlest is {title}.", title=title)
    return {"go": {"set": view.settings_of(best.plan, futures.effort, suffix)}, "note": told}
