"""The user's corrections to a reading, and how her names are matched to those in the files."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from fishery_core.errors import unknown_name
from fishery_core.tables.files.cells import Mark
from fishery_core.tables.layout.names import Role
from fishery_core.tables.layout.words import without_unit, words_of

_MOST_LISTED = 30


@dataclass(frozen=True)
class Choices:
    """`roles` is by header, or by `file or sheet: header`.

    As a command line gives them, the indices named are the only ones, and an unknown header is refused. With
    `one_by_one`, as on the page, each role corrects its own column, and one left over from other files is ignored.
    """

    sheet: str | None = None
    stock: str | None = None
    decimal: Mark | None = None
    roles: Mapping[str, Role] = field(default_factory=dict)
    one_by_one: bool = False

    @property
    def names_every_index(self) -> bool:
        return not self.one_by_one and "index" in self.roles.values()


def match(wanted: str, names: Sequence[str]) -> str | None:
    """The name as it is written, or else the only one that differs from it in case or in its unit alone."""
    for fold in (str, str.casefold, words_of, lambda name: words_of(without_unit(name))):
        folded = fold(wanted.strip())
        if len(found := {name for name in names if fold(name) == folded}) == 1:
            return found.pop()
    return None


def matching(wanted: str, names: Sequence[str], place: str) -> str:
    if (found := match(wanted, names)) is None:
        names = list(dict.fromkeys(names))
        near = [name for name in names if words_of(wanted) in words_of(name)]
        raise unknown_name(wanted, place, list(dict.fromkeys(near + names))[:_MOST_LISTED])
    return found
