"""Made-up encounters written as NMEA, and the ways in which real feeds damage them."""

import numpy as np
import pyais

from tests.support.nmea import sentence
from tests.support.reference import KNOT, vector
from wheelover.formats.nmea.tracker import TrafficTracker
from wheelover.traffic.approaches import Traffic

LAT, LON, LASTS_S, LIMIT_M = 50.0, 10.0, 240, 926.0
# The length of a degree at 50° on WGS 84.
NORTH_M, EAST_M = 111_229.0, 71_696.0
SOURCES = (("ais",), ("ttm",), ("ais", "ttm"), ("tll",), ("ais",))
DAMAGES = ("dropped", "late", "repeated", "reordered", "dead receiver", "dead target", "wild fix", "two receivers")


def place(position_m):
    lat = LAT + position_m.real / NORTH_M
    return lat, LON + position_m.imag / (EAST_M * np.cos(np.radians(lat)) / np.cos(np.radians(LAT)))


def rmc(t_s, position_m, course_deg, speed_kn, talker="GP"):
    lat, lon = (
        f"{int(each):0{digits}d}{each % 1 * 60:07.4f}" for each, digits in zip(place(position_m), (2, 3), strict=True)
    )
    return sentence(
        f"{talker}RMC,12{t_s // 60:02d}{t_s % 60:02d},A,{lat},N,{lon},E,{speed_kn:.1f},{course_deg:.1f},010126,,,A"
    )


def report(t_s, position_m, course_deg, speed_kn, mmsi=211000001):
    lat, lon = place(position_m)
    said = {"type": 1, "mmsi": mmsi, "lat": lat, "lon": lon, "speed": speed_kn, "course": course_deg}
    return pyais.encode_dict(said | {"heading": 511, "second": t_s % 60}, talker_id="AI", sentence_type="VDM")[0]


def ttm(apart_m, course_deg, speed_kn, talker="RA"):
    where = f"{abs(apart_m) / 1852:.3f},{np.degrees(np.angle(apart_m)) % 360:.1f}"
    return sentence(f"{talker}TTM,01,{where},T,{speed_kn:.1f},{course_deg:.1f},T,,,N,,T,")


def tll(position_m):
    return sentence(f"RATLL,01,{','.join(rmc(0, position_m, 0, 0).split(',')[3:7])},,,T,")


def encounter(seed, damages=(), miss_m=None):
    """Four minutes of a feed, in which the other ship will pass at `miss_m`: by default inside the limit.

    The seed also chooses what reports her, and whether two harmless ships are heard too.
    """
    rng = np.random.default_rng(seed)
    own, speed_kn = (float(rng.integers(360)), float(rng.integers(8, 22))), float(rng.integers(8, 22))
    other = ((own[0] + float(rng.integers(40, 320))) % 360, speed_kn)
    own_ms, other_ms = (vector(course_deg, kn * KNOT) for course_deg, kn in (own, other))
    closing, wait_s = other_ms - own_ms, rng.uniform(500, 1200)
    miss_m = rng.uniform(-0.8, 0.8) * LIMIT_M if miss_m is None else miss_m
    start_m = (1j * miss_m / abs(closing) - wait_s) * closing
    ends_s = {
        name: rng.integers(15, LASTS_S) if name in damages else LASTS_S for name in ("dead receiver", "dead target")
    }

    def wild():
        return vector(rng.uniform(0, 360), 10 ** rng.uniform(3, 5.5)) * ("wild fix" in damages and rng.random() < 0.1)

    timed = [(t, rmc(t, own_ms * t + wild(), *own)) for t in range(0, ends_s["dead receiver"] + 1, 5)]
    if "two receivers" in damages:
        timed += [(t + 0.1, rmc(t, own_ms * t + 30j, *own, "GN")) for t in range(0, LASTS_S + 1, 5)]
    for t in range(0, ends_s["dead target"] + 1, 10):
        late_s, at_m = rng.uniform(0, 40) * ("late" in damages), start_m + other_ms * t
        said = {"ais": report(t, at_m + wild(), *other), "ttm": ttm(at_m + wild() - own_ms * t, *other)}
        # A radar is aboard, and its sentences do not come so late.
        lines = [(said | {"tll": tll(at_m + wild())})[each] for each in SOURCES[seed % len(SOURCES)]]
        timed += [(t + 0.5 + late_s * (1 if line[0] == "!" else 0.1), line) for line in lines]
    first_heard = next(each for each in timed if "RMC" not in each[1])
    for t in range(0, LASTS_S + 1, 10) if seed % 2 else ():
        abeam_m = 4000j * own_ms / abs(own_ms)
        timed += [(t + 0.7, report(t, own_ms * t + abeam_m, *own, 211000002)), (t + 0.8, ttm(-abeam_m, *own, "RB"))]
    if "reordered" in damages:
        timed = [(t + rng.uniform(0, 8), line) for t, line in timed]
    if "repeated" in damages:
        timed += [(t + rng.uniform(0, 5), line) for t, line in timed if rng.random() < 0.3]
    if "dropped" in damages:
        # Her first report is kept: of a ship that is never heard, no reader can know.
        kept = timed[0], timed[-1], first_heard
        timed = [each for each in timed if rng.random() > 0.4 or any(each[1] == line for _, line in kept)]
    return [line for _, line in sorted(timed)]


def verdict(lines):
    """Whether the feed shows a dangerous target, and its doubts."""
    tracker = TrafficTracker()
    for line in lines:
        tracker.feed(line)
    seen = tracker.situation()
    cpas, _ = Traffic.of(seen.targets, 3600).holding_on(vector(seen.course_deg, seen.speed_kn * KNOT))
    return bool((cpas < LIMIT_M).any()), seen.picture.doubts(LIMIT_M)


def damages_of(seed):
    rng = np.random.default_rng([seed, 1])
    return [str(each) for each in rng.choice(DAMAGES, rng.integers(1, 4), replace=False)]


def false_calms(seeds):
    """The seeds whose damaged feed says that nothing is dangerous."""
    return [seed for seed in seeds if verdict(encounter(seed, damages_of(seed))) == (False, [])]
