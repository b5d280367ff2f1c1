"""What a user does on the page, for the browser tests."""

from playwright.sync_api import expect

from scripts.harness import settle

expect.set_options(timeout=30_000)


def visit(page, address):
    page.goto(address)
    settle(page)


def box(page, key):
    return page.locator(f'[data-key="{key}"] input[type=text]')


def slider(page, key):
    return page.locator(f'[data-key="{key}"] input[type=range]')


def slide(page, key, share):
    """To this share of the way along the slider."""
    low, high, step = (float(slider(page, key).get_attribute(name)) for name in ("min", "max", "step"))
    slider(page, key).fill(f"{low + step * round(share * (high - low) / step):g}")


def type_value(page, key, text):
    box(page, key).fill(text)
    box(page, key).press("Enter")


def open_view(page, title):
    page.get_by_role("navigation", name="Views").get_by_role("link", name=title).click()
    settle(page)


def traces(page, chart):
    """The named traces that Plotly has drawn, each with its x and y as lists."""
    return page.locator(f"#chart-{chart} .js-plotly-plot").evaluate(
        "plot => Object.fromEntries(plot._fullData.map(t => [t.name, {x: [...t.x], y: [...t.y]}]))"
    )


def eventually(page, condition):
    for _ in range(200):
        if condition():
            return
        page.wait_for_timeout(100)
    raise AssertionError("The page never reached the expected state.")
