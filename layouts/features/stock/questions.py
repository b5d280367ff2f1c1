"""The three questions, the labels, and the settings that a specialist may change."""

from collections.abc import Mapping

from fishery_core.assessment.priors import UNKNOWN
from fishery_core.scenario.uncertainty import DEFAULT_SEED
from fishery_core.tables.records import Records
from layouts.features.stock.words import answer_names, questions
from layouts.kit import ids
from layouts.kit.elements import Child, Node, choice, entry, tag
from layouts.language.wording import say


def asking(records: Records | None, suffix: str, usual: Mapping[str, str], given: Mapping[str, str]) -> Node:
    """A file of several stocks has a `suffix` on each one's keys. Its `usual` answers are those for every stock."""
    pickers: list[Child] = []
    for name, label in questions(records).items():
        options = dict(answer_names(name))
        options |= {own: own.replace(":", "–") for own in (usual[name], given[name]) if own not in options}
        picker = choice(ids.ANSWERS + name + suffix, label, options, usual[name])
        is_needed = name == "end" and records is not None and not records.indices and given[name] == UNKNOWN
        pickers.append(tag("div.needed" if is_needed else "div", picker, key=name + suffix))
    if records is None:
        return tag("div.asking", *pickers)
    ranges = [
        entry(ids.ANSWERS + name + suffix, label, "0.3:0.6", long=True)
        for name, label in (
            ("resilience", say("Range of r")),
            ("start", say("First stock ÷ K")),
            ("end", say("Last stock ÷ K")),
        )
    ]
    curves = {"": say("The method's own"), "schaefer": say("Schaefer"), "fox": say("Fox")}
    expert = tag(
        "details",
        tag("summary", say("For specialists")),
        tag(
            "div.asking",
            choice(ids.SHAPE, say("Growth curve"), curves),
            choice(ids.METHOD, say("Method"), {"standard": say("Standard (older)"), "tested": say("Tested")}),
            *ranges,
            entry(ids.SEED, say("Seed"), str(DEFAULT_SEED)),
        ),
    )
    labels = tag(
        "div.labels",
        entry(ids.NAME + suffix, say("Name of the stock"), records.name, long=True),
        entry(ids.UNIT + suffix, say("Unit"), records.unit),
        entry(
            ids.EFFORT_UNIT + suffix,
            say("Effort is counted in"),
            records.effort.unit or say("boats, days, trips…"),
            long=True,
        )
        if records.effort
        else None,
    )
    return tag(
        "div.asking",
        *pickers,
        labels,
        expert,
    )
