"""The server's further processes: how they start, and how they end."""

import multiprocessing
import os
import shutil
import signal
import sys
import threading
from typing import Any

_SAFE_PATH, _starting = "PYTHONSAFEPATH", threading.Lock()


def process_context() -> Any:
    """Where it is safe, each process is a copy of one that has already spent some seconds on loading the libraries."""
    if sys.platform != "linux":
        return multiprocessing.get_context("spawn")
    from multiprocessing import forkserver

    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["wheelover.console.loaded"])
    # Otherwise that one would look for the libraries in the user's working folder first.
    with _starting:
        before, os.environ[_SAFE_PATH] = os.environ.get(_SAFE_PATH, ""), "1"
        try:
            forkserver.ensure_running()
        finally:
            os.environ[_SAFE_PATH] = before
    return context


def end_with_server(folder: str | None = None) -> None:
    """In one of the server's processes: leave Ctrl+C to the server, and when that ends, remove the folder and end."""

    def wait() -> None:
        if server := multiprocessing.parent_process():
            server.join()
            if folder:
                shutil.rmtree(folder, ignore_errors=True)
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()
