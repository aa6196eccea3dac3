"""Finding the manoeuvres in a long log."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.ndimage import median_filter

from wheelover.fitting.log import Channel, Log
from wheelover.fitting.signals import noise_of
from wheelover.units import KNOT_MS, Array

Stretch = tuple[float, float]

LEAST_HELM_DEG = 2.5
LEAST_SWING_DEG = 3.0
# In ship lengths run: the lead-in that is kept before the helm, and the run-out after it.
_BEFORE, _AFTER = 1.5, 5.0
# A lead-in that comes this near to where the recording begins is taken back to there.
_NEAR_START = 4.0


def logged_speed_ms(log: Log) -> Channel | None:
    """Any speed that the log holds, through the water if it has that. It serves only to find and time manoeuvres."""
    for name, unit_ms in (("surge_ms", 1.0), ("speed_kn", KNOT_MS), ("ground_speed_kn", KNOT_MS)):
        if name in log.channels:
            return Channel(log.channels[name].t_s, log.channels[name].values * unit_ms)
    if "north_m" not in log.channels or "east_m" not in log.channels or log.duration_s < 20:
        return None
    t_s = np.linspace(0, log.duration_s, min(int(log.duration_s / 10) + 1, 200_000))
    run_m = np.hypot(np.diff(log.channels["north_m"].at(t_s)), np.diff(log.channels["east_m"].at(t_s)))
    return Channel((t_s[1:] + t_s[:-1]) / 2, run_m / np.diff(t_s))


def usual_speed_ms(speed: Channel | None, length_m: float) -> float:
    """Her speed under way; or if none was logged, what is usual for her length."""
    return 0.6 * math.sqrt(length_m) if speed is None else float(np.quantile(np.abs(speed.values), 0.75))


def _length_s(log: Log, length_m: float) -> float:
    return length_m / max(usual_speed_ms(logged_speed_ms(log), length_m), 0.1 * math.sqrt(length_m))


def unbroken(channels: list[Channel], longest_gap_s: float) -> Iterator[Stretch]:
    """The stretches in which all those channels were recording."""
    since, until = max(each.t_s[0] for each in channels), min(each.t_s[-1] for each in channels)
    gaps: list[Stretch] = []
    for each in channels:
        steps = np.diff(each.t_s)
        long = np.flatnonzero(steps > max(longest_gap_s, 5 * float(np.median(steps)) if len(steps) else 0))
        gaps += [(float(each.t_s[index]), float(each.t_s[index + 1])) for index in long]
    for opens, closes in [*sorted(gaps), (until, until)]:
        if min(opens, until) > since:
            yield float(since), float(min(opens, until))
        since = max(since, closes)


def _spells(t_s: Array, active: np.ndarray, join_s: float) -> list[Stretch]:
    times = t_s[active]
    breaks = np.flatnonzero(np.diff(times) > join_s)
    return list(zip(times[[0, *breaks + 1]].tolist(), times[[*breaks, -1]].tolist(), strict=True)) if len(times) else []


def _handled(log: Log, t_s: Array, length_s: float) -> np.ndarray:
    """Whether at each time her engines are being worked or go astern, or a thruster runs."""
    worked = np.zeros(len(t_s), bool)
    for name in ("rpm", "port_rpm", "starboard_rpm", "pitch", "bow_thruster", "stern_thruster"):
        if each := log.channels.get(name):
            now, least = each.at(t_s), 0.15 * (np.abs(each.values).max() if "rpm" in name else 1.0)
            worked |= (np.abs(now - each.at(t_s - length_s)) > least) | (
                (np.abs(now) if "thruster" in name else -now) > least
            )
    return worked


def find_turns(log: Log, length_m: float, handling: bool = False) -> list[Stretch]:
    """The stretches in which helm is used under way and her heading answers, each with its lead-in and run-out.

    With `handling` they are at any speed, and take in the working of her engines and thrusters.
    """
    heading, rudder = log.need("heading_deg"), log.need("rudder_deg")
    length_s, speed, rpm = _length_s(log, length_m), logged_speed_ms(log), log.channels.get("rpm")
    neutral = float(np.median(rudder.values))
    helm = np.abs(median_filter(rudder.values, 3, mode="nearest") - (neutral if abs(neutral) < 4 else 0.0))
    used = helm > max(LEAST_HELM_DEG, 4 * noise_of(rudder.values))
    driven = np.ones(len(rudder.t_s), bool) if speed is None else speed.at(rudder.t_s) > 0.03 * math.sqrt(length_m)
    if rpm is not None and rpm.values.max() > 0:
        driven &= rpm.at(rudder.t_s) > 0.05 * rpm.values.max()
    worked = _handled(log, rudder.t_s, length_s) & handling
    used, driven = used | worked, driven | handling
    if driven.sum() < 2:
        return []

    found = []
    for first, last in unbroken([heading, rudder, Channel(rudder.t_s[driven], helm[driven])], 0.75 * length_s):
        inside = slice(*rudder.t_s.searchsorted([first, last + 1e-9]))
        for since, until in _spells(rudder.t_s[inside], used[inside], max((_BEFORE + _AFTER) * length_s, 30.0)):
            since, until = since - _BEFORE * length_s, min(last, until + _AFTER * length_s)
            since = first if since < first + _NEAR_START * length_s else since
            seen = heading.values[slice(*heading.t_s.searchsorted([since, until + 1e-9]))]
            engined = worked[slice(*rudder.t_s.searchsorted([since, until]))].any()
            if len(seen) >= 6 and (engined or np.ptp(seen) > max(LEAST_SWING_DEG, 8 * noise_of(seen))):
                found.append((since, until))
    return found


def find_stops(log: Log, length_m: float) -> list[tuple[str, Stretch]]:
    """Each "astern" stop and each "coast", from the engine order until she stops or is driven ahead again.

    With no revolutions logged, a loss of most of her speed with the helm amidships is taken for one.
    """
    speed, rpm, length_s = logged_speed_ms(log), log.channels.get("rpm"), _length_s(log, length_m)
    if speed is None or len(speed.t_s) < 8:
        return []
    t_s, smooth = speed.t_s, median_filter(speed.values, 5, mode="nearest")
    if rpm is not None:
        turning = rpm.at(t_s)
        spells = _spells(
            t_s, turning < 0.15 * np.abs(turning).max() + 1e-9, max(length_s / 2, 3 * float(np.median(np.diff(t_s))))
        )
    else:
        last = int(smooth.argmin())
        held = np.flatnonzero(smooth[: last + 1] >= smooth[: last + 1].max() - max(3 * noise_of(speed.values), 1e-6))
        spells = [(float(t_s[held[-1]]), float(t_s[last]))]

    found = []
    for since, until in spells:
        inside = (t_s >= since) & (t_s <= until)
        first_ms = float(smooth[inside][0])
        stopped = np.flatnonzero(inside & (smooth < 0.03 * first_ms))
        until = float(t_s[stopped[0]]) if len(stopped) else until
        inside &= t_s <= until
        rudder = log.channels.get("rudder_deg")
        straight = rudder is None or np.abs(rudder.at(t_s[inside])).mean() < (10 if rpm else LEAST_HELM_DEG)
        slowed = smooth[inside][-1] < (0.8 if rpm else 0.6) * first_ms
        if straight and slowed and inside.sum() >= 8 and first_ms > 0.06 * math.sqrt(length_m):
            astern = rpm.at(t_s[inside]).min() < -0.15 * np.abs(rpm.values).max() if rpm else bool(len(stopped))
            found.append(("astern" if astern else "coast", (since, until)))
    return found
