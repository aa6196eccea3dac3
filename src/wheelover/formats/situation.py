"""Own ship and her targets at one moment."""

from dataclasses import dataclass, field
from typing import Any

from wheelover.models.environment import Current
from wheelover.traffic.encounter import Target
from wheelover.traffic.picture import Picture
from wheelover.units import KNOT_MS, bearing_of, direction
from wheelover.wording import printable

# Real traffic does not hold its course for long, so danger further off than this is not planned for.
TRAFFIC_HORIZON_S = 3600.0


@dataclass(frozen=True, kw_only=True)
class Situation:
    """Own ship's place, and her course and speed over the ground, with the targets as she sees them.

    `dropped` counts, by reason, what the file held that is not among the targets. `picture` says how far a feed
    can be trusted. `status` is own ship's under rule 18, and `current` the one that the file gives.
    From a log that gives times, `at_s` is the moment in seconds after its first, and `time_of_day_s` from 00:00 UTC.
    """

    lat_deg: float
    lon_deg: float
    course_deg: float
    speed_kn: float
    targets: list[Target]
    dropped: dict[str, int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    picture: Picture | None = None
    restricted_visibility: bool = False
    status: str | None = None
    current: Current | None = None
    at_s: float | None = None
    time_of_day_s: float | None = None

    def __repr__(self) -> str:
        own = f"at {self.lat_deg:.4f}°, {self.lon_deg:.4f}°, on {self.course_deg:05.1f}° at {self.speed_kn:.1f} kn"
        return f"<Situation: own ship {own}; {len(self.targets):,} target{'s' * (len(self.targets) != 1)}>"

    def for_avoid(self, current: Current | None = None) -> dict[str, Any]:
        """The arguments that `plan_avoid` takes, with her course and speed through the water of that current."""
        current = current or self.current
        velocity = self.speed_kn * KNOT_MS * direction(self.course_deg) - (current.velocity_ms if current else 0)
        course_deg, speed_kn = (
            (bearing_of(velocity), abs(velocity) / KNOT_MS) if current else (self.course_deg, self.speed_kn)
        )
        return {
            "course_deg": course_deg,
            "speed_kn": speed_kn,
            "targets": self.targets,
            "current": current,
            "horizon_s": TRAFFIC_HORIZON_S,
            **({"picture": self.picture} if self.picture else {}),
            **({"status": self.status} if self.status else {}),
            **({"restricted_visibility": True} if self.restricted_visibility else {}),
        }


def plain_name(text: object) -> str:
    """A name from a file or a radio, as one short printable line."""
    return printable(str(text or "")[:80])
