"""What the editor shows under a rate: its typeset form, its mistakes, and what is probably not meant."""

import re
from dataclasses import dataclass
from typing import Any

from fishery_core.equations.formula import Formula, Name, Place, Power, rebuilt, walk
from fishery_core.equations.grammar import formula_of
from fishery_core.equations.lookalikes import Lookalike, one_of_each_kind
from fishery_core.equations.tokens import RateError
from fishery_core.scenario.own_catch import own_catch
from fishery_core.scenario.own_cautions import caught_twice, misreadings, with_fleets
from fishery_core.scenario.own_description import UnknownNameError, explained, plain_form
from fishery_core.scenario.own_draft import Draft, with_fleet
from layouts.features.editor.typeset import Maths, rate_equation
from layouts.language.wording import say, told

_MOST_OFFERS = 8
_MOST_JOINED = 4  # letters
Mark = dict[str, Any]  # its `text` and `places`, with any names to add (`offers`) or a mended draft (`cure`)


@dataclass(frozen=True)
class Marks:
    """A `fault` keeps the draft from being built. A `caution` does not."""

    typeset: Maths | None
    fault: Mark | None = None
    caution: Mark | None = None


def marks_of(draft: Draft, index: int) -> Marks:
    row, known, stocks = draft.stocks[index], draft.names, [row.name for row in draft.stocks]
    try:
        rate = formula_of(row.rate, known=known)
    except RateError as refusal:
        error = explained(refusal, row.rate, stocks, known)
        return Marks(None, _mark([told(error.message)], [error.place]))
    typeset = rate_equation(row.name, rate, fished=bool(row.more.get("fished")))
    misread = misreadings(row.name, row.rate, stocks, known)
    declared = {plain_form(name): name for name in known}
    if new := [part for part in walk(rate) if isinstance(part, Name) and plain_form(part.name) not in declared]:
        joined = [part for part in new if _is_run_together(part.name, row.rate, stocks, known)]
        return Marks(typeset, _unknown(rate, new, known, misread, joined) | _spaced(draft, index, joined))
    if misread:
        return Marks(typeset, caution=_mark(_told(misread), [one.place for one in misread]))

    def as_declared(part: Formula) -> Formula:
        if isinstance(part, Name) and part.name not in known:
            return Name(declared[plain_form(part.name)], part.place)
        return part

    return Marks(typeset, caution=_catch(draft, index, rebuilt(rate, as_declared)))


def _mark(sentences: list[str], places: list[Place]) -> Mark:
    apart: list[Place] = []
    for place in sorted(places, key=lambda place: (place[0], -place[1])):
        if not apart or place[0] >= apart[-1][1]:
            apart.append(place)
    return {"text": " ".join(sentences), "places": apart}


def _told(misread: list[Lookalike]) -> list[str]:
    return [told(message) for message in one_of_each_kind(misread)]


def _unknown(rate: Formula, new: list[Name], known: list[str], misread: list[Lookalike], joined: list[Name]) -> Mark:
    """No name is offered as a parameter that would only hide a misreading."""
    hiding = {part.name for part in new for one in misread if _hides(part, one)}
    plain = list({part.name: part for part in new if part.name not in hiding}.values())[:_MOST_OFFERS]
    guesses = {part.name: UnknownNameError(part, known).guess for part in plain}
    guesses |= {part.name: " ".join(part.name) for part in joined if part.name in guesses}
    sentences = [*_told(misread), *([say("Not known yet: {names}.", names=", ".join(guesses))] if guesses else [])]
    sentences += [
        say("For {name}, did you mean {guess}?", name=name, guess=guess) for name, guess in guesses.items() if guess
    ]
    sentences += [told(UnknownNameError(part, ()).message) for part in plain if part.name == "t"]
    if "e" in guesses and any(isinstance(part, Power) and part.parts[0] == Name("e") for part in walk(rate)):
        sentences.append(say("For a power of e, write exp(x)."))
    return _mark(sentences, [one.place for one in new] + [one.place for one in misread]) | {"offers": list(guesses)}


def _is_run_together(name: str, text: str, stocks: list[str], known: list[str]) -> bool:
    """As in rx. In LaTeX each letter is a name, so there the others need not be known yet."""
    is_latex = "\\" in text and "\\" + name not in text
    letters_fit = all(letter in known for letter in name) or (is_latex and name[-1] in stocks)
    return name.isalpha() and 1 < len(name) <= _MOST_JOINED and letters_fit and name in text


def _spaced(draft: Draft, index: int, joined: list[Name]) -> Mark:
    if not joined:
        return {}
    mended, names = draft.model_dump(), list(dict.fromkeys(part.name for part in joined))
    row = mended["stocks"][index]
    row["rate"] = re.sub(rf"(?<![^\W\d])(?:{'|'.join(names)})\b", lambda found: " ".join(found[0]), row["rate"])
    return {"cure": mended, "cureLabel": say("Read as {names}", names=", ".join(map(" ".join, names)))}


def _hides(name: Name, misread: Lookalike) -> bool:
    first, last = misread.place
    return name.place[0] == first or (name.name == "t" and first <= name.place[0] < last)


def _catch(draft: Draft, index: int, rate: Formula) -> Mark | None:
    row, stocks = draft.stocks[index], [row.name for row in draft.stocks]
    catch = own_catch(row.name, row.rate, rate, stocks, with_fleets(draft.values, draft.fleet_names))
    if catch is None or any(one.more.get("effort") for one in draft.stocks):
        return None
    cure = {} if catch.per_effort is None else {"cure": with_fleet(draft, index, catch).model_dump()}
    if row.more.get("fished"):
        return _mark([told(caught_twice(row.rate, catch))], [catch.place]) | cure
    text = say("This looks like a catch. As a fleet, it gets MSY, rent and policies.")
    return _mark([text], [catch.place]) | cure if cure else None
