"""An office assesses the same stock every year, and nothing that it has told the page is lost."""

import io
import json
from urllib.parse import urlencode

import numpy as np
import openpyxl
import pytest
from driving import address_of, downloaded, drop, open_part, without_plotly
from playwright.sync_api import expect

from fishery_core.advice.saved_records import records_text
from fishery_core.assessment.simulated import simulated_stock
from fishery_core.tables.records import Records

STOCK = simulated_stock(np.random.default_rng(3), 0.45, 12_000.0, 21, 0.08)[0]  # 2004 to 2024
CATCH, CPUE = STOCK.catch.round(), STOCK.indices["cpue"].round(2)
LAST_YEAR = Records(STOCK.years[:-1], CATCH[:-1], {"cpue": CPUE[:-1]}, unit="t")
SAVED = json.dumps(
    {
        "format": 1,
        "assessment": {
            "method": "tested",
            "resilience": "medium",
            "records": json.loads(records_text(LAST_YEAR)) | {"name": "Sangara"},
        },
    }
)


def table(until=2024, head="year,catch (t),cpue", scale=1, more=""):
    rows = zip(range(2004, until + 1), scale * CATCH, CPUE, strict=False)
    return head + "\n" + "".join(f"{year},{catch:g},{cpue}{more.format(year % 7 + 3)}\n" for year, catch, cpue in rows)


def workbook(text):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    head, *rows = (line.split(",") for line in text.splitlines())
    for row in (head, *([float(cell) for cell in row] for row in rows)):
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


@pytest.fixture
def verdict(page):
    without_plotly(page)
    page.goto("/assess")
    return page.locator("#verdict")


def cell(page, name):
    return page.get_by_role("textbox", name=name, exact=True)


def resilience(page):
    return page.get_by_label("How fast does this fish rebuild?")


def test_last_years_link_keeps_its_answers_name_and_unit_when_a_row_is_added(page, verdict):
    released = {"view.answer.resilience": "medium", "view.label.name": "Sangara", "view.label.unit": "bags"}
    page.goto("/assess#?" + urlencode(released | {"view.data.records": records_text(LAST_YEAR)}))
    expect(verdict).to_contain_text("Catch for 2024")
    drop(page, {"minutes.txt": "The meeting opened at nine."})
    expect(page.locator(".faulty")).to_contain_text("The new file was not used")
    drop(page, {"records.xlsx": workbook(table())})
    expect(verdict).to_contain_text("SangaraCatch for 2025")
    expect(verdict).to_contain_text("bags")
    expect(resilience(page)).to_have_value("medium")
    expect(page.locator(".changes")).to_contain_text(
        "New since the last advice: the year 2024. For 2024 it was at most"
    )


def test_a_column_that_was_left_out_stays_out_and_a_later_file_updates_the_series(page, verdict):
    head = "year,catch (t),cpue,survey index"
    drop(page, {"records.csv": table(2022, head, more=",{}")})
    page.get_by_label("“survey index” is").select_option("skip")
    expect(cell(page, "Survey index, 2022")).to_have_count(0)
    for name, until in (("records.csv", 2023), ("records 2025.csv", 2024)):
        drop(page, {name: table(until, head, more=",{}")})
        expect(page.locator(".found")).to_have_text(f"Catch from 2004 to {until} (t), with one index.")
    expect(page.locator(".files .badge")).to_have_count(1)
    assert list(json.loads(address_of(page)["view.data.records"])["indices"]) == ["cpue"]


def test_saved_work_with_a_newer_workbook_then_a_damaged_file_then_the_pages_own_workbook(page, verdict):
    drop(page, {"newer.xlsx": workbook(table()), "saved.json": SAVED})
    expect(verdict).to_contain_text("SangaraCatch for 2025")

    drop(page, {"saved.json": SAVED[:-40]})
    expect(page.get_by_role("alert")).to_contain_text("saved.json was not opened, and nothing has changed")
    expect(verdict).to_contain_text("SangaraCatch for 2025")

    cell(page, "Catch (t), 2010").fill("1,500")
    book = downloaded(page, "Workbook")
    page.get_by_role("button", name="Start again").click()
    expect(verdict).to_have_count(0)
    drop(page, {"Sangara.xlsx": book})
    expect(verdict).to_contain_text("SangaraCatch for 2025")
    open_part(page, "Records")
    expect(resilience(page)).to_have_value("medium")
    expect(cell(page, "Catch (t), 2010")).to_have_value("1,500")


def test_another_stock_resets_the_curve_with_the_answers_and_there_is_a_way_back(page, verdict):
    drop(page, {"perch.csv": table()})
    resilience(page).select_option("medium")
    page.get_by_text("For specialists").click()
    page.get_by_label("Growth curve").select_option("fox")
    drop(page, {"dagaa.csv": table(head="year,catch (thousand t),cpue", scale=0.007)})
    expect(verdict).to_contain_text("DagaaCatch for 2025")
    expect(verdict.locator("strong")).to_contain_text("thousand t")
    assert not {"view.fit.shape", "view.answer.resilience"} & address_of(page).keys()
    page.get_by_role("button", name="It is the same stock").click()
    expect(resilience(page)).to_have_value("medium")


def test_a_mistyped_catch_is_pointed_at_and_a_row_is_pasted_in_any_order(page, verdict):
    drop(page, {"saved.json": SAVED})
    expect(verdict).to_contain_text("Catch for 2024")
    open_part(page, "Records")
    cell(page, "Catch (t), 2024").evaluate(
        """(input, text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text", text);
          input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }""",
        "2024\t1.31\t1193\r\n",
    )
    expect(cell(page, "Cpue, 2024")).to_have_value("1.31")
    cell(page, "Catch (t), 2024").fill("11,930")
    open_part(page, "Advice")
    expect(page.locator(".doubts")).to_contain_text("The catch of 2024 is 11,930")
    expect(verdict).to_contain_text("looks mistyped")
    page.get_by_role("button", name="Correct it").click()
    expect(cell(page, "Catch (t), 2024")).to_be_focused()
    page.keyboard.type("1193\n")
    expect(page.locator(".doubts > *")).to_have_count(0)


def test_each_stock_of_a_file_keeps_its_name_and_unit_in_the_table_the_workbook_and_the_saved_file(page, verdict):
    rows = [f"{name},{year},{100 + year % 7}" for name in ("NP", "DG") for year in range(2010, 2020)]
    drop(page, {"all.csv": "\n".join(["stock,year,catch", *rows, "Eel,2000,5", "Eel,2012,5"])})
    page.get_by_label("And how was it").or_(page.get_by_label("when they ended")).select_option("healthy")
    page.get_by_role("button", name="Assess all 3 stocks").click()
    listed = page.get_by_role("group", name="Every stock")
    listed.get_by_role("button", name="Eel").click()
    expect(verdict).to_contain_text("No advice can be given")
    page.get_by_role("button", name="All stocks").click()
    listed.get_by_role("button", name="NP").click()
    open_part(page, "Records")
    page.get_by_label("Name of the stock").fill("Nile perch")
    page.get_by_label("Unit", exact=True).fill("kg")
    page.get_by_role("button", name="All stocks").click()
    expect(listed.get_by_role("row", name="Nile perch")).to_contain_text("kg")
    head, first, *_ = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Workbook"))).active.values
    assert (first[0], first[head.index("Unit")]) == ("Nile perch", "kg")

    saved = downloaded(page, "Save")
    page.get_by_role("button", name="Start again").click()
    drop(page, {"every-stock.json": saved})
    expect(listed.get_by_role("row", name="Nile perch")).to_contain_text("kg")
    page.reload()
    expect(listed.get_by_role("row", name="DG")).to_be_visible()


def test_a_guess_stands_above_the_advice_until_it_is_confirmed(page, verdict):
    drop(page, {"lake.csv": table(head="year,Total,cpue")})
    doubts = page.locator(".doubts")
    expect(doubts).to_contain_text("Total")
    expect(verdict).to_contain_text("Catch for 2025")
    assert doubts.bounding_box()["y"] < verdict.bounding_box()["y"]
    doubts.get_by_role("button", name="That is right").click()
    expect(doubts.locator("> *")).to_have_count(0)
