"""The water and air that a ship moves in."""

from dataclasses import dataclass, replace

from wheelover.errors import check_range
from wheelover.limits import MAX_CURRENT_KN
from wheelover.units import KNOT_MS, direction


@dataclass(frozen=True)
class Current:
    """A uniform current, named by where it flows to."""

    set_deg: float
    drift_kn: float

    def __post_init__(self) -> None:
        check_range("current", self.set_deg, 0, 360, "°")
        check_range("current", self.drift_kn, 0, MAX_CURRENT_KN, "kn")

    @property
    def velocity_ms(self) -> complex:
        """North + i east."""
        return self.drift_kn * KNOT_MS * direction(self.set_deg)


@dataclass(frozen=True)
class Environment:
    """Everything outside the ship. The default is still, deep water."""

    current: Current | None = None

    @property
    def current_ms(self) -> complex:
        """The current's velocity, north + i east."""
        return self.current.velocity_ms if self.current else 0j

    def with_current(self, current: Current | None) -> "Environment":
        """The same, in another current."""
        return replace(self, current=current)


CALM = Environment()
