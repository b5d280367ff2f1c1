"""Does at start-up what would otherwise fall on the first visitors, and on every worker again."""

from callbacks.address import Address
from callbacks.overview import show_answer
from callbacks.tipping import show_nearest
from fishery_core.models import MODELS
from fishery_core.models.gallery import GALLERY
from fishery_core.scenario.own_model import model_from
from layouts.features.lessons.lesson import lessons


def warm_up() -> None:
    lessons()  # so that the log names a faulty one at once
    for model in (*MODELS.values(), model_from(next(iter(GALLERY.values())))):
        show_answer(Address(model, {}))
        show_nearest(Address(model, {}))
