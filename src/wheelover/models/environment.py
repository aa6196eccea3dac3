"""The water and air that a ship moves in."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_CURRENT_KN, MAX_WIND_KN
from wheelover.models.abilities import Ability
from wheelover.units import KNOT_MS, Points, bearing_of, direction


@dataclass(frozen=True)
class Current:
    """A current, named by where it flows to.

    Attributes:
        set_deg: Where it flows to, in degrees true.
        drift_kn: Its speed, in knots.
    """

    set_deg: float
    drift_kn: float

    def __post_init__(self) -> None:
        check_range("current", self.set_deg, -360, 360, "°")
        check_range("current", self.drift_kn, 0, MAX_CURRENT_KN, "kn")

    @property
    def velocity_ms(self) -> complex:
        """North + i east."""
        return self.drift_kn * KNOT_MS * direction(self.set_deg)


def current_of(velocity_ms: complex) -> Current:
    """The current that has that velocity."""
    return Current(bearing_of(velocity_ms), min(abs(velocity_ms) / KNOT_MS, MAX_CURRENT_KN))


@dataclass(frozen=True)
class Wind:
    """A true wind, named by where it comes from.

    Attributes:
        from_deg: Where it comes from, in degrees true.
        speed_kn: Its speed, in knots.
    """

    from_deg: float
    speed_kn: float

    def __post_init__(self) -> None:
        check_range("wind", self.from_deg, -360, 360, "°")
        check_range("wind", self.speed_kn, 0, MAX_WIND_KN, "kn")

    @property
    def velocity_ms(self) -> complex:
        """The air's velocity, north + i east."""
        return -self.speed_kn * KNOT_MS * direction(self.from_deg)


@dataclass(frozen=True, eq=False)
class LoggedWind:
    """A wind that varies in time alone: the air's velocity at even steps from `first_s`, held beyond its ends."""

    first_s: float
    step_s: float
    velocities_ms: Points

    def __call__(self, t_s: float, north_m: float, east_m: float) -> Wind:
        """The wind at that time, anywhere."""
        place, count = (t_s - self.first_s) / self.step_s, len(self.velocities_ms)
        low = min(max(int(place), 0), count - 1)
        before, after = self.velocities_ms[[low, min(low + 1, count - 1)]]
        return wind_of(before + (after - before) * min(max(place - low, 0.0), 1.0))

    def between(self, since_s: float, until_s: float) -> "LoggedWind":
        """That part of it, timed from its start."""
        first, last = (int((each - self.first_s) / self.step_s) for each in (since_s, until_s))
        first = min(max(first - 1, 0), len(self.velocities_ms) - 1)
        part = self.velocities_ms[first : max(last + 3, first + 1)]
        return LoggedWind(self.first_s + first * self.step_s - since_s, self.step_s, part)

    @property
    def speed_kn(self) -> float:
        """Its mean speed."""
        return float(abs(self.velocities_ms).mean()) / KNOT_MS


def wind_of(velocity_ms: complex) -> Wind:
    """The wind whose air has that velocity."""
    return Wind(bearing_of(-velocity_ms), min(abs(velocity_ms) / KNOT_MS, MAX_WIND_KN))


@dataclass(frozen=True)
class Waves:
    """A sea, named by where it comes from.

    Attributes:
        from_deg: Where it comes from, in degrees true.
        height_m: Its significant height, in m.
        period_s: Its peak period, in seconds. By default that of a fully grown wind sea of this height.
    """

    from_deg: float
    height_m: float
    period_s: float | None = None

    def __post_init__(self) -> None:
        check_range("waves", self.from_deg, -360, 360, "°")
        check_range("waves", self.height_m, 0, 20, "m")
        if self.period_s is not None:
            check_range("waves", self.period_s, 0.1, 30, "s")

    @property
    def peak_period_s(self) -> float:
        """The period given, or that of a fully grown wind sea of this height."""
        return self.period_s or 5.0 * math.sqrt(self.height_m)


# Each may instead be a function of (t_s, north_m, east_m).
AnyCurrent = Current | Callable[[float, float, float], Current | None] | None
AnyWind = Wind | Callable[[float, float, float], Wind | None] | None
AnyDepth = float | Callable[[float, float, float], float | None] | None


@dataclass(frozen=True)
class Environment:
    """Everything outside the ship. The default is still, deep water, with no wind or waves.

    Attributes:
        current: A `Current`, or a function of (t_s, north_m, east_m) that gives one.
        wind: A `Wind`, or such a function.
        depth_m: The water's depth in m, or such a function.
        waves: The sea, which is the same everywhere.
    """

    current: AnyCurrent = None
    wind: AnyWind = None
    depth_m: AnyDepth = None
    waves: Waves | None = None

    def __post_init__(self) -> None:
        for name, value, kind in (
            ("current", self.current, Current),
            ("wind", self.wind, Wind),
            ("waves", self.waves, Waves),
        ):
            if value is not None and not isinstance(value, kind) and (kind is Waves or not callable(value)):
                raise InputError(f"{value!r} is not a {kind.__name__}. Give a wheelover.{kind.__name__}.", name)
        if self.depth_m is not None and not callable(self.depth_m):
            check_range("depth_m", self.depth_m, 0.01, 11_000, "m")

    @property
    def current_ms(self) -> complex:
        """The uniform current's velocity, north + i east."""
        return self.current.velocity_ms if isinstance(self.current, Current) else 0j

    def current_at(self, t_s: float, position_m: complex) -> complex:
        """The current's velocity at that time and place, north + i east."""
        current = self.current(t_s, position_m.real, position_m.imag) if callable(self.current) else self.current
        if current is not None and not isinstance(current, Current):
            raise InputError(f"its function gave {current!r}. Return a Current, or None.", "current")
        return current.velocity_ms if current else 0j

    def at(self, t_s: float, position_m: complex) -> "Environment":
        """The same, with a current that is everywhere what it is at that time and place."""
        return self.flowing(self.current_at(t_s, position_m)) if callable(self.current) else self

    def flowing(self, velocity_ms: complex) -> "Environment":
        """The same, in a uniform current of that velocity."""
        return replace(self, current=current_of(velocity_ms))

    def from_there(self, t_s: float, position_m: complex) -> "Environment":
        """The same for a flight that begins at that time and place, and counts both from there."""
        if not callable(current := self.current):
            return self
        return replace(
            self, current=lambda t, north, east: current(t + t_s, north + position_m.real, east + position_m.imag)
        )

    @property
    def uniform_current(self) -> Current | None:
        """The current, if it is the same everywhere."""
        return self.current if isinstance(self.current, Current) else None

    @property
    def varies(self) -> bool:
        """Whether anything is a function of time and place."""
        return callable(self.current) or callable(self.wind) or callable(self.depth_m)

    @property
    def calls_back(self) -> bool:
        """Whether compiled code has to ask Python about it as she goes. It reads a logged wind for itself."""
        gusts = isinstance(self.wind, LoggedWind)
        return callable(self.current) or callable(self.depth_m) or (callable(self.wind) and not gusts)

    @property
    def wind_kn(self) -> float:
        """The wind's speed, or its mean if it was logged. Zero if there is none, or if only a function knows."""
        return self.wind.speed_kn if isinstance(self.wind, (Wind, LoggedWind)) else 0.0

    @property
    def needs(self) -> list[Ability]:
        """The abilities that a model must have to fly in it. Every model takes a uniform current."""
        weather = self.wind is not None or self.waves is not None or callable(self.current)
        return [Ability.WEATHER] * weather + [Ability.DEPTH] * (self.depth_m is not None)

    @property
    def least_needs(self) -> list[Ability]:
        """The same for `fly_in`, which carries any model along in a current that varies."""
        return (self.with_current(None) if callable(self.current) else self).needs

    def with_current(self, current: Current | None) -> "Environment":
        """The same, in another current."""
        return replace(self, current=current)


CALM = Environment()
