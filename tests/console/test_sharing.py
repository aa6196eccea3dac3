"""Many requests at once: a page's newer one cancels its older, and a crowd is shared among processes."""

import asyncio
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from tests.support.workers import process_after
from wheelover.cancelling import stop_if_cancelled
from wheelover.console import planners, planning
from wheelover.console.lanes import Lanes
from wheelover.errors import InputError
from wheelover.ship.reading import ship_text

TURN = {"from_deg": "030", "to_deg": "090", "speed_kn": "15", "distance_m": "2nm"}


@pytest.mark.parametrize("ship", ["oxford", "kvlcc2"])
@pytest.mark.parametrize(("newer_lane", "status"), [("page 1/plan", 409), ("page 2/plan", 200)])
def test_a_newer_request_cancels_the_older_of_its_own_lane(client, monkeypatch, ship, newer_lane, status):
    begun, go_on, planned = threading.Event(), threading.Event(), planning.planned

    def held_up(text, task, inputs):
        if inputs["to_deg"] == "090":
            begun.set()
            go_on.wait(60)
        return planned(text, task, inputs)

    def ask(lane, **inputs):
        body = {"ship": ship_text(ship), "task": "turn", "inputs": TURN | inputs}
        return client.post("/api/plan", json=body, headers={"Wheelover-Lane": lane})

    monkeypatch.setattr(planning, "planned", held_up)
    with ThreadPoolExecutor(1) as pool:
        older = pool.submit(ask, "page 1/plan")
        assert begun.wait(60)
        newer = ask(newer_lane, to_deg="100")
        go_on.set()
    assert newer.json()["result"]["feasible"]
    assert older.result().status_code == status
    assert older.result().json().get("cancelled", False) == (status == 409)


def test_a_lane_that_is_too_long_is_refused(client):
    answer = client.get("/api/ships/form", headers={"Wheelover-Lane": "x" * 101})
    assert (answer.status_code, "limit of 100" in answer.json()["error"]) == (422, True)


def test_a_client_that_hangs_up_cancels_its_request():
    heard, sent = [{"type": "http.request"}, {"type": "http.disconnect"}], []

    async def receive():
        return heard.pop(0)

    async def send(message):
        sent.append(message)

    async def work(scope, receive, send):
        await receive()
        stop_if_cancelled()
        await asyncio.sleep(0.01)
        stop_if_cancelled()

    lanes = Lanes(work)
    asyncio.run(lanes({"type": "http", "headers": [(b"wheelover-lane", b"a")]}, receive, send))
    assert (sent[0]["status"], lanes._newest) == (409, {})


def test_a_crowd_is_shared_among_processes_and_outlives_one_that_dies(monkeypatch):
    monkeypatch.setattr(planners, "usable_cores", lambda: 2)
    monkeypatch.setattr(planners, "_get_ready", os.getpid)
    shared, own = planners.Planners(), os.getpid()

    async def crowd(count=10, fault=None):
        asked = [shared.anywhere(partial(process_after, 0.01, fault)) for _ in range(count)]
        return await asyncio.gather(*asked, return_exceptions=True)

    async def visits():
        assert set(map(int, await crowd(planners.CROWD))) == {own}
        assert shared._pool is None
        others, until = set(), time.monotonic() + 120
        while len(others) < 2 and time.monotonic() < until:
            others |= set(map(int, await crowd())) - {own}
        assert len(others) == 2
        assert list(map(int, await crowd(1))) == [own]
        refusals = await crowd(fault=InputError("too fast.", "speed_kn"))
        assert {(each.message, each.field) for each in refusals} == {("too fast.", "speed_kn")}
        os.kill(min(others), signal.SIGKILL)
        assert all(int(each) > 0 for each in await crowd())

    try:
        asyncio.run(visits())
    finally:
        shared.close()
