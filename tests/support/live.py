"""Made-up feeds, and a loopback server for them. `python -m tests.support.live` writes examples/passage.nmea."""

import socket
import time
from contextlib import contextmanager
from datetime import datetime, timedelta

import pyais
from geographiclib.geodesic import Geodesic

from tests.support.data import ROOT
from tests.support.nmea import KNOT, _minutes, sentence

NOON = datetime(2026, 6, 1, 12)
ORIGIN = (59.0, 3.0)


def run_from(place, course_deg, distance_m):
    there = Geodesic.WGS84.Direct(*place, course_deg, distance_m)
    return there["lat2"], there["lon2"]


def fix(t_s=0, place=ORIGIN, course_deg=0.0, speed_kn=12.0):
    at, where = NOON + timedelta(seconds=t_s), f"{_minutes(place[0], 2, 'NS')},{_minutes(place[1], 3, 'EW')}"
    return sentence(f"GPRMC,{at:%H%M%S},A,{where},{speed_kn:.1f},{course_deg:.1f},{at:%d%m%y},,,A")


def helm(heading_deg=0.0, rate_deg_min=0.0, rudder_deg=0.0):
    bodies = f"HEHDT,{heading_deg:.1f},T", f"TIROT,{rate_deg_min:.1f},A", f"IIRSA,{rudder_deg:.1f},A,,V"
    return [sentence(body) for body in bodies]


def ais(mmsi, place, course_deg, speed_kn, name=None):
    said = [{"type": 1, "lat": place[0], "lon": place[1], "course": course_deg, "speed": speed_kn, "heading": 511}]
    said += [{"type": 24, "partno": 0, "shipname": name}] * bool(name)
    return [pyais.encode_dict(each | {"mmsi": mmsi}, talker_id="AI", sentence_type="VDM")[0] for each in said]


def packed(lines):
    return "".join(f"{line}\r\n" for line in lines).encode()


@contextmanager
def feed_server():
    """A listening socket on a free loopback port, and its name for --nmea."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(60)
        yield listener, f"tcp://127.0.0.1:{listener.getsockname()[1]}"


def eventually(look, holds):
    """The first thing that `look` returns of which `holds` is true."""
    end_s = time.monotonic() + 60
    while not holds(seen := look()):
        assert time.monotonic() < end_s, seen
        time.sleep(0.01)
    return seen


def example_lines():
    """The Oxford through the first turn of examples/route.csv, among three ships."""
    import numpy as np

    import wheelover

    ship = wheelover.load_ship("oxford")
    plan = wheelover.plan_route(ship, wheelover.read_route(ROOT / "examples" / "route.csv"), speed_kn=12)
    turn, lead_s = plan.turns[0], 240
    orders = [wheelover.Order(lead_s + each.t_s, each.rudder_deg) for each in turn.orders]
    track = wheelover.simulate(ship, orders, speed_kn=12, duration_s=560, step_s=2)
    start = run_from((turn.lat_deg, turn.lon_deg), 180, lead_s * 12 * KNOT)
    others = [
        ("EXAMPLE TRADER", 40, 3300, 262, 9),
        ("EXAMPLE FERRY", 305, 2400, 165, 14),
        ("EXAMPLE TUG", 110, 1500, 20, 5),
    ]
    for row, t_s in enumerate(track.t_s.tolist()):
        offset = track.position_m[row]
        heading = track.heading_deg[row]
        yield fix(t_s, run_from(start, np.angle(offset, deg=True), abs(offset)), heading, track.speed_kn[row])
        yield from helm(heading, 60 * track.rate_deg_s[row], track.rudder_deg[row])
        for number, (name, bearing, range_m, course, speed) in enumerate(others if t_s % 10 == 0 else []):
            place = run_from(run_from(start, bearing, range_m), course, speed * KNOT * t_s)
            yield from ais(200000001 + number, place, course, speed, name if t_s % 120 == 0 else None)


if __name__ == "__main__":
    (ROOT / "examples" / "passage.nmea").write_text("".join(f"{line}\n" for line in example_lines()))
