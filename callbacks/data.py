"""The panels and commands of the Your data view."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from callbacks.address import Address
from callbacks.replies import download, encoded
from fishery_core.assessment.advice import as_scenario, projection
from fishery_core.assessment.calibration import Calibration, calibrate
from fishery_core.assessment.fitting import Fit, fit_stock
from fishery_core.assessment.simulated import example_observations, example_records
from fishery_core.dynamics.paths.path import sketch
from fishery_core.errors import InputError, Message
from fishery_core.tables.cells import ROLES
from fishery_core.tables.observations import Observations, observations_from, usual_columns, value_headers
from fishery_core.tables.reading import Choices, all_tables, on_chosen_sheet
from fishery_core.tables.records import Records, records_from
from fishery_core.tables.tables import Table
from layouts.frame import ids
from layouts.frame.elements import Node
from layouts.views import data
from layouts.words import fits
from layouts.words.wording import say


def show_records(address: Address) -> Node:
    if not address.files:
        return data.nothing()
    tables: Sequence[Table] = []
    notes: Sequence[Message] = ()
    used, fault = tables, None
    try:
        used = tables = _tables(address)
        used = on_chosen_sheet(tables, _choices(address, tables).sheet)
        notes = tuple(_read(address, tables).notes)
    except InputError as error:
        fault = error.message
    if address.model.fitted:
        pickers = data.role_pickers(used)
    else:
        pickers = (
            data.column_pickers(address.model, value_headers(used), usual_columns(address.model, used)) if used else []
        )
    return data.preview(tables, used, pickers, notes, fault)


def show_fit(address: Address) -> Node:
    found, scenario = result_of(address), address.scenario
    if found is None:
        return data.nothing()
    if isinstance(found, Fit):
        return fits.fitted(found, projection(found) if found.reliable else None, scenario, as_scenario(found, scenario))
    rounded = {name: float(f"{value:.6g}") for name, value in found.estimates.items()}
    starts = {name: float(f"{found.scenario.initial[name]:.6g}") for name in found.observations.series}
    carried = replace(scenario.with_parameters(rounded), initial={**scenario.initial, **starts})
    return fits.calibrated(found, sketch(found.scenario), scenario, carried)


def result_of(address: Address) -> Fit | Calibration | None:
    """None where there are no files, or they cannot be read: the preview says why."""
    try:
        read = _read(address, _tables(address)) if address.files else None
    except InputError:
        return None
    if isinstance(read, Records):
        shape, start = address.query.get(ids.SHAPE), address.query.get(ids.START)
        return fit_stock(read, "fox" if shape == "fox" else "schaefer", "free" if start == "free" else "unfished")
    free = [name for name in address.model.defaults if address.is_on(ids.FREE + name)]
    return None if read is None else calibrate(address.scenario, read, free)


def give_example(address: Address) -> dict[str, Any]:
    text = example_records() if address.model.fitted else example_observations(address.scenario)
    cleared = {key: None for key in address.query if key.startswith(ids.DATA)}
    return {
        "files": [{"name": say("Simulated example.csv"), "data": encoded(text.encode()), "example": True}],
        "go": {"set": cleared},
    }


def give_template(address: Address) -> dict[str, Any]:
    return download(f"{address.model.name}-template.csv", data.template(address.model).encode())


def _choices(address: Address, tables: Sequence[Table] = ()) -> Choices:
    query = address.query
    roles = {
        key.removeprefix(ids.ROLE): role
        for key in query
        for role in ROLES
        if key.startswith(ids.ROLE) and query[key] == role
    }
    sheet = next((table.sheet for table in tables if table.sheet and table.sheet == query.get(ids.SHEET)), None)
    mark = query.get(ids.DECIMAL)
    return Choices(
        sheet, query.get(ids.DATA_STOCK), "point" if mark == "point" else "comma" if mark == "comma" else None, roles
    )


def _tables(address: Address) -> list[Table]:
    return all_tables(address.files, _choices(address), fractions=not address.model.fitted)


def _read(address: Address, tables: Sequence[Table]) -> Records | Observations:
    model, choices = address.model, _choices(address, tables)
    if model.fitted:
        return records_from(tables, choices)
    used = on_chosen_sheet(tables, choices.sheet)
    usual, options = usual_columns(model, used), [data.UNUSED, *value_headers(used)]
    chosen = {name: address.choice(ids.COLUMN + name, options, usual.get(name)) for name in model.state_names}
    if not (columns := {name: header for name, header in chosen.items() if header != data.UNUSED}):
        raise InputError(Message("Choose below which column holds each stock that you observed."))
    return observations_from(model, tables, columns, choices)
