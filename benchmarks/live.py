"""A day of feed replayed through a real console, while a page asks for the picture.

Memory is read as Linux gives it.
"""

import json
import statistics
import tempfile
import time
from pathlib import Path
from urllib.request import Request, urlopen

from tests.support.console import serving
from tests.support.live import ORIGIN, ais, fix, helm, run_from
from tests.support.nmea import KNOT
from wheelover.ship.reading import ship_text

DAY_S = 86_400


def _day():
    """Her instruments every second. A new ship comes every minute, and reports each half minute for ten."""
    instruments = helm(0, 1, 1)
    for t_s in range(DAY_S):
        place = run_from(ORIGIN, 0, 12 * KNOT * t_s)
        yield fix(t_s, place)
        yield from instruments
        for ship in range(t_s // 60, t_s // 60 + 10) if t_s % 30 == 0 else ():
            name = f"SHIP {ship}" if t_s % 360 == 0 else None
            yield from ais(200_000_000 + ship, run_from(place, 37 * ship, 5000), 0, 12, name)


def figures():
    body, samples = json.dumps({"ship": ship_text("oxford")}).encode(), []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "day.nmea"
        total = len(lines := list(_day()))
        path.write_text("\n".join(lines))
        with serving(folder, "--nmea", path, "--replay-speed", 2500) as server:
            began_s, now = time.perf_counter(), {"link": None}
            while now["link"] != "ended":
                with urlopen(Request(f"{server.url}api/live", body, {"Content-Type": "application/json"})) as answer:
                    now = json.load(answer)
                status = Path(f"/proc/{server.process.pid}/status").read_text()
                samples.append((now["lines"] / total, int(status.split("VmRSS:")[1].split()[0]) * 1024 / 1e6))
                time.sleep(0.1)
            took_s = time.perf_counter() - began_s
    quarters = [statistics.median(mb for share, mb in samples if n < 4 * share <= n + 1) for n in range(4)]
    yield "Lines of a day's feed taken, with 1,449 ships", "all", f"{now['lines']:,} of {total:,}, in {took_s:.0f} s"
    yield "The server's memory in each quarter of that day", "flat", ", ".join(f"{mb:.1f}" for mb in quarters) + " MB"
