import csv
import io
import json

import openpyxl
from driving import box, visit
from playwright.sync_api import expect

from fishery_core import load_scenario, scenario_from
from scripts.harness import settle

NAME = "=1+1 <b>x</b>"
DOCUMENT = {
    "format": 1,
    "name": NAME,
    "model": "no-reserve",
    "parameters": {"c1": 0.123456789, "E2": 12},
    "initial": {"X": 80},
    "horizon": 12,
    "changes": [{"from": 0.25, "until": 0.5, "every": 1, "parameters": {"E2": 0}}],
    "rules": {"E1": {"kind": "hockey-stick", "effort": 2, "trigger": 70, "limit": 30}},
    "limits": {"X": 20},
    "uncertainty": {"parameters": {"c1": 0.2}, "yearly": {"r1": 0.1}, "runs": 200, "seed": 7},
    "compare": [{"name": "@open", "parameters": {"E2": 20}}],
}


def open_file(page, text):
    page.locator(".picker input").set_input_files({"name": "s.json", "mimeType": "text/plain", "buffer": text.encode()})


def downloaded(page, name):
    with page.expect_download(timeout=60_000) as download:
        page.get_by_role("button", name=name).click()
    return download.value.path()


def test_a_scenario_leaves_the_browser_whole_and_its_name_stays_text(page):
    visit(page, "/single-stock")
    open_file(page, json.dumps(DOCUMENT))
    expect(page.locator("#workspace-no-reserve .name")).to_have_text(NAME)
    settle(page)

    page.get_by_label("Numbers and image of Stocks over time").click()
    rows = list(csv.reader(io.StringIO(downloaded(page, "CSV of Stocks over time").read_text("utf-8-sig"))))
    assert rows[:2] == [
        ["Scenario", "Series", "Time (years)", "Stock (biomass units)"],
        ["'" + NAME, "Haplochromines", "0", "80"],
    ]
    assert downloaded(page, "Image of Stocks over time").read_bytes().startswith(b"\x89PNG")

    briefing = downloaded(page, "Briefing").read_text("utf-8")
    page.get_by_text("Files", exact=True).click()
    assert load_scenario(downloaded(page, "Save the scenario")) == scenario_from(DOCUMENT)
    book = openpyxl.load_workbook(io.BytesIO(downloaded(page, "Download a workbook").read_bytes()))
    assert (book["Summary"]["B2"].value, book["Summary"]["B2"].data_type) == (NAME, "s")
    assert [cell.value for cell in book["Path"][1][:2]] == ["Time (years)", "Haplochromines (biomass units)"]
    assert (book["Path"]["B2"].value, book["Risk"]["A"][-1].value) == (80, "@open")

    address = page.url
    open_file(page, json.dumps({**DOCUMENT, "parameters": {"m": 3}}))
    expect(page.locator(".sheet .complaint")).to_contain_text("s.json was not opened")
    assert page.url == address

    page.context.set_offline(True)
    sheet = page.context.new_page()
    sheet.set_content(briefing)
    expect(sheet.locator("h1")).to_have_text(NAME)
    assert (sheet.locator("b, script").count(), sheet.locator("figure").count()) == (0, 3)
    assert sheet.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") in (2, 3)
    link = sheet.locator("a").get_attribute("href")
    page.context.set_offline(False)
    visit(page, link)
    page.get_by_text("Files", exact=True).click()
    assert load_scenario(downloaded(page, "Save the scenario")) == scenario_from(DOCUMENT)
    expect(box(page, "c1")).to_have_value("0.123456789")
