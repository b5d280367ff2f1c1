"""Serves the page's scripts as one file. Apart, their headers and poorer compression add more than half again."""

import zlib
from pathlib import Path

from dash import Dash
from flask import Response

SCRIPTS = r"\.js$"  # for Dash to leave out of the page


def joined_scripts(app: Dash) -> str:
    """Adds the route, and returns its address, which changes with the text."""
    folder = Path(app.config.assets_folder)
    files = sorted(folder.rglob("*.js"))
    text = "".join(f"// {file.relative_to(folder).as_posix()}\n{file.read_text('utf-8')};\n" for file in files)
    rule = f"{app.config.routes_pathname_prefix}assets/joined.js"
    app.server.add_url_rule(rule, "joined", lambda: Response(text, mimetype="text/javascript"))
    return f"{app.get_asset_url('joined.js')}?m={zlib.crc32(text.encode())}"
