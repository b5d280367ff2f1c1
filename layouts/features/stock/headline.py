"""The advice and the stock's status in words: what the page, the briefing and the workbook open with."""

from fishery_core.advice.assessment import Assessment
from fishery_core.advice.rule import Rule
from fishery_core.advice.status import Light, doubted_answers, doubted_records, doubted_surveys, status_of
from fishery_core.assessment.priors import UNKNOWN
from layouts.features.stock.words import amount, effort_amount
from layouts.kit.records.words import on_the_page
from layouts.kit.words.rungs import Tone
from layouts.language.wording import chance, listed, number, say, sentence, told

_TONES: dict[Light, Tone] = {"green": "good", "amber": "warn", "red": "bad", "pending": "unknown"}
_MOST_NAMED = 3


def advice_words(found: Assessment) -> str:
    advice = found.advice
    if not advice.catch:
        return say("Catch for {year}: none", year=advice.year)
    return say("Catch for {year}: at most {catch}", year=advice.year, catch=amount(advice.rounded, found.records))


def effort_words(found: Assessment) -> str:
    """The same advice in her own lever, to follow `advice_words`."""
    effort = found.effort
    if not found.advice.catch:
        return ""
    advised, now = effort_amount(effort.rounded, effort), number(effort.now, 4)
    if not effort.is_counted:
        return say(", or about {effort}", effort=advised)
    if effort.year == found.advice.year - 1:
        return say(", or about {effort} ({now}\u00a0now)", effort=advised, now=now)
    return say(", or about {effort} ({now} in {year})", effort=advised, now=now, year=effort.year)


def tone_of(found: Assessment) -> Tone:
    return _TONES[status_of(found).light]


def in_ten(share: float) -> str:
    """Draws never make a thing certain."""
    count = round(10 * share)
    if 1 < count < 10:
        return say("about {count} chances in 10", count=count)
    return {0: say("under 1 chance in 10"), 1: say("about 1 chance in 10"), 10: say("over 9 chances in 10")}[count]


def chances(found: Assessment) -> dict[str, float]:
    """By what each is the chance of. The standard method's mean nothing on weak evidence, so it then has none."""
    if found.evidence == "weak" and not found.question.is_tested:
        return {}
    status = status_of(found)
    return {
        say("that the stock is under its MSY level"): status.low,
        say("that it is fished too hard"): status.overfishing,
    }


def status_words(found: Assessment) -> str:
    parts = [say("{chance} {event}", chance=in_ten(share), event=event) for event, share in chances(found).items()]
    return sentence("{first}, and {second}", first=parts[0], second=parts[1]) if parts else say("Not established")


def evidence_word(found: Assessment) -> str:
    if found.evidence == "weak":
        return say("Weak")
    return say("Provisional") if found.provisional else say("Good")


def bound_words(found: Assessment) -> str:
    """Which bound decided, and the rule's own figure."""
    advice, records = found.advice, found.records
    gaps = {"rule": amount(advice.rule, records), "recent": amount(advice.recent, records)}
    change = say("{value}%", value=abs(round(100 * (advice.factor - 1))))
    if not advice.catch:
        share = chance(Rule.closed_below)
        return say(
            "The fit puts the stock below {share} of its MSY level, where the rule closes the fishery.", share=share
        )
    if advice.bound == "rule":
        return say("This is the harvest rule's own figure. Recent catches averaged {recent}.", **gaps)
    if advice.bound == "msy":
        return say("It is held to what can be taken year after year. The rule alone gives {rule}.", **gaps)
    if advice.factor > 1.005:
        return say(
            "It is held to {rise} above the recent catch of {recent}. The rule alone gives {rule}.", rise=change, **gaps
        )
    if advice.factor < 0.995:
        return say(
            "The index is falling, so it is held {cut} below the recent catch of {recent}. "
            "The rule alone gives {rule}.",
            cut=change,
            **gaps,
        )
    return say("On weak evidence it is held to the recent catch. The rule alone gives {rule}.", **gaps)


def all_cautions(found: Assessment) -> list[tuple[str, str]]:
    """For a document, which has no buttons to settle doubts with."""
    doubts = [(say("Check the records."), on_the_page(check.finding)) for check in doubted_records(found)]
    return doubts + cautions(found) + ([] if found.question.is_tested else [older_method()])


def older_method() -> tuple[str, str]:
    return say("An older method."), say("Its ranges are too narrow for real stocks.")


def has_fallen_catch(found: Assessment) -> bool:
    return any(check.name == "fallen-catch" for check in found.checks)


def cautions(found: Assessment) -> list[tuple[str, str]]:
    """What must be read with the advice: each a lead and a sentence. A slip explains more than any check does."""
    if any(check.name.startswith("slip-") for check in found.checks):
        return [(say("Do not use this yet."), say("It rests on a value that looks mistyped."))]
    lines = [(say("Check the survey."), on_the_page(check.finding)) for check in doubted_surveys(found)]
    lines += [(say("Check an answer."), told(check.finding)) for check in doubted_answers(found)]
    lines += [
        (say("Check the records."), told(c.finding)) for c in found.checks if c.name in ("zero-catch", "old-index")
    ]
    if found.rivals:
        lines.append((say("The indices disagree."), " ".join(_rival(found, names) for names in found.rivals)))
    if closure := found.advice.closure_warning:
        lines.append((say("A close call."), told(closure)))
    if found.provisional:
        lines.append((say("Provisional."), say("The last checks are still to come, and may lower the advice.")))
    return lines + _weakness(found)


def _rival(found: Assessment, names: tuple[str, ...]) -> str:
    catch = amount(found.rivals[names].rounded, found.records)
    if len(names) > _MOST_NAMED:
        return say("The other {count} would give {catch}.", count=len(names), catch=catch)
    return say("{names} alone would give {catch}.", names=listed(f"“{name}”" for name in names), catch=catch)


def _weakness(found: Assessment) -> list[tuple[str, str]]:
    """The first reason, and its cure. The Evidence view has them all."""
    weak = [check for check in found.checks if check.result == "weak" and not (found.rivals and check.index)]
    if not weak:
        return []
    if has_fallen_catch(found):
        return [(say("Two readings."), told(weak[0].finding))]
    parts = [told(weak[0].finding)]
    if found.records.indices and found.question.answers.resilience == UNKNOWN:
        parts.append(say("Say how fast this fish rebuilds, if you know: that narrows the ranges."))
    elif remedy := weak[0].remedy:
        parts.append(say("What would help most: {data}.", data=told(remedy)))
    if not chances(found) and status_of(found).quadrant == "red":
        parts.append(say("What signs there are point to a low stock that is fished too hard."))
    return [(say("Weak evidence."), " ".join(parts))]
