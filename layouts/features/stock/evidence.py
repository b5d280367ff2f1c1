"""The Evidence view: the fit, the checks, what was assumed, and the table of catches against years."""

from fishery_core.advice.assessment import Assessment
from layouts.features.stock import figures, words
from layouts.features.stock.words import titled
from layouts.kit.elements import Child, Node, card, chart, grid, note, tag
from layouts.language.wording import say


def evidence_view(found: Assessment) -> Node:
    healthy = say("Healthy means at or above the MSY level, and fished no harder than MSY allows.")
    return grid(
        card(say("Checks"), words.checks_list(found)),
        card(say("Chance of a healthy stock"), words.projection_table(found), _weak_note(found), reading=healthy),
        _fits(found),
        _beliefs(found),
    )


def _weak_note(found: Assessment) -> Child:
    text = say("The evidence is weak, so these chances may be far too hopeful.")
    return note(text) if found.evidence == "weak" else None


def _fits(found: Assessment) -> Child:
    charts = [
        chart(
            f"index-{i}", titled(found.records, say("The fit to {name}", name=name)), figures.index_figure(found, name)
        )
        for i, name in enumerate(found.records.indices, 1)
    ]
    if not charts:
        return None
    return card(
        say("The fit to each index"), tag("div.multiples.small", *charts), terms=["index"], wide=len(charts) > 1
    )


def _beliefs(found: Assessment) -> Node:
    priors, draws, records = found.question.priors, found.posterior, found.records
    beliefs = {
        "r": (say("Growth rate r"), priors.growth, draws.r),
        "K": (words.in_unit(say("Capacity K"), records), priors.capacity, draws.capacity),
        "start": (say("Stock in {year} ÷ K", year=int(records.years[0])), priors.start, draws.levels[0]),
        "end": (say("Stock in {year} ÷ K", year=int(records.years[-1])), priors.end, draws.levels[-2]),
    }
    charts = [
        chart(f"prior-{name}", titled(records, title), figures.belief_figure(title, prior, own))
        for name, (title, prior, own) in beliefs.items()
        if prior
    ]
    compared = tag(
        "details",
        tag("summary", say("What was assumed, and what the records add")),
        tag("div.multiples.small", *charts),
    )
    return card(say("Estimates"), words.estimates_table(found), compared, terms=["msy"], wide=len(records.indices) != 1)
