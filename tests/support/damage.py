"""Ways to damage a sound log."""

from dataclasses import replace

import numpy as np

from tests.support.reference import KNOT
from wheelover.fitting.log import Channel


def with_values(log, **values):
    changed = {name: Channel(log.channels[name].t_s, each) for name, each in values.items()}
    return replace(log, channels=log.channels | changed)


def dead(log, *names):
    return with_values(log, **{name: 0 * log.channels[name].values for name in names})


def frozen(log, *names, share=0.5):
    """Those channels keep the value that they had after that share of the log."""
    channels = {name: log.channels[name] for name in names}
    return with_values(
        log, **{name: each.at(np.minimum(each.t_s, share * log.duration_s)) for name, each in channels.items()}
    )


def reversed_rudder(log):
    return with_values(log, rudder_deg=-log.channels["rudder_deg"].values)


def false_wind(log, from_bow, apparent):
    t_s = log.channels["wind_from_deg"].t_s
    at = {name: each.at(t_s) for name, each in log.channels.items()}
    heading = np.radians(at["heading_deg"])
    off_bow = np.radians(at["wind_from_deg"]) - heading
    ahead = at["wind_speed_kn"] * np.cos(off_bow) + apparent * at["surge_ms"] / KNOT
    abeam = at["wind_speed_kn"] * np.sin(off_bow) + apparent * at["sway_ms"] / KNOT
    source = np.unwrap(np.arctan2(abeam, ahead) + (0 if from_bow else heading))
    return with_values(log, wind_from_deg=np.degrees(source), wind_speed_kn=np.hypot(ahead, abeam))
