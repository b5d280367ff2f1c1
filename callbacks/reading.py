"""The user's files as the address says to read them."""

from callbacks.address import Address
from fishery_core.tables.layout.names import ROLES, Role
from fishery_core.tables.meaning.choices import Choices
from fishery_core.tables.meaning.reading import Reading, read_files
from layouts.kit import ids


def chosen_roles(address: Address) -> dict[str, Role]:
    own = {key.removeprefix(ids.ROLE): text for key, text in address.query.items() if key.startswith(ids.ROLE)}
    return {header: role for header, text in own.items() for role in ROLES if text == role}


def reading_of(address: Address, *, fractions: bool = False) -> Reading:
    """With the corrections that were made on the page. No stock is chosen, so that all are found."""
    mark = address.query.get(ids.DECIMAL)
    choices = Choices(
        sheet=address.query.get(ids.SHEET),
        stock=address.query.get(ids.DATA_STOCK) if fractions else None,
        decimal="point" if mark == "point" else "comma" if mark == "comma" else None,
        roles=chosen_roles(address),
        one_by_one=True,
    )
    return read_files(address.files, choices, fractions=fractions)


def holds_catch(reading: Reading) -> bool:
    return any(plan.named("catch") or plan.having("catch") for plan in reading.plans)
