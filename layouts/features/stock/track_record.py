"""How the method has fared. docs/assessment.md says how these figures were measured; a test holds them to it."""

from fishery_core.assessment.question import Question
from layouts.language.wording import say

# Per cent, but for the counts of stocks.
REAL = {"stocks": 117, "held": 95, "standard": 68}
SIMULATED = {"stocks": 48, "catch": 68, "risk": 1}


def track_record(question: Question) -> list[str]:
    if not question.is_tested:
        older = say(
            "Measured on {stocks} real stocks with official assessments, this older method's 95% range held the "
            "official level of the stock {standard}% of the time. The tested method's held it {held}% of the time.",
            **REAL,
        )
        return [older]
    real = say(
        "Measured on {stocks} real stocks with official assessments, the method's 95% range held the official level "
        "of the stock {held}% of the time.",
        stocks=REAL["stocks"],
        held=REAL["held"],
    )
    simulated = say(
        "Followed for twenty years on {stocks} simulated stocks, its advice came to land {catch}% of MSY, and left "
        "the stock under half its MSY level in {risk}% of years.",
        **SIMULATED,
    )
    return [real, simulated, say("Both tests had a fairly good index. With a poor one, or none, trust it less.")]
