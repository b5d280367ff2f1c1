"""What a panel says when it cannot show a result."""

from fishery_core.errors import Message
from layouts.wording import say, told


def problem(message: Message, key: str | None) -> dict[str, str | None]:
    """The message, and the label of a button that takes the key at fault out of the address."""
    return {"key": key, "text": told(message), "cure": say("Reset it")}


def unexpected() -> dict[str, str | None]:
    apology = Message("The dashboard failed on these values, through a fault of its own. Try slightly different ones.")
    return problem(apology, None)
