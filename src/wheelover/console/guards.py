"""What every request must pass: its Host, its Origin, any token, and its size."""

import ipaddress
import secrets
import socket
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

MOST_BODY_BYTES = 2_000_000
MOST_UPLOAD_BYTES = 50_000_000
_UPLOADS = ("/api/fit", "/api/route", "/api/plans/import", "/api/waters", "/api/practice/route")
_COOKIE = "wheelover_token"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data: blob:; frame-ancestors 'none'; base-uri 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def is_loopback(host: str) -> bool:
    """Whether a host is this machine, for this machine alone."""
    return host == "localhost" or bool((address := _address(host)) and address.is_loopback)


def refusal(status: int, message: str, field: str | None = None) -> JSONResponse:
    """The one form of every error."""
    return JSONResponse({"error": message, "field": field}, status)


@dataclass
class Guard:
    """Middleware. `host` is where the server listens; with a `token`, every request must carry it."""

    app: ASGIApp
    host: str
    token: str | None

    def _is_ours(self, host_header: str) -> bool:
        """A foreign name that resolves to this machine is how another site would reach it, so names are listed."""
        try:
            name = urlsplit(f"//{host_header}").hostname or ""
        except ValueError:
            return False
        if is_loopback(self.host) or is_loopback(name):
            return is_loopback(name)
        machine = socket.gethostname().casefold()
        return bool(_address(name)) or name in (self.host.casefold(), machine, f"{machine}.local")

    def _turn_away(self, request: Request) -> Response | None:
        host, origin = request.headers.get("host", ""), request.headers.get("origin")
        if not self._is_ours(host):
            return refusal(
                403, "That host name is not this console's. Open the address that 'wheelover serve' printed."
            )
        if origin is not None and origin not in (f"http://{host}", f"https://{host}"):
            return refusal(403, "Pages of other sites may not use this console. Open the console's own page.")
        if self.token is None:
            return None
        linked, bearer = (
            request.query_params.get("token"),
            request.headers.get("authorization", "").removeprefix("Bearer "),
        )
        if not secrets.compare_digest(
            (linked or bearer or request.cookies.get(_COOKIE, "")).encode(), self.token.encode()
        ):
            return refusal(401, "This console needs its token. Open the whole address that 'wheelover serve' printed.")
        if linked and request.scope["path"] == "/":
            welcome = RedirectResponse("/", 303)
            welcome.set_cookie(_COOKIE, self.token, httponly=True, samesite="lax")
            return welcome
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        request, taken = Request(scope), 0
        most = MOST_UPLOAD_BYTES if scope["path"].startswith(_UPLOADS) else MOST_BODY_BYTES
        too_large = f"That is more than the limit of {most // 1_000_000} MB. Send less, or use the command line."

        async def counted() -> Message:
            nonlocal taken
            message = await receive()
            taken += len(message.get("body", b""))
            if taken > most:
                raise HTTPException(413, too_large)
            return message

        async def headed(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
                # A browser logs every 4xx as an error, and a half-typed value is none, so the pages ask for a 200.
                if message["status"] in (409, 422) and "wheelover-quiet" in request.headers:
                    MutableHeaders(scope=message)["Wheelover-Refused"], message["status"] = "1", 200
            await send(message)

        length = request.headers.get("content-length", "")
        oversize = length.isdecimal() and (len(length) > 12 or int(length) > most)
        answer = self._turn_away(request) or (refusal(413, too_large) if oversize else self.app)
        return await answer(scope, counted, headed)
