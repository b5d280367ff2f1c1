"""The request that follows every slider move: the verdict, and the Overview if it is open."""

from callbacks.address import Address
from fishery_core.dynamics.fate.analysis import analyse
from fishery_core.dynamics.paths.path import sketch
from layouts.frame import ids
from layouts.frame.elements import Node
from layouts.frame.page import views
from layouts.views.overview import Display, overview
from layouts.words.verdict import summary


def show_answer(address: Address) -> tuple[list[Node], list[Node] | None]:
    analysis = analyse(address.scenario)
    view = address.choice(ids.VIEW, [view.name for view in views()])
    if view != "overview":
        return summary(analysis, beside_records=view == "data"), None
    return summary(analysis), overview(analysis, _display(address))


def _display(address: Address) -> Display:
    names = address.model.state_names
    pinned = address.nested(ids.PIN)
    return Display(
        axes=[address.choice(key, names, name) for key, name in zip(ids.AXES, names, strict=False)],
        log=address.is_on(ids.LOG),
        with_time=address.is_on(ids.WITH_TIME),
        pinned=None if pinned is None else sketch(pinned),
    )
