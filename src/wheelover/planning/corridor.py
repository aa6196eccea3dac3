"""The 95 % corridor round a plan: where she may really go, given what is not known.

Many ships that might be the real one fly the plan from its first order. Until then the officer is taken to hold her
on her track.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_CURRENT_KN, MAX_MEMBERS, MAX_WIND_KN
from wheelover.models.abilities import Ability
from wheelover.models.contract import Model
from wheelover.models.coverage import excesses
from wheelover.models.ensemble import Z_95, normal_draws
from wheelover.models.environment import Environment
from wheelover.models.orders import Order, State
from wheelover.models.track import NOT_IN_JSON, Track
from wheelover.planning.strays import Flight, at_times, late_strays, model_strays, vector_errors_ms, wind_strays
from wheelover.units import Array, Points

# Where her midship point is cannot be said more closely than this, in ship lengths.
LEAST_HALF_WIDTH = 0.02
_MOST_POINTS = 160
_MOST_WIDENING = 3.0
CURES = {"current": "measure the current", "wind": "measure the wind", "order": "give the orders on time"}


@dataclass(frozen=True)
class Doubt:
    """Asks for a corridor, and says by how much the user's own figures may be out: give or take, 19 times in 20.

    Attributes:
        current_kn: The error in the current, in knots.
        wind_kn: The error in the wind, in knots.
        order_s: How early or late the orders may be, in seconds.
        members: How many slightly different ships follow the plan, from 20 to 5000.
        seed: The same seed draws the same ships.
        open_loop: Whether the orders are given blindly, by the clock. By default she is conned, and corrected.
    """

    current_kn: float = 0.0
    wind_kn: float = 0.0
    order_s: float = 0.0
    members: int = 200
    seed: int = 0
    open_loop: bool = False

    def __post_init__(self) -> None:
        check_range("current_doubt_kn", self.current_kn, 0, MAX_CURRENT_KN, "kn")
        check_range("wind_doubt_kn", self.wind_kn, 0, MAX_WIND_KN / 2, "kn")
        check_range("order_doubt_s", self.order_s, 0, 600, "s")
        for name, value, least, most in (("members", self.members, 20, MAX_MEMBERS), ("seed", self.seed, 0, 2**32)):
            if check_range(name, value, least, most) != value or not isinstance(value, int):
                raise InputError(f"{value} is not a whole number. Give one.", name)


@dataclass(frozen=True, eq=False, kw_only=True)
class Corridor:
    """At each time: the planned place, how far to either side of the track she may be, and how far from that place.

    `basis` says where the model's share of the doubt came from. `width_m` is the greatest width, and `widths_m` what
    it would be from each cause alone: "model", "current", "wind" or "order". It is `ruled_by` the greatest of those.
    """

    kind: str = "open loop"
    doubt: Doubt
    basis: str
    width_m: float
    widths_m: dict[str, float] = field(default_factory=dict)
    ruled_by: str = "model"
    narrowed_by: str = ""
    t_s: Array
    north_m: Array
    east_m: Array
    course_deg: Array
    port_m: Array
    starboard_m: Array
    radius_m: Array
    members_m: Points = field(metadata=NOT_IN_JSON, repr=False)

    @property
    def edges_m(self) -> tuple[Points, Points]:
        """The port and starboard edges, as north + i east."""
        middle, across = self.north_m + 1j * self.east_m, 1j * np.exp(1j * np.radians(self.course_deg))
        return middle - self.port_m * across, middle + self.starboard_m * across

    @property
    def beside_m(self) -> Array:
        """How far to port and to starboard her planned hull must be moved to cover it."""
        return np.array([self.port_m, self.starboard_m])

    def holds(self, t_s: Array, places_m: Points) -> NDArray[np.bool_]:
        """Whether she was between its edges at each of its own times, if she was at those places at those times."""
        aside = aside_m(self.north_m + 1j * self.east_m, self.course_deg, np.interp(self.t_s, t_s, places_m))
        return (-self.port_m <= aside) & (aside <= self.starboard_m)


def aside_m(path: Points, course_deg: Array, others: Points) -> Array:
    """How far to starboard of a path each of `others` is, measured from the nearest part of it at about that time."""
    back, numbers = np.exp(-1j * np.radians(course_deg)), np.arange(len(path))
    run = np.concatenate([[0], np.cumsum(np.abs(np.diff(path)))])
    index, offsets = np.broadcast_to(numbers, others.shape).copy(), (others - path) * back
    unsure = np.ones(others.shape, bool)
    for _ in range(4):
        nearer = np.rint(np.interp(run[index[unsure]] + offsets[unsure].real, run, numbers)).astype(int)
        moved = nearer != index[unsure]
        unsure[unsure] = moved
        index[unsure] = nearer = nearer[moved]
        offsets[unsure] = (others[unsure] - path[nearer]) * back[nearer]
    return offsets.imag


def basis_of(model: Model) -> str:
    """What the model's share of a corridor rests on."""
    if model.record and model.record.scatter is not None:
        return "her fit, and its errors on left-out runs"
    if not model.can(Ability.PARAMETERS) and not model.can(Ability.CLOSED_FORM):
        return "a usual scatter between runs alone: the model names no parameters, so its own errors are left out"
    if not model.record and getattr(model, "matched", None):
        return "the usual errors of a model that is held to her figures, and has no logs"
    return "her fit, and a usual scatter between runs" if model.record else "the usual errors of an uncalibrated model"


def widening_of(model: Model, start: State, orders: Sequence[Order], track: Track, environment: Environment) -> float:
    """By how many times the model's doubt grows, because that flight is outside her logs."""
    beyond = excesses(model.record, model.name, start, orders, track, environment)
    return min(max([1.0, *(share for share, _ in beyond)]), _MOST_WIDENING)


def corridor_of(
    model: Model,
    environment: Environment,
    start: State,
    orders: Sequence[Order],
    track: Track,
    span_s: tuple[float, float],
    doubt: Doubt,
    as_logged: bool = False,
) -> Corridor:
    """The corridor round `track` over a span of time. `orders` are timed from the span's beginning.

    Each member turns at whatever revolutions give her that speed, unless those are `as_logged`.
    """
    model.need([Ability.WEATHER] * bool(doubt.wind_kn), "wind_doubt_kn")
    times = track.t_s[(track.t_s >= span_s[0] - 1e-6) & (track.t_s <= span_s[1] + 1e-6)]
    rows = np.unique(np.linspace(0, len(times) - 1, _MOST_POINTS).round().astype(int))
    times_s = np.maximum(times[rows] - span_s[0], 0.0)
    path = np.interp(span_s[0] + times_s, track.t_s, track.position_m)
    course_deg = np.degrees(np.angle(np.gradient(path))) % 360
    widening = widening_of(model, start, orders, track, environment)
    flight = Flight(model, orders, start if as_logged else replace(start, rpm=None), times_s, environment)
    rng = np.random.default_rng([doubt.seed, 1])
    late_s = rng.standard_normal(doubt.members) * doubt.order_s / Z_95
    strays = {
        "model": model_strays(flight, doubt.members, doubt.seed, widening),
        "wind": wind_strays(flight, doubt.members, doubt.seed, doubt.wind_kn),
        "order": late_strays(path, times_s, late_s, start.velocity_ms + environment.current_ms),
        "current": vector_errors_ms(rng, doubt.members, doubt.current_kn)[:, None] * times_s,
    }
    pace = widening * ((model.record and model.record.pace_scatter) or 0.0)
    if pace:
        paces = 1 + pace * normal_draws(np.random.default_rng([doubt.seed, 2]), doubt.members, 1)
        strays["model"] = strays["model"] + at_times(path, times_s, np.maximum(paces, 0.0) * times_s) - path
    least_m = LEAST_HALF_WIDTH * model.loading.ship.length_m

    def edges_m(stray: Points, least_m: float) -> tuple[Array, Array]:
        low, high = np.quantile(aside_m(path, course_deg, path + stray), [0.025, 0.975], axis=0)
        return np.hypot(np.maximum(-low, 0), least_m), np.hypot(np.maximum(high, 0), least_m)

    together = sum(strays.values(), np.zeros((1, 1), complex))
    port_m, starboard_m = edges_m(together, least_m)
    width_m, given = float((port_m + starboard_m).max()), {name: each for name, each in strays.items() if each.any()}
    widths_m = {
        name: float(np.add(*edges_m(each, least_m * (name == "model"))).max()) if len(given) > 1 else width_m
        for name, each in given.items()
    } or {"model": width_m}
    ruled_by = max(widths_m, key=widths_m.__getitem__)
    return Corridor(
        doubt=doubt,
        basis=basis_of(model) + f", made {widening:.2g} times as wide as she is outside her logs" * (widening > 1),
        width_m=width_m,
        widths_m=widths_m,
        ruled_by=ruled_by,
        narrowed_by=CURES.get(ruled_by) or model_cure(model, widening > 1),
        t_s=span_s[0] + times_s,
        north_m=path.real,
        east_m=path.imag,
        course_deg=course_deg,
        port_m=port_m,
        starboard_m=starboard_m,
        radius_m=np.hypot(np.quantile(np.abs(together), 0.95, axis=0), least_m),
        members_m=path + together,
    )


def model_cure(model: Model, outside: bool, steered: bool = False) -> str:
    """What would narrow the model's share of a corridor."""
    if outside:
        return "fit her to logs at this speed, helm and wind"
    if model.record and model.record.scatter is not None:
        return "fit her to more logs" + ", or steer her to the planned track" * (not steered)
    return "fit her to logs of three or more manoeuvres"
