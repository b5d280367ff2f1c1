"""Compresses responses: static files once and thoroughly, answers each time and quickly.

Flask-Compress has one level and one cache for both kinds, so it would either squeeze plotly.js
anew for every visitor or keep users' results in memory.
"""

import gzip
import zlib
from collections.abc import Generator, Iterable

import brotli
from flask import Response, request

from serving.streams import LINES

_SMALLEST = 400
_GZIP_FORMAT = 31
_STATIC: dict[tuple[str, int, int], bytes] = {}


def compressed(response: Response, *, static: bool) -> Response:
    response.vary.add("Accept-Encoding")
    if response.mimetype == LINES:
        return _line_by_line(response)
    encoding = request.accept_encodings.best_match(["br", "gzip"])
    if encoding is None or response.status_code != 200 or "zip" in (response.mimetype or ""):
        return response
    response.direct_passthrough = False
    body = response.get_data()
    if len(body) < _SMALLEST:
        return response
    if static:
        key = (encoding, len(body), zlib.crc32(body))  # by content, so no address can grow the cache
        if key not in _STATIC:
            _STATIC[key] = _squeezed(body, encoding, level=9)
        response.set_data(_STATIC[key])
    else:
        response.set_data(_squeezed(body, encoding, level=1))
    response.content_encoding = encoding
    return response


def _line_by_line(response: Response) -> Response:
    def squeezed(lines: Iterable[bytes]) -> Generator[bytes]:
        stream = zlib.compressobj(1, wbits=_GZIP_FORMAT)
        for line in lines:
            yield stream.compress(line) + stream.flush(zlib.Z_SYNC_FLUSH)
        yield stream.flush()

    if request.accept_encodings["gzip"]:
        response.call_on_close(response.response.close)  # type: ignore[union-attr]
        response.response = squeezed(response.iter_encoded())
        response.content_encoding = "gzip"
    return response


def _squeezed(body: bytes, encoding: str, level: int) -> bytes:
    return bytes(brotli.compress(body, quality=level)) if encoding == "br" else gzip.compress(body, level, mtime=0)
