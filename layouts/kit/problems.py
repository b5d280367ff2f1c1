"""What a panel says when it cannot show a result."""

from fishery_core.equations.model import Model
from fishery_core.errors import Message
from layouts.language.wording import control_title, say, told


def problem(message: Message, key: str | None, model: Model | None = None) -> dict[str, object]:
    """The message, with its field named as on the page, and the label of a button that resets the key at fault."""
    field = message.values.get("field")
    if model is not None and isinstance(field, str):
        message = Message(message.template, **message.values | {"field": control_title(model, field)})
    return {"key": key, "text": told(message), "cure": say("Reset it")}
