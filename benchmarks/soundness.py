"""How many real logs are refused as they are, and how many once they are damaged in each way."""

from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.timing import seconds
from tests.support.damage import dead, false_wind, frozen, reversed_rudder
from tests.support.data import DATA
from wheelover import InputError, read_log
from wheelover.fitting.log import Channel
from wheelover.fitting.soundness import check_log

HULLS = {"esso-osaka": 325.0, "kvlcc2": 320.0}
SENSORS = {
    "Heading": ["heading_deg"],
    "Rate of turn": ["rate_deg_s"],
    "Rudder": ["rudder_deg"],
    "Surge": ["surge_ms"],
    "Sway": ["sway_ms"],
    "Position": ["north_m", "east_m"],
}
WIND = ["wind_from_deg", "wind_speed_kn"]


def _count(hulls, damage, names):
    """For each hull, the logs that are refused for one of those columns, and those that draw only a warning."""
    cells = []
    for logs, length_m in hulls:
        refused = warned = 0
        able = [log for log in logs if all(name in log.channels for name in names)]
        for log in able:
            try:
                warned += any(_blames(each, names) for each in check_log(damage(log), length_m))
            except InputError as error:
                refused += _blames(str(error), names)
        cells += [f"{refused}{f' (+{warned})' * bool(warned)} of {len(able)}"] * bool(able)
    return "; ".join(cells)


def _blames(message, names):
    return not names or any(f"({name})" in message for name in names)


def _repeated(log, times):
    starts_s = (log.duration_s + 1000) * np.arange(times)[:, None]
    longer = {
        name: Channel((starts_s + each.t_s).ravel(), np.tile(each.values, times)) for name, each in log.channels.items()
    }
    return replace(log, channels=longer)


def figures():
    read = partial(read_log, rudder_positive="starboard")
    hulls = [([read(path) for path in sorted((DATA / name).glob("*.csv"))], m) for name, m in HULLS.items()]
    yield "As recorded", "none", _count(hulls, lambda log: log, [])
    for words, names in SENSORS.items():
        yield f"{words} zero throughout", "reported", _count(hulls, lambda log, n=names: dead(log, *n), names)
        yield f"{words} frozen from half way", "reported", _count(hulls, lambda log, n=names: frozen(log, *n), names)
    yield "Revolutions zero throughout", "reported", _count(hulls, lambda log: dead(log, "rpm"), ["rpm"])
    yield "Wind speed zero throughout", "reported", _count(hulls, lambda log: dead(log, WIND[1]), WIND)
    yield "Wind frozen from half way", "reported", _count(hulls, lambda log: frozen(log, *WIND), WIND)
    for words, from_bow, apparent in (
        ("True wind, measured from the bow", True, False),
        ("Apparent wind, measured from the bow", True, True),
        ("Apparent wind, measured from north", False, True),
    ):
        yield words, "reported", _count(hulls, partial(false_wind, from_bow=from_bow, apparent=apparent), WIND)
    yield "Rudder's sign reversed", "reported", _count(hulls, reversed_rudder, ["rudder_deg"])
    longest = max(hulls[0][0], key=lambda log: log.duration_s)
    short, long = (_repeated(longest, times) for times in (20, 200))
    short_s, long_s = (seconds(partial(check_log, log, 325.0)) for log in (short, long))
    rows = len(long.channels["heading_deg"].t_s)
    yield f"Checking {rows:,} rows; that time over a tenth's", "linear", f"{long_s:.1f} s; {long_s / short_s:.1f}"
