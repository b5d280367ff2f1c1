"""The ladder of outcomes: one name, one tone and one set of shades for each rung, for everything that shows one."""

from collections.abc import Sequence
from typing import Literal

from fishery_core.dynamics.fate.standing import Rung
from layouts.language.wording import say

Tone = Literal["good", "warn", "bad", "unknown"]

_TONES: dict[Rung, Tone] = {Rung.SAFE: "good", Rung.UNKNOWN: "unknown", Rung.CRASHING: "bad", Rung.LOST: "bad"}
# Light to dark follows good to bad, so that regions differ in more than hue.
_SHADES = {
    Rung.SAFE: ("#b3dfcb", "#93d0b5", "#d5eee2"),
    Rung.UNKNOWN: ("#d3dbe2",),
    Rung.QUOTA_MISSED: ("#fbe3a4",),
    Rung.START_DECIDES: ("#f8dc8c",),
    Rung.DEPLETED: ("#f0a95c", "#e8933a", "#f5bd82", "#d97f22"),
    Rung.CRASHING: ("#dd8471",),
    Rung.LOST: ("#c4604c", "#9c3b2a", "#6f251a", "#4b1a14", "#c98fa6"),
}


def tone_of(rung: Rung) -> Tone:
    return _TONES.get(rung, "warn")


def mark_of(tone: Tone) -> str:
    return {"good": "✓", "warn": "!", "bad": "✕", "unknown": "?"}[tone]


def rung_name(rung: Rung) -> str:
    return {
        Rung.SAFE: say("safe"),
        Rung.UNKNOWN: say("cannot tell"),
        Rung.QUOTA_MISSED: say("quota missed"),
        Rung.START_DECIDES: say("start decides"),
        Rung.DEPLETED: say("depleted"),
        Rung.CRASHING: say("crashes"),
        Rung.LOST: say("lost"),
    }[rung]


def shades_for(rungs: Sequence[Rung]) -> list[str]:
    """A rung that comes twice gets two shades of its colour."""
    return [_SHADES[one][rungs[:i].count(one) % len(_SHADES[one])] for i, one in enumerate(rungs)]
