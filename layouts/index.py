"""The HTML around the app, and the plain page that stands in for it after an error."""

import json
from collections.abc import Mapping, Sequence
from html import escape

from layouts.language.wording import LANGUAGE, say
from layouts.page import settings


def template(icon: str, script: str, streamed: Mapping[str, Sequence[str]]) -> str:
    """Dash's index template. It fills the gaps in {%…%}. `streamed` names the panels and commands that take turns."""
    data = json.dumps(settings() | {"work": {"streamed": streamed, "words": _words_for_work()}}).replace("<", "\\u003c")
    return f"""<!DOCTYPE html>
<html lang="{LANGUAGE}">
<head>{{%metas%}}<title>{{%title%}}</title><link rel="icon" href="{icon}">{{%css%}}</head>
<body>
<noscript>{escape(say("Fishery Dashboard needs JavaScript. Switch it on, and load the page again."))}</noscript>
{{%app_entry%}}
<script type="application/json" id="settings">{data}</script>
{{%config%}}{{%scripts%}}<script src="{script}"></script>{{%renderer%}}
</body>
</html>"""


def _words_for_work() -> dict[str, str]:
    return {
        "waiting": say("Waiting for a turn…"),
        "share": say("{percent}% done"),
        "stop": say("Stop"),
        "stopped": say("Stopped before it finished."),
        "broken": say("The server did not finish this. Your values are safe here."),
        "again": say("Try again"),
    }


def error_page(status: int, home: str) -> str:
    reason = {
        404: say("There is no page at this address."),
        413: say("That request is larger than the server accepts. A table file may be up to 10 MB."),
    }.get(status, say("The server could not answer that request."))
    return (
        f'<!DOCTYPE html><html lang="{LANGUAGE}"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<title>{escape(say("Fishery Dashboard"))}</title><link rel="icon" href="{home}assets/icon.svg">'
        f'<link rel="stylesheet" href="{home}assets/styles/style.css"><main class="lost"><h1>{escape(reason)}</h1>'
        f'<p><a href="{home}">{escape(say("Open Fishery Dashboard"))}</a></p></main></html>'
    )
