"""What the page Your stock, its briefing and its workbook say, and what they never do."""

import base64
import io
import json
import re
from dataclasses import replace
from html import unescape
from urllib.parse import parse_qsl

import openpyxl
import pytest

from callbacks import overview, policies
from callbacks import stock as your_stock
from callbacks.address import Address
from callbacks.replies import answered
from fishery_core import MODELS, InputError
from fishery_core.assessment.simulated import example_records
from fishery_core.jobs.reporting import listening
from layouts.kit import ids
from scripts.page_requests import work_request

NAME = "<b>=Sangara</b>"


def address(query, text=None):
    return Address(MODELS["single-stock"], query, [("ziwa.csv", text.encode())] if text else (), tab=ids.ASSESS)


def parts(node, kind):
    if isinstance(node, dict):
        yield from [node["props"]] if node.get("type") == kind else []
        for child in node.get("props", {}).get("children", ()):
            yield from parts(child, kind)


def opened(text):
    return next(parts(your_stock.show_reading(address({}, text)), "Adopt"))["order"]["set"]


def tone(node):
    return next(div["className"] for div in parts(node, "Div") if div.get("id") == ids.VERDICT).split()[-1]


def downloaded(reply):
    return base64.b64decode(reply["download"]["data"])


@pytest.fixture(scope="module")
def query():
    return opened(example_records()) | {ids.ANSWERS + "resilience": "medium", ids.NAME: NAME}


def test_advice_is_provisional_and_never_green_until_the_refits_end():
    rows = example_records() + "".join(f"{2025 + i},500,{2 + i / 12}\n" for i in range(6))
    heard = []
    with listening(heard.append):
        final = your_stock.show_advice(address(opened(rows) | {ids.ANSWERS + "resilience": "medium"}))
    (first,) = (news.value for news in heard if hasattr(news, "value"))
    assert (tone(first), tone(final)) == ("unknown", "good")
    assert "Provisional" in json.dumps(first)
    assert re.search(r"Catch for 2031: at most 600\\u00a0t", json.dumps(final))


def test_catch_alone_is_asked_about_and_is_never_good_news_even_when_carried():
    query = opened("year,catch (t)\n" + "".join(f"{year},100\n" for year in range(2000, 2020)))
    assert "How was the stock in 2019?" in json.dumps(your_stock.show_advice(address(query)))
    shown = your_stock.show_advice(address(query | {ids.ANSWERS + "end": "unfished"}))
    assert tone(shown) == "warn"
    assert "Not established" in json.dumps(shown)
    assert "#cdebd9" not in json.dumps(shown)

    order = next(json.loads(button["data-go"]) for button in parts(shown, "Button"))
    carried = {key: text for key, text in order["set"].items() if text and key != "rules"}
    request = work_request(order["model"], carried | {"uncertainty.runs": "100"})
    assert tone(answered(request, overview.show_answer)[0][0][0]) == "unknown"
    compared = next(parts(answered(request, policies.show_risk)[0], "Table"))
    assert compared["tones"] == ["unknown"]
    assert "Above MSY level in 2029" in compared["head"]
    layout = next(parts(answered(request, policies.show_timeline)[0], "Chart"))["figure"]["layout"]
    assert (layout["xaxis"]["labelalias"]["0"], layout["yaxis"]["title"]["text"]) == ("2020", "Ziwa (t)")


def test_the_file_and_the_briefings_link_reopen_the_assessment(query):
    page = downloaded(your_stock.give_briefing(address(query, example_records()))).decode()
    assert NAME not in page
    assert page.index("Catch for 2025: at most") < page.index("<figure>")
    assert all(words in page for words in ("The evidence", "like tilapia", "its limits", "ziwa.csv", "Catch (t)"))
    place, _, kept = unescape(re.search('href="([^"]+)"', page)[1]).partition("#?")
    saved = your_stock.save(address(query))
    assert place.endswith("/assess")
    assert your_stock.save(address(dict(parse_qsl(kept)))) == saved
    dropped = replace(address({}), files=[("mine.json", downloaded(saved))])
    assert next(parts(your_stock.show_reading(dropped), "Adopt"))["order"]["set"] == dict(parse_qsl(kept))


def test_the_workbook_has_the_name_the_unit_and_calendar_years(query):
    book = openpyxl.load_workbook(io.BytesIO(downloaded(your_stock.give_workbook(address(query)))))
    assert dict(book["Advice"].values)["Stock"] == NAME
    head, first, *_ = book["Year by year"].values
    assert (head[:2], first[0]) == (("Year", "Catch (t)"), 1995)


@pytest.mark.parametrize("records", ['{"first_year":2000,"catch":[1,-1]}', '{"first_year":2000,"catch":[1,', "[]"])
def test_a_damaged_link_is_refused(records):
    with pytest.raises(InputError):
        your_stock.show_advice(address({ids.RECORDS: records}))


def test_every_stock_has_a_row_in_the_table_and_the_workbook():
    rows = "".join(f"{name},{year},100\n" for name in ("Perch", "Dagaa") for year in range(2000, 2015))
    shown = your_stock.show_every_stock(address({ids.ANSWERS + "end@Dagaa": "healthy"}, "stock,year,catch\n" + rows))
    failed, done = next(parts(shown, "Table"))["rows"]
    assert (failed[0], failed[-1][0], done[0]) == ("Perch", "No advice", "Dagaa")
    book = openpyxl.load_workbook(io.BytesIO(base64.b64decode(next(parts(shown, "Download"))["data"])))
    head, *rows = book.active.values
    assert [row[head.index("Stock")] for row in rows] == ["Perch", "Dagaa"]
    assert "Catch alone" in rows[0][-1]
