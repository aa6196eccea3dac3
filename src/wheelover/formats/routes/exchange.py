"""What writing RTZ and writing S-421 have in common: her own radii, the speeds, and values that do not fit."""

import math
from collections import defaultdict

from wheelover.errors import InputError
from wheelover.formats.routes.markup import parse
from wheelover.notices import warn
from wheelover.planning.route.plan import RoutePlan
from wheelover.planning.route.route import listed_waypoints
from wheelover.report.conned import conned_turns
from wheelover.units import NAUTICAL_MILE_M

MOST_RADIUS_NM = 5.0


def decimal(value: float | None) -> str | None:
    """With no exponent, and no needless zeros."""
    return None if value is None else f"{value:.6f}".rstrip("0").removesuffix(".")


class Sizes:
    """Writes sizes within a format's range, and remembers which were beyond it."""

    def __init__(self, kind: str) -> None:
        self.kind = kind
        self._beyond: defaultdict[str, dict[int, None]] = defaultdict(dict)

    def held(self, value: float, what: str, number: int, most: float, least: float = 0.0) -> float:
        """The nearest value that the format holds, for the waypoint with that number."""
        if not least <= value <= most:
            self._beyond[what][number] = None
        return min(max(value, least), most)

    def text(
        self, metres: float | None, what: str, number: int, unit_m: float, most: float, least: float = 0.0
    ) -> str | None:
        """The same as text, in the format's unit."""
        return None if metres is None else decimal(self.held(metres / unit_m, what, number, most, least))

    def warn(self) -> None:
        """Say what could not be held."""
        for what, numbers in self._beyond.items():
            listed = listed_waypoints(list(numbers))
            warn(f"{self.kind} cannot hold the {what} at {listed}. The nearest that it allows is written.")


def source_document(plan: RoutePlan, root: str) -> bytes | None:
    """The document that the route came from, if it begins with that element."""
    document = plan.route.document
    if document and parse(document, "The route").tag != root:
        warn("Only the waypoints, radii, limits and speeds are carried over from the route's own format.")
        return None
    return document


def check_unchanged(plan: RoutePlan, count: int) -> None:
    """Refuse to edit a document that no longer has the route's waypoints."""
    if count != len(plan.route.waypoints):
        raise InputError("The route's waypoints are no longer those of its file. Make a new Route from them.")


def own_radii_nm(plan: RoutePlan, kind: str, digits: int) -> dict[int, float]:
    """By waypoint, the radius that she holds where it is not the file's, rounded up.

    It is the conned one, unless she is only given a course to steer: that has no radius that anyone holds.
    """
    pairs = zip(conned_turns(plan), plan.turns, strict=True)
    turns = [conned if conned.rudder_deg else exact for conned, exact in pairs]
    sizes, scale = Sizes(kind), 10**digits
    radii = {
        turn.waypoint: sizes.held(
            math.ceil(scale * turn.radius_m / NAUTICAL_MILE_M) / scale, "radius", turn.waypoint, MOST_RADIUS_NM
        )
        for turn in turns
        if turn.radius_m is not None and not turn.radius_held
    }
    sizes.warn()
    return radii


def scheduled_speeds_kn(plan: RoutePlan) -> dict[int, float]:
    """By waypoint, the speed over the ground to it, on the legs whose speed is the route's own."""
    ends = {leg.to_waypoint: (leg, plan.route.waypoints[leg.to_waypoint - 1]) for leg in plan.legs}
    return {
        number: point.speed_kn if point.speed_kn and point.over_ground else leg.ground_speed_kn or leg.speed_kn
        for number, (leg, point) in ends.items()
        if point.speed_kn or point.timed_speed_kn
    }
