"""Playwright drives only its own build of Firefox, so this drives the one that is installed, through Marionette."""

import json
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

import pytest

from scripts.harness import free_port

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
OFFLINE = {"network.proxy.type": 1, "network.proxy.http": "127.0.0.1", "network.proxy.ssl": "127.0.0.1"}


def soon(attempt):
    deadline = time.monotonic() + 60
    while not (found := attempt()):
        assert time.monotonic() < deadline
        time.sleep(0.2)
    return found


@contextmanager
def firefox(folder):
    """Gives a function that sends one WebDriver command. All but loopback goes to a closed port."""
    port, closed = free_port(), free_port()
    settings = OFFLINE | {"marionette.port": port, "network.proxy.http_port": closed, "network.proxy.ssl_port": closed}
    (folder / "user.js").write_text(
        "".join(f"user_pref({json.dumps(k)}, {json.dumps(v)});\n" for k, v in settings.items())
    )
    command = [FIREFOX, "--headless", "--marionette", "--no-remote", "--profile", folder, "--window-size=1366,768"]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    def connected():
        try:
            return socket.create_connection(("127.0.0.1", port), timeout=60)
        except ConnectionRefusedError:
            return None

    try:
        with soon(connected) as link, link.makefile("rb") as replies:

            def receive():
                return json.loads(replies.read(int(b"".join(iter(lambda: replies.read(1).replace(b":", b""), b"")))))

            def send(name, **values):
                body = json.dumps([0, 1, f"WebDriver:{name}", values]).encode()
                link.sendall(b"%d:%s" % (len(body), body))
                _, _, error, result = receive()
                assert error is None
                return result.get("value")

            receive()
            send("NewSession")
            yield send
    finally:
        process.terminate()
        process.wait()


@pytest.mark.skipif(not FIREFOX, reason="Firefox is not installed")
def test_a_typed_model_is_typeset_and_its_slider_moves_the_verdict(site, tmp_path):
    with firefox(tmp_path) as send:

        def run(script):
            return send("ExecuteScript", script=f"return {script}", args=[])

        send("Navigate", url=f"{site}/own?view.edit=1")
        assert soon(lambda: run("document.querySelector('math mfrac')?.getBoundingClientRect().height")) > 20
        send("Navigate", url=f"{site}/single-stock")
        soon(lambda: run("document.querySelector('#chart-stocks .main-svg') !== null"))
        (slider,) = run("document.querySelector('[data-key=E] input[type=range]')").values()
        send("ElementSendKeys", id=slider, text="\ue010")  # End
        assert soon(lambda: run("document.querySelector('#verdict.bad')?.textContent")).count("collapses") == 1
