"""The commands that save, open and export a scenario."""

import datetime
import re
from typing import Any

from callbacks.address import Address
from callbacks.calibration import result_of
from callbacks.replies import download
from fishery_core.advice.saved import saved_dossiers
from fishery_core.errors import InputError, Message
from fishery_core.findings.briefing_contents import BriefingContents, briefing_contents
from fishery_core.scenario.files import scenario_from_bytes, scenario_text
from fishery_core.scenario.links import model_query, query_of
from fishery_core.scenario.scenario import Scenario
from layouts.features.briefing.page import briefing
from layouts.features.briefing.workbook import workbook
from layouts.features.stock.link import opening, query_of_dossiers
from layouts.kit import ids


def save_scenario(address: Address) -> dict[str, Any]:
    return download(_file_name(address.scenario, ".json"), scenario_text(address.scenario).encode())


def open_scenario(address: Address) -> dict[str, Any]:
    name, data = address.files[0] if address.files else ("", b"")
    try:
        if dossiers := saved_dossiers(data):
            return {"go": opening(query_of_dossiers(dossiers))}
        scenario = scenario_from_bytes(data)
    except InputError as error:
        raise InputError(
            Message("{file} was not opened, and nothing has changed. {reason}", file=name, reason=error.message)
        ) from None
    return {
        "go": {
            "model": scenario.model.name,
            "fresh": True,
            "set": {**model_query(scenario.model), **query_of(scenario), ids.LESSON: None, ids.EDIT: None},
        }
    }


def give_briefing(address: Address) -> dict[str, Any]:
    page = briefing(_contents(address), address.site, datetime.date.today())
    return download(_file_name(address.scenario, "-briefing.html"), page.encode())


def give_workbook(address: Address) -> dict[str, Any]:
    return download(_file_name(address.scenario, ".xlsx"), workbook(_contents(address), address.site))


def _contents(address: Address) -> BriefingContents:
    return briefing_contents(address.for_ensembles, result_of(address))


def _file_name(scenario: Scenario, ending: str) -> str:
    model = scenario.model
    return file_name(scenario.name or (model.title if model.typed else ""), model.name, ending)


def file_name(name: str, fallback: str, ending: str) -> str:
    return ("-".join(re.findall(r"\w+", name))[:60] or fallback) + ending
