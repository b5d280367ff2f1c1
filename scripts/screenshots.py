"""Takes the README's screenshots: `python -m scripts.screenshots`."""

from scripts.harness import ROOT, running_browser, running_server, settle

SHOTS = {
    "editor": "/own",
    "overview": "/reserve",
    "tipping": "/reserve?view=tipping",
    "harvest": "/reserve?view=harvest",
    "stock": "/assess",
}
_SCROLLED_TO_RESULTS = ("tipping", "harvest")


def main() -> None:
    with running_server() as server, running_browser() as browser:
        for name, address in SHOTS.items():
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.url + address)
            if name == "stock":
                page.get_by_role("button", name="Try an example").click()
                page.get_by_role("button", name="Plan", exact=True).click()
                page.get_by_role("button", name="Follow the advice each year").click()
                page.locator(".plans h4").nth(2).wait_for()
            settle(page)
            if name in _SCROLLED_TO_RESULTS:
                page.locator("#results").evaluate("card => scrollBy(0, card.getBoundingClientRect().top)")
            page.wait_for_timeout(1500)  # WebGL draws its labels a few frames later
            page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")
            page.close()


if __name__ == "__main__":
    main()
