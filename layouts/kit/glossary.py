"""One line for each technical word, shown wherever the word is used."""

from collections.abc import Iterable

from fishery_core.errors import Message
from layouts.language.wording import told

_TERMS = {
    "rent": Message("Rent is what the catch sells for, less the cost of catching it."),
    "effort": Message("Effort is how hard a fleet fishes: boats, nets or days."),
    "equilibrium": Message("An equilibrium is a state in which nothing changes."),
    "stable": Message("Stable means that the stocks return to it after a small disturbance."),
    "recovery time": Message("Recovery time is how long a small disturbance takes to shrink to about a third."),
    "type": Message("Paths run straight at a node, wind at a spiral, pass by a saddle and circle a centre."),
    "eigenvalue": Message(
        "An eigenvalue is the yearly rate at which a small disturbance grows (+) or fades (−). An i part means swings."
    ),
    "tipping point": Message("A tipping point is a value at which a stable state appears, vanishes or turns unstable."),
    "branch": Message("Each line is an equilibrium. The stock heads for a solid one, and away from a dashed one."),
    "fold": Message("At a fold a stable state vanishes, and the stock jumps."),
    "transcritical": Message("At a crossing two branches meet, as when a stock dwindles to zero."),
    "hopf": Message("At a Hopf point a steady state gives way to a cycle."),
    "msy": Message("MSY, the maximum sustainable yield, is the most that can be caught year after year."),
    "mey": Message("MEY, the maximum economic yield, is the most rent that can be earned year after year."),
    "open access": Message("Under open access, boats enter until fishing no longer pays."),
    "discount rate": Message("The discount rate is how much less money counts for each year that it lies ahead."),
    "present value": Message("Present value is all the rent to come, with each year's discounted to today."),
    "discounted": Message("The discounted optimum is the steady state of the greatest present value."),
    "tax": Message("Its tax is the charge on each unit landed at which open access would stop there."),
    "floor": Message("A floor is the share of its unfished level that every stock must keep."),
    "kobe": Message("A Kobe plot sets a stock and its fishing against their levels at MSY. Bottom right is safest."),
    "fishing mortality": Message("Fishing mortality is the share of the stock that is caught in a year."),
    "run": Message("A run is one possible future, with its own draw of the uncertain values."),
    "depleted": Message("A stock is depleted below its limit: a fifth of its unfished level, unless you set one."),
    "swing": Message("Catch swing is the usual change in catch from one year to the next, as a share of the catch."),
    "risk": Message(
        "Risk is the share of runs in which a stock is depleted, in its worst year. "
        "For a stock that starts depleted, only the last ten years count."
    ),
    "precautionary": Message("A policy is precautionary if its risk is 5% or less, and its quotas are mostly landed."),
    "index": Message("An index rises and falls with the stock: a survey, or CPUE, the catch for each unit of effort."),
    "shape": Message("Schaefer's curve grows fastest at half the capacity, and Fox's at about a third."),
    "interval": Message("A 95% interval is the range of values that the records cannot rule out."),
    "residual": Message("A residual is how far an observation lies from the fit. A good fit leaves no pattern."),
    "nullcline": Message("On a thin coloured line (a nullcline), that stock neither grows nor falls."),
}


def definitions(terms: Iterable[str]) -> list[str]:
    return [told(_TERMS[term]) for term in terms]
