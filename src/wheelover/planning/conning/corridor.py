"""The conned corridor: the water that she needs when someone follows the cues and corrects her.

The ships of the open-loop corridor are each conned along the line. Nineteen in twenty stay inside it all the way.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from wheelover.models.contract import Model
from wheelover.models.ensemble import Z_95, normal_draws
from wheelover.models.environment import Environment
from wheelover.models.orders import State
from wheelover.models.track import NOT_IN_JSON
from wheelover.planning.conning.correcting import FIVE, MATTERS, Manner, manner_of
from wheelover.planning.conning.following import Motion, Unknowns, conned_past, kernel
from wheelover.planning.conning.line import Line
from wheelover.planning.conning.steering import STEP, Steering, steering_of
from wheelover.planning.conning.stretch import stretch_of
from wheelover.planning.corridor import CURES, Corridor, Doubt, basis_of, model_cure
from wheelover.planning.strays import vector_errors_ms, windy
from wheelover.planning.swept import reach_m
from wheelover.units import KNOT_MS, Array, Points

# She is conned along the line for this many lengths before a turn, so that she comes to it as she really would.
_LEAD_IN = 3.0
_POINTS = 48
# In ships: those that are conned at once, and those that NumPy cons in the time that loading compiled code takes.
_MOST_TOGETHER, _WORTH_COMPILING = 3000, 15_000
# Her helm is said to saturate where more of the ships than this are hard over.
SATURATED_SHARE = 0.15
# Standard deviations: of the moment at which a cue is obeyed, as a share of the reaction time; and of her fix, in m.
_LATE_SHARE, _FIX_M = 0.5, 2.0


@dataclass(frozen=True, eq=False, kw_only=True)
class ConnedCorridor(Corridor):
    """A corridor whose `port_m`, `starboard_m` and `width_m` are what she needs beyond her swept path.

    `hull_port_m` and `hull_starboard_m` are how far from the track any part of her may be. `hard_over_share` is the
    share of the ships that have no helm left at each place, and `helm_in_hand_deg` the least that most have left.
    She is not `corrected` after an engine order, since her rudder can no longer be counted on.
    """

    kind: str = "conned"
    corrected: bool = True
    hull_port_m: Array
    hull_starboard_m: Array
    hull_width_m: float
    hard_over_share: Array
    helm_in_hand_deg: float | None
    margins_m: Array = field(metadata=NOT_IN_JSON, repr=False)

    @property
    def beside_m(self) -> Array:
        """How far to port and to starboard her planned hull must be moved to cover it."""
        return self.margins_m

    @property
    def saturated(self) -> np.ndarray:
        """At each place, whether her helm saturates."""
        return self.hard_over_share > SATURATED_SHARE

    @property
    def hull_edges_m(self) -> tuple[Points, Points]:
        """The port and starboard edges of the water that her hull needs, as north + i east."""
        middle, across = self.north_m + 1j * self.east_m, 1j * np.exp(1j * np.radians(self.course_deg))
        return middle - self.hull_port_m * across, middle + self.hull_starboard_m * across


@dataclass(frozen=True)
class Span:
    """A part of a line that gets a corridor, drawn from `origin_m`. The model's doubt is `widening` times as great."""

    since_s: float
    until_s: float
    speed_kn: float
    depth_m: float | None = None
    widening: float = 1.0
    origin_m: complex = 0j


@dataclass(frozen=True)
class _Runs:
    """Each ship's run, at even places along a span: a row a ship. Angles are in radians."""

    aside_m: Array
    crab: Array
    order: Array


def conned_corridors(
    model: Model, environment: Environment, line: Line, spans: Sequence[Span], doubt: Doubt
) -> list[ConnedCorridor]:
    """The corridor of each span. Spans that are alike are flown together."""
    alike: dict[tuple[float, float | None, float], list[int]] = defaultdict(list)
    for number, span in sorted(enumerate(spans), key=lambda pair: pair[1].until_s - pair[1].since_s):
        alike[span.speed_kn, span.depth_m, round(span.widening, 1)].append(number)
    if len(spans) * doubt.members > _WORTH_COMPILING:
        kernel()
    found: dict[int, ConnedCorridor] = {}
    planned_deg, size = float(np.nanmax(np.abs([0.0, *line.cues[1]]))), max(_MOST_TOGETHER // doubt.members, 1)
    for (speed_kn, depth_m, widening), numbers in alike.items():
        steering = steering_of(model, speed_kn, depth_m)
        trial = _Trial(line, steering, manner_of(steering, model.length_s(speed_kn), planned_deg), speed_kn)
        for first in range(0, len(numbers), size):
            some = [spans[number] for number in numbers[first : first + size]]
            causes = {name: trial.run(some, each) for name, each in trial.causes(environment, some, doubt, widening)}
            for row, (number, span) in enumerate(zip(numbers[first:], some, strict=False)):
                found[number] = trial.corridor(span, {name: runs[row] for name, runs in causes.items()}, doubt)
    return [found[number] for number in range(len(spans))]


def carried_on(corridor: ConnedCorridor, line: Line, until_s: float) -> ConnedCorridor:
    """The same corridor along a straight run after it. She is still being corrected, so it grows no wider."""
    if until_s <= corridor.t_s[-1]:
        return corridor
    t_s = np.append(corridor.t_s, np.linspace(corridor.t_s[-1], until_s, 13)[1:])
    along_m, rows = line.along_at(t_s), np.minimum(np.arange(len(t_s)), len(corridor.t_s) - 1)
    path, was = line.position_at(along_m), corridor.north_m + 1j * corridor.east_m
    held: dict[str, Any] = {name: each[rows] for name, each in vars(corridor).items() if np.ndim(each) == 1}
    held |= {"t_s": t_s, "north_m": path.real, "east_m": path.imag}
    held |= {"course_deg": np.degrees(line.course_at(along_m)) % 360}
    held["hard_over_share"][len(corridor.t_s) :] = 0.0
    held["margins_m"] = corridor.margins_m[:, rows]
    return replace(corridor, **held, members_m=path + (corridor.members_m - was)[:, rows])


@dataclass(frozen=True)
class _Trial:
    line: Line
    steering: Steering
    manner: Manner
    speed_kn: float

    def causes(
        self, environment: Environment, spans: Sequence[Span], doubt: Doubt, widening: float
    ) -> Iterator[tuple[str, Unknowns]]:
        """The ships under every doubt together, and then under each alone if there are several."""
        model, count, speed_ms = self.steering.model, doubt.members, self.speed_kn * KNOT_MS
        rng, own = np.random.default_rng([doubt.seed, 4]), self.steering.turning
        pushed_ms = ((model.record and model.record.drift_m) or 0.0) / 300.0 * widening
        pushed = normal_draws(rng, count, 2) @ np.array([1, 1j]) * pushed_ms / speed_ms
        late = rng.standard_normal(count)
        turning = self.steering.ships(count, doubt.seed, widening)
        parts = {"model": Unknowns(turning, pushed.real, pushed.imag, late * _LATE_SHARE * self.manner.reaction)}
        plain = np.broadcast_to(own, turning.shape)
        if doubt.current_kn:
            error = vector_errors_ms(rng, count, doubt.current_kn) / speed_ms
            parts["current"] = Unknowns(plain, error.real, error.imag)
        if doubt.order_s:
            parts["order"] = Unknowns(
                plain, late=rng.permutation(late) * doubt.order_s / Z_95 / model.length_s(self.speed_kn)
            )
        if doubt.wind_kn:
            gusts = vector_errors_ms(rng, count, doubt.wind_kn)
            leeway, helm = np.array([self._blown(environment, span, gusts) for span in spans]).transpose(1, 0, 2)
            parts["wind"] = Unknowns(plain, leeway.real, leeway.imag, carried=helm.real)
        names = "north", "east", "late", "carried"
        yield "", Unknowns(turning, *(sum(getattr(each, name) for each in parts.values()) for name in names))
        yield from parts.items() if len(parts) > 1 else ()

    def _blown(self, environment: Environment, span: Span, gusts_ms: Points) -> Points:
        """The leeway and the helm that each error in the wind gives her, on her heading in the middle of the span."""
        model, line, size_ms = self.steering.model, self.line, float(np.abs(gusts_ms).mean())
        heading_deg = float(line.at(line.knots.heading_deg, (span.since_s + span.until_s) / 2)) % 360
        still = Environment(wind=environment.wind, depth_m=span.depth_m, waves=environment.waves)

        def held(error_ms: complex) -> Points:
            state = model.steady(self.speed_kn, heading_deg, windy(still, error_ms))
            state = state or State(self.speed_kn, heading_deg, rudder_deg=math.degrees(self.manner.most))
            return np.array([[state.velocity_ms / (self.speed_kn * KNOT_MS)], [-math.radians(state.rudder_deg)]])

        north, east = ((held(size_ms * way) - held(-size_ms * way)) / (2 * size_ms) for way in (1, 1j))
        return north * gusts_ms.real + east * gusts_ms.imag

    def _places_m(self, span: Span) -> Array:
        since_m, until_m = self.line.along_at(np.array([span.since_s, span.until_s])).tolist()
        return np.linspace(since_m, max(until_m, since_m + self.line.length_m / 4), _POINTS)

    def run(self, spans: Sequence[Span], unknowns: Unknowns) -> list[_Runs]:
        """Con those ships through each span."""
        length_m = self.line.length_m
        places_m = np.array([self._places_m(span) for span in spans])
        starts_m = places_m[:, 0] - _LEAD_IN * length_m
        places = (places_m - starts_m[:, None]) / length_m
        stretches = [
            stretch_of(self.line, self.steering, *each) for each in zip(starts_m, places[:, -1] + 1, strict=True)
        ]
        count = len(unknowns.turning) if unknowns.turning is not None else 1
        first = np.array([each[:1] for each in stretches]).view(np.recarray)
        # She has been steering for some time, so she already allows for the current that there really is.
        across = first.across + unknowns.east * first.cosine - unknowns.north * first.sine
        heading = first.course - np.arctan(first.drift) - np.arcsin(np.clip(across / first.u, -0.9, 0.9))
        phase = -STEP * np.linspace(0, 1, count, endpoint=False)
        # She may be anywhere that does not yet call for an order. The golden ratio spreads them apart from the phase.
        aside = MATTERS / self.manner.gains[0] * (2 * (np.arange(count) * 0.618034 % 1) - 1)
        state = phase, aside, heading, first.drift * first.u, first.r, first.rudder
        helm = FIVE * np.rint(first.helm / FIVE), self.manner.hold, -1, unknowns.carried
        motion = Motion(*(np.broadcast_to(each, (len(spans), count)) for each in (*state, *helm)))
        seen = conned_past(places, stretches, self.steering, self.manner, motion, unknowns)
        return [_Runs(length_m * aside, crab, order) for aside, crab, order in seen.transpose(0, 2, 1, 3)]

    def corridor(self, span: Span, causes: dict[str, _Runs], doubt: Doubt) -> ConnedCorridor:
        """The corridor that those runs give."""
        model, line, runs, places_m = self.steering.model, self.line, causes[""], self._places_m(span)
        course, path = line.course_at(places_m), line.position_at(places_m) - span.origin_m
        port_m, starboard_m = _band(-runs.aside_m, runs.aside_m)
        to_port_m, to_starboard_m = reach_m(model.loading.ship, runs.crab, np.gradient(course, places_m))
        hull_port_m, hull_starboard_m = _band(to_port_m - runs.aside_m, to_starboard_m + runs.aside_m)
        crab = np.radians(line.at(line.knots.heading_deg, line.time_at(places_m))) - course
        planned_m = np.array(reach_m(model.loading.ship, crab, np.gradient(course, places_m)))
        width_m = float((port_m + starboard_m).max())
        widths_m = {
            name: float(np.add(*_band(-each.aside_m, each.aside_m)).max()) for name, each in causes.items() if name
        }
        ruled_by = max(widths_m, key=widths_m.__getitem__, default="model")
        in_hand = self.manner.most - np.abs(runs.order)
        widened = f", made {span.widening:.2g} times as wide as she is outside her logs" * (span.widening > 1)
        return ConnedCorridor(
            doubt=doubt,
            basis=basis_of(model) + widened,
            width_m=width_m,
            widths_m=widths_m or {"model": width_m},
            ruled_by=ruled_by,
            narrowed_by=CURES.get(ruled_by) or model_cure(model, span.widening > 1, steered=True),
            t_s=line.time_at(places_m),
            north_m=path.real,
            east_m=path.imag,
            course_deg=np.degrees(course) % 360,
            port_m=np.maximum(port_m, 0.0),
            starboard_m=np.maximum(starboard_m, 0.0),
            radius_m=np.maximum(port_m, starboard_m),
            members_m=(path + 1j * np.exp(1j * course) * runs.aside_m).astype(np.complex64),
            margins_m=np.maximum([port_m, starboard_m], np.array([hull_port_m, hull_starboard_m]) - planned_m).clip(0),
            hull_port_m=hull_port_m,
            hull_starboard_m=hull_starboard_m,
            hull_width_m=float((hull_port_m + hull_starboard_m).max()),
            hard_over_share=(in_hand < FIVE / 2).mean(axis=0),
            helm_in_hand_deg=float(
                round(math.degrees(np.sort(in_hand, axis=0)[int(SATURATED_SHARE * len(in_hand))].min()))
            ),
        )


def _band(port_m: Array, starboard_m: Array) -> tuple[Array, Array]:
    """The distances to each side within which 19 runs in 20 keep everywhere.

    Each edge has the shape of the runs' upper tail, with the error of a fix, and both are moved out together.
    """
    both = np.sort(np.hstack([port_m, starboard_m]), axis=0)
    middle, count = both[len(both) // 2], len(both)
    tail = np.hypot(both[-max(count // 8, 1) :].mean(axis=0) - middle, Z_95 * _FIX_M)
    worst = np.sort(((np.hstack([port_m, starboard_m]) - middle) / tail).max(axis=1))
    edges = middle + max(float(worst[min(math.ceil(0.95 * count), count - 1)]), 1.0) * tail
    return edges[: port_m.shape[1]], edges[port_m.shape[1] :]
