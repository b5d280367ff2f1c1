"""Short programs for SciPy and for R's deSolve, written to be read by a student."""

import keyword
from collections.abc import Mapping

from fishery_core.equations.printing import Notation
from fishery_core.export.logarithms import LEAST_LOG, REASON
from fishery_core.export.names import checked_names, comment
from fishery_core.scenario.links import number_text
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.written_out import plain_rates

_FUNCTIONS = "exp log sqrt"
_IN_PYTHON = (
    f"{_FUNCTIONS} t rates stocks names start horizon path name level print zip maximum solve_ivp SystemExit "
    "logged solved solved_rates array where clip"
)
_IN_R = (
    f"{_FUNCTIONS} t rates stocks parameters names start horizon path if else repeat while function for in next break "
    "logged solved solved_rates stocks_of TRUE FALSE NULL Inf NaN NA NA_integer_ NA_real_ "
    "NA_character_ NA_complex_"
)
_FLOOR_NOTE = "a logarithm or a power has no value below zero"


def _names(scenario: Scenario) -> list[str]:
    return [*scenario.initial, *scenario.parameters]


def heading(scenario: Scenario, needs: str) -> list[str]:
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
        *heading(scenario, "It needs SciPy."),
        f"from numpy import array, clip, exp, log, {'maximum, ' * floored}sqrt, where",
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
        f"start = array([{_starts(scenario)}])",
        f"horizon = {number_text(scenario.horizon)}",
        "",
        f"# {REASON} A start of 0 has none.",
        "logged = start > 0",
        "",
        "",
        "def solved_rates(t, solved):",
        f"    stocks = where(logged, exp(clip(solved, {LEAST_LOG}, 700)), solved)",
        "    return rates(t, stocks) / where(logged, stocks, 1)",
        "",
        "",
        "solved = log(where(logged, start, 1))",
        'path = solve_ivp(solved_rates, (0, horizon), solved, method="LSODA", rtol=1e-11, atol=1e-12)',
        "if not path.success:",
        "    raise SystemExit(path.message)",
        "solved = path.y[:, -1]",
        "for name, level in zip(names, where(logged, exp(clip(solved, None, 700)), solved)):",
        "    print(name, level)",
    ]
    return "\n".join(lines) + "\n"


def r_script(scenario: Scenario) -> str:
    names = checked_names(_names(scenario), _IN_R.split())
    shown = ", ".join(
        f'"{name.encode("unicode_escape").decode()}"'.replace("\\x", "\\u00") for name in scenario.initial
    )
    lines = [
        *heading(scenario, "It needs the package deSolve."),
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
        "",
        f"# {REASON} A start of 0 has none.",
        "logged <- start > 0",
        "solved_rates <- function(t, solved, parameters) {",
        f"  stocks <- ifelse(logged, exp(pmax(solved, {LEAST_LOG})), solved)",
        "  list(rates(t, stocks, parameters)[[1]] / ifelse(logged, stocks, 1))",
        "}",
        "path <- ode(ifelse(logged, log(start), 0), seq(0, horizon, length.out = 1001), solved_rates, NULL,",
        "            rtol = 1e-11, atol = 1e-12, maxsteps = 1e6)",
        "stopifnot(nrow(path) == 1001)",
        "solved <- path[1001, -1]",
        'writeLines(sprintf("%s %.12g", names, ifelse(logged, exp(solved), solved)))',
    ]
    return "\n".join(lines) + "\n"
