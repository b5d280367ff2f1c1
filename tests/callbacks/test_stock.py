"""What the page Your stock, its briefing and its workbook say, and what they never do."""

import base64
import io
import json
import re
from dataclasses import replace
from html import unescape
from urllib.parse import parse_qsl

import numpy as np
import openpyxl
import pandas as pd
import pytest

from callbacks import overview, policies
from callbacks.address import Address
from callbacks.replies import answered
from callbacks.stock import commands, intake, panels
from callbacks.stock.dossiers import dossier_of
from fishery_core import MODELS, InputError, assess, judge, read_records
from fishery_core.assessment.simulated import example_records
from fishery_core.findings.carried_advice import advice_of
from fishery_core.jobs.reporting import listening
from fishery_core.scenario.links import query_of
from fishery_core.scenario.policy import HockeyStick
from fishery_core.tables.records import Records
from layouts.kit import ids
from layouts.kit.words.verdict import verdict_of
from scripts.page_requests import work_request

NAME = "<b>=Sangara</b>"


def address(query, text=None):
    return Address(MODELS["single-stock"], query, [("ziwa.csv", text.encode())] if text else (), tab=ids.ASSESS)


def parts(node, kind):
    if isinstance(node, dict):
        yield from [node["props"]] if node.get("type") == kind else []
        props = node.get("props", {})
        for child in (*props.get("children", ()), *(props["parts"].values() if node.get("type") == "Hand" else ())):
            yield from parts(child, kind)


def opened(text):
    return keys_set(intake.show_reading(address({}, text)))


def keys_set(shown):
    return {key: text for key, text in next(parts(shown, "Adopt"))["order"]["set"].items() if text}


def tone(node):
    return next(div["className"] for div in parts(node, "Div") if div.get("id") == ids.VERDICT).split()[-1]


def downloaded(reply):
    return base64.b64decode(reply["download"]["data"])


@pytest.fixture(scope="module")
def query():
    return opened(example_records()) | {ids.ANSWERS + "resilience": "medium", ids.NAME: NAME, ids.PLAN + "closed": "2"}


def test_advice_is_provisional_and_never_green_until_the_refits_end():
    rows = example_records() + "".join(f"{2025 + i},750,{2 + i / 12}\n" for i in range(6))
    heard = []
    with listening(heard.append):
        final = panels.show_advice(address(opened(rows) | {ids.ANSWERS + "resilience": "medium"}))
    (first,) = (news.value for news in heard if hasattr(news, "value"))
    assert (tone(first), tone(final)) == ("unknown", "good")
    guessed = opened(rows.replace("catch (t)", "Total")) | {ids.ANSWERS + "resilience": "medium"}
    assert tone(panels.show_advice(address(guessed))) == "warn"
    assert "Provisional" in json.dumps(first)
    assert re.search(r"Catch for 2031: at most 900\\u00a0t", json.dumps(final))


def test_catch_alone_is_asked_about_and_mostly_repeats_her_answer():
    query = opened("year,catch (t)\n" + "".join(f"{year},100\n" for year in range(2000, 2020)))
    assert "How was the stock in 2019?" in json.dumps(panels.show_advice(address(query)))
    shown = panels.show_advice(address(query | {ids.ANSWERS + "end": "unfished"}))
    assert tone(shown) == "warn"
    assert all(words in json.dumps(shown) for words in ("repeats your answer", "in 10", "% of today's fishing"))
    assert "#cdebd9" not in json.dumps(shown)


def test_a_link_with_no_method_is_offered_the_tested_one():
    query = {
        ids.RECORDS: '{"first_year":2000,"catch":[5,6,7,8,7,6]}',
        ids.ANSWERS + "end": "reduced",
        ids.SHAPE: "schaefer",
    }
    shown = panels.show_advice(address(query))
    (offer,) = (one for one in parts(shown, "Button") if one["children"] == ["Bring it up to date"])
    assert json.loads(offer["data-go"])["set"] == {ids.METHOD: "tested", ids.SHAPE: None}
    assert "Not established" in json.dumps(shown)


@pytest.mark.parametrize("is_released", [True, False])
def test_a_carried_stock_is_never_green_above_its_advice(is_released):
    found = assess(
        read_records(pd.read_csv(io.StringIO(example_records()), comment="#")),
        resilience="medium",
        start="unfished",
        method="standard",
        refits=False,
    )
    stock = replace(found, provisional=False).scenario()
    stock = replace(stock, assessed=replace(stock.assessed, advice=None)) if is_released else stock
    assert advice_of(stock) == pytest.approx(found.advice.catch, rel=0.03)
    rule = replace(stock, rules={"E": HockeyStick(27.89, 6900, 2760)})
    verdict = verdict_of(judge(rule))
    assert (verdict.tone, "above the advice of 1,3" in verdict.headline) == ("warn", True)
    assert verdict_of(judge(replace(stock, rules={}).with_parameters({"E": 15}))).tone == "good"


def test_a_stock_that_was_carried_on_weak_evidence_is_never_good_news():
    records = Records(np.arange(2000.0, 2020), np.full(20, 100.0), {}, name="Ziwa", unit="t")
    stock = assess(records, end="unfished", method="standard").scenario()
    carried = query_of(replace(stock, rules={}).with_parameters({"E": 0.9 * stock.parameters["E"]}))
    request = work_request("single-stock", carried | {"uncertainty.runs": "100"})
    assert tone(answered(request, overview.show_answer)[0][0][0]) == "unknown"
    compared = next(parts(answered(request, policies.show_risk)[0], "Table"))
    assert compared["tones"] == ["unknown"]
    assert "Above MSY level in 2029" in compared["head"]
    layout = next(parts(answered(request, policies.show_timeline)[0], "Chart"))["figure"]["layout"]
    assert (layout["xaxis"]["labelalias"]["0"], layout["yaxis"]["title"]["text"]) == ("2020", "Ziwa (t)")


def test_the_file_and_the_briefings_link_reopen_the_assessment(query):
    page = downloaded(commands.give_briefing(address(query, example_records()))).decode()
    assert NAME not in page
    assert page.index("Catch for 2025: at most") < page.index("2 months closed") < page.index("<figure>")
    assert all(words in page for words in ("The evidence", "like tilapia", "its limits", "ziwa.csv", "Catch (t)"))
    place, _, kept = unescape(re.search('href="([^"]+)"', page)[1]).partition("#?")
    saved = commands.save(address(query))
    assert place.endswith("/assess")
    assert commands.save(address(dict(parse_qsl(kept)))) == saved
    dropped = replace(address({}), files=[("mine.json", downloaded(saved))], fresh=["mine.json"])
    assert keys_set(intake.show_reading(dropped)) == dict(parse_qsl(kept))


def test_the_workbook_has_the_name_the_unit_and_calendar_years(query):
    book = openpyxl.load_workbook(io.BytesIO(downloaded(commands.give_workbook(address(query)))))
    assert dict(book["Advice"].values)["Stock"] == NAME
    assert [row[1].partition(",")[2] for row in book["Plans"].values][1:] == ["", "closed=2"]
    head, first, *_ = book["Year by year"].values
    assert (head[:2], first[0]) == (("Year", "Catch (t)"), 1995)


@pytest.mark.parametrize("records", ['{"first_year":2000,"catch":[1,-1]}', '{"first_year":2000,"catch":[1,', "[]"])
def test_a_damaged_link_is_refused(records):
    with pytest.raises(InputError):
        panels.show_advice(address({ids.RECORDS: records}))


def test_every_stock_has_a_row_in_the_table_and_the_workbook():
    rows = "".join(f"{name},{year},100\n" for name in ("Perch", "Dagaa") for year in range(2000, 2015))
    shown = panels.show_every_stock(
        address(opened("stock,year,catch\n" + rows) | {ids.ANSWERS + "end@Dagaa": "healthy"})
    )
    failed, done = next(parts(shown, "Table"))["rows"]
    assert (failed[0], failed[-1][0], done[0]) == ("Perch", "No advice", "Dagaa")
    book = openpyxl.load_workbook(io.BytesIO(base64.b64decode(next(parts(shown, "Download"))["data"])))
    head, *rows = book.active.values
    assert [row[head.index("Stock")] for row in rows] == ["Perch", "Dagaa"]
    assert "Catch alone" in rows[0][-1]


def renewed(query, name, data):
    """The address once a fresh file has been taken in, as the page would bring it about."""
    files, fresh = [(name, data)], [name]
    while True:
        adopt = next(parts(intake.show_reading(replace(address(query), files=files, fresh=fresh)), "Adopt"))
        order, added = adopt["order"], adopt.get("add", [])
        query = {k: v for k, v in query.items() if not k.startswith(tuple(order.get("clear", ())))} | order.get(
            "set", {}
        )
        query = {key: text for key, text in query.items() if text}
        files = [one for one in files if one[0] not in adopt.get("drop", ())]
        files += [(one["name"], base64.b64decode(one["data"])) for one in added]
        fresh = [one["name"] for one in added if one["fresh"]]
        if not (files and adopt.get("step")):
            return dossier_of(address(query))


@pytest.mark.parametrize(
    ("text", "last", "indices"),
    [
        ("year,catch (t),cpue\n2025,1200,1.7\n", 2025, ["cpue"]),
        (
            "year,catch\n" + "".join(f"{row.rpartition(',')[0]}\n" for row in example_records().splitlines()[2:]),
            2024,
            ["cpue"],
        ),
        (
            "year,survey index\n" + "".join(f"{y},{y % 5 + 3}\n" for y in range(2010, 2020)),
            2024,
            ["cpue", "survey index"],
        ),
    ],
    ids=["one more row", "the catch alone", "another index alone"],
)
def test_a_file_with_part_of_the_records_keeps_the_rest_of_a_link(query, text, last, indices):
    before, after = dossier_of(address(query)).question, renewed(query, "part.csv", text.encode()).question
    assert (after.records.years[0], after.records.years[-1], sorted(after.records.indices)) == (1995, last, indices)
    assert after.records.indices["cpue"][:30].tolist() == before.records.indices["cpue"].tolist()
    assert (after.answers, after.records.name, after.records.unit) == (before.answers, NAME, "t")
    assert not after.records.guesses


def test_a_row_that_is_added_to_the_pages_own_workbook_is_used(query):
    book, saved = openpyxl.load_workbook(io.BytesIO(downloaded(commands.give_workbook(address(query))))), io.BytesIO()
    book["Records"].append([2025, 1200, 1.7])
    book.save(saved)
    found = renewed({}, "mine.xlsx", saved.getvalue())
    assert (found.question.records.catch[-1], found.question.answers.resilience) == (1200, "medium")
    assert found.previous.records.years[-1] == 2024
