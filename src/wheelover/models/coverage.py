"""What a ship's logs covered, and how far a flight goes beyond that."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wheelover.models.environment import CALM, Environment
from wheelover.models.orders import Order, State
from wheelover.models.track import Track
from wheelover.ship.fitted import FitRecord

# A breeze that any calm day's logs may have had in them.
_LIGHT_AIR_KN = 8.0


@dataclass(frozen=True, kw_only=True)
class Coverage:
    """The extremes of her motion in some runs, and what was done in them. `backs` and `coasts` are of her screw."""

    runs: int
    least_speed_kn: float
    most_speed_kn: float
    sway_ms: float
    rate_deg_s: float
    rudder_deg: tuple[float, float]
    wind_kn: float
    backs: bool
    coasts: bool
    thrusters: frozenset[str]


def excesses(
    record: FitRecord | None, name: str, start: State, orders: Sequence[Order], track: Track, environment: Environment
) -> list[tuple[float, str]]:
    """Each way in which a flight leaves what its model was fitted on: as a multiple of that, and in words."""
    if record is None or not record.speed_kn:
        return []
    speed_kn, (least_kn, most_kn) = start.ordered_speed_kn or start.speed_kn, record.speed_kn
    found, fitted, from_rest = [], f"that {name} was fitted on.", least_kn < 0.1 * most_kn
    if speed_kn > 1.2 * most_kn or (speed_kn < 0.8 * least_kn and not from_rest):
        low, high = (f"{each:.3g}" for each in record.speed_kn)
        words = f"{speed_kn:.3g} kn is outside the {low if low == high else f'{low} to {high}'} kn {fitted}"
        found.append((max(speed_kn / max(most_kn, 0.1), least_kn / max(speed_kn, 0.1)), words))
    rudder_deg = max((abs(order.rudder_deg or 0) for order in orders), default=0)
    if record.rudder_deg and rudder_deg > (most := max(map(abs, record.rudder_deg))) + 1.5:
        found.append((rudder_deg / max(most, 1.0), f"{rudder_deg:.3g}° of rudder is outside the {most:.3g}° {fitted}"))
    if record.rate_deg_s and speed_kn > 0 and most_kn > 0:
        rate = 60 * float(np.abs(track.rate_deg_s).max())
        seen = 60 * record.rate_deg_s * max(speed_kn / most_kn, float(from_rest))
        if rate > 1.25 * seen:
            found.append((rate / seen, f"She turns at {rate:.0f}°/min, outside the {seen:.0f}°/min {fitted}"))
    if record.wind_kn is not None and environment.wind_kn > 1.2 * (most := max(record.wind_kn, _LIGHT_AIR_KN)):
        known = f"the {record.wind_kn:.0f} kn" if record.wind_kn else "the calm"
        found.append(
            (environment.wind_kn / most, f"A wind of {environment.wind_kn:.0f} kn is outside {known} {fitted}")
        )
    if record.astern is False and any(_backs(order) for order in orders):
        found.append((2.0, f"Going astern is outside the manoeuvres {fitted}"))
    return found


def _backs(order: Order) -> bool:
    settings = order.rpm, order.port_rpm, order.starboard_rpm, order.pitch
    return "astern" in (order.engine or "").casefold() or any(each and each < 0 for each in settings)


def outside_fit(
    record: FitRecord | None,
    name: str,
    start: State,
    orders: Sequence[Order],
    track: Track,
    environment: Environment = CALM,
) -> list[str]:
    """Warnings for a flight beyond the speeds, helm, rates of turn or wind that a model is known over."""
    return [words for _, words in excesses(record, name, start, orders, track, environment)]
