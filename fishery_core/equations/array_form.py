"""The log form of a model, compiled for many runs at once."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy as sp

from fishery_core.equations.array_code import array_code
from fishery_core.equations.compiling import function, listed, returning
from fishery_core.equations.functions import ON_ARRAYS
from fishery_core.equations.log_form import LogForm


class ArrayForm:
    """Functions of the constants and the logarithms, each a row with an entry for every run.

    `rates` writes the rates of the logarithms, and then the tallies' rates, into the rows of its
    third argument, and uses the rows of the fourth, `scratch` of them, for its working.
    `quick_rates` is the same for states far from underflow: it divides where `rates` exponentiates.
    """

    def __init__(self, form: LogForm, with_tallies: bool) -> None:
        count, pairs = len(form.alive), list(zip(form.states, form.logs, strict=True))
        outputs = form.rates if with_tallies else form.rates[:count]
        as_ratios = [sp.expand_power_exp(rate).subs({sp.exp(u): x for x, u in pairs}) for rate in outputs]
        head = [f"{listed(form.equations.constants)} = _k", f"{listed(form.logs)} = _u"]
        versions = [array_code(version, "_out") for version in (outputs, as_ratios)]
        self.rows = len(outputs)
        self.scratch = count + max(len(spare) for _, spare in versions)
        self.rates, self.quick_rates = (
            function(
                "_k, _u, _out, _w",
                [*head, f"exp(_u, _w[:{count}])", f"{listed([*form.states, *spare, '*_'])} = _w", *lines],
                ON_ARRAYS,
            )
            for lines, spare in versions
        )
        slopes = [rate.diff(x) * x + rate.diff(u) for rate in form.rates[:count] for x, u in pairs]
        body = [*head, f"{listed(form.states)} = exp(_u)", *returning(slopes)]
        self.slopes: Callable[..., list[Any]] = function("_k, _u", body, ON_ARRAYS)


@lru_cache(maxsize=256)
def array_form(form: LogForm, with_tallies: bool) -> ArrayForm:
    with form.equations.limit():
        return ArrayForm(form, with_tallies)
