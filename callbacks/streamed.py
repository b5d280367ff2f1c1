"""A request that takes its turn, answered as lines of JSON while its connection lasts.

| Line | Meaning |
|---|---|
| `{"share": null}` | It is waiting for its turn |
| `{"share": 0.4}` | This much is done |
| `{"provisional": …}` | Content that stands until the next |
| `{"reply": …, "content": …}` | The last line. A reply that is `busy` was not started, and may be asked for again |
"""

import logging
from collections.abc import Generator, Mapping
from contextlib import closing
from functools import partial
from typing import Any

import orjson

from callbacks.registry import COMMANDS, PANELS, Entry
from callbacks.replies import Note, answered, declined, outdated_page
from fishery_core.errors import FisheryError, Message
from fishery_core.jobs.terms import Failed, Finished, Limits, Progress, Provisional, Task
from layouts.kit.problems import problem
from serving.turns import FullError, Lane

LIMITS = Limits(seconds=600, megabytes=1500)
_log = logging.getLogger("fishery")


def lines_for(lanes: Mapping[str, Lane], user: str, kind: str, name: str, request: object) -> Generator[bytes]:
    """Closing this cancels the work."""
    share = None
    try:
        if name not in _table(kind):
            raise outdated_page()
        pace = _table(kind)[name].pace
        task = Task(partial(_last_line, kind, name, request), LIMITS, spreads=True)
        with closing(lanes.get(pace, lanes["slow"]).follow(user, task)) as heard:
            for news in heard:
                match news:
                    case Failed(error):
                        raise error
                    case Finished((line, notes)):
                        for note in notes:
                            _log.log(*note)
                        yield line
                    case Provisional(content):
                        yield _line({"provisional": content})
                    case _:
                        share = round(news.share, 3) if isinstance(news, Progress) else share
                        yield _line({"share": share})
    except FullError:
        _log.warning("Work refused: the queue is full")
        message = Message("The server is busy with other people's work. The page will ask again shortly.")
        yield _line({"reply": {"busy": True, "problems": [problem(message, None)]}})
    except FisheryError as error:
        yield _line({"reply": {"problems": [declined(error)]}})


def _table(kind: str) -> Mapping[str, Entry[Any]]:
    return PANELS if kind == "panel" else COMMANDS


def _last_line(kind: str, name: str, request: object) -> tuple[bytes, list[Note]]:
    """All of the work, wherever it runs. What it has for the log comes back with the line."""
    entry, notes = _table(kind)[name], list[Note]()
    content, reply = answered(
        request, entry, blame_scenario=kind == "panel", timed=entry.pace != "long", note=notes.append
    )
    last = {"reply": reply, "content": content} if kind == "panel" else {"reply": reply | (content or {})}
    return _line(last), notes


def _line(value: object) -> bytes:
    options = orjson.OPT_APPEND_NEWLINE | orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS
    return orjson.dumps(value, _plain, options)


def _plain(value: Any) -> object:
    return value.tolist() if hasattr(value, "tolist") else dict(value) if isinstance(value, Mapping) else list(value)
