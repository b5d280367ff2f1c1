"""The log form of a model, compiled for many runs at once."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import sympy as sp

from fishery_core.codegen import ON_ARRAYS, function, listed, returning
from fishery_core.dynamics.log_form import LogForm
from fishery_core.in_place import in_place


class ArrayForm:
    """Functions of the constants and the logarithms, each a row with an entry for every run.

    `rates` writes the rates of the logarithms, and then the tallies' rates, into the rows of its
    third argument, and uses the rows of the fourth, `scratch` of them, for its working.
    """

    def __init__(self, form: LogForm, with_tallies: bool) -> None:
        count = len(form.alive)
        outputs: Sequence[sp.Expr] = form.rates if with_tallies else form.rates[:count]
        self.rows = len(outputs)
        head = [f"{listed(form.equations.constants)} = _k", f"{listed(form.logs)} = _u"]
        lines, spare = in_place(outputs, "_out")
        self.scratch = count + len(spare)
        setup = [f"exp(_u, _w[:{count}])", f"{listed([*form.states, *spare])} = _w"]
        self.rates: Callable[..., None] = function("_k, _u, _out, _w", [*head, *setup, *lines], ON_ARRAYS)
        pairs = list(zip(form.states, form.logs, strict=True))
        slopes = [rate.diff(x) * x + rate.diff(u) for rate in form.rates[:count] for x, u in pairs]
        body = [*head, f"{listed(form.states)} = exp(_u)", *returning(slopes)]
        self.slopes: Callable[..., list[Any]] = function("_k, _u", body, ON_ARRAYS)


array_form = lru_cache(maxsize=256)(ArrayForm)
