"""Kinds of parameter that most models have, so that each is described in the same words."""

from dataclasses import replace

from fishery_core.equations.model import BIOMASS, EFFORT, PER_YEAR, Domain, Parameter, Span


def illustrative(*parameters: Parameter) -> tuple[Parameter, ...]:
    """The same parameters, marked as chosen here and not taken from a publication."""
    return tuple(replace(parameter, origin="illustrative") for parameter in parameters)


def growth(name: str, label: str, value: float, high: float) -> Parameter:
    meaning = "How fast the stock grows while it is small."
    return Parameter(name, label, value, Span(0, high), PER_YEAR, meaning, doubt=0.1, yearly=0.15)


def deaths(name: str, label: str, value: float, high: float) -> Parameter:
    return Parameter(name, label, value, Span(0, high), PER_YEAR, "How fast fish die of natural causes.")


def capacity(name: str, label: str, value: float, low: float, high: float) -> Parameter:
    meaning = "The stock at which crowding stops all growth."
    return Parameter(name, label, value, Span(low, high), BIOMASS, meaning, domain=Domain.POSITIVE, doubt=0.1)


def half_saturation(name: str, value: float, low: float, high: float) -> Parameter:
    meaning = "The amount of prey at which a predator feeds at half its top rate."
    return Parameter(name, "Half-saturation", value, Span(low, high), BIOMASS, meaning, domain=Domain.POSITIVE)


def effort(name: str, label: str, value: float, span: Span) -> Parameter:
    return Parameter(name, label, value, span, EFFORT, "How hard the fleet fishes: boats, nets or days.", "management")


def catchability(name: str, label: str, value: float, high: float) -> Parameter:
    meaning = "The share of the stock that one unit of effort takes in a year."
    return Parameter(name, label, value, Span(0, high), "per effort unit per year", meaning, "economics", doubt=0.1)


def price(name: str, label: str, value: float, high: float) -> Parameter:
    meaning = "What one unit of catch sells for."
    return Parameter(name, label, value, Span(0, high), "money per biomass unit", meaning, "economics")


def cost(name: str, label: str, value: float, high: float) -> Parameter:
    meaning = "What one unit of effort costs for a year."
    return Parameter(name, label, value, Span(0, high), "money per effort unit per year", meaning, "economics")
