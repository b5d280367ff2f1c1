"""The panels and commands of the Policies view."""

import math
from dataclasses import replace
from typing import Any

from callbacks.address import Address
from fishery_core.dynamics.equilibria.unfished import depletion_limits, unfished_levels
from fishery_core.dynamics.paths.path import PATH_WORK, sketch
from fishery_core.errors import InputError, Message, shown
from fishery_core.findings.best_policy import best_policy
from fishery_core.findings.payoff import payoffs, totals_if_followed
from fishery_core.findings.policy_comparison import compared, policy_comparison
from fishery_core.management.examples import cap_to_land, example_policies, yardsticks
from fishery_core.management.tuning import scale_of_setting
from fishery_core.scenario.links import changes_between
from fishery_core.scenario.policy import MAX_COMPARED
from fishery_core.scenario.scenario import Scenario, scenario_from
from fishery_core.scenario.validation import refuse_free_effort
from layouts.features.policies import measure_forms
from layouts.features.policies import view as policies
from layouts.features.policies.measure_forms import ALL_FLEETS, Field
from layouts.features.policies.measure_rows import measures
from layouts.features.policies.payoff import payoff_card
from layouts.features.policies.words import best_words, is_as_green_as_can_be
from layouts.kit import ids
from layouts.kit.elements import Node, tag
from layouts.kit.words.measures import open_part
from layouts.language.wording import say


def show_measures(address: Address) -> Node:
    scenario = address.scenario
    quotas = {effort: scale_of_setting(scenario, effort) for effort in scenario.rules}
    return measures(scenario, unfished_levels(scenario) or {}, quotas)


def show_form(address: Address) -> Node:
    scenario = address.scenario
    scales = yardsticks(scenario)
    kind, subject = _subject(address)
    fields = [subject, *measure_forms.details(scenario, kind, _chosen(address, subject), scales)]
    return tag(
        "div.content", measure_forms.form(kind, fields), policies.examples(scenario, example_policies(scenario, scales))
    )


def show_timeline(address: Address) -> Node:
    scenario, chosen = address.scenario, compared(address.scenario)
    paths, limits = (
        [sketch(scenario.under(one), PATH_WORK // len(chosen)) for one in chosen],
        depletion_limits(scenario),
    )
    stocks = [stock.name for stock in scenario.model.stocks]
    nearest = min(stocks, key=lambda name: min(p.series[name][-1] for p in paths) / (limits.get(name) or 1e-300))
    stock = address.choice(ids.COMPARED_STOCK, stocks, nearest)
    totals = [None if path.stopped else totals_if_followed(path.scenario, PATH_WORK // len(chosen)) for path in paths]
    return policies.timeline(scenario, paths, totals, stock, limits.get(stock))


def show_payoff(address: Address) -> Node:
    scenario = address.scenario
    if len(compared(scenario)) == 1 or not scenario.model.fleets:
        return tag("div")
    return payoff_card(scenario, payoffs(scenario))


def show_risk(address: Address) -> Node:
    return policies.outlook(address.scenario, policy_comparison(address.for_ensembles))


def find_the_best(address: Address) -> dict[str, Any]:
    scenario = address.for_ensembles
    effort = address.choice(ids.TUNED, [fleet.effort for fleet in scenario.model.fleets])
    refuse_free_effort(scenario.model, effort, "effort")
    best = best_policy(scenario, effort, is_as_green_as_can_be, choose_cap=not address.is_on(ids.TYPED_CAP + effort))
    if not is_as_green_as_can_be(best):
        return {"note": best_words(best, effort)}
    tuned = scenario.anchored().under(best.risk.scenario.policy)
    return {"go": {"set": changes_between(scenario, tuned)}, "note": best_words(best, effort)}


def add_measure(address: Address) -> dict[str, Any]:
    scenario, (kind, subject) = address.scenario, _subject(address)
    chosen = _chosen(address, subject)
    fields = measure_forms.details(scenario, kind, chosen, yardsticks(scenario) if kind in ("quota", "rule") else {})
    values = {
        field.name: float(_chosen(address, field))
        if field.options
        else address.number(field.key, field.label, float(field.usual or "nan"))
        for field in fields
    }
    typed_cap = not math.isnan(values.get("max_effort", math.nan))
    if kind == "quota" and values["catch"] > 0:
        values["catch"] /= open_part(scenario.changes, chosen)
    if kind == "quota" and not typed_cap:
        values["max_effort"] = cap_to_land(scenario, chosen, values["catch"])
    document = scenario.anchored().document()
    closed = {fleet.effort: 0.0 for fleet in scenario.model.fleets if chosen in (ALL_FLEETS, fleet.effort)}
    if kind == "season":
        start, months = (values["first"] - 1) / 12, (values["last"] - values["first"]) % 12 + 1
        document["changes"].append({"from": start, "until": start + months / 12, "every": 1, "parameters": closed})
    elif kind in ("quota", "rule"):
        document["rules"][chosen] = {"kind": "quota" if kind == "quota" else "hockey-stick", **values}
    else:
        if values["from"] >= scenario.horizon:
            message = Message(
                "Years count from 0, and the horizon is year {horizon:g}. Begin earlier, or raise it.",
                horizon=scenario.horizon,
            )
            raise InputError(message, ids.FORM + "from")
        if not values.pop("ends", 1):
            del values["until"]
        parameters = {chosen: values.pop("value")} if kind == "shock" else closed
        document["changes"].append({**values, "parameters": parameters})
    after = _checked(document, fields)
    if len(after.changes) > len(scenario.changes) and after.changes[-1] in scenario.changes:
        raise InputError(Message("This measure is in force already. Adjust it above, or change the form."))
    cap = {ids.TYPED_CAP + chosen: "1" if typed_cap else None} if kind == "quota" else {}
    return {"go": {"set": changes_between(scenario, after) | cap}}


def keep_policy(address: Address) -> dict[str, Any]:
    scenario = address.scenario
    name = address.query.get(ids.POLICY_NAME, "").strip()
    taken = [policy.name for policy in scenario.compare]
    name = name or next(one for i in range(1, 99) if (one := say("Policy {number}", number=i)) not in taken)
    kept = [*scenario.compare, replace(scenario.policy, name=name)]
    with address.blaming(ids.POLICY_NAME):
        if name in taken:
            raise InputError(
                Message("{name} is kept already. Give another name, or remove that one first.", name=shown(name))
            )
        if len(kept) > MAX_COMPARED:
            raise InputError(Message("Four policies are kept already. Remove one first."))
        after = scenario_from(replace(scenario, compare=tuple(kept)).document())
    return {"go": {"set": changes_between(scenario, after) | {ids.POLICY_NAME: None}}}


def _subject(address: Address) -> tuple[str, Field]:
    kind = address.choice(ids.MEASURE, measure_forms.kinds(address.model))
    return kind, measure_forms.subject(address.model, kind)


def _chosen(address: Address, field: Field) -> str:
    return address.choice(field.key, field.options or (), field.usual)


def _checked(document: dict[str, Any], fields: list[Field]) -> Scenario:
    """Through the one gate, with any refusal put beside the field of the form, in the form's own words."""
    try:
        return scenario_from(document)
    except InputError as error:
        place = (error.field or "").split(".")
        field = next((f for f in fields if f.name == ("value" if "parameters" in place else place[-1])), None)
        if field is None:
            raise InputError(error.message) from None
        raise InputError(
            Message(error.message.template, **error.message.values | {"field": field.label}), field.key
        ) from None
