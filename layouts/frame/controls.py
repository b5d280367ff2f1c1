"""The controls of a tab, generated from the model's declaration."""

from fishery_core.equations.model import Group, Model, Parameter, Span, State
from fishery_core.scenario.links import INITIAL, preset_query
from fishery_core.scenario.scenario import MAX_HORIZON
from layouts.frame.elements import Node, action, component, tag
from layouts.words.margins import track_key
from layouts.words.wording import say, state_title, symbol


def controls(model: Model) -> Node:
    presets = [(say(preset.label), preset_query(model, preset)) for preset in model.presets]
    starts = [_start(model, state) for state in model.states]
    horizon = _slider(
        "horizon",
        say("Horizon"),
        model.horizon,
        Span(1, MAX_HORIZON, log_from=1),
        closed=True,
        unit=say("years"),
        help=say("How far ahead the charts look. The verdict looks further."),
    )
    return component(
        "Drawer",
        tag(
            "div.presets",
            component("Presets", label=say("Preset"), options=presets, other=say("Your own values")),
            action(say("Reset"), {}, fresh=True, title=say("Return every value on this tab to its default")),
        ),
        _section(say("Management"), _group(model, "management"), track_key(), is_open=True),
        _section(say("Prices and costs"), _group(model, "economics"), is_open=True),
        _section(say("Biology"), _group(model, "biology")),
        _section(say("Start and horizon"), [*starts, horizon]),
        label=say("Sliders and presets"),
    )


def _section(title: str, sliders: list[Node], foot: Node | None = None, *, is_open: bool = False) -> Node | None:
    keys = [slider["props"]["name"] for slider in sliders]
    return component("Group", *sliders, foot, title=title, names=keys, open=is_open) if sliders else None


def _group(model: Model, group: Group) -> list[Node]:
    return [_parameter(parameter) for parameter in model.parameters if parameter.group == group]


def _parameter(p: Parameter) -> Node:
    return _slider(
        p.name,
        say(p.label),
        p.value,
        p.span,
        p.domain.is_share,
        symbol=symbol(p.name),
        unit=say(p.unit),
        help=say(p.help),
    )


def _start(model: Model, state: State) -> Node:
    return _slider(
        INITIAL + state.name,
        state_title(model, state.name),
        state.start,
        state.span,
        symbol=symbol(state.name),
        unit=say(state.unit),
        help=say("The level in year 0."),
    )


def _slider(key: str, label: str, value: float, span: Span, closed: bool = False, **texts: str) -> Node:
    """A `closed` slider ends where the accepted values do. Any other stretches to hold a typed value."""
    scale = {"closed": closed, "low": span.low, "high": span.high, "logFrom": span.log_from}
    return component("Slider", name=key, label=label, fallback=value, scale=scale, **texts)
