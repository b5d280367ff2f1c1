"""The panels and commands of Calibrate."""

from dataclasses import replace
from typing import Any

from callbacks.address import Address
from callbacks.reading import holds_catch, reading_of
from callbacks.replies import download, encoded
from fishery_core.assessment.calibration.least_squares import Calibration, calibrate
from fishery_core.assessment.simulated import example_observations
from fishery_core.dynamics.paths.path import sketch
from fishery_core.errors import InputError, Message
from fishery_core.tables.meaning.reading import Reading
from fishery_core.tables.observations import Observations, observations_from, usual_columns, value_headers
from layouts.features.calibration import view
from layouts.kit import ids
from layouts.kit.elements import Node, nothing
from layouts.kit.records.reading import what_was_observed
from layouts.language.wording import say


def show_records(address: Address) -> Node:
    if not address.files:
        return nothing()
    if not _holds_catch(address):
        return _show_observations(address)
    return view.to_your_stock(None if isinstance(_read(address), Message) else _show_observations(address))


def _holds_catch(address: Address) -> bool:
    try:
        return holds_catch(reading_of(address))
    except InputError:
        return False


def _show_observations(address: Address) -> Node:
    reading, pickers = None, []
    try:
        reading = reading_of(address, fractions=True)
        pickers = view.column_pickers(address.model, value_headers(reading), usual_columns(address.model, reading))
        found = _observations(address, reading)
    except InputError as error:
        return what_was_observed(reading, pickers, (), (), error.message)
    return what_was_observed(reading, pickers, found.columns, found.notes, None)


def show_fit(address: Address) -> Node:
    found, scenario = result_of(address), address.scenario
    if not isinstance(found, Calibration):  # the other panel says why
        return nothing()
    rounded = {name: float(f"{value:.6g}") for name, value in found.estimates.items()}
    starts = {name: float(f"{found.scenario.initial[name]:.6g}") for name in found.observations.series}
    carried = replace(scenario.with_parameters(rounded), initial={**scenario.initial, **starts})
    return view.calibrated(found, sketch(found.scenario), scenario, carried)


def result_of(address: Address) -> Calibration | Message | None:
    """None where there are no files, and the reason where they cannot be used."""
    if not address.files:
        return None
    if isinstance(read := _read(address), Message):
        return Message("They are records of catch. Assess them on Your stock.") if _holds_catch(address) else read
    free = [
        name for name in address.model.defaults if address.is_on(ids.FREE + name) and name not in address.model.inert
    ]
    return calibrate(address.scenario, read, free)


def give_example(address: Address) -> dict[str, Any]:
    text = example_observations(address.scenario)
    return {
        "files": [{"name": say("Simulated example.csv"), "data": encoded(text.encode()), "example": True}],
        "go": {"set": {key: None for key in address.query if key.startswith(ids.DATA)}},
    }


def give_template(address: Address) -> dict[str, Any]:
    return download(f"{address.model.name}-template.csv", view.template(address.model).encode())


def _read(address: Address) -> Observations | Message:
    try:
        return _observations(address, reading_of(address, fractions=True))
    except InputError as error:
        return error.message


def _observations(address: Address, reading: Reading) -> Observations:
    model = address.model
    usual, options = usual_columns(address.model, reading), [view.UNUSED, *value_headers(reading)]
    chosen = {name: address.choice(ids.COLUMN + name, options, usual.get(name)) for name in model.state_names}
    if not (columns := {name: header for name, header in chosen.items() if header != view.UNUSED}):
        raise InputError(Message("Choose which column holds each stock that you observed."))
    return observations_from(model, reading, columns)
