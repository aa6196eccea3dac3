"""The console's server killed while it saves or renames a plan. It is forked, so that each start is quick."""

import contextlib
import multiprocessing
import os
import random
import socket
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import httpx
import uvicorn

from wheelover import Archive
from wheelover.console.app import create_app
from wheelover.console.planning import planned
from wheelover.ship.reading import ship_text

KILLS = 100
INPUTS = {"from_deg": "030", "to_deg": "090", "speed_kn": "21", "distance_m": "1nm", "corridor": False}
# A long remark makes the write long enough to hit.
TASK = {"ship": ship_text("oxford") + "#" * 300_000, "task": "turn", "inputs": INPUTS}


def _save(client, url, answered):
    answered.append(client.post(url, json=TASK | {"name": "Saved"}).raise_for_status().json()["id"])


def _write_until_killed(client, url, renamed, answered):
    with contextlib.suppress(httpx.TransportError):
        while True:
            if renamed:
                client.patch(f"{url}/{renamed}", json={"name": "Renamed"}).raise_for_status()
            else:
                _save(client, url, answered)


def _kill_in_a_write(app, client, folder, renamed, answered, delay_s):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/api/plans"
        server = uvicorn.Server(uvicorn.Config(app, log_level="warning", ws="none"))
        child = multiprocessing.get_context("fork").Process(target=server.run, args=([listener],))
        child.start()
    with ThreadPoolExecutor(1) as pool:
        try:
            _save(client, url, answered)
            before = set(folder.iterdir())
            writing = pool.submit(_write_until_killed, client, url, renamed, answered)
            while set(folder.iterdir()) == before and not writing.done():
                time.sleep(0.0001)
            time.sleep(delay_s)
        finally:
            child.kill()
            child.join()
        writing.result()


def figures():
    chance, app = random.Random(0), create_app()
    with (
        tempfile.TemporaryDirectory() as home,
        mock.patch.dict(os.environ, WHEELOVER_HOME=home),
        httpx.Client(trust_env=False, timeout=60) as client,
    ):
        archive, today = Archive(), planned(TASK["ship"], "turn", INPUTS)["result"]
        answered = [archive.save("First", **TASK)]
        for kill in range(KILLS):
            renamed = None if kill % 4 else answered[0]
            _kill_in_a_write(app, client, archive.folder, renamed, answered, chance.uniform(0, 0.002))
        entries = archive.entries()
        sound = {each["id"] for each in entries if each["state"] == "ok"}
        whole = sum(plan.ship == TASK["ship"] and not plan.differences(today) for plan in map(archive.open, sound))
        torn = len(list(archive.folder.glob(".*.tmp")))
    yield f"Stored plans that open whole after {KILLS} kills", "all", f"{whole} of {len(entries)}"
    yield "Saves that were answered and then lost", "0", f"{len(set(answered) - sound)} of {len(answered)}"
    yield "Kills that cut a write short, leaving its hidden draft", "reported", str(torn)
