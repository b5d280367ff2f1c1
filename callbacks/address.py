"""What the browser sends with each request: the address of the page, which is all of its state."""

import base64
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import parse_qsl

from pydantic import Field

from fishery_core.equations.model import Model
from fishery_core.errors import InputError, Message
from fishery_core.models import model_named
from fishery_core.models.gallery import GALLERY
from fishery_core.models.single_stock import SINGLE_STOCK
from fishery_core.scenario.assessed import Assessed
from fishery_core.scenario.files import MAX_SCENARIO_BYTES, json_value
from fishery_core.scenario.links import MODEL, RUNS, USUAL_SITE, scenario_from_query
from fishery_core.scenario.own_model import model_from
from fishery_core.scenario.scenario import Scenario
from fishery_core.scenario.validation import Strict, parsed, typed_number
from fishery_core.tables.meaning.reading import File
from layouts.kit import ids

MAX_PAGE_RUNS = 10_000
_MOST_FAULTS = 20


class _File(Strict):
    name: str
    data: str  # in base 64
    example: bool = False
    fresh: bool = False
    failed: bool = False


class _Request(Strict):
    serial: int
    model: str
    query: dict[str, str] = Field(default_factory=dict)
    files: list[_File] = Field(default_factory=list)
    site: str = USUAL_SITE
    edition: int = 0  # of the files


def _model_of(request: _Request) -> Model:
    """The tab of typed models shows the first of the gallery until it is given one."""
    if request.model != ids.OWN:
        return SINGLE_STOCK if request.model == ids.ASSESS else model_named(request.model)
    given = json_value(request.query[MODEL], MODEL) if MODEL in request.query else next(iter(GALLERY.values()))
    if isinstance(given, str):
        raise InputError(
            Message("The link's model is damaged. Type the equations again, or ask for a new link."), MODEL
        )
    return model_from(given)


@dataclass(frozen=True)
class Address:
    model: Model
    query: Mapping[str, str]
    files: Sequence[File] = ()
    site: str = USUAL_SITE
    tab: str = ""  # the name of the model, or `ids.ASSESS`
    serial: int = 0
    fresh: Collection[str] = ()  # the names of files that have not yet been taken in

    @staticmethod
    def of(request: object) -> "Address":
        fields = parsed(_Request, request)
        if sum(len(key) + len(text) for key, text in fields.query.items()) > MAX_SCENARIO_BYTES:
            raise InputError(Message("The address is larger than the limit of 1 MB for a scenario. Reset the tab."))
        try:
            files = [(file.name[:100], base64.b64decode(file.data)) for file in fields.files]
        except ValueError:
            raise InputError(Message("A file was damaged on its way. Choose it again.")) from None
        fresh = [file.name[:100] for file in fields.files if file.fresh]
        return Address(_model_of(fields), fields.query, files, fields.site, fields.model, fields.serial, fresh)

    @cached_property
    def scenario(self) -> Scenario:
        return scenario_from_query(self.model, self._scenario_query)

    @property
    def assessed(self) -> Assessed | None:
        """The real stock that the scenario is of, if any."""
        return self.scenario.assessed if "assessed" in self.query else None

    @property
    def for_ensembles(self) -> Scenario:
        """The scenario, if its runs are within the page's limit. One with more still opens in the other views."""
        scenario = self.scenario
        if scenario.uncertainty.runs > MAX_PAGE_RUNS:
            message = Message(
                "The number of runs is {runs:,}, but the limit on the page is {limit:,}. The command line takes more.",
                runs=scenario.uncertainty.runs,
                limit=MAX_PAGE_RUNS,
            )
            raise InputError(message, RUNS)
        return scenario

    @property
    def _scenario_query(self) -> dict[str, str]:
        return {key: text for key, text in self.query.items() if key.partition(".")[0] != ids.VIEW and key != MODEL}

    def faults(self) -> list[InputError]:
        """What is wrong with each value of the scenario, not only with the first."""
        query = self._scenario_query
        found: list[InputError] = []
        for _ in range(_MOST_FAULTS):
            try:
                scenario_from_query(self.model, query)
                break
            except InputError as error:
                error.field = self.key_of(error)
                found.append(error)
                if query.pop(error.field or "", None) is None:
                    break
        return found

    def key_of(self, error: InputError) -> str | None:
        """The key of the address that holds the field at fault, which may lie deep inside its value."""
        field = error.field or ""
        return field if field in self.query else next((k for k in self.query if field.startswith(k + ".")), error.field)

    def is_on(self, key: str) -> bool:
        return self.query.get(key) == "1"

    def choice(self, key: str, options: Collection[str], fallback: str | None = None) -> str:
        """One of the options. An unknown one gives the fallback, which the control then shows too."""
        chosen = self.query.get(key, "")
        return chosen if chosen in options else fallback or next(iter(options))

    def number(self, key: str, label: str, fallback: float) -> float:
        with self.blaming(key):
            return typed_number(label, self.query[key]) if self.query.get(key, "").strip() else fallback

    @contextmanager
    def blaming(self, key: str) -> Iterator[None]:
        """Puts any refusal in the block beside the control of this key."""
        try:
            yield
        except InputError as error:
            raise InputError(error.message, key) from None

    def nested(self, key: str) -> Scenario | None:
        """A second scenario of the same model, held as a query inside one key."""
        if key not in self.query:
            return None
        with self.blaming(key):
            return scenario_from_query(self.model, dict(parse_qsl(self.query[key].removeprefix("?"))))
