"""The Evidence view: the fit, the checks, what was assumed, and the table of catches against years."""

from fishery_core.advice.assessment import Assessment
from layouts.features.stock import figures, headline, words
from layouts.features.stock.track_record import track_record
from layouts.features.stock.words import titled
from layouts.kit.elements import Child, Node, card, chart, grid, note, tag
from layouts.language.wording import say


def evidence_view(found: Assessment) -> Node:
    healthy = say("Healthy means at or above the MSY level, and fished no harder than MSY allows.")
    fared = card(
        say("How the method has fared"),
        tag("p", " ".join(track_record(found.question))),
        tag("p.note", say("To repeat this result, press Save and run:"), " ", tag("code", _command(found))),
        wide=True,
    )
    return grid(
        fared,
        card(say("Checks"), words.checks_list(found)),
        card(say("Chance of a healthy stock"), words.projection_table(found), _weak_note(found), reading=healthy),
        _fits(found),
        _beliefs(found),
    )


def _command(found: Assessment) -> str:
    return f"python -m fishery_core assess SAVED.json --method {found.question.method_used}"


def _weak_note(found: Assessment) -> Child:
    text = say("The evidence is weak, so these chances may be far too hopeful.")
    return None if headline.chances(found) else note(text)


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
    is_tested, dynamics = found.question.is_tested, draws.dynamics
    size, sizes = (say("MSY"), dynamics.msy) if is_tested else (say("Capacity K"), dynamics.capacity)
    beliefs = {
        "r": (say("Growth rate r"), priors.growth, draws.r),
        "size": (words.in_unit(size, records), priors.size, sizes),
        "start": (say("Stock in {year} ÷ K", year=int(records.years[0])), priors.start, draws.depletion[0]),
        "end": (say("Stock in {year} ÷ K", year=int(records.years[-1])), priors.end, draws.depletion[-2]),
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
