"""Starting the dashboard."""

import contextlib
import errno
import socket
import threading
import time
import webbrowser
from pathlib import Path

import streamlit as st

from ..model.errors import InputError
from ..present.colours import ACCENT
from ..runs.jobs import stop_all
from .page import begin_warm_up

FIRST_PORT = 8501
OPTIONS = {
    "server.showEmailPrompt": False,
    "server.fileWatcherType": "none",
    "browser.gatherUsageStats": False,
    "client.toolbarMode": "minimal",
    "client.showErrorDetails": "none",
    "runner.magicEnabled": False,
    "runner.postScriptGC": False,  # A full collection after every click takes longer than the click's own work.
    "theme.base": "light",
    "theme.primaryColor": ACCENT,
}


def serve(host: str, port: int | None, open_browser: bool) -> int:
    port = _free_port(host, port)
    local = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"http://{f'[{local}]' if ':' in local else local}:{port}"
    threading.Thread(target=_announce, args=(local, port, address, open_browser), daemon=True).start()
    # Streamlit's own welcome would ask a web service for this computer's public address.
    launch = {"server.address": host, "server.port": port, "server.headless": True, "logger.hideWelcomeMessage": True}
    with contextlib.suppress(KeyboardInterrupt):
        st.App(Path(__file__).parent / "entry" / "main.py").run(config=OPTIONS | launch | {"logger.level": "warning"})
    stop_all(seconds=5)
    print("Relief Router has stopped.")
    return 0


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 65536:
        raise InputError(f"There is no port {wanted}. Give --port a number from 1 to 65535.")
    for port in [wanted] if wanted else range(FIRST_PORT, FIRST_PORT + 50):
        try:
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise InputError(f"Cannot listen on {host}, port {port}. Check --host and --port. ({error})") from None
        else:
            return port
    raise InputError(f"Port {port} is in use, perhaps by Relief Router itself. Close that, or choose another --port.")


def _announce(host: str, port: int, address: str, open_browser: bool) -> None:
    for _ in range(600):
        with contextlib.suppress(OSError), socket.create_connection((host, port), timeout=1):
            break
        time.sleep(0.1)
    print(f"Relief Router is at {address} (Ctrl-C stops it)", flush=True)
    begin_warm_up()
    if open_browser:
        webbrowser.open(address)
