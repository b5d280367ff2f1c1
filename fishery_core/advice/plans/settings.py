"""Her plans as the page and the saved file hold them: the text of each control, by its name."""

from collections.abc import Mapping

from fishery_core.advice.plans.futures import Futures
from fishery_core.advice.plans.gentlest import starting_effort
from fishery_core.advice.plans.plan import FOLLOW, Prices
from fishery_core.errors import InputError, Message, shown
from fishery_core.scenario.scenario import USUAL_DISCOUNT
from fishery_core.scenario.validation import typed_number

MOST_KEPT = 3  # beside the one on the sliders
KEPT, BETWEEN = "kept", ";"
Settings = Mapping[str, str]


def chosen_text(settings: Settings, futures: Futures) -> str:
    """The plan on the sliders. Obedience is in per cent there, and so is an effort that is not counted."""
    typed = settings["effort"].strip() if "effort" in settings else f"{starting_effort(futures):.15g}"
    is_share = typed.endswith("%") or not futures.effort.is_counted
    parts = [f"effort={_number('effort', typed):.15g}" + "%" * is_share]
    for name, usual, sign in (("over", 1, ""), ("closed", 0, ""), ("obeyed", 100, "%")):
        if name in settings and (value := _number(name, settings[name])) != usual:
            parts.append(f"{name}={value:.15g}{sign}")
    return ",".join(parts)


def kept_texts(settings: Settings) -> list[str]:
    return list(dict.fromkeys(filter(None, settings.get(KEPT, "").split(BETWEEN))))[:MOST_KEPT]


def followed_text(settings: Settings) -> str:
    """The advice is obeyed as well as the plan on the sliders is."""
    obeyed = _number("obeyed", settings.get("obeyed", "100"))
    return FOLLOW if obeyed == 100 else f"{FOLLOW},obeyed={obeyed:.15g}%"


def every_text(settings: Settings, futures: Futures, *, with_loop: bool = True) -> list[str]:
    """The chosen plan, and then those that are kept and still have a meaning."""
    kept = [followed_text(settings) if text == FOLLOW else text for text in kept_texts(settings)]
    kept = [text for text in kept if (with_loop and futures.about.can_follow) or not text.startswith(FOLLOW)]
    usable = [
        text for text in kept if futures.effort.is_counted or "%" in text.partition(",")[0] or "effort" not in text
    ]
    return list(dict.fromkeys([chosen_text(settings, futures), *usable]))


def _number(name: str, text: str) -> float:
    try:
        return typed_number(name, text.strip().removesuffix("%"))
    except InputError:
        if "," in text or not text.strip():  # it could mean two things, or is empty, and the refusal says so
            raise
        raise InputError(
            Message("{name} is {value}. Type a number, with no unit.", name=name, value=shown(text)), name
        ) from None


def prices_of(settings: Settings) -> Prices:
    """A price with no cost yet, or the reverse, gives no income."""
    given = {name: _number(name, settings[name]) for name in ("price", "cost", "crew") if settings.get(name)}
    rate = _number("discount", settings["discount"]) / 100 if settings.get("discount") else USUAL_DISCOUNT
    price, cost = (given["price"], given["cost"]) if {"price", "cost"} <= given.keys() else (None, None)
    return Prices(price, cost, given.get("crew"), rate)
