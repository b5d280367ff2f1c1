import re

from driving import box, eventually, traces, visit
from playwright.sync_api import expect

from fishery_core.assessment.simulated import example_records


def test_from_an_upload_to_a_projection(page):
    visit(page, "/single-stock?view=data")
    saved = example_records().replace("catch (t)", "<b>samaki</b>").replace(",", ";").replace(".", ",")
    page.locator(".drop input").set_input_files(
        {"name": "ziwa.csv", "mimeType": "text/csv", "buffer": saved.encode("utf-16")}
    )
    expect(page.locator(".panel-records")).to_contain_text("No catch column was found")
    page.get_by_label("“<b>samaki</b>” is").select_option("catch")
    expect(page.get_by_role("group", name="Projection")).to_contain_text("the last catch")
    expect(page.get_by_role("row", name=re.compile("^MSY"))).to_contain_text("1,330")
    page.get_by_role("button", name="Use this stock in the dashboard").click()
    expect(page.locator(".tile", has_text="Greatest catch")).to_contain_text("1,330")
    expect(box(page, "q")).to_have_value("0.01")


def test_pasted_records_with_no_contrast_get_no_advice(page):
    visit(page, "/single-stock?view=data")
    page.get_by_label("Or paste").fill("year\tcatch\tcpue\n" + "".join(f"{y}\t100\t1.5\n" for y in range(2000, 2012)))
    expect(page.locator(".panel-fit")).to_contain_text("cannot support advice")
    expect(page.get_by_role("button", name="Use this stock")).to_have_count(0)


def test_a_calibration_to_the_example(page):
    visit(page, "/no-reserve?view=data&K3=450")
    page.get_by_role("button", name="Try a simulated example").click()
    page.get_by_role("checkbox", name="Capacity for perch").check()
    page.get_by_role("checkbox", name="Price of perch").check()
    expect(page.get_by_role("row", name="Capacity for perch")).to_contain_text(re.compile(r"K₃4[456]\d"))
    expect(page.get_by_role("row", name="Price of perch")).to_contain_text("not pinned down")


def test_catch_columns_are_added_up_and_each_can_be_corrected(page):
    visit(page, "/single-stock?view=data")
    rows = "".join(f"{y}\t{y - 1990}\t100\t1.5\t0.2\n" for y in range(2000, 2008))
    page.get_by_label("Or paste").fill("year\tcatch north\tcatch south\tcpue\tcpue se\n" + rows)
    expect(page.locator(".panel-records")).to_contain_text("several catch columns")
    page.get_by_role("button", name="Add up the 2 catch columns").click()
    expect(page.get_by_role("group", name="Columns used")).to_contain_text("catch north, catch south")
    expect(page.get_by_label("“cpue se” is")).to_have_value("skip")
    eventually(page, lambda: page.locator("#chart-records .main-svg").count())
    assert traces(page, "records")["Catch"]["y"] == list(range(110, 118))
    page.get_by_label("“cpue” is").select_option("skip")
    expect(page.locator(".panel-fit")).to_contain_text("no index")
    page.get_by_label("“cpue” is").select_option("")
    expect(page.locator(".panel-records")).to_contain_text("with one index")
