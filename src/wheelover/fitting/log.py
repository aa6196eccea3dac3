"""What a ship was recorded doing, whatever file it came from."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from wheelover.errors import InputError
from wheelover.results import Result
from wheelover.units import Array

# Every channel that a log may hold, with the words for it in messages.
CHANNELS = {
    "heading_deg": "heading",  # unbroken: it runs on past 360 and below 0
    "rate_deg_s": "rate of turn",  # positive to starboard
    "rudder_deg": "rudder angle",  # positive to starboard; the mean of twin rudders or pods
    "rpm": "revolutions",  # negative astern; the mean of twin engines
    "port_rpm": "port revolutions",
    "starboard_rpm": "starboard revolutions",
    "pitch": "propeller pitch",  # a share of full, negative astern; the revolutions may then have either sign
    "bow_thruster": "bow thruster",  # a share of full thrust, positive to starboard
    "stern_thruster": "stern thruster",
    "port_pod_deg": "port pod's angle",  # in the rudder's sense, unbroken
    "starboard_pod_deg": "starboard pod's angle",
    "speed_kn": "speed through the water",  # as a ship's log gives it
    "surge_ms": "speed ahead through the water",
    "sway_ms": "speed to starboard through the water",
    "ground_speed_kn": "speed over the ground",
    "course_deg": "course over the ground",  # true, unbroken
    "north_m": "position north",  # over the ground, from any fixed origin
    "east_m": "position east",
    "wind_from_deg": "true wind direction",  # true, unbroken
    "wind_speed_kn": "true wind speed",
    "depth_m": "depth of water",  # from the surface
}


@dataclass(frozen=True, eq=False)
class Channel:
    """One quantity at its own times, which rise strictly. Every value is finite: a gap is simply a longer step."""

    t_s: Array
    values: Array

    def at(self, t_s: Array | float) -> Array:
        """The values at other times, by straight lines between samples, and held beyond the ends."""
        return np.asarray(np.interp(t_s, self.t_s, self.values))


@dataclass(frozen=True, eq=False)
class Log(Result):
    """A record at full scale, timed from its first sample. Its channels are named as in `CHANNELS`.

    `understood` says, a line each, how the file was read. `magnetic` means that the heading is not true, so that it
    cannot be set against positions or courses.
    """

    name: str
    channels: dict[str, Channel]
    understood: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    magnetic: bool = False

    @property
    def duration_s(self) -> float:
        """The time of the last sample."""
        return max((float(channel.t_s[-1]) for channel in self.channels.values()), default=0.0)

    def need(self, name: str) -> Channel:
        """That channel, or an error that says what the log holds instead."""
        if name not in self.channels:
            held = ", ".join(CHANNELS[each] for each in self.channels) or "nothing"
            raise InputError(
                f"{self.name} has no {CHANNELS[name]} ({name}): it holds {held}. Record that too, or if it is a column "
                f"under another name, name it with --columns 'NAME={name}'."
            )
        return self.channels[name]


def as_log(log: object, field: str = "log") -> Log:
    """The log, or an error if it is something else, such as the name of its file."""
    if not isinstance(log, Log):
        raise InputError(f"a {type(log).__name__} is not a Log. Read its file with wheelover.read_log.", field)
    return log


def as_logs(logs: Log | Iterable[Log]) -> list[Log]:
    """One log or several, as a list."""
    return [as_log(each, "logs") for each in (logs if isinstance(logs, Iterable) else [logs])]
