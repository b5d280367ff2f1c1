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


def without_plotly(page):
    """For a test that looks at no chart, and is then much quicker."""
    stub = "Plotly = { react: (plot) => { plot.innerHTML = '<svg class=main-svg></svg>'; }, purge() {} }"
    page.route("**/plotly.v*", lambda route: route.fulfill(body=stub, content_type="text/javascript"))


def open_part(page, title):
    page.get_by_role("navigation", name="Views").get_by_role("button", name=title).click()


def drop(page, files):
    contents = {name: data.encode() if isinstance(data, str) else data for name, data in files.items()}
    page.locator(".drop input").set_input_files([{"name": n, "mimeType": "", "buffer": d} for n, d in contents.items()])


def downloaded(page, button):
    with page.expect_download() as saved:
        page.get_by_role("button", name=button, exact=True).click()
    return saved.value.path().read_bytes()


def address_of(page):
    return page.evaluate("fishery.store.now().query")
