"""Her plans as the page and the saved file hold them: the text of each control, by its name."""

from collections.abc import Mapping
from functools import lru_cache

from fishery_core.advice.plans.futures import Futures
from fishery_core.advice.plans.gentlest import gentlest
from fishery_core.advice.plans.plan import FOLLOW, USUAL_DISCOUNT, Plan, Prices
from fishery_core.scenario.validation import typed_number

MOST_KEPT = 3  # beside the one on the sliders
KEPT, BETWEEN = "kept", ";"
Settings = Mapping[str, str]


@lru_cache(8)
def starting_effort(futures: Futures) -> float:
    """Where the slider starts: at the gentlest sound plan, or with none at the advice."""
    best, effort = gentlest(futures, Plan("")), futures.effort
    return float(f"{best.plan.share * effort.now:.10g}") if best.sound else effort.rounded


def chosen_text(settings: Settings, futures: Futures) -> str:
    """The plan on the sliders. Obedience is in per cent there, and so is an effort that is not counted."""
    typed = settings["effort"].strip() if "effort" in settings else f"{starting_effort(futures):.15g}"
    is_share = typed.endswith("%") or not futures.effort.is_counted
    parts = [f"effort={typed_number('effort', typed.removesuffix('%')):.15g}" + "%" * is_share]
    for name, usual, sign in (("over", 1, ""), ("closed", 0, ""), ("obeyed", 100, "%")):
        if name in settings and (value := typed_number(name, settings[name].strip().removesuffix("%"))) != usual:
            parts.append(f"{name}={value:.15g}{sign}")
    return ",".join(parts)


def kept_texts(settings: Settings) -> list[str]:
    return list(dict.fromkeys(filter(None, settings.get(KEPT, "").split(BETWEEN))))[:MOST_KEPT]


def followed_text(settings: Settings) -> str:
    """The advice is obeyed as well as the plan on the sliders is."""
    obeyed = typed_number("obeyed", settings.get("obeyed", "100").strip().removesuffix("%"))
    return FOLLOW if obeyed == 100 else f"{FOLLOW},obeyed={obeyed:.15g}%"


def every_text(settings: Settings, futures: Futures, *, with_loop: bool = True) -> list[str]:
    """The chosen plan, and then those that are kept and still have a meaning."""
    kept = [followed_text(settings) if text == FOLLOW else text for text in kept_texts(settings)]
    kept = [text for text in kept if (with_loop and futures.about.can_follow) or not text.startswith(FOLLOW)]
    usable = [
        text for text in kept if futures.effort.is_counted or "%" in text.partition(",")[0] or "effort" not in text
    ]
    return [chosen_text(settings, futures), *usable]


def prices_of(settings: Settings) -> Prices:
    """A price with no cost yet, or the reverse, gives no income."""
    given = {name: typed_number(name, settings[name]) for name in ("price", "cost", "crew") if settings.get(name)}
    rate = (
        typed_number("discount", settings["discount"].removesuffix("%")) / 100
        if settings.get("discount")
        else USUAL_DISCOUNT
    )
    price, cost = (given["price"], given["cost"]) if {"price", "cost"} <= given.keys() else (None, None)
    return Prices(price, cost, given.get("crew"), rate)
