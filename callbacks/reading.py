"""The user's files as the address says to read them."""

from callbacks.address import Address
from fishery_core.tables.layout.names import ROLES
from fishery_core.tables.meaning.choices import Choices
from fishery_core.tables.meaning.reading import Reading, read_files
from layouts.kit import ids


def reading_of(address: Address, *, fractions: bool = False) -> Reading:
    """The address's files, with the corrections that were made on the page."""
    query, mark = address.query, address.query.get(ids.DECIMAL)
    roles = {
        key.removeprefix(ids.ROLE): role
        for key in query
        for role in ROLES
        if key.startswith(ids.ROLE) and query[key] == role
    }
    choices = Choices(
        query.get(ids.SHEET),
        query.get(ids.DATA_STOCK),
        "point" if mark == "point" else "comma" if mark == "comma" else None,
        roles,
        one_by_one=True,
    )
    return read_files(address.files, choices, fractions=fractions)
