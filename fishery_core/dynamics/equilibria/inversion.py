"""The exact steady state of a lone stock that appears just once in its growth per head.

The curves of Gompertz, of Ricker, and of Pella and Tomlinson are all of this kind. The operations
around the stock are undone one by one, from the outside in.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy as sp

from fishery_core.equations.compiling import function, listed, returning
from fishery_core.equations.emptying import with_powers_gathered
from fishery_core.equations.functions import ON_ARRAYS, boxcox, powered, raised
from fishery_core.equations.rates import Equations, termwise


@lru_cache(maxsize=128)
def lone_level(equations: Equations) -> Callable[[Any], list[Any]] | None:
    """From the constants, the level at which growth stops; or None if the equations are not of this kind."""
    if len(equations.states) > 1:
        return None
    (state,), (rate,) = equations.states, equations.rates
    side, value = with_powers_gathered(termwise(rate, 1 / state), [state]), sp.S.Zero
    if side.count(state) != 1:
        return None
    while side != state:
        (place,) = (i for i, part in enumerate(side.args) if part.has(state))
        others = side.args[:place] + side.args[place + 1 :]
        if side.is_Add:
            value -= sp.Add(*others)
        elif side.is_Mul:
            value /= sp.Mul(*others)
        elif isinstance(side, sp.log):
            value = raised(value)
        elif isinstance(side, boxcox):
            value = sp.Function("inverse_boxcox")(value, *others)
        elif isinstance(side, raised | powered) and value != 0:
            value = sp.log(value, evaluate=False) / sp.Mul(*others)
        else:
            return None
        side = side.args[place]
    return function("_k", [f"{listed(equations.constants)} = _k", *returning([value])], ON_ARRAYS)
