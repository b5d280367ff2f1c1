"""From a user's description to a `Model` like any other. Each is compiled once in a process."""

import itertools
import json
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from fishery_core.equations.formula import Call, Formula, Name, Power, Product, Sum, walk
from fishery_core.equations.grammar import constant_value
from fishery_core.equations.log_form import log_form
from fishery_core.equations.model import Arrow, Domain, Fleet, Model, Parameter, Preset, Span, State
from fishery_core.equations.printing import text_of
from fishery_core.errors import FisheryError, InputError, Message, shown
from fishery_core.models import common, model_named
from fishery_core.scenario import own_checks
from fishery_core.scenario.own_collapse import collapse_effort
from fishery_core.scenario.own_description import (
    Description,
    ParameterSchema,
    StockSchema,
    described,
    fleet_names,
    rate_field,
    read_rates,
)
from fishery_core.scenario.validation import checked

OWN = "own"  # the name of every typed model, and the path of its tab
_REMEMBERED = 64
_DOUBT = 0.1  # of each biological parameter, unless the scenario gives its own uncertainty
_THINNED = 0.4  # of a stock's start
_FAINT = 1e-6  # stands for a parameter that is 0 now, but has a slider


def model_from(given: object) -> Model:
    """A built-in model by its name, or a typed one by its description."""
    if isinstance(given, str):
        return model_named(given)
    if not isinstance(given, dict):
        message = Message(
            "model is {value}, but it must be a model's name in quotes, or an object with its stocks.",
            value=shown(given),
        )
        raise InputError(message, "model")
    found = _remembered(json.dumps(described(given).document(), ensure_ascii=False, separators=(",", ":")))
    if isinstance(found, Model):
        return found
    raise InputError(*found)


def with_idle_boats(model: Model) -> Model:
    """A typed model with each effort that has a rate of its own held at 0, which gives its unfished levels."""
    description = json.loads(model.typed or "")
    boats = {state.name: 0 for state in model.states if not state.is_fish}
    stocks = {name: stock for name, stock in description["stocks"].items() if name not in boats}
    return model_from({"stocks": stocks, "parameters": description.get("parameters", {}) | boats})


@lru_cache(_REMEMBERED)
def _remembered(text: str) -> Model | tuple[Message, str]:
    """A refusal is remembered too, since it may have taken the whole limit on work to reach."""
    try:
        return _built(Description.model_validate(json.loads(text)), text)
    except FisheryError as error:
        return error.message, getattr(error, "field", None) or "model"


def _built(description: Description, text: str) -> Model:
    rates = read_rates(description)
    stocks, given = description.stocks, description.parameters
    divisors, of_fleets = _divisors(rates), description.fleet_names
    fished = [name for name, stock in stocks.items() if stock.fished]
    states = tuple(_state(name, stock, rates[name]) for name, stock in stocks.items())
    fleets = [_fleet_parameters(state, given) for state in states if state.name in fished]
    own = [_parameter(name, shape, divisors.get(name)) for name, shape in given.items() if name not in of_fleets]
    model = Model(
        name=OWN,
        title=description.title or "Untitled",
        family="Your model",
        story=description.description or "These equations were typed in, and are not one of the published models.",
        assumptions=("Time is in years.", *["Catch is in proportion to effort and to the stock."] * bool(fished)),
        source="Typed by a user of this dashboard.",
        states=states,
        parameters=(*itertools.chain(*fleets), *own),
        fleets=tuple(_fleet(state) for state in states if state.name in fished),
        presets=(Preset("As typed"),),
        typed=text,
    )
    _compile(model)
    finished = replace(model, parameters=_with_effort_spans(model, given), flows=_flows(model))
    vars(finished)["equations"] = model.equations  # the same rates, so what is compiled is kept
    return finished


def _compile(model: Model) -> None:
    """Derives all that a first answer needs, under one limit, and checks the rates at the model's own values."""
    equations, start = model.equations, np.array(list(model.starts.values()))
    for i, name in enumerate(model.state_names):
        if not equations.has_value(i):
            raise own_checks.no_value(name, rate_field(name))
    with equations.limit():
        own_checks.check_values(model, model.defaults, np.where(start > 0, start, 1.0))
        faint = equations.constants_at({name: value or _FAINT for name, value in model.defaults.items()})
        for name in itertools.compress(model.state_names, own_checks.falls_when_empty(model, faint)):
            raise own_checks.turns_negative(name, rate_field(name))
        _ = equations.slopes, equations.inflow, equations.divisors, log_form(equations, tuple(range(len(start)))).bind


def _state(name: str, stock: StockSchema, rate: Formula) -> State:
    if stock.fished:
        effort, catchability, *_ = fleet_names(name)
        catch = Product((Name(catchability), Name(effort), Name(name)), (False,) * 3)
        parts, inverse = (rate.parts, rate.inverse) if isinstance(rate, Sum) else ((rate,), (False,))
        rate = Sum((*parts, catch), (*inverse, True))
    label = stock.label or (name if len(name) > 2 and name.isalpha() else f"fish {name}")
    span = Span(0, _round_up(4 * stock.start))
    kind = "effort" if stock.effort else "reserve" if stock.reserve else "stock"
    return State(name, label, stock.species or name, text_of(rate), stock.start, span, "typed", kind)  # type: ignore[arg-type]


def _fleet(stock: State) -> Fleet:
    effort, catchability, price, cost = fleet_names(stock.name)
    return Fleet(f"fleet on {stock.label}", effort, catchability, stock.name, price, cost)


def _fleet_parameters(stock: State, given: Mapping[str, ParameterSchema]) -> list[Parameter]:
    names = fleet_names(stock.name)
    shapes = [given.get(name, ParameterSchema(value=usual)) for name, usual in zip(names, (0, 1, 1, 0), strict=True)]
    effort, catchability, price, cost = (shape.value for shape in shapes)
    usual = [
        common.effort(names[0], f"Effort on {stock.label}", effort, Span(0, _round_up(3 * effort))),
        common.catchability(names[1], f"Catchability of {stock.label}", catchability, _round_up(3 * catchability)),
        common.price(names[2], f"Price of {stock.label}", price, _round_up(5 * price)),
        common.cost(
            names[3],
            f"Cost of effort on {stock.label}",
            cost,
            _round_up(max(3 * cost, price * catchability * stock.start)),
        ),
    ]
    return [_as_given(parameter, shape) for parameter, shape in zip(usual, shapes, strict=True)]


def _parameter(name: str, shape: ParameterSchema, divides_alone: bool | None) -> Parameter:
    """The slider of a parameter in a divisor stops short of 0. One that divides on its own may never be 0."""
    if divides_alone and not shape.value:
        message = Message("{name} is 0, which gives a division by zero, or its logarithm. Set it above 0.", name=name)
        raise InputError(message, f"model.parameters.{name}")
    domain = Domain.POSITIVE if divides_alone else Domain.NON_NEGATIVE
    if shape.share:
        domain = Domain.OPEN_SHARE if divides_alone else Domain.SHARE
    checked(f"model.parameters.{name}", shape.value, domain)
    high = (0.99 if divides_alone else 1.0) if shape.share else _round_up(3 * shape.value)
    low = _round_up(shape.value / 50) if divides_alone is not None and shape.value else 0.0
    group = "management" if shape.lever else "biology"
    doubt = 0.0 if shape.lever or shape.share else _DOUBT
    plain = Parameter(name, "Parameter", shape.value, Span(low, high), "", "", group, domain=domain, doubt=doubt)  # type: ignore[arg-type]
    return _as_given(plain, shape)


def _as_given(parameter: Parameter, shape: ParameterSchema) -> Parameter:
    span = parameter.span
    if shape.range:
        low, high = (
            end if parameter.domain.holds(end) else usual
            for end, usual in zip(shape.range, (span.low, span.high), strict=True)
        )
        span = Span(min(low, shape.value), max(high, shape.value)) if low < high else span
    label, unit = shape.label or parameter.label, shape.unit or parameter.unit
    return replace(parameter, label=label, unit=unit, span=span, origin="typed")


def _divisors(rates: Mapping[str, Formula]) -> dict[str, bool]:
    """Each name in a divisor or a logarithm, and whether it is a factor of the whole of one."""
    below: list[Formula] = []
    for part in (part for rate in rates.values() for part in walk(rate)):
        if isinstance(part, Product):
            below += itertools.compress(part.parts, part.inverse)
        elif (isinstance(part, Call) and part.function == "log") or (
            isinstance(part, Power) and (constant_value(part.parts[1]) or 0) < 0
        ):
            below.append(part.parts[0])
    found = {part.name: False for whole in below for part in walk(whole) if isinstance(part, Name)}
    factors = (part for whole in below for part in (whole.parts if isinstance(whole, Product) else [whole]))
    return found | {part.name: True for part in factors if isinstance(part, Name)}


def _usual_point(model: Model) -> tuple[np.ndarray, np.ndarray]:
    """The constants with no fishing, and the start with every stock present."""
    constants = model.equations.constants_at({**model.defaults, **{fleet.effort: 0.0 for fleet in model.fleets}})
    return constants, np.array([[state.start or 1.0] for state in model.states])


def _with_effort_spans(model: Model, given: Mapping[str, ParameterSchema]) -> tuple[Parameter, ...]:
    """An effort's slider reaches past the gross growth per head of its stock, whether that is thinned or not.

    Terms that nearly cancel make that far too much, so it stops at a few times the best net growth.
    It always passes the collapse, which lies further out where the stock's food recovers as it is fished.
    """
    (constants, point), count = _usual_point(model), len(model.states)
    levels = point * np.hstack([np.ones((count, 1)), 1 - (1 - _THINNED) * np.eye(count)])
    rates, sizes = model.equations.balance(constants, levels)
    per_head = np.nan_to_num((rates + sizes) / 2 / levels, posinf=0.0)
    gains = model.named(np.maximum(per_head[:, 0], per_head[:, 1:].diagonal()))
    spans = {}
    for fleet in model.fleets:
        if not (fleet.effort in given and given[fleet.effort].range):
            net = _best_net_growth(model, model.state_names.index(fleet.stock))
            emptying = min(gains[fleet.stock], 3 * net if net > 0 else math.inf) / (
                model.defaults[fleet.catchability] or 1.0
            )
            spans[fleet.effort] = Span(
                0, _round_up(1.2 * max(emptying, collapse_effort(model, fleet), model.defaults[fleet.effort]))
            )
    return tuple(replace(parameter, span=spans.get(parameter.name, parameter.span)) for parameter in model.parameters)


def _best_net_growth(model: Model, row: int) -> float:
    """Per head, over a wide range of the stock's own level, with the others scarce, as they start, or plentiful."""
    constants, point = _usual_point(model)
    own, others = (grid.ravel() for grid in np.meshgrid(np.geomspace(0.02, 10, 30), [0.01, 1, 10]))
    levels = point * others
    levels[row] = point[row] * own
    with np.errstate(all="ignore"):
        return float(np.nan_to_num(model.equations.balance(constants, levels)[0][row] / levels[row], posinf=0.0).max())


def _flows(model: Model) -> tuple[Arrow, ...]:
    """Read from the signs of the stocks' effects on each other, at the start."""
    effect, names = model.equations.jacobian(*_usual_point(model))[0], model.state_names
    arrows = []
    for i, j in itertools.permutations([i for i, state in enumerate(model.states) if state.is_fish], 2):
        if effect[j, i] > 0:
            arrows.append(Arrow(names[i], names[j], "predation" if effect[i, j] < 0 else "support"))
        elif effect[j, i] < 0 and effect[i, j] <= 0:
            arrows.append(Arrow(names[i], names[j], "competition"))
    return tuple(arrows)


def _round_up(value: float) -> float:
    """The next round number, or 1 for nothing."""
    if not value > 0:
        return 1.0
    value = min(max(value, 1e-300), 1e300)
    exponent = math.floor(math.log10(value))
    return next(size for digit in (1, 1.5, 2, 3, 4, 5, 6, 8, 10, 15) if (size := float(f"{digit}e{exponent}")) >= value)
