"""Plans in the words of a council meeting."""

from fishery_core.advice.plans.comparison import Plans
from fishery_core.advice.plans.outcome import PlanOutcome
from fishery_core.advice.plans.plan import CARRY_ON, Plan
from fishery_core.advice.rule import rounded_down
from fishery_core.management.risk import ACCEPTED_RISK
from layouts.features.stock.words import effort_amount, with_unit_of
from layouts.kit.words.rungs import Tone
from layouts.language.wording import chance, number, percent, say, sentence

_CLEARLY_UNDER = 0.98
_FAR_TOO_RISKY = 2 * ACCEPTED_RISK
_NEAR = 0.12  # how closely a share must match a fraction, to be called by its name


def title_of(one: Plan, found: Plans) -> str:
    if one.name == CARRY_ON:
        return say("Carry on")
    if one.kind == "advice":
        parts = [
            say("Follow the advice each year")
            if one.every == 1
            else say("Follow the advice every {count} years", count=one.every)
        ]
    elif one.kind == "catch":
        parts = [say("{catch} a year", catch=with_unit_of(one.catch, found.unit))]
    else:
        boats = effort_amount(one.share * found.effort.now, found.effort)
        parts = [say("{effort} by {year}", effort=boats, year=found.years[one.over - 1]) if one.over > 1 else boats]
    if one.closed:
        parts.append(
            say("one month closed") if one.closed == 1 else say("{count} months closed", count=float(one.closed))
        )
    if one.obeyed < 1:
        parts.append(say("{share} obeyed", share=percent(one.obeyed)))
    return ", ".join(parts)


def _fraction(share: float) -> str:
    names = {
        1 / 10: say("a tenth"),
        1 / 5: say("a fifth"),
        1 / 4: say("a quarter"),
        1 / 3: say("a third"),
        1 / 2: say("half"),
        2 / 3: say("two thirds"),
        3 / 4: say("three quarters"),
    }
    nearest = min(names, key=lambda value: abs(share / value - 1))
    return names[nearest] if abs(share / nearest - 1) < _NEAR else chance(share)


def _first_catch(one: PlanOutcome, found: Plans) -> str:
    """Rounded down, as the advice is."""
    return with_unit_of(rounded_down(float(one.catch[0])), found.unit)


def for_the_council(one: PlanOutcome, found: Plans) -> str:
    first, last, usual = found.years[0], found.years[-1], found.plans[0].catch
    if not one.shortfall:
        catches = say("Catches stay above those of carrying on.") if one.catch[0] > 1.001 * usual[0] else ""
    elif one.catch[0] > usual[0] and one.break_even is None:
        catches = say("Against carrying on, catches rise at first, and end lower.")
    elif one.break_even is None:
        catches = say(
            "Against carrying on, catches fall by up to {share}, and do not catch up by {year}.",
            share=_fraction(one.depth),
            year=last,
        )
    else:
        catches = say(
            "Against carrying on, catches fall by up to {share} until {year}, and then stay higher.",
            share=_fraction(one.depth),
            year=one.break_even,
        )
    if one.recovered is None:
        stock = say("The stock is likely to be under its MSY level in {year}.", year=last)
    elif one.recovered == first:
        stock = say("The stock is likely to stay above its MSY level.")
    else:
        stock = say("The stock has an even chance of recovering by {year}.", year=one.recovered)
    return f"{catches} {stock}".strip()


def tone_of(one: PlanOutcome) -> Tone:
    if one.sound:
        return "good" if one.green else "unknown"
    return "bad" if one.risk > _FAR_TOO_RISKY else "warn"


def judgement_of(one: PlanOutcome) -> str:
    if one.sound:
        return say("Sound") if one.green else say("Looks sound, but unproven")
    if one.risk > ACCEPTED_RISK:
        return say("Too risky") if one.risk > _FAR_TOO_RISKY else say("A little too risky")
    return say("Starts above the advice")


def risk_share(risk: float) -> str:
    """Just over the limit, a whole per cent would read as the limit itself."""
    return say("{value}%", value=f"{100 * risk + 0.05:.1f}") if ACCEPTED_RISK < risk < 0.055 else chance(risk)


def reason_for(one: PlanOutcome, found: Plans) -> str:
    """With how it stands to the advice, which is for one year, while a plan is for twenty."""
    effort, most, first = found.effort, found.sound_effort, _first_catch(one, found)
    if one.risk > ACCEPTED_RISK:
        risk = say(
            "Its risk is {risk}, over the {most} that is accepted.",
            risk=risk_share(one.risk),
            most=percent(ACCEPTED_RISK),
        )
        cure = (
            ""
            if most is None
            else say("With no closed months, {effort} would be sound.", effort=effort_amount(most, effort))
        )
        return f"{risk} {cure}".strip()
    if not one.within_advice:
        return say("It lands about {catch} in {year}.", catch=first, year=found.years[0])
    if one.catch[0] > 1.005 * found.advice:
        return say("Its first catch, {catch}, is within 5% of the advice.", catch=first)
    if most is not None and most < _CLEARLY_UNDER * effort.advised and one.effort[0] < effort.advised:
        return say(
            "The advice of {advised} is for one year. To hold for twenty with no new assessment, {most} is the most.",
            advised=effort_amount(effort.rounded, effort),
            most=effort_amount(most, effort),
        )
    return "" if one.green else say("It is no surer than the advice above.")


def money_scale(largest: float) -> tuple[float, str]:
    """A power of a thousand and its name, for sums that would otherwise be a row of zeros."""
    names = {1e12: say("trillion"), 1e9: say("billion"), 1e6: say("million")}
    return next(((size, name) for size, name in names.items() if abs(largest) >= size), (1.0, ""))


def money(value: float) -> str:
    size, name = money_scale(value)
    return with_unit_of(value / size, name)


def risk_meaning(found: Plans) -> str:
    return say(
        "Risk is the chance that the stock is under half its MSY level, in the worst year from {first} to {last}.",
        first=found.years[-10],
        last=found.years[-1],
    )


def best_case(one: PlanOutcome) -> str:
    if not one.plan.closed:
        return ""
    fishing = say("Closed months are a best case, since boats fish harder in the open ones.")
    if one.income is None and one.jobs is None:
        return fishing
    return fishing + " " + say("A boat in harbour is taken to cost nothing, and to keep its crew.")


def facts_of(one: PlanOutcome, found: Plans) -> dict[str, str]:
    """The same headings for every plan, so that they can stand side by side."""
    never = say("not by {year}", year=found.years[-1])

    def when(year: int | None) -> str:
        return never if year is None else say("already") if year == found.years[0] else str(year)

    facts = {
        say("Risk"): risk_share(one.risk),
        say("Stock recovers"): when(one.recovered),
        say("Catch in {year}", year=found.years[0]): _first_catch(one, found),
        say("Catches overtake"): when(one.break_even) if one.shortfall else "–",
        say("Given up meanwhile"): with_unit_of(one.shortfall, found.unit) if one.shortfall else "–",
    }
    if one.jobs is not None:
        facts[say("Jobs in {year}", year=found.years[-1])] = number(float(one.jobs[-1]))
    if one.present_value is not None:
        facts[say("Income, in today's money")] = money(one.present_value)
    return facts


def none_is_sound(idle: PlanOutcome, found: Plans) -> str:
    """`idle` is the plan that licenses nothing."""
    if idle.plan.obeyed < 1:
        return say(
            "No plan is sound if only {share} of a cut is obeyed. Even with no licences, the fishing that goes on "
            "would land {catch} in {year}, at a risk of {risk}.",
            share=percent(idle.plan.obeyed),
            catch=with_unit_of(float(idle.catch[0]), found.unit),
            year=found.years[0],
            risk=risk_share(idle.risk),
        )
    return sentence(
        "No plan is sound. Even with no fishing, the chance that the stock is under half its MSY level in ten years or "
        "more is {risk}. It may be too low, too slow or too little known.",
        risk=risk_share(idle.risk),
    )
