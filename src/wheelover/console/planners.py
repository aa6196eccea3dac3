"""Where each plan is worked out: in the server's own process, or in others when many people plan at once."""

import asyncio
import gc
import threading
import time
from collections.abc import AsyncIterator, Callable
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import asynccontextmanager, suppress
from typing import Any

from fastapi import FastAPI
from fastapi.concurrency import run_in_threadpool

from wheelover.cancelling import stop_if_cancelled
from wheelover.console.processes import end_with_server, process_context
from wheelover.cores import usable_cores
from wheelover.planning.conning.following import kernel
from wheelover.questions.declaration import Inputs
from wheelover.ship.reading import bundled_text

MOST_PROCESSES, _MOST_STARTS = 8, 5
# One page has no more plans than this under way, with its overlays.
CROWD = 6
_TURN_S, _GLANCE_S = 0.3, 0.15


def _get_ready() -> None:
    """In a new process: load what plans need, while the server's own carries on answering."""
    from wheelover.console.planning import planned

    gc.set_threshold(30_000)
    kernel()
    inputs: Inputs = {
        "course_deg": "0",
        "speed_kn": "15",
        "cpa_m": "1nm",
        "targets": ["45/5nm/270/15"],
        "corridor": True,
    }
    planned(bundled_text("oxford"), "avoid", inputs)
    gc.freeze()


class Planners:
    """One person's plans stay in this process, which has her models ready. A crowd gets a process for each core."""

    def __init__(self) -> None:
        self._turn, self._under_way, self._starts, self._last_answer_at = asyncio.Lock(), 0, 0, 0.0
        self._pool: ProcessPoolExecutor | None = None
        self._first_tries: list[Future[Any]] = []

    async def here(self, work: Callable[[], bytes]) -> bytes:
        """Plans that share the interpreter all end late, so they take turns. A slow one lets the next begin."""
        async with self._turn:
            stop_if_cancelled()
            running = asyncio.ensure_future(run_in_threadpool(work))
            await asyncio.wait([running], timeout=_TURN_S)
        return await running

    async def anywhere(self, work: Callable[[], bytes]) -> bytes:
        """The same for work that can be pickled."""
        self._under_way += 1
        try:
            if self._under_way > CROWD:
                self.start()
            ready = any(each.done() for each in self._first_tries)
            if self._pool and ready and self._under_way > 2 and (found := await self._elsewhere(self._pool, work)):
                return found
            return await self.here(work)
        finally:
            self._under_way -= 1

    def close(self) -> None:
        """End the further processes, once each has finished its plan. Another crowd would start them again."""
        if pool := self._pool:
            self._pool, self._first_tries = None, []
            pool.shutdown(cancel_futures=True)

    def start(self) -> None:
        """Start the further processes, if there are none yet. They take a few seconds to get ready."""
        if self._pool or self._starts >= _MOST_STARTS or usable_cores() < 2:
            return
        count, self._starts = min(usable_cores(), MOST_PROCESSES), self._starts + 1
        pool, first_tries = ProcessPoolExecutor(count, process_context(), end_with_server), list[Future[None]]()
        self._pool, self._first_tries = pool, first_tries

        def start() -> None:
            # The pool refuses if the server has stopped meanwhile.
            with suppress(RuntimeError):
                first_tries.extend([pool.submit(_get_ready) for _ in range(count)])

        threading.Thread(target=start, daemon=True).start()

    async def _elsewhere(self, pool: ProcessPoolExecutor, work: Callable[[], bytes]) -> bytes | None:
        """None if it has to be done here after all: a process died, or all are held up by slow plans."""
        with suppress(BrokenExecutor):
            queued, since = pool.submit(work), time.monotonic()
            answer = asyncio.wrap_future(queued)
            try:
                while not (await asyncio.wait([answer], timeout=_GLANCE_S))[0]:
                    stop_if_cancelled()
                    if time.monotonic() - max(since, self._last_answer_at) > 2 * _TURN_S and queued.cancel():
                        return None
            finally:
                answer.cancel()
            self._last_answer_at = time.monotonic()
            return None if answer.cancelled() else answer.result()
        if pool is self._pool:
            self.close()
        return None


@asynccontextmanager
async def with_planners(app: FastAPI) -> AsyncIterator[None]:
    """The server's `Planners`, for as long as it runs. One that other machines can reach expects a crowd."""
    if app.state.shared:
        app.state.planners.start()
    try:
        yield
    finally:
        app.state.planners.close()
