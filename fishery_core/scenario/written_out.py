"""Any scenario's equations in the grammar that a user may type: to be edited, or taken elsewhere."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fishery_core.equations.formula import (
    Call,
    Formula,
    Name,
    Number,
    Power,
    Product,
    Sum,
    rebuilt,
    substituted,
    value_of,
    without_zeros,
)
from fishery_core.equations.grammar import formula_of
from fishery_core.equations.model import Model, Parameter
from fishery_core.equations.printing import text_of
from fishery_core.scenario.links import query_of
from fishery_core.scenario.own_description import fleet_names
from fishery_core.scenario.own_renaming import renamed_query
from fishery_core.scenario.scenario import Scenario, default_scenario

_ZERO, _ONE = Number(0), Number(1)


def plain_rates(scenario: Scenario) -> dict[str, Formula]:
    """With every definition written out, and fishing included."""
    meanings: dict[str, Formula] = {}

    def read(text: str) -> Formula:
        formula = substituted(formula_of(text, declared=True), meanings)
        return rebuilt(formula, lambda part: _flattened(_without_boxcox(part, scenario.parameters)))

    for name, text in scenario.model.definitions.items():
        meanings[name] = read(text)
    return {state.name: read(state.rate) for state in scenario.model.states}


def description_of(scenario: Scenario) -> dict[str, Any]:
    """A built-in model as a user would type it, at the scenario's values. Its fleets take the usual names.

    An effort that has a rate of its own stands among the stocks.
    """
    model = scenario.model
    fleets = [fleet for fleet in model.fleets if fleet.effort in model.defaults]
    renamed = usual_names(model)
    meanings: dict[str, Formula] = {old: Name(new) for old, new in renamed.items()} | {f.effort: _ZERO for f in fleets}
    rates = {name: rebuilt(substituted(rate, meanings), without_zeros) for name, rate in plain_rates(scenario).items()}
    return {
        "title": model.title,
        "stocks": {
            state.name: {
                "rate": text_of(rates[state.name]).replace("*", " "),
                "start": scenario.initial[state.name],
                "fished": any(fleet.stock == state.name for fleet in fleets),
                "label": state.label,
                "species": state.species if state.is_fish else "",
                "reserve": state.kind == "reserve",
                "effort": not state.is_fish,
            }
            for state in model.states
        },
        "parameters": {
            renamed.get(p.name, p.name): _described(p, scenario.parameters[p.name]) for p in model.parameters
        },
    }


def usual_names(model: Model) -> dict[str, str]:
    """What the parameters of a built-in model's fleets are called once it is typed."""
    return {
        old: new
        for f in model.fleets
        if f.effort in model.defaults
        for old, new in zip((f.effort, f.catchability, f.price, f.cost), fleet_names(f.stock), strict=True)
    }


def query_as_typed(scenario: Scenario, typed: Model) -> dict[str, str]:
    """The whole scenario as a link of its typed twin. The draws of an assessed stock cannot follow."""
    names = usual_names(scenario.model)

    def renamed(values: Mapping[str, float]) -> dict[str, float]:
        return {names.get(name, name): value for name, value in values.items()}

    doubt = scenario.uncertainty
    doubt = replace(doubt, parameters=renamed(doubt.parameters), yearly=renamed(doubt.yearly))
    numbers = Scenario(typed, renamed(scenario.parameters), scenario.initial, scenario.horizon, doubt)
    measures = replace(
        default_scenario(scenario.model),
        name=scenario.name,
        changes=scenario.changes,
        rules=scenario.rules,
        limits=scenario.limits,
        compare=scenario.compare,
        baseline=scenario.baseline,
        discount=scenario.discount,
    )
    return query_of(numbers) | renamed_query(query_of(measures), names)


def _described(parameter: Parameter, value: float) -> dict[str, Any]:
    return {
        "value": value,
        "label": parameter.label,
        "unit": parameter.unit,
        "range": [parameter.span.low, parameter.span.high],
        "lever": parameter.group == "management",
        "share": parameter.domain.is_share,
    }


def _without_boxcox(formula: Formula, values: Mapping[str, float]) -> Formula:
    """boxcox(log(x), s) is (x^s - 1)/s, or log(x) where s is 0."""
    match formula:
        case Call("boxcox", (Call("log", (base,)) as logarithm, exponent)):
            if not value_of(exponent, values):
                return logarithm
            return Product((Sum((Power((base, exponent)), _ONE), (False, True)), exponent), (False, True))
    return formula


def _flattened(formula: Formula) -> Formula:
    """A product within a product needs no brackets, unless it divides."""
    if not isinstance(formula, Product):
        return formula
    pairs: list[tuple[Formula, bool]] = []
    for part, divides in zip(formula.parts, formula.inverse, strict=True):
        opens = isinstance(part, Product) and not divides
        pairs += (
            zip(part.parts, part.inverse, strict=True) if isinstance(part, Product) and opens else [(part, divides)]
        )
    return Product(*zip(*pairs, strict=True))
