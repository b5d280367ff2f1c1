"""Keeps gunicorn's workers evenly loaded.

A browser keeps its connection, and so its worker. If most of a class lands on one worker, or beside a
long job, they queue while another worker idles. So a crowded worker closes each connection that it
answers, and the browser's next one is accepted by whichever worker is free.
"""

from typing import Any

_CROWDED = 2  # other requests in hand
_in_hand: set[int] = set()


def begin(_worker: object, request: Any) -> None:
    if len(_in_hand) >= _CROWDED:
        request.force_close()
    _in_hand.add(id(request))


def finish(_worker: object, request: object, _environment: object, _response: object) -> None:
    _in_hand.discard(id(request))
