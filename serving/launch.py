"""The `fishery-dashboard` command: gunicorn where it exists, and Flask's threaded server elsewhere."""

import argparse
import errno
import logging
import os
import socket
from collections.abc import Sequence
from importlib import import_module

from flask import Flask
from werkzeug.serving import make_server

from fishery_core.jobs import SCHEDULER_VARIABLE
from fishery_core.jobs.machine import cores
from serving import balance, streams, turns

APPLICATION = "app:server"
DEFAULT_PORT = 8050
_THREADS_FOR_SLIDERS = 32  # beside one for each request that may be waiting for its turn
_SHARED_MEMORY = "/dev/shm"


def main(words: Sequence[str] | None = None) -> None:
    parser = _address_parser()
    parser.add_argument(
        "--workers",
        type=_worker_count,
        default=min(cores(), 4),
        help="processes that answer requests; ignored on Windows (default: one for each core, at most 4)",
    )
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help=f"do long work on this Dask cluster (default: the variable {SCHEDULER_VARIABLE}, or else here)",
    )
    arguments = parser.parse_args(words)
    if arguments.scheduler is not None:
        os.environ[SCHEDULER_VARIABLE] = arguments.scheduler
    listener = _listen(arguments.host, arguments.port)
    if _has_gunicorn():
        _serve_with_gunicorn(listener, arguments.workers)
    else:
        _serve_with_threads(listener, _load_application())


def serve_simply(server: Flask) -> None:
    """Serve from this one process, with no debugger, at the address on the command line."""
    arguments = _address_parser().parse_args()
    _serve_with_threads(_listen(arguments.host, arguments.port), server)


def _address_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("fishery-dashboard", description="Serve Fishery Dashboard to a web browser.")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        help="the address to listen on; 0.0.0.0 lets other computers in (default: %(default)s)",
    )
    parser.add_argument(
        "--port",
        type=_port,
        default=os.environ.get("PORT") or str(DEFAULT_PORT),
        help=f"the port to listen on; 0 takes any free one (default: the variable PORT, or else {DEFAULT_PORT})",
    )
    return parser


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port. Give --port or PORT a whole number from 0 to 65535.")
    return int(text)


def _worker_count(text: str) -> int:
    if not (text.isdecimal() and int(text) >= 1):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of workers. Give a whole number, 1 or more.")
    return int(text)


def _listen(host: str, port: int) -> socket.socket:
    """Binding here, and not in the server, reports a bad address at once and in the same words everywhere."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise SystemExit(
                f"Port {port} is already in use, perhaps by another copy of the dashboard. "
                "Stop that program, or choose another port with --port or the variable PORT."
            ) from None
        raise SystemExit(f"Cannot listen on {host}, port {port}: {error.strerror}. Check --host and --port.") from None


def _greeting(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    # A browser cannot visit "every address", so name the one that this computer can always reach.
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    authority = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    return f"Fishery Dashboard is at http://{authority} (Ctrl+C stops it)"


def _load_application() -> Flask:
    module, name = APPLICATION.split(":")
    server: Flask = getattr(import_module(module), name)
    return server


def _has_gunicorn() -> bool:
    try:
        # Windows can install the package, but cannot import this part of it.
        import_module("gunicorn.app.base")
    except ImportError:
        return False
    return True


def _serve_with_gunicorn(listener: socket.socket, workers: int) -> None:
    from gunicorn.app.base import BaseApplication

    greeting = _greeting(listener)
    settings = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": "gthread",
        "threads": sum(turns.PLACES.values()) + _THREADS_FOR_SLIDERS,
        "post_worker_init": streams.end_with,
        "keepalive": 30,
        "pre_request": balance.begin,
        "post_request": balance.finish,
        "preload_app": True,
        # A link carries a whole scenario. This is the longest bounded line that gunicorn allows.
        "limit_request_line": 8190,
        # The workers' heartbeat stalls on a slow disk, and a container's disk may be read-only.
        "worker_tmp_dir": _SHARED_MEMORY if os.access(_SHARED_MEMORY, os.W_OK) else None,
        "control_socket_disable": True,
        "accesslog": None,
        "loglevel": "warning",
        "graceful_timeout": 5,
        "when_ready": lambda _arbiter: print(greeting, flush=True),
    }

    class Dashboard(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in settings.items():
                self.cfg.set(name, value)

        def load(self) -> Flask:
            return _load_application()

    Dashboard().run()


def _serve_with_threads(listener: socket.socket, server: Flask) -> None:
    server.debug = False
    # Addresses hold people's scenarios, so keep no access log.
    logging.getLogger("werkzeug").setLevel(logging.WARNING)
    with listener:
        host, port = listener.getsockname()[:2]
        threaded = make_server(host, port, server, threaded=True, fd=listener.fileno())
        print(_greeting(listener), flush=True)
        threaded.serve_forever()
