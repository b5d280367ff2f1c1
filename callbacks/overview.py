"""The request that follows every slider move: the verdict, and the Overview if it is open."""

from functools import lru_cache
from typing import Any

from callbacks.address import Address
from callbacks.lessons import start_of_step
from fishery_core.equations.model import Model
from fishery_core.errors import ComputationError
from fishery_core.findings.judgement import Judgement, judge
from fishery_core.findings.strip import strip_along
from fishery_core.scenario.links import preset_query, query_of, scenario_from_query
from fishery_core.scenario.scenario import Scenario
from layouts.features.overview.strip import strip_news
from layouts.features.overview.summary import Baseline, summary
from layouts.features.overview.view import Display, first_chart_alone, overview
from layouts.kit import ids
from layouts.kit.elements import Node
from layouts.language.wording import say
from layouts.page import views

_REMEMBERED = 32


def show_answer(address: Address) -> tuple[list[Node], list[Node] | None]:
    judgement, baseline = judged(address.scenario), _baseline(address)
    view = address.choice(ids.VIEW, [view.name for view in views()])
    if view != "overview":
        return summary(judgement, baseline, beside_records=view == "data"), None
    if address.is_on(ids.BRIEF) and not address.is_on(ids.PLAIN):
        return [*summary(judgement, baseline), first_chart_alone(judgement, baseline, _display(address))], None
    return summary(judgement, baseline), overview(judgement, baseline, _display(address))


def give_strip(address: Address) -> dict[str, Any]:
    """For the slider that is about to be moved. Without a strip, the page asks for each step of the drag."""
    scenario, name = address.scenario, address.query.get(ids.MOVED, "")
    if name not in scenario.parameters or address.is_on(ids.LOG) or address.query.get(ids.VIEW) == "data":
        return {}
    if (strip := strip_along(judged(scenario), name)) is None:
        return {"tooMuch": True}
    news = strip_news(strip, _baseline(address, moving=True), _display(address))
    return {"strip": news | {"fallback": address.model.defaults[name]}}


def judged(scenario: Scenario) -> Judgement:
    """A baseline is wanted at every move, and the last move again for its margins, so a few are kept in memory."""
    query = tuple(sorted((key, text) for key, text in query_of(scenario).items() if key not in ("name", "compare")))
    judgement = _judged(scenario.model, query)
    if judgement.analysis.outcome.kind == "unresolved" or judgement.analysis.path.stopped:
        _judged.cache_clear()  # it may only have run out of time
    return judgement


@lru_cache(_REMEMBERED)
def _judged(model: Model, query: tuple[tuple[str, str], ...]) -> Judgement:
    return judge(scenario_from_query(model, dict(query)))


@lru_cache(_REMEMBERED)
def _preset(model: Model, place: int) -> Scenario:
    return scenario_from_query(model, preset_query(model, model.presets[place]))


def _baseline(address: Address, *, moving: bool = False) -> Baseline | None:
    if (pinned := address.nested(ids.PIN)) is not None:
        return Baseline(judged(pinned), pinned.name or say("Pinned"), pinned=True)
    model, scenario = address.model, address.scenario
    if scenario.assessed:
        return None  # a preset is another stock altogether
    place = int(address.choice(ids.PRESET, [str(i) for i in range(len(model.presets))]))
    begun = start_of_step(address)
    usual, name = (
        (begun, say("the start of this step")) if begun else (_preset(model, place), say(model.presets[place].label))
    )
    is_same = (usual.parameters, usual.initial) == (scenario.parameters, scenario.initial) and not scenario.is_managed
    if is_same and not moving:
        return None
    try:
        return Baseline(judged(usual.until(scenario.horizon)), name, pinned=False)
    except ComputationError:
        return None


def _display(address: Address) -> Display:
    names = address.model.state_names
    return Display(
        axes=[address.choice(key, names, name) for key, name in zip(ids.AXES, names, strict=False)],
        log=address.is_on(ids.LOG),
        with_time=address.is_on(ids.WITH_TIME),
        whole=address.is_on(ids.WHOLE),
        plain=address.is_on(ids.PLAIN),
        flat=address.is_on(ids.FLAT),
    )
