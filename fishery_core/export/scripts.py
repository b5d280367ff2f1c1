"""Short programs for SciPy, for R's deSolve and for XPPAUT, written to be read by a student."""

import keyword
from collections.abc import Mapping

from fishery_core.equations.printing import Notation
from fishery_core.export.names import checked_names, comment
from fishery_core.scenario.links import number_text
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.written_out import plain_rates

_FUNCTIONS = "exp log sqrt"
_IN_PYTHON = f"{_FUNCTIONS} t rates stocks names start horizon path name level print zip maximum solve_ivp SystemExit"
_IN_R = (
    f"{_FUNCTIONS} t rates stocks parameters names start horizon path if else repeat while function for in next break "
    "TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ NA_character_ NA_complex_"
)
_IN_XPP = (
    f"{_FUNCTIONS} t pi ln log10 sin cos tan asin acos atan atan2 sinh cosh tanh abs max min mod flr ceil sign heav "
    "ran normal poisson if then else not sum of shift ishift delay del_shft hom_bcs besselj bessely besseli erf erfc "
    "lgamma set start end nxxqq mouse_x mouse_y mouse_vx mouse_vy " + " ".join(f"arg{i}" for i in range(1, 21))
)
_XPP_ROWS = 2000
_FLOOR_NOTE = "a logarithm or a power has no value below zero"


def _names(scenario: Scenario) -> list[str]:
    return [*scenario.initial, *scenario.parameters]


def _head(scenario: Scenario, needs: str) -> list[str]:
    return [comment(scenario.name or scenario.model.title), f"# From Fishery Dashboard. Time is in years. {needs}"]


def _values(scenario: Scenario, names: Mapping[str, str], assign: str) -> list[str]:
    return [
        f"{names[name]} {assign} {float(value)!r}  {comment(scenario.model.parameter(name).label)}"
        for name, value in scenario.parameters.items()
    ]


def _rates(scenario: Scenario, notation: Notation, indent: str, last: str) -> list[str]:
    rates, states = plain_rates(scenario), scenario.model.states
    ends = [*[","] * (len(states) - 1), last]
    return [
        f"{indent}{notation.text(rates[state.name])}{end}  {comment(state.label)}"
        for state, end in zip(states, ends, strict=True)
    ]


def _starts(scenario: Scenario) -> str:
    return ", ".join(repr(float(value)) for value in scenario.initial.values())


def python_script(scenario: Scenario) -> str:
    names = checked_names(_names(scenario), [*_IN_PYTHON.split(), *keyword.kwlist])
    stocks = ", ".join(names[name] for name in scenario.initial) + "," * (len(scenario.initial) == 1)
    floored = not scenario.model.equations.is_rational
    lines = [
        *_head(scenario, "It needs SciPy."),
        *["from numpy import exp, log, maximum, sqrt"] * floored,
        *["from numpy import exp, log, sqrt"] * (not floored),
        "from scipy.integrate import solve_ivp",
        "",
        *_values(scenario, names, "="),
        "",
        "",
        "def rates(t, stocks):",
        f"    {stocks} = " + (f"maximum(stocks, 1e-200)  # {_FLOOR_NOTE}" if floored else "stocks"),
        "    return [",
        *_rates(scenario, Notation("**", names), " " * 8, ","),
        "    ]",
        "",
        "",
        f"names = {list(scenario.initial)!a}",
        f"start = [{_starts(scenario)}]",
        f"horizon = {number_text(scenario.horizon)}",
        'path = solve_ivp(rates, (0, horizon), start, method="LSODA", rtol=1e-10, atol=1e-30)',
        "if not path.success:",
        "    raise SystemExit(path.message)",
        "for name, level in zip(names, path.y[:, -1]):",
        "    print(name, level)",
    ]
    return "\n".join(lines) + "\n"


def r_script(scenario: Scenario) -> str:
    names = checked_names(_names(scenario), _IN_R.split())
    shown = ", ".join(
        f'"{name.encode("unicode_escape").decode()}"'.replace("\\x", "\\u00") for name in scenario.initial
    )
    lines = [
        *_head(scenario, "It needs the package deSolve."),
        "library(deSolve)",
        "",
        *_values(scenario, names, "<-"),
        "",
        "rates <- function(t, stocks, parameters) {",
        *[f"  stocks <- pmax(stocks, 1e-200)  # {_FLOOR_NOTE}"] * (not scenario.model.equations.is_rational),
        *(f"  {names[name]} <- stocks[[{place}]]" for place, name in enumerate(scenario.initial, 1)),
        "  list(c(",
        *_rates(scenario, Notation("^", names), " " * 4, ""),
        "  ))",
        "}",
        "",
        f"names <- c({shown})",
        f"start <- c({_starts(scenario)})",
        f"horizon <- {number_text(scenario.horizon)}",
        "path <- ode(start, seq(0, horizon, length.out = 1001), rates, NULL, rtol = 1e-10, atol = 1e-30)",
        "stopifnot(nrow(path) == 1001)",
        'writeLines(sprintf("%s %.12g", names, path[1001, -1]))',
    ]
    return "\n".join(lines) + "\n"


def xpp_file(scenario: Scenario) -> str:
    """XPPAUT ignores case, takes names of up to nine characters, and allows no comment after a statement."""
    names = checked_names(_names(scenario), _IN_XPP.split(), 9, any_case=True)
    notation = Notation("^", names)
    lines = [
        *_head(scenario, "Open it with xppaut."),
        *(comment(f"{new} stands for {old}") for old, new in names.items() if old != new),
        *(f"par {names[name]}={number_text(value)}" for name, value in scenario.parameters.items()),
        *(f"{names[name]}'={notation.text(rate).replace(' ', '')}" for name, rate in plain_rates(scenario).items()),
        *(f"init {names[name]}={number_text(value)}" for name, value in scenario.initial.items()),
        f"@ total={number_text(scenario.horizon)}, dt={number_text(scenario.horizon / _XPP_ROWS)}",
        f"@ meth=cvode, toler=1e-10, atoler=1e-20, bounds=1e30, maxstor={2 * _XPP_ROWS}",
        f"@ xhi={number_text(scenario.horizon)}, ylo=0, yhi={number_text(scenario.model.states[0].span.high)}",
        "done",
    ]
    return "\n".join(lines) + "\n"
