"""A scenario's results by short names, for a lesson to quote and to make claims about."""

import operator
import re
from collections.abc import Callable, Mapping

from fishery_core.equations.model import Model
from fishery_core.errors import InputError, Message, shown, unknown_name
from fishery_core.findings.judgement import judge
from fishery_core.management.targets import Harvest, present_point
from fishery_core.scenario.scenario import Scenario

DISCOUNTED = "discounted."
_CLAIM = re.compile(r"\s*(\S+)\s*(<|>|=)\s*(?:([\d.]+)\s*\*\s*)?(\S+)\s*")
_TESTS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    ">": operator.gt,
    "=": lambda left, right: abs(left - right) <= 1e-3 * max(abs(left), abs(right)),
}


def values_of(scenario: Scenario) -> dict[str, float]:
    """See docs/lessons.md for their meanings. One that does not apply is left out."""
    judgement = judge(scenario)
    analysis = judgement.analysis
    outcome, path = analysis.outcome, analysis.path
    results = {
        "stable_states": len(analysis.equilibria.stable),
        "cycles": outcome.kind == "cycles",
        "false_calm": analysis.false_calm,
        "safe": judgement.safe,
        "stocks_lost": len(judgement.lost),
        "stocks_depleted": len(judgement.depleted),
        **{f"end.{name}": levels[-1] for name, levels in path.series.items()},
        **{f"peak_year.{name}": path.times[levels.argmax()] for name, levels in path.series.items()},
        **{f"year_lost.{name}": year for name, year in outcome.lost.items() if year is not None},
        **(outcome.state or {}),
    }
    if outcome.cycle and outcome.cycle.period:
        results["period"] = outcome.cycle.period
        results |= {
            f"{end}.{name}": level for end in ("low", "high") for name, level in getattr(outcome.cycle, end).items()
        }
    if not scenario.is_managed and (point := present_point(analysis)):
        results |= {"catch": point.catch, "rent": point.rent}
    return {name: float(value) for name, value in results.items()}


def discounted_values(scenario: Scenario) -> dict[str, float]:
    """Those of the discounted optimum, which take much longer than the rest."""
    if (point := Harvest(scenario).discounted().point) is None:
        return {}
    results = {**point.state, **point.effort, "catch": point.catch, "rent": point.rent}
    return {DISCOUNTED + name: value for name, value in results.items()}


def fact_names(model: Model) -> list[str]:
    """All that `values_of` and `discounted_values` may give."""
    of_all = [
        "stable_states",
        "cycles",
        "false_calm",
        "safe",
        "stocks_lost",
        "stocks_depleted",
        "period",
        "catch",
        "rent",
    ]
    of_all += [DISCOUNTED + name for name in (*model.state_names, *model.efforts, "catch", "rent")]
    return of_all + [
        kind + name for kind in ("", "end.", "peak_year.", "year_lost.", "low.", "high.") for name in model.state_names
    ]


def value_named(name: str, results: Mapping[str, float]) -> float:
    if name not in results:
        raise unknown_name(name, "fact", results)
    return results[name]


def holds(claim: str, results: Mapping[str, float]) -> bool:
    """A claim such as `after.X < 0.5 * before.X`, where = means equal to a thousandth."""
    if not (parts := _CLAIM.fullmatch(claim)):
        raise InputError(Message("The claim {claim} must read like: after.X < 0.5 * before.X", claim=shown(claim)))
    left, right = (
        float(side) if re.fullmatch(r"-?[\d.]+", side) else value_named(side, results) for side in (parts[1], parts[4])
    )
    return _TESTS[parts[2]](left, float(parts[3] or 1) * right)
