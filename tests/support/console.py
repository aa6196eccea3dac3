"""A real console on a loopback port, and a real browser on it."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass, field

CHROMIUM = os.environ.get("WHEELOVER_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
# With no graphics card, Chromium would imitate one on the processor.
NO_GPU = ["--disable-gpu", "--disable-software-rasterizer"]
DESKTOP, TABLET = {"width": 1440, "height": 900}, {"width": 820, "height": 1180}
# Drafts for a visit. Opened on its first tab, the Ship page would run her trials.
NO_TRIALS = {"ship tab": "table"}


@dataclass
class Server:
    url: str
    process: subprocess.Popen


@contextmanager
def serving(folder, *arguments, port=0):
    """`wheelover serve`, with its archive in `folder`."""
    command = [sys.executable, "-m", "wheelover", "serve", "--port", str(port), *map(str, arguments)]
    environment = os.environ | {"WHEELOVER_HOME": str(folder)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            yield Server(process.stdout.readline().split()[1], process)
        finally:
            process.terminate()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=[*QUIET, *NO_GPU])
        yield browser
        browser.close()


@dataclass
class Visits:
    """Opens pages, and keeps every error in their logs and every request to another host."""

    browser: object
    faults: list = field(default_factory=list)
    contexts: list = field(default_factory=list)

    def __call__(self, url, viewport=DESKTOP, drafts=None, **options):
        self.contexts.append(self.browser.new_context(viewport=viewport, **options))
        page, own = self.contexts[-1].new_page(), ("/".join(url.split("/")[:3]) + "/", "data:", "blob:")
        page.set_default_timeout(120_000)
        page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", lambda request: request.url.startswith(own) or self.faults.append(request.url))
        for name, value in (drafts or {}).items():
            page.add_init_script(f"sessionStorage[{json.dumps(name)}] ??= {json.dumps(json.dumps(value))}")
        page.goto(url)
        return page
