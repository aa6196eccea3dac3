"""The five linear yaw models, as a motion model. The ship moves along her heading, with no drift."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from wheelover.cancelling import stop_if_cancelled
from wheelover.errors import InputError
from wheelover.limits import MIN_PLANNING_SPEED_KN
from wheelover.models.abilities import Ability
from wheelover.models.environment import CALM, Environment
from wheelover.models.family import Evidence, Family, Options
from wheelover.models.fast_paths import ExactTurns
from wheelover.models.label import Estimate, ModelLabel, label_for
from wheelover.models.nomoto.exact_turns import LinearTurns
from wheelover.models.nomoto.speed_loss import SpeedHistory
from wheelover.models.nomoto.turning_rows import Interpolated, interpolate_rows
from wheelover.models.nomoto.under_way import carry_on
from wheelover.models.nomoto.yaw import YawSolution, helm_pieces
from wheelover.models.orders import Order, State
from wheelover.models.track import Track
from wheelover.ship.fitted import FitRecord
from wheelover.ship.schema import Loading
from wheelover.units import KNOT_MS, Array, wrap_360

LAGS = {"constant-rate": 0, "nomoto1": 1, "nomoto2": 2}

_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)
_PANEL_DEG = 4.0
_PANEL_GROWTH = 1.3
_MAX_PANELS, _MOST_KNOWN = 2_000_000, 5000
_TOO_TIGHT = (
    "No formula for the speed lost covers so tight a turn, so she loses what she would on a circle of two lengths. "
    "Measure speed_ratio."
)


@dataclass(eq=False, repr=False)
class LinearModel(Family):
    """A linear model. One flight uses one set of constants: those of its largest helm order, at its first speed."""

    loading: Loading
    name: str
    speed_loss: bool = True
    rudder_rate_deg_s: float | None = None
    _known: dict[tuple[float, float], Interpolated] = field(default_factory=dict, init=False)

    offers = frozenset({Ability.CLOSED_FORM, Ability.PARTICULARS})
    least_helm_deg = 1.0

    def __post_init__(self) -> None:
        if not self.evidence(self.loading, self.name):
            fields = ["rudder_deg", "speed_kn", "rate_deg_s", "t1_s", "t2_s"][: 3 + LAGS[self.name]]
            raise InputError(
                f"{self.loading.ship.name}: {self.name} needs [[{self.loading.key('turning')}]] rows, each with "
                f"{', '.join(fields)}. Add them to the ship file."
            )

        # It never saturates, so much more helm than was measured would promise too much.
        self.measured_helm_deg = max(abs(row.rudder_deg) for row in self.loading.condition.turning)
        self.record = self.loading.condition.fits.get(self.name)

    @classmethod
    def evidence(cls, loading: Loading, name: str) -> Evidence | None:
        """Her turning rows, if each has the lags that this model needs."""
        lags = [(row.t1_s is not None) + (row.t2_s is not None) for row in loading.condition.turning]
        return Evidence.CONSTANTS if min(lags, default=-1) >= LAGS[name] else None

    @classmethod
    def build(cls, loading: Loading, name: str, options: Options) -> Family:
        """The model of her turning rows."""
        return cls(loading, name, options.speed_loss, options.rudder_rate_deg_s)

    @classmethod
    def record_of(cls, loading: Loading, name: str) -> FitRecord | None:
        """The linear models share their rows, whichever of them was fitted."""
        return next((loading.condition.fits[each] for each in reversed(LAGS) if each in loading.condition.fits), None)

    @property
    def exact_turns(self) -> ExactTurns:  # type: ignore[override]
        """Her course changes in closed form."""
        return LinearTurns(self)

    @property
    def usual_rudder_deg(self) -> float:
        """Ten degrees, or the nearest to it that was measured."""
        angles = [abs(row.rudder_deg) for row in self.loading.condition.turning]
        return min(max(10.0, min(angles)), max(angles))

    def constants(self, rudder_deg: float, speed_kn: float) -> Interpolated:
        """The constants for a manoeuvre with that helm, from that speed."""
        if (known := self._known.get((rudder_deg, speed_kn))) is None:
            rows, length_m = self.loading.condition.turning, self.loading.ship.length_m
            found = interpolate_rows(rows, length_m, rudder_deg, speed_kn)
            yaw = replace(found.yaw, rudder_rate_deg_s=self.rudder_rate_deg_s or found.yaw.rudder_rate_deg_s)
            if self.name != "nomoto2":
                yaw = replace(yaw, t1_s=yaw.t1_s + yaw.t2_s if self.name == "nomoto1" else 0.0, t2_s=0.0)
            known = replace(found, yaw=yaw)
            if len(self._known) < _MOST_KNOWN:
                self._known[rudder_deg, speed_kn] = known
        return known

    def with_constants(self, rudder_deg: float, speed_kn: float, constants: Interpolated) -> "LinearModel":
        """The same model, with other constants for that manoeuvre."""
        other = replace(self)
        other._known[rudder_deg, speed_kn] = constants
        return other

    def label(self, orders: Sequence[Order], start: State, environment: Environment = CALM) -> ModelLabel:
        """The model as it would fly those orders."""
        rudder_deg = self._largest_helm(orders, start)
        found = self.constants(rudder_deg, max(start.speed_kn, MIN_PLANNING_SPEED_KN))
        rate = found.yaw.gain_per_s * abs(rudder_deg)
        constants = {"rudder_deg": rudder_deg, "rate_deg_s": rate}
        constants |= {"t1_s": found.yaw.t1_s, "t2_s": found.yaw.t2_s, "delay_s": found.yaw.delay_s}
        if found.yaw.rudder_rate_deg_s:
            constants["rudder_rate_deg_s"] = found.yaw.rudder_rate_deg_s
        estimates = []
        if self.speed_loss and start.speed_kn > 0:
            turn = self.loading.ship.length_m, start.speed_kn * KNOT_MS, rate
            ratio = found.loss.steady_ratio(*turn)
            constants |= {"speed_ratio": ratio, "steady_after_s": found.loss.steady_after_deg / rate}
            if not found.loss_measured:
                estimates.append(Estimate("speed_ratio", ratio, f"speed lost in a turn, {found.loss.source(*turn)}"))
        label = label_for(self.loading, self.name, "measured", constants, estimates)
        guessed = any(f"{self.loading.key('turning')}.".startswith(f"{path}.") for path in label.assumed)
        return replace(label, basis="estimated") if guessed else label

    def fly(self, orders: Sequence[Order], start: State, times_s: Array, environment: Environment = CALM) -> Track:
        """Her track at `times_s`. Heading and speed are closed forms, and position is their Gauss quadrature."""
        stop_if_cancelled()
        self._check(orders, start)
        self.need(environment.needs)
        rudder_deg = self._largest_helm(orders, start)
        found = self.constants(rudder_deg, start.speed_kn)
        yaw = YawSolution(found.yaw, helm_pieces(orders, found.yaw, start.rudder_deg), start.rate_deg_s)
        loss = found.loss if self.speed_loss else None
        speed = SpeedHistory(orders, start.speed_kn * KNOT_MS, self.loading.ship.length_m, found.yaw.gain_per_s, loss)

        fastest_deg_s = max(found.yaw.gain_per_s * abs(rudder_deg), abs(start.rate_deg_s))
        panel_s = min(_PANEL_DEG, found.loss.steady_after_deg / 30) / fastest_deg_s
        # An edge that comes twice makes a panel of no width, which adds nothing.
        edges = np.concatenate([_panel_edges(yaw, speed, panel_s, float(times_s[-1])), times_s])
        edges.sort()
        half = (edges[1:, None] - edges[:-1, None]) / 2
        nodes = (edges[:-1, None] + half * (1 + _GAUSS_NODES)).ravel()
        both, count = np.concatenate([times_s, nodes]), len(times_s)
        speeds, (turned, rate, rudder) = speed.at(both), yaw.at(both)
        velocity = speeds[count:] * np.exp(1j * np.radians(start.heading_deg + turned[count:]))
        steps = half[:, 0] * (velocity.reshape(-1, len(_GAUSS_NODES)) @ _GAUSS_WEIGHTS)
        position = np.concatenate([[0j], steps]).cumsum()[edges.searchsorted(times_s)]
        position += complex(start.north_m, start.east_m) + environment.current_ms * times_s

        turned, rate, rudder = turned[:count], rate[:count], rudder[:count]
        turn = self.loading.ship.length_m, start.speed_kn * KNOT_MS, found.yaw.gain_per_s * rudder_deg
        held = loss is not None and not found.loss_measured and loss.too_tight(*turn)
        slowed = [_TOO_TIGHT] if held else []
        return Track(
            times_s,
            position.real,
            position.imag,
            wrap_360(start.heading_deg + turned),
            speeds[:count] / KNOT_MS,
            rudder,
            {"rate_deg_s": rate, "turned_deg": turned},
            [*found.warnings, *slowed] if any(order.rudder_deg for order in orders) else [],
        )

    def from_log(self, orders: list[Order], start: State, length_s: float) -> tuple[list[Order], State, list[str]]:
        """The helm less her neutral angle, from a start with no drift."""
        helm, start, notes = super().from_log(orders, start, length_s)
        speed_kn = max(abs(start.velocity_ms) / KNOT_MS, MIN_PLANNING_SPEED_KN)
        largest_deg = max((order.rudder_deg or 0.0 for order in helm), key=abs)
        found = self.constants(largest_deg or self.usual_rudder_deg, speed_kn)
        helm = [replace(order, rudder_deg=(order.rudder_deg or 0.0) - found.neutral_rudder_deg) for order in helm]
        # Before the log began, her rudder is taken to have stood where it would give her first rate of turn.
        first = Order(0.0, start.rudder_deg - found.neutral_rudder_deg, rudder_rate_deg_s=np.inf)
        before = replace(start, speed_kn=speed_kn, sway_ms=0.0, rudder_deg=start.rate_deg_s / found.yaw.gain_per_s)
        return [first, *helm], before, notes

    def carry_on(self, start: State, times_s: Array) -> Track:
        """Her track from the middle of a turn, with the rudder held."""
        return carry_on(self, start, times_s)

    def _largest_helm(self, orders: Sequence[Order], start: State) -> float:
        angles = [order.rudder_deg for order in orders if order.rudder_deg] + [start.rudder_deg]
        return max(angles, key=abs) or self.usual_rudder_deg

    def _check(self, orders: Sequence[Order], start: State) -> None:
        if start.speed_kn < MIN_PLANNING_SPEED_KN:
            raise InputError(f"{self.name} needs headway. Give at least {MIN_PLANNING_SPEED_KN} kn.", "speed_kn")
        for row, order in enumerate(orders, 1):
            if order.heading_deg is not None or not order.helm_only:
                self.need_for(order, row)


def _panel_edges(yaw: YawSolution, speed: SpeedHistory, panel_s: float, end_s: float) -> Array:
    """Quadrature panels that break wherever the motion has a kink, and lengthen once the rudder is amidships."""
    edges = [piece[0] for piece in speed.pieces if piece[0] < end_s]
    ends = [piece[0] for piece in yaw.pieces[1:]] + [end_s]
    longest_s = panel_s + yaw.constants.t1_s
    for (since, angle, slope), until in zip(yaw.pieces, ends, strict=True):
        until = min(until, end_s)
        if angle or slope:
            count = math.ceil((until - since) / panel_s)
            if len(edges) + count > _MAX_PANELS:
                raise InputError("she would turn thousands of circles in that time. Shorten the run.", "duration_s")
            edges += [since + number * panel_s for number in range(count)]
            continue
        t, width = since, panel_s
        while t < until:
            edges.append(t)
            t += width
            # While the swing dies away she may still turn quickly, so the panels grow only after a few lags.
            width *= _PANEL_GROWTH if t - since > 3 * longest_s else 1.0
    return np.array([0.0, *edges])
