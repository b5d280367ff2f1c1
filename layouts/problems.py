"""What a panel says when it cannot show a result."""

from fishery_core.errors import Message
from fishery_core.links import INITIAL
from fishery_core.model import Model
from layouts.wording import parameter_title, say, told


def problem(message: Message, key: str | None, model: Model | None = None) -> dict[str, str | None]:
    """The message, and the label of a button that takes the key at fault out of the address."""
    field = message.values.get("field")
    if model is not None and isinstance(field, str) and (title := _title(model, field)):
        message = Message(message.template, **message.values | {"field": title})
    return {"key": key, "text": told(message), "cure": say("Reset it")}


def _title(model: Model, field: str) -> str | None:
    """The name that a value's control has on the page."""
    if field in model.defaults:
        return parameter_title(model, field)
    state = field.removeprefix(INITIAL)
    return say("The start of {stock}", stock=say(model.state(state).label)) if state in model.starts else None


def unexpected() -> dict[str, str | None]:
    apology = Message("The dashboard failed on these values, through a fault of its own. Try slightly different ones.")
    return problem(apology, None)
