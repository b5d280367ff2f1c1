"""The one name of each quadrant of a Kobe plot."""

from fishery_core.production.kobe import Quadrant
from layouts.language.wording import say


def quadrant_name(quadrant: Quadrant) -> str:
    return {
        "green": say("Healthy"),
        "yellow": say("Low, but lightly fished"),
        "orange": say("Fished too hard"),
        "red": say("Low, and fished too hard"),
    }[quadrant]
