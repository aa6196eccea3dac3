"""Twenty clients planning on one console while it runs a fit."""

import base64
import http.client
import json
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any
from urllib.parse import urlsplit

import numpy as np

from tests.support.console import serving
from tests.support.data import ROOT
from wheelover.ship.reading import ship_text

CLIENTS, SECONDS = 20, 15.0
SHIP = ship_text("oxford")


def ask(url: str, method: str, path: str, body: Any = None) -> Any:
    with closing(http.client.HTTPConnection(urlsplit(url).netloc, timeout=120)) as connection:
        connection.request(method, f"/api/{path}", body and json.dumps(body), {"Content-Type": "application/json"})
        response = connection.getresponse()
        if response.status != 200:
            raise http.client.HTTPException(response.read())
        return json.load(response)


def _task(random: np.random.Generator, number: int, corridor: bool) -> dict[str, Any]:
    """A turn or an evasion, a little different each time, as in a drag."""
    drag = random.uniform()
    turn = {"from_deg": "030", "to_deg": f"{70 + 40 * drag:.2f}", "speed_kn": "21", "distance_m": f"{1 + drag:.3f}nm"}
    targets = [f"{42 + 6 * drag:.2f}/5nm/270/15", "335/6nm/180/10"]
    avoid = {"course_deg": "000", "speed_kn": "15", "cpa_m": "1nm", "targets": targets}
    task, inputs = ("avoid", avoid) if number % 2 else ("turn", turn)
    return {"ship": SHIP, "task": task, "inputs": {**inputs, "corridor": corridor}}


def _client(url: str, seed: int, corridor: bool, until: float) -> list[float]:
    """Each answer's seconds, or infinity for an error. The next plan is asked for as soon as the last has come."""
    random, waits = np.random.default_rng(seed), list[float]()
    while (began := time.perf_counter()) < until:
        try:
            ask(url, "POST", "plan", _task(random, seed + len(waits), corridor))
            waits.append(time.perf_counter() - began)
        except (OSError, http.client.HTTPException):
            waits.append(np.inf)
    return waits


def _under_load(url: str, corridor: bool) -> tuple[list[float], int]:
    """Every wait, and how many fits were started. One that ends is followed at once by another."""
    files = sorted((ROOT / "examples" / "oxford").glob("turn-1*.csv"))
    logs = [{"name": file.name, "data": base64.b64encode(file.read_bytes()).decode()} for file in files]
    fit = {"ship": SHIP, "logs": logs}
    job, fits = ask(url, "POST", "fit", fit), 1
    while job["state"] == "running" and not job["total"]:
        time.sleep(0.05)
        job = ask(url, "GET", f"jobs/{job['id']}")
    with ThreadPoolExecutor(CLIENTS) as pool:
        until = time.perf_counter() + SECONDS
        clients = [pool.submit(_client, url, seed, corridor, until) for seed in range(CLIENTS)]
        while not all(client.done() for client in clients):
            if job["state"] == "failed":
                raise RuntimeError(job["error"])
            if job["state"] == "done":
                job, fits = ask(url, "POST", "fit", fit), fits + 1
            time.sleep(0.25)
            job = ask(url, "GET", f"jobs/{job['id']}")
    ask(url, "DELETE", f"jobs/{job['id']}")
    return [wait for client in clients for wait in client.result()], fits


def figures() -> Iterator[tuple[str, str, str]]:
    """Rows of what, target and result."""
    with tempfile.TemporaryDirectory() as folder, serving(folder) as server:
        for corridor, words in (
            (True, "each plan with its corridor, from the moment that the crowd arrives"),
            (True, "once its further processes are ready"),
            (False, "with no corridors, as in a drag"),
        ):
            for number in range(2):
                ask(server.url, "POST", "plan", _task(np.random.default_rng(0), number, corridor))
            waits, fits = _under_load(server.url, corridor)
            slow_s = np.quantile(waits, 0.95, method="higher")
            first = f"{CLIENTS} clients planning turns and evasions without pause while a fit runs"
            yield (
                f"{first if 'arrives' in words else 'The same'}, {words}",
                "no error; 95 % in 0.7 s",
                f"{np.isinf(waits).sum()} errors in {len(waits)} plans; 95 % in {slow_s:.2f} s; fits started: {fits}",
            )
