"""The command `serve`."""

import contextlib
import secrets
import socket
from pathlib import Path
from typing import Annotated

from wheelover.cli.options import maybe, option
from wheelover.errors import InputError, check_range
from wheelover.formats.quantities import parse_number


def _listen(host: str, port: int) -> socket.socket:
    check_range("port", port, 0, 65535)
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, UnicodeError) as error:
        reason = (getattr(error, "strerror", None) or str(error)).partition(" (")[0].lower()
        raise InputError(f"Cannot listen on {host} port {port}: {reason}. Give another --port or --host.") from None
    # Without this a small answer waits 40 ms for the acknowledgement of its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(
    port: Annotated[int, option("--port", "N", "Default: 8765. With 0, any free one.")] = 8765,
    host: Annotated[
        str, option("--host", "ADDRESS", "Listen beyond this machine, which then needs a token.")
    ] = "127.0.0.1",
    nmea: Annotated[
        str | None, option("--nmea", "SOURCE", "The live view's feed: tcp://HOST:PORT, udp://ADDRESS:PORT or a file.")
    ] = None,
    replay_speed: Annotated[
        str | None, option("--replay-speed", "TIMES", "Replay that file so many times as fast. Default: 1.")
    ] = None,
    own: Annotated[int | None, option("--own", "MMSI", "Take this AIS ship of the feed as own ship.")] = None,
    route: Annotated[Path | None, option("--route", "FILE", "The route that the live view counts down along.")] = None,
) -> None:
    """Start the web console. It needs no network."""
    import uvicorn

    from wheelover.console.app import create_app
    from wheelover.console.guards import is_loopback
    from wheelover.console.live import Live
    from wheelover.formats.nmea.feed import open_feed
    from wheelover.formats.routes.reading import read_route

    if nmea is None and (replay_speed, own, route) != (None, None, None):
        raise InputError("--replay-speed, --own and --route are for the live view. Name its feed with --nmea.")
    followed = read_route(route) if route else None
    feed = None if nmea is None else open_feed(nmea, maybe(parse_number, replay_speed, "replay_speed"), own)
    token = None if is_loopback(host) else secrets.token_urlsafe(18)
    app, listener = create_app(host, token), _listen(host, port)
    app.state.live = Live(feed, followed)
    name = socket.gethostname() if host in ("", "0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    print(
        f"Open http://{name}:{listener.getsockname()[1]}/{f'?token={token}' if token else ''}  (Ctrl+C stops it)",
        flush=True,
    )
    with contextlib.suppress(KeyboardInterrupt), feed or contextlib.nullcontext():
        uvicorn.Server(uvicorn.Config(app, log_level="warning", ws="none", timeout_graceful_shutdown=3)).run([listener])
