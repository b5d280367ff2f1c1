"""Takes the README's screenshots: `python -m scripts.screenshots`."""

from scripts.harness import ROOT, running_browser, running_server

SHOTS = {
    "editor": "/own",
    "overview": "/reserve",
    "tipping": "/reserve?view=tipping",
    "harvest": "/reserve?view=harvest",
    "stock": "/assess",
}
_SCROLLED_TO = {"tipping": "#results", "harvest": "#results"}
_DRAWN = "() => !document.querySelector('[aria-busy=true], .plot:not(:has(.main-svg), details:not([open]) *)')"


def main() -> None:
    with running_server() as server, running_browser() as browser:
        for name, address in SHOTS.items():
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(server.url + address)
            if name == "stock":
                page.get_by_role("button", name="Try an example").click()
            page.wait_for_selector("#verdict")
            page.wait_for_function(_DRAWN)
            if name in _SCROLLED_TO:
                page.locator(_SCROLLED_TO[name]).evaluate("card => scrollBy(0, card.getBoundingClientRect().top)")
            page.wait_for_timeout(1500)  # WebGL draws its labels a few frames later
            page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")
            page.close()


if __name__ == "__main__":
    main()
