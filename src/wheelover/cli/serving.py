"""The command `serve`."""

import contextlib
import secrets
import socket
from collections.abc import Sequence
from pathlib import Path

from wheelover.cli.commands import command
from wheelover.errors import InputError, check_range
from wheelover.formats.quantities import parse_number, parse_whole, parse_word
from wheelover.questions.declaration import Input, file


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


@command(
    Input("port", "--port", "N", parse_whole, "Default: 8765. With 0, any free one."),
    Input(
        "host",
        "--host",
        "ADDRESS",
        parse_word,
        "Listen beyond this machine, which then needs a token.",
        blank="0.0.0.0",
    ),
    Input(
        "nmea", "--nmea", "SOURCE", parse_word, "The live view's feed: tcp://HOST:PORT, udp://ADDRESS:PORT or a file."
    ),
    Input(
        "replay_speed", "--replay-speed", "TIMES", parse_number, "Replay that file so many times as fast. Default: 1."
    ),
    Input("own", "--own", "MMSI", parse_whole, "Take this AIS ship of the feed as own ship."),
    file("route", "--route", "FILE", "The route that the live view counts down along."),
    file(
        "chart",
        "--chart",
        "PATH",
        "The chart that pages start with: S-57 cells (a file, folder or zip), GeoJSON or a table. Repeat for more.",
        kind="files",
    ),
)
def serve(
    port: int = 8765,
    host: str = "127.0.0.1",
    nmea: str | None = None,
    replay_speed: float | None = None,
    own: int | None = None,
    route: Path | None = None,
    chart: Sequence[Path] = (),
) -> None:
    """Start the web console. It needs no network."""
    import uvicorn

    from wheelover.console.app import create_app
    from wheelover.console.guards import is_loopback
    from wheelover.console.live import Live
    from wheelover.console.shelf import Shelf
    from wheelover.console.warming import compiling_meanwhile
    from wheelover.console.water_files import served_chart
    from wheelover.formats.nmea.feed import open_feed
    from wheelover.formats.routes.reading import read_route

    if nmea is None and (replay_speed, own, route) != (None, None, None):
        raise InputError("--replay-speed, --own and --route are for the live view. Name its feed with --nmea.")
    followed = read_route(route) if route else None
    shelf = Shelf(served_chart(chart) if chart else None)
    feed = None if nmea is None else open_feed(nmea, replay_speed, own)
    token = None if is_loopback(host) else secrets.token_urlsafe(18)
    app, listener = create_app(host, token), _listen(host, port)
    app.state.live, app.state.shelf = Live(feed, followed), shelf
    name = socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    print(
        f"Open http://{name}:{listener.getsockname()[1]}/{f'?token={token}' if token else ''}  (Ctrl+C stops it)",
        flush=True,
    )
    with contextlib.suppress(KeyboardInterrupt), feed or contextlib.nullcontext(), compiling_meanwhile():
        uvicorn.Server(uvicorn.Config(app, log_level="warning", ws="none", timeout_graceful_shutdown=3)).run([listener])
