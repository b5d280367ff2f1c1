"""What a typed model must satisfy at the values in use: each rate has a value, and turns no stock negative."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from fishery_core.equations.model import Array, Model
from fishery_core.errors import InputError, Message
from fishery_core.scenario.own_description import rate_field

_TRIALS = 24
_ALL_BUT_EMPTY = (1e-75, 1e-150)
_ROUNDING = 1e-9


def no_value(stock: str, field: str | None) -> InputError:
    message = Message(
        "The rate of {stock} has no value at the start. Look for a division by zero, the root or logarithm "
        "of a negative number, or a number out of range.",
        stock=stock,
    )
    return InputError(message, field)


def check_values(
    model: Model, parameters: Mapping[str, float], start: Array, changes: Sequence[Mapping[str, float]] = ()
) -> None:
    """The fault is laid on a parameter that differs from the model's own, if there is one."""
    for values in (parameters, *({**parameters, **change} for change in changes)):
        constants = model.equations.constants_at(values)
        moved = next((name for name, value in values.items() if value != model.defaults[name]), None)
        rates = model.equations.balance(constants, start[:, None])[0, :, 0]
        for name, rate, falls in zip(model.state_names, rates, falls_when_empty(model, constants), strict=True):
            if not np.isfinite(rate):
                raise no_value(name, moved or rate_field(name))
            if falls:
                raise turns_negative(name, moved or rate_field(name))


def turns_negative(stock: str, field: str) -> InputError:
    message = Message(
        "The rate of {stock} still falls when {stock} is empty, which would turn the stock negative. Multiply each "
        "loss by {stock}. For a fixed catch, mark the stock as fished and give its fleet a quota.",
        stock=stock,
    )
    return InputError(message, field)


def falls_when_empty(model: Model, constants: Array) -> list[bool]:
    """Each stock is brought ever closer to zero, among many levels of the others. A true loss does not fade."""
    count = len(model.states)
    usual = np.array([state.start or 1.0 for state in model.states])
    trials = np.tile(usual[:, None, None, None] * _multiples(count)[:, None, None], (1, count, 2, 1))
    trials[range(count), range(count)] = np.array(_ALL_BUT_EMPTY)[:, None]
    both = model.equations.balance(constants, trials.reshape(count, -1)).reshape(2, *trials.shape)
    rates, sizes = both[:, range(count), range(count)]
    falling = (rates[:, 1] < -_ROUNDING * sizes[:, 1]) & (rates[:, 1] <= 0.9 * rates[:, 0])
    return list(falling.any(axis=1))


@cache
def _multiples(count: int) -> Array:
    multiples = 10 ** np.random.default_rng(0).uniform(-4, 4, (count, _TRIALS))
    multiples[:, :3] = 1.0, 1e-6, 1e6
    return np.asarray(multiples)
