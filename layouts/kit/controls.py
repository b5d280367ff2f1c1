"""The controls of a tab, generated from the model's declaration."""

from fishery_core.equations.model import PER_YEAR, Group, Model, Parameter, Span, State
from fishery_core.scenario.links import BASELINE, DISCOUNT, INITIAL, parameter_key, preset_query
from fishery_core.scenario.scenario import MAX_HORIZON, USUAL_DISCOUNT
from layouts.kit import ids
from layouts.kit.elements import Child, Node, action, component, tag
from layouts.language.wording import say, state_title, symbol

_SQUEEZED = 0.12  # of a slider


def controls(model: Model, edit_button: Child) -> Node:
    presets = [(say(preset.label), preset_query(model, preset)) for preset in model.presets]
    starts = [_start(model, state) for state in model.states]
    horizon = _slider(
        "horizon",
        say("Horizon"),
        model.horizon,
        scale_of(Span(1, MAX_HORIZON, log_from=1), closed=True),
        unit=say("years"),
        help=say("How far ahead the charts look. The verdict looks further."),
    )
    return component(
        "Drawer",
        tag("div.editing", tag("h2", model.title), edit_button) if model.typed else None,
        tag(
            "div.presets",
            component(
                "Presets",
                label=say("Preset"),
                name=ids.PRESET,
                options=presets,
                other=say("Your own values"),
                assessed=say("Your assessed stock"),
            ),
            action(say("Reset"), {}, fresh=True, title=say("Return every value on this tab to its default")),
        ),
        _section(
            say("Management"),
            [_parameter(model, model.parameter(name)) for name in in_order(model)],
            component("LadderKey"),
            is_open=True,
        ),
        _section(say("Prices and costs"), _group(model, "economics") + [_discount()] * bool(model.fleets)),
        _section(say("Biology"), _group(model, "biology"), is_open=bool(model.typed)),
        _section(say("Start and horizon"), [*starts, horizon]),
        label=say("Sliders"),
    )


def _section(title: str, sliders: list[Node], foot: Node | None = None, *, is_open: bool = False) -> Node | None:
    keys = [slider["props"]["name"] for slider in sliders]
    return component("Group", *sliders, foot, title=title, names=keys, open=is_open) if sliders else None


def _group(model: Model, group: Group) -> list[Node]:
    return [_parameter(model, parameter) for parameter in model.parameters if parameter.group == group]


def _parameter(model: Model, p: Parameter) -> Node:
    spread = {ids.VIEW: None, ids.SPREAD: "1", ids.FAMILY: p.name, ids.FAMILY_VALUES: None}
    return _slider(
        parameter_key(p.name),
        say(p.label),
        p.value,
        slider_scale(p),
        symbol=symbol(p.name),
        unit=say(p.unit),
        help=say(p.help),
        baseline=BASELINE + p.name if p.name in model.efforts else None,
        spread=None if p.name in model.inert else {"set": spread},
    )


def _discount() -> Node:
    return _slider(
        DISCOUNT,
        say("Discount rate"),
        USUAL_DISCOUNT,
        scale_of(Span(0, 1), closed=True),
        unit=say(PER_YEAR),
        help=say("How much less next year's money counts: 0.05 is 5%. It matters in Harvest and Policies."),
    )


def _start(model: Model, state: State) -> Node:
    return _slider(
        INITIAL + state.name,
        state_title(model, state.name),
        state.start,
        scale_of(state.span, state.start),
        symbol=symbol(state.name),
        unit=say(state.unit),
        help=say("The level in year 0."),
    )


def _slider(key: str, label: str, value: float, scale: dict[str, object], **more: object) -> Node:
    return component("Slider", name=key, label=label, fallback=value, scale=scale, **more)


def in_order(model: Model) -> list[str]:
    """The management parameters, the efforts first."""
    efforts = [fleet.effort for fleet in model.fleets]
    return sorted(model.levers, key=lambda name: name not in efforts)


def slider_scale(parameter: Parameter) -> dict[str, object]:
    return scale_of(parameter.span, parameter.value, closed=parameter.domain.is_share)


def scale_of(span: Span, default: float = 0.0, *, closed: bool = False) -> dict[str, object]:
    """A `closed` slider ends where the accepted values do. Any other stretches to hold a typed value.

    Where an even scale would squeeze the default against the low end, the scale is that of the square root.
    """
    root = span.log_from is None and 0 < span.share(default) < _SQUEEZED
    return {"closed": closed, "low": span.low, "high": span.high, "logFrom": span.log_from, "root": root}
