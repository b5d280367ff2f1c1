"""How soon the Harvest view appears, beside the last release."""

import statistics
from collections.abc import Iterator

from playwright.sync_api import Browser

from benchmarks.measuring import Figure
from benchmarks.releases import RELEASE, running_release
from scripts.harness import running_browser, running_server, settle

_ROUNDS = 5
_TABS = ("reserve", "cannibalism", "bioeconomic")
# The seconds from the click until the reference points are in the page, and until the cards beneath them are.
_TIMED = """async (link) => {
  const begun = performance.now();
  const until = async (selector) => {
    while (!document.querySelector(selector)) await new Promise((resume) => setTimeout(resume, 5));
    return (performance.now() - begun) / 1000;
  };
  link.click();
  return [await until("#targets .tile"), await until("#kobe")];
}"""


def figures() -> Iterator[Figure]:
    with running_release() as old, running_server() as new, running_browser() as browser:
        for tab in _TABS:
            # No two rounds have the same values, so that nothing is answered from memory.
            addresses = [f"/{tab}?horizon={60 + n}" for n in range(_ROUNDS)]
            rounds = [[*_seconds(browser, old.url + one), *_seconds(browser, new.url + one)] for one in addresses]
            peer, peer_whole, own, whole = map(statistics.median, zip(*rounds, strict=True))
            yield Figure(
                f"Harvest's reference points appear, `{tab}`",
                f"{own:.2f} s, {own / peer:.2f} of the peer's (the cards beneath: {whole:.2f} s)",
                "half",
                own <= peer / 2 and whole <= peer_whole / 2,
                f"commit {RELEASE}: {peer:.2f} s (the cards beneath: {peer_whole:.2f} s)",
            )


def _seconds(browser: Browser, address: str) -> list[float]:
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        page.goto(address + "&view=about")
        settle(page)
        link = page.get_by_role("navigation", name="Views").get_by_role("link", name="Harvest")
        return list(link.evaluate(_TIMED))
