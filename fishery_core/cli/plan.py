"""Twenty years under plans of boats, closed months or catch, against carrying on."""

import argparse
from dataclasses import asdict

from fishery_core import jobs
from fishery_core.advice.assessment import answer
from fishery_core.advice.effort import EffortAdvice
from fishery_core.advice.plans.comparison import plans_for
from fishery_core.advice.plans.futures import futures_of
from fishery_core.advice.plans.outcome import PlanOutcome
from fishery_core.advice.plans.plan import Prices, plan_from
from fishery_core.advice.plans.settings import every_text, prices_of
from fishery_core.advice.saved import only_dossier
from fishery_core.advice.status import status_of
from fishery_core.cli.arguments import Report
from fishery_core.cli.question_options import add_question_options, only_question, refuse_bad_options, saved_in
from fishery_core.cli.table_options import columns_report
from fishery_core.errors import Message
from fishery_core.scenario.validation import typed_number

_MONEY = {
    "price": "of one unit of catch",
    "cost": "of a year of one unit of effort",
    "crew": "people for each unit of effort",
    "discount": "a yearly rate; default: 0.05",
}
_KEYS = ("name", "effort", "licensed", "jobs", "catch", "income", "above_msy_level", "risk", "recovered")
_VERDICTS = ("break_even", "shortfall", "present_value", "within_advice", "sound", "green")


def declare(command: argparse.ArgumentParser) -> None:
    add_question_options(command, "tested")
    examples = "such as effort=60%%,over=3 or closed=3,obeyed=50%% or catch=2500 or advice,every=2"
    command.add_argument("--plan", nargs="+", action="extend", default=[], metavar="P", help=examples)
    for name, meaning in _MONEY.items():
        command.add_argument(f"--{name}", metavar="N", help=meaning)


def report(arguments: argparse.Namespace) -> Report:
    refuse_bad_options(arguments)
    for text in arguments.plan:  # so that a slip is refused before any work
        plan_from(text, EffortAdvice("", 1e15, 0, 0))
    settings = only_dossier(saved, arguments.stock).plan if (saved := saved_in(arguments)) else {}
    given = {
        name: typed_number(name, text, share=name == "discount")
        for name in _MONEY
        if (text := getattr(arguments, name))
    }
    prices = Prices(**vars(prices_of(settings)) | given)
    with jobs.part(0, 0.3):
        found = answer(only_question(arguments, "tested"), refits=not arguments.no_refits)
    own = every_text(settings, futures_of(found)) if saved else []
    with jobs.part(0.3, 1):
        planned = plans_for(found, arguments.plan or own, prices)
    best_case = Message("Closed months are a best case, since boats fish harder in the open ones.")
    warnings = [*found.records.notes, *found.warnings, *[best_case] * any(one.plan.closed for one in planned.plans)]
    return {
        "years": planned.years,
        "unit": planned.unit,
        "method": found.question.method_used,
        "evidence": found.evidence,
        "light": status_of(found).light,
        "advice": {"year": found.advice.year, "catch": found.advice.catch},
        "effort": asdict(found.effort),
        "plans": [_entry(one) for one in planned.plans],
        "columns": columns_report(found.records.columns),
        "warnings": [str(warning) for warning in warnings],
    }


def _entry(outcome: PlanOutcome) -> Report:
    return {key: getattr(outcome, key) for key in (*_KEYS, *_VERDICTS)}
