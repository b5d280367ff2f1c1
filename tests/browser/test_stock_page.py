import re

from driving import open_part, slide, without_plotly
from playwright.sync_api import expect

CATCHES = "year,catch (t)\n" + "".join(f"{year},{100 + year % 5}\n" for year in range(2000, 2020))
DROP = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "dagaa.csv"));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def test_on_a_phone_from_records_dropped_on_another_tab_to_a_catch_and_its_link(page):
    without_plotly(page)
    page.set_viewport_size({"width": 390, "height": 844})
    page.goto("/single-stock?view=about")
    expect(page.get_by_role("link", name="Your stock")).to_be_in_viewport(ratio=1)
    page.evaluate(DROP, CATCHES)
    page.get_by_role("button", name="Reduced").click()
    verdict = page.locator("#verdict")
    expect(verdict).to_contain_text(re.compile(r"DagaaCatch for 2020: at most [\d.]+\st"))
    advised = verdict.text_content()
    expect(verdict).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    open_part(page, "Advice")
    before = page.locator(".trying output").inner_text()
    slide(page, "view.catch", 1)
    expect(page.locator(".trying output")).not_to_have_text(before, use_inner_text=True)

    link = page.url
    assert "/assess#?" in link
    open_part(page, "Records")
    page.get_by_role("button", name="Remove dagaa.csv").click()
    page.get_by_label("Or paste").fill(CATCHES.replace("\n20", "\n19"))
    expect(verdict).to_contain_text("How was the stock in 1919?")  # the other stock's answer has gone with it
    page.goto(link)
    expect(verdict).to_have_text(advised)
    expect(page.get_by_role("button", name="Remove Pasted text")).to_have_count(0)
