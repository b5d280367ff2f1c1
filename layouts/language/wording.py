"""How the page says things: whole sentences, numbers and symbols.

Every text reaches the screen through `say`, with its gaps named, so that it can be translated.
"""

import gettext
import math
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from fishery_core.equations.model import BIOMASS, Model
from fishery_core.errors import Message
from fishery_core.scenario.assessed import Assessed
from fishery_core.scenario.links import DISCOUNT, INITIAL

LANGUAGE = os.environ.get("FISHERY_LANGUAGE", "en")
LOCALE = Path(__file__).with_name("locale")
_CATALOGUE = gettext.translation("messages", LOCALE, [LANGUAGE], fallback=True)
_GREEK = {"alpha": "α", "beta": "β", "gamma": "γ", "kappa": "κ", "mu": "μ", "phi": "φ", "sigma": "σ"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_NO_MARKUP = str.maketrans("{}<>$", "()‹›＄")  # a name or a unit stands in templates, and in charts' titles
_stock: ContextVar[Assessed | None] = ContextVar("stock", default=None)


def say(template: str, /, **values: object) -> str:
    """A whole sentence or label. Floats in its gaps are written as `number` writes them."""
    text = _CATALOGUE.gettext(template) if template else ""
    if (stock := _stock.get()) and stock.unit and BIOMASS in template:
        text = text.replace(_CATALOGUE.gettext(BIOMASS), _plain(stock.unit))
    return text.format(**{name: _filling(value) for name, value in values.items()}) if values else text


@contextmanager
def speaking_of(stock: Assessed | None) -> Iterator[None]:
    """In the block, every text and chart has this stock's own unit and calendar years."""
    token = _stock.set(stock)
    try:
        yield
    finally:
        _stock.reset(token)


def _plain(label: str) -> str:
    return label.translate(_NO_MARKUP)


def in_own_unit(title: str) -> str:
    """For a title of stock or catch that needs no unit unless a real stock is spoken of."""
    return with_unit(title, BIOMASS) if (stock := _stock.get()) and stock.unit else title


def first_year() -> int | None:
    """The calendar year at time 0, if a real stock is spoken of."""
    return stock.first_year if (stock := _stock.get()) else None


def sentence(template: str, /, **values: object) -> str:
    """Like `say`, for a sentence that may begin with a gap."""
    return capitalised(say(template, **values))


def told(message: Message) -> str:
    """One of the core's messages, which chooses its own number formats."""
    values = {name: told(value) if isinstance(value, Message) else value for name, value in message.values.items()}
    return say(message.template).format(**values)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(items: Iterable[str]) -> str:
    *rest, last = items
    return say("{others} and {last}", others=", ".join(rest), last=last) if rest else last


def number(value: float, figures: int = 3) -> str:
    """So many significant figures, with thousands separated, and a power of ten only at extremes."""
    if not math.isfinite(value):
        return say("undefined") if math.isnan(value) else "∞" if value > 0 else "−∞"
    if value < 0:
        return "−" + number(-value, figures)
    if value == 0:
        return "0"
    mantissa, power = f"{value:.{figures - 1}e}".split("e")
    if not -7 < int(power) < 12:
        return f"{float(mantissa):g}×10{str(int(power)).translate(_SUPERSCRIPTS)}"
    text = f"{float(f'{mantissa}e{power}'):,.{max(figures - 1 - int(power), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def percent(share: float) -> str:
    return say("{value}%", value=number(100 * share, 2 if share < 0.99 else 3))


def symbol(name: str) -> str:
    """σ for sigma, and E₁ for E1."""
    return re.sub("^[a-z]+", lambda word: _GREEK.get(word[0], word[0]), name).translate(_SUBSCRIPTS)


def stocks_named(model: Model, names: Iterable[str]) -> str:
    return listed(say(model.state(name).label) for name in names)


def state_title(model: Model, name: str) -> str:
    return _plain(stock.name) if (stock := _stock.get()) and stock.name else sentence(model.state(name).label)


def parameter_title(model: Model, name: str) -> str:
    return f"{say(model.parameter(name).label)} {symbol(name)}"


def parameter_options(model: Model) -> dict[str, str]:
    """Every parameter, the management ones first."""
    return {name: parameter_title(model, name) for name in dict.fromkeys([*model.levers, *model.defaults])}


def model_title(model: Model) -> str:
    return say("{family}: {variant}", family=say(model.family), variant=say(model.title))


def control_title(model: Model, key: str) -> str:
    """The name on the page of the control for this key of a link."""
    if key in model.defaults:
        return parameter_title(model, key)
    if key.startswith(INITIAL) and key.removeprefix(INITIAL) in model.starts:
        return say("{stock} at the start", stock=state_title(model, key.removeprefix(INITIAL)))
    return {"horizon": say("Horizon"), DISCOUNT: say("Discount rate")}.get(key, key)


def parameter_phrase(model: Model, name: str) -> str:
    """A parameter as it stands inside a sentence."""
    label = say(model.parameter(name).label)
    return say("the {label} {symbol}", label=label[:1].lower() + label[1:], symbol=symbol(name))


def with_unit(title: str, unit: str) -> str:
    return say("{title} ({unit})", title=title, unit=say(unit))


def _filling(value: object) -> object:
    return number(value) if isinstance(value, float) else value


def chance(share: float) -> str:
    """Draws never make a thing certain."""
    if 0.01 <= share <= 0.99:
        return say("{value}%", value=round(100 * share))
    return say("under 1%") if share < 0.5 else say("over 99%")
