"""The panels and commands of the Your data view."""

from dataclasses import replace
from typing import Any

from callbacks.address import Address
from callbacks.replies import download, encoded
from fishery_core import jobs
from fishery_core.assessment.advice import as_scenario, projection
from fishery_core.assessment.calibration import Calibration, calibrate
from fishery_core.assessment.fitting import Fit, fit_stock, fit_with_either_start
from fishery_core.assessment.production import Shape
from fishery_core.assessment.simulated import example_observations, example_records
from fishery_core.dynamics.paths.path import sketch
from fishery_core.errors import InputError, Message
from fishery_core.tables.choices import Choices
from fishery_core.tables.names import ROLES
from fishery_core.tables.observations import Observations, observations_from, usual_columns, value_headers
from fishery_core.tables.reading import Reading, read_files
from fishery_core.tables.records import Records, records_from
from layouts.frame import ids
from layouts.frame.elements import Node
from layouts.views import data
from layouts.views.reading import what_was_observed, what_was_read
from layouts.words import fits
from layouts.words.wording import say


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


def show_records(address: Address) -> Node:
    if not address.files:
        return data.nothing()
    shown = _show_catches(address) if address.model.fitted else _show_observations(address)
    return data.to_your_stock(shown) if _holds_catch(address) else shown


def _holds_catch(address: Address) -> bool:
    try:
        return any(plan.named("catch") or plan.having("catch") for plan in reading_of(address).plans)
    except InputError:
        return False


def _show_catches(address: Address) -> Node:
    reading = None
    try:
        reading = reading_of(address)
        return what_was_read(reading, records_from(reading), None)
    except InputError as error:
        return what_was_read(reading, None, error.message)


def _show_observations(address: Address) -> Node:
    reading, pickers = None, []
    try:
        reading = reading_of(address, fractions=True)
        pickers = data.column_pickers(address.model, value_headers(reading), usual_columns(address.model, reading))
        found = _observations(address, reading)
    except InputError as error:
        return what_was_observed(reading, pickers, (), (), error.message)
    return what_was_observed(reading, pickers, found.columns, found.notes, None)


def show_fit(address: Address) -> Node:
    read, scenario = _read(address), address.scenario
    if read is None or isinstance(read, Message):  # the other panel says why
        return data.nothing()
    if isinstance(read, Records) and not read.indices:
        return data.no_index()
    found = _fitted(address, read)
    if isinstance(found, Fit):
        return fits.fitted(found, projection(found) if found.reliable else None, scenario, as_scenario(found, scenario))
    rounded = {name: float(f"{value:.6g}") for name, value in found.estimates.items()}
    starts = {name: float(f"{found.scenario.initial[name]:.6g}") for name in found.observations.series}
    carried = replace(scenario.with_parameters(rounded), initial={**scenario.initial, **starts})
    return fits.calibrated(found, sketch(found.scenario), scenario, carried)


def result_of(address: Address) -> Fit | Calibration | Message | None:
    """For a briefing: None where there are no files, and the reason where they were refused."""
    read = _read(address)
    if isinstance(read, Records) and not read.indices:
        return Message("They have no index with values for five years or more, and a fit needs one.")
    return read if read is None or isinstance(read, Message) else _fitted(address, read)


def give_example(address: Address) -> dict[str, Any]:
    text = example_records() if address.model.fitted else example_observations(address.scenario)
    cleared = {key: None for key in address.query if key.startswith(ids.DATA)}
    return {
        "files": [{"name": say("Simulated example.csv"), "data": encoded(text.encode()), "example": True}],
        "go": {"set": cleared},
    }


def give_template(address: Address) -> dict[str, Any]:
    return download(f"{address.model.name}-template.csv", data.template(address.model).encode())


def _read(address: Address) -> Records | Observations | Message | None:
    if not address.files:
        return None
    try:
        if address.model.fitted:
            return records_from(reading_of(address))
        return _observations(address, reading_of(address, fractions=True))
    except InputError as error:
        return error.message


def _observations(address: Address, reading: Reading) -> Observations:
    model = address.model
    usual, options = usual_columns(model, reading), [data.UNUSED, *value_headers(reading)]
    chosen = {name: address.choice(ids.COLUMN + name, options, usual.get(name)) for name in model.state_names}
    if not (columns := {name: header for name, header in chosen.items() if header != data.UNUSED}):
        raise InputError(Message("Choose which column holds each stock that you observed."))
    return observations_from(model, reading, columns)


def _fitted(address: Address, read: Records | Observations) -> Fit | Calibration:
    if isinstance(read, Observations):
        free = [name for name in address.model.defaults if address.is_on(ids.FREE + name)]
        return calibrate(address.scenario, read, free, jobs.progress)
    shape: Shape = "fox" if address.query.get(ids.SHAPE) == "fox" else "schaefer"
    if (start := address.query.get(ids.START)) in ("free", "unfished"):
        return fit_stock(read, shape, "free" if start == "free" else "unfished", jobs.progress)
    return fit_with_either_start(read, shape, jobs.progress)
