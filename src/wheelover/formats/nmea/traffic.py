"""Own ship and her targets at one moment of an NMEA log."""

import math

from wheelover.errors import InputError, check_range
from wheelover.files import PathLike
from wheelover.formats.nmea.scanner import file_lines
from wheelover.formats.nmea.tracker import TrafficTracker
from wheelover.formats.situation import Situation
from wheelover.units import DAY_S
from wheelover.wording import time_of_day


def read_traffic(
    path: PathLike, *, at_s: float | None = None, time_of_day_s: float | None = None, own_mmsi: int | None = None
) -> Situation:
    """Read own ship and her AIS and radar targets, at one moment, from an NMEA 0183 log.

    Args:
        path: The log.
        at_s: The moment, in seconds after the log's first time. By default it is the end of the log.
        time_of_day_s: The moment as a time of day, in seconds from 00:00 UTC. It is used only if `at_s` is not given.
        own_mmsi: The MMSI of an AIS ship to take as own ship. By default own ship comes from the log's own fixes.

    Returns:
        The situation, with each report carried forward to that moment. Its `for_avoid()` gives the arguments for
        `plan_avoid`.
    """
    for name, value in (("at_s", at_s), ("time_of_day_s", time_of_day_s)):
        if value is not None:
            check_range(name, value, -1e10, 1e10, "s")
    tracker, until_s, ended = TrafficTracker(own_mmsi), math.inf, True
    for line in file_lines(path):
        if not tracker.feed(line, until_s=until_s):
            ended = False
            break
        if tracker.first_s is not None and until_s == math.inf and (at_s is not None or time_of_day_s is not None):
            until_s = tracker.first_s + (
                at_s if at_s is not None else ((time_of_day_s or 0.0) - tracker.first_s) % DAY_S
            )
    if at_s is None and time_of_day_s is None:
        return tracker.situation(name=str(path))
    if tracker.now_s is None or tracker.first_s is None or (at_s or 0) < 0 or (ended and until_s > tracker.now_s + 1):
        hours = " to ".join(time_of_day(each) for each in (tracker.first_s, tracker.now_s) if each is not None)
        raise InputError(
            f"that is outside {path}, which {f'runs from {hours} UTC' if hours else 'gives no time'}. "
            "Choose a time within it.",
            "at_s",
        )
    return tracker.situation(until_s, str(path))
