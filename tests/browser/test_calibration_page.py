import re

from driving import eventually, traces, visit
from playwright.sync_api import expect

from fishery_core.assessment.simulated import example_records


def test_records_of_catch_lead_to_your_stock(page):
    visit(page, "/single-stock?view=data&view.fit.shape=fox&view.fit.start=free")
    page.get_by_label("Or paste").fill(example_records())
    page.get_by_role("button", name="Get next year's catch").click()
    expect(page.locator("#verdict")).to_contain_text("Catch for 2025: at most")


def test_a_calibration_to_the_example(page):
    visit(page, "/no-reserve?view=data&K3=450")
    page.get_by_role("button", name="Try a simulated example").click()
    page.get_by_role("checkbox", name="Capacity for perch").check()
    expect(page.get_by_role("checkbox", name="Price of perch")).to_have_count(0)
    expect(page.get_by_role("row", name="Capacity for perch")).to_contain_text(re.compile(r"K₃4[456]\d"))
    expect(page.get_by_role("button", name="Use these values")).to_be_visible()


def test_catch_columns_are_added_up_and_each_can_be_corrected(page):
    page.goto("/assess")
    rows = "".join(f"{y}\t{y - 1990}\t100\t1.5\t0.2\n" for y in range(2000, 2008))
    page.get_by_label("Or paste").fill("year\tcatch north\tcatch south\tcpue\tcpue se\n" + rows)
    expect(page.locator(".panel-stock-reading")).to_contain_text("several catch columns")
    page.get_by_role("button", name="Add up the 2 catch columns").click()
    expect(page.get_by_role("group", name="Columns used")).to_contain_text("catch north, catch south")
    expect(page.get_by_label("“cpue se” is")).to_have_value("skip")
    eventually(page, lambda: page.locator("#chart-records .main-svg").count())
    assert traces(page, "records")["Catch"]["y"] == list(range(110, 118))
    page.get_by_label("“cpue” is").select_option("skip")
    expect(page.locator(".panel-stock-reading")).to_contain_text("no index")
    page.get_by_label("“cpue” is").select_option("")
    expect(page.locator(".panel-stock-reading")).to_contain_text("with one index")
