"""A newer request from a page cancels its older one, and so does the page's hanging up."""

import asyncio
import threading
from dataclasses import dataclass, field

from starlette.datastructures import Headers
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from wheelover.cancelling import CancelledError, cancelled_by
from wheelover.console.guards import refusal

MOST_LANE_LETTERS = 100
_CANCELLED = {"error": "A newer request took the place of this one.", "field": None, "cancelled": True}


@dataclass
class Lanes:
    """Middleware, for requests with the header `Wheelover-Lane`. Of those with one value, only the newest is wanted."""

    app: ASGIApp
    _newest: dict[str, threading.Event] = field(default_factory=dict)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        lane = Headers(scope=scope).get("wheelover-lane") if scope["type"] == "http" else None
        if not lane:
            return await self.app(scope, receive, send)
        if len(lane) > MOST_LANE_LETTERS:
            words = f"Wheelover-Lane is longer than the limit of {MOST_LANE_LETTERS} characters. Shorten it."
            return await refusal(422, words)(scope, receive, send)
        if older := self._newest.get(lane):
            older.set()
        unwanted = self._newest[lane] = threading.Event()
        watches = []

        async def watch() -> None:
            await receive()
            unwanted.set()

        async def watched() -> Message:
            message = await receive()
            # All that can follow the body is word that the client has gone.
            if message["type"] == "http.request" and not message.get("more_body"):
                watches.append(asyncio.create_task(watch()))
            return message

        try:
            with cancelled_by(unwanted):
                await self.app(scope, watched, send)
        except CancelledError:
            await JSONResponse(_CANCELLED, 409)(scope, receive, send)
        finally:
            for each in watches:
                each.cancel()
            if self._newest.get(lane) is unwanted:
                del self._newest[lane]
