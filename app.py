"""Builds the Dash app. `server` is what gunicorn loads; `python app.py` serves it without gunicorn."""

import gc
import logging
import os
import sys

from dash import Dash, html

from callbacks import routes
from callbacks.warming import warm_up
from fishery_core import jobs
from fishery_core.errors import InputError
from fishery_core.jobs.terms import Workers
from fishery_core.models import MODELS
from layouts import index, page
from layouts.kit import ids
from layouts.language.wording import say
from serving.launch import serve_simply
from serving.scripts import SCRIPTS, joined_scripts
from serving.turns import LONG_JOBS
from serving.web import compress_static_files, guard, queue_quick_work


def build(prefix: str = "", workers: Workers | None = None) -> Dash:
    """The app, served at the root or under a path such as /fisheries. Its long work goes to `workers`."""
    app = Dash(
        __name__,
        title=say("Fishery Dashboard"),
        update_title="",
        url_base_pathname=f"/{prefix.strip('/')}/".replace("//", "/"),
        assets_ignore=SCRIPTS,
        suppress_callback_exceptions=True,  # a tab's panels exist only while it is open
    )
    app.index_string = index.template(app.get_asset_url("icon.svg"), joined_scripts(app), routes.streamed_names())
    app.layout = html.Div(page.shell())  # type: ignore[arg-type]  # plain dictionaries; see layouts.kit.elements
    routes.register(app, workers or _usual_workers())
    guard(app, [*MODELS, ids.ASSESS, ids.OWN], index.error_page)
    queue_quick_work(app)
    warm_up()
    compress_static_files(app, [page.PLOTLY_SCRIPT])
    return app


def _usual_workers() -> Workers:
    try:
        return jobs.workers_for(os.environ.get(jobs.SCHEDULER_VARIABLE), LONG_JOBS, ["callbacks.preloaded"])
    except InputError as error:
        raise SystemExit(str(error)) from None


logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
logging.getLogger("fishery").setLevel(logging.INFO)
sys.setswitchinterval(0.001)  # a quick request then waits less, each time, behind a long one
app = build(os.environ.get("FISHERY_PREFIX", ""))
server = app.server
gc.freeze()  # the collector then never walks, or copies, what the forked workers share

if __name__ == "__main__":
    serve_simply(server)
