"""The surge model: stopping, coasting, accelerating and slowing on a straight line. After Kalinichenko (2017).

Its orders are `engine` and `heading_deg`. A change of heading is taken as instant.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import get_args

import numpy as np

from wheelover.errors import InputError, MissingFieldsError, check_choice, fold_name
from wheelover.models.abilities import Ability
from wheelover.models.environment import CALM, Environment
from wheelover.models.family import Evidence, Family, Options
from wheelover.models.fast_paths import Variants
from wheelover.models.label import ModelLabel, label_for
from wheelover.models.logged import helm_and_engine
from wheelover.models.orders import Order, State
from wheelover.models.surge.estimates import SurgeConstants
from wheelover.models.surge.logged import telegraph_orders
from wheelover.models.surge.riccati import SurgeLaw
from wheelover.models.surge.speed_run import SpeedRun, Stage
from wheelover.models.track import Track
from wheelover.ship.condition import AsternLaw, CrashStop
from wheelover.ship.machinery import TelegraphOrder
from wheelover.ship.schema import Loading
from wheelover.units import KNOT_MS, Array, Points, direction, wrap_360

ASTERN_LAWS: tuple[str, ...] = get_args(AsternLaw)
STERNWAY_THRUST_SHARE = 0.6
# A trial that needs a constant multiplied or divided by more than this contradicts the particulars.
_LARGEST_FACTOR = 5.0
# The standard deviation of astern thrust and of drag, as a share: after a trial, and without one.
_TRIED, _ESTIMATED = 0.05, 0.2


def _works(attempt: Callable[[], object]) -> bool:
    """Whether the ship file has the fields for it. Figures that contradict each other are refused in their turn."""
    try:
        attempt()
    except InputError as error:
        return not isinstance(error, MissingFieldsError)
    return True


def ground_stop_rule_of_thumb(law: SurgeLaw, still_water_m: float, speed_ms: float, fair_current_ms: float) -> float:
    """Kalinichenko's rule for a stop over the ground, for comparison only. A foul current is negative."""
    drag_n = law.resistance_kg_m * fair_current_ms**2 / 3
    force_n = STERNWAY_THRUST_SHARE * law.thrust_n - drag_n if fair_current_ms > 0 else law.thrust_n + drag_n
    return still_water_m * (1 + 2 * fair_current_ms / speed_ms) + law.mass_kg * fair_current_ms**2 / (2 * force_n)


class SurgeModel(Family):
    """M dV/dt = −μ V² − P, with the constants of one loading.

    `law` overrides the ship file's astern law. `thrust` and `drag` scale her astern thrust and her resistance.
    """

    name = "surge"
    abilities = frozenset({Ability.HEADING, Ability.SPEED, Ability.ENGINE})
    offers = frozenset({Ability.CLOSED_FORM, Ability.PARTICULARS})

    # It notes each estimate and warning as a question calls for it, so no two questions may share one.
    unchanging = False

    def __init__(self, loading: Loading, law: str | None = None, thrust: float = 1.0, drag: float = 1.0) -> None:
        self.loading, self._thrust, self._drag = loading, thrust, drag
        self.constants = SurgeConstants(loading)
        self.law = check_choice("law", law or loading.condition.braking.law or "delayed", ASTERN_LAWS)

    @classmethod
    def evidence(cls, loading: Loading, name: str) -> Evidence | None:
        """The formulas' constants in her file. Without any, a force model is preferred, and agrees with her stops."""
        condition, braking, model = loading.condition, loading.condition.braking, cls(loading)
        astern, coast = (
            _works(lambda: model._astern(10.0, None, 1.0, 1.0)),
            _works(lambda: model._coasting(10.0)),
        )
        if not astern and not coast:
            return None
        # The force model reads the reversal's speed and time too, and it alone knows a plant or pods.
        own = braking.model_dump(exclude_none=True).keys() - {"reversal_speed_ms", "reversal_time_s"}
        records = [
            each.fit for each in (*loading.ship.calibration.values(), *condition.calibration.values()) if each.fit
        ]
        learnt = any(
            "astern_thrust" not in each.undetermined
            or any(figure.startswith(("crash_stop", "coast_down")) for figure in each.figures)
            for each in records
        )
        stops = astern and (condition.crash_stop or braking.astern_thrust_n)
        if own and not learnt and (stops or (coast and (condition.coast_down or braking.resistance_kg_m))):
            return Evidence.MEASUREMENTS
        plain = not (loading.ship.plant or loading.ship.pods)
        return Evidence.CONSTANTS if own and plain and astern else Evidence.ROUGH_ESTIMATES

    @classmethod
    def build(cls, loading: Loading, name: str, options: Options) -> Family:
        """The model. What the file lacks is said when it is first needed."""
        return cls(loading, options.law)

    @property
    def exact_speed(self) -> "SurgeModel":  # type: ignore[override]
        """It is its own closed form."""
        return self

    def run(self, engine: str, speed_ms: float) -> SpeedRun:
        """Her speed after an engine order given at `speed_ms`. "ahead" holds that speed."""
        if fold_name(engine) == "ahead":
            # Thrust equals resistance, so neither the mass nor the size of μ matters.
            sign = math.copysign(1.0, speed_ms)
            return SpeedRun([Stage(SurgeLaw(1.0, sign, 0.0, -sign * speed_ms**2))], speed_ms)
        order = self.loading.order_named(engine, "orders")
        if speed_ms < 0:
            raise InputError("the surge model takes no new engine order while she has sternway.", "orders")
        if fold_name(order.order) == "stop":
            return SpeedRun([Stage(self._coasting(speed_ms, self._drag))], speed_ms)
        if order.astern:
            rpm = None if fold_name(order.order) == "full astern" else self._rpm_of(order)
            return self._astern(speed_ms, rpm, *self._crash_stop_factors)
        return self._ahead(order, speed_ms)

    def braking(self, speed_ms: float, order: TelegraphOrder) -> SurgeLaw:
        """The law with the engine running astern, in a stop from `speed_ms`."""
        rpm = None if fold_name(order.order) == "full astern" else self._rpm_of(order)
        return self._braking(speed_ms, rpm, *self._crash_stop_factors)

    def rule_of_thumb_m(self, engine: str, speed_ms: float, fair_current_ms: float) -> float:
        """Kalinichenko's figure for a stop over the ground."""
        law = self.braking(speed_ms, self.loading.order_named(engine))
        return ground_stop_rule_of_thumb(law, self.run(engine, speed_ms).reach(0.0)[1], speed_ms, fair_current_ms)

    def variants(self, orders: Sequence[Order], start: State, times_s: Array, environment: Environment) -> Variants:
        """With more or less astern thrust and drag. She has no sheer, so the doubt is mostly along the track."""
        spread = _TRIED if self.label(orders, start).basis == "measured" else _ESTIMATED

        def fly(z: Array) -> Points:
            member = SurgeModel(self.loading, self.law, *np.exp(z * spread).tolist())
            return member.fly(orders, start, times_s, environment).position_m

        return fly, 2

    def from_log(self, orders: list[Order], start: State, length_s: float) -> tuple[list[Order], State, list[str]]:
        """The revolutions as telegraph orders."""
        orders, start, notes = helm_and_engine(self.name, orders, start, length_s)
        named = telegraph_orders(self.loading, orders, start, length_s)
        return named, start, ["The surge model runs straight: it has no helm.", *notes]

    def _rpm_of(self, order: TelegraphOrder) -> float:
        return abs(self.loading.need("that order", {f"the rpm of '{order.order}'": order.rpm or None})[0])

    def _resistance(self, speed_ms: float) -> float:
        return self._coast_down_resistance or self.constants.resistance_kg_m(speed_ms)

    def _coasting(self, speed_ms: float, factor: float = 1.0) -> SurgeLaw:
        mass, resistance, windmill = self.constants.gather(
            lambda: self.constants.mass_kg(coasting=True),
            lambda: self._resistance(speed_ms),
            self.constants.windmill_kg_m,
        )
        return SurgeLaw(mass, factor * (resistance + windmill))

    def _ahead(self, order: TelegraphOrder, speed_ms: float) -> SpeedRun:
        steady = self.loading.steady_speed_kn(order) * KNOT_MS
        resistance = self._resistance(steady)
        bollard = self.constants.ahead_thrust_n(order.order, order.rpm)
        slope = (bollard - resistance * steady**2) / steady
        return SpeedRun([Stage(SurgeLaw(self.constants.mass_kg(), resistance, slope, -bollard))], speed_ms)

    def _braking(self, speed_ms: float, rpm: float | None, thrust_factor: float, drag_factor: float) -> SurgeLaw:
        mass, resistance, thrust = self.constants.gather(
            self.constants.mass_kg, lambda: self._resistance(speed_ms), lambda: self.constants.astern_thrust_n(rpm)
        )
        return SurgeLaw(mass, drag_factor * resistance, 0.0, thrust_factor * thrust)

    def _astern(self, speed_ms: float, rpm: float | None, thrust_factor: float, drag_factor: float) -> SpeedRun:
        full = self._braking(speed_ms, rpm, thrust_factor, drag_factor)
        mass, resistance, thrust = full.mass_kg, full.resistance_kg_m, full.thrust_n
        stages = []
        wait_s = self.loading.condition.braking.reversal_time_s
        if self.law == "delayed" and wait_s is not None:
            stages.append(Stage(self._coasting(speed_ms, drag_factor), for_s=wait_s))
        elif self.law == "delayed" and speed_ms > (reversal := self.constants.reversal_speed_ms()):
            stages.append(Stage(self._coasting(speed_ms, drag_factor), until_ms=reversal))
        elif self.law == "tapered":
            reversal = self.constants.reversal_speed_ms()
            first_drag = resistance * speed_ms**2
            slope = (thrust - first_drag) / reversal
            if slope < 0:
                # Where the taper would drive her ahead, the screw is taken to give nothing.
                stages.append(Stage(SurgeLaw(mass, resistance), until_ms=-first_drag / slope))
            stages.append(Stage(SurgeLaw(mass, resistance, slope, first_drag), until_ms=reversal))
        stages.append(Stage(full, until_ms=0.0))
        stages.append(Stage(SurgeLaw(mass, -resistance, 0.0, STERNWAY_THRUST_SHARE * thrust)))
        return SpeedRun(stages, speed_ms)

    @cached_property
    def _coast_down_resistance(self) -> float | None:
        """μ from the measured coast-down, by the closed forms for distance and time."""
        trial = self.loading.condition.coast_down
        if trial is None:
            return None
        mass, first, last = (
            self.constants.mass_kg(coasting=True),
            trial.speed_kn * KNOT_MS,
            trial.final_speed_kn * KNOT_MS,
        )
        distance_m = trial.distance_m or trial.head_reach_m
        drags = [mass * math.log(first / last) / distance_m] if distance_m else []
        drags += [mass * (1 / last - 1 / first) / trial.time_s] if trial.time_s else []
        resistance = float(np.mean(drags)) - self.constants.windmill_kg_m()
        if resistance <= 0 or max(drags) > 1.5 * min(drags):
            raise self._contradiction("coast_down")
        return resistance

    @cached_property
    def _crash_stop_factors(self) -> tuple[float, float]:
        """The factors on astern thrust and on drag that reproduce the measured crash stop."""
        trial = self.loading.condition.crash_stop
        if trial is None:
            return self._thrust, self._drag
        from scipy.optimize import least_squares

        bound = math.log(_LARGEST_FACTOR)
        fit = least_squares(self._trial_misses, [0.0, 0.0], bounds=(-bound, bound), args=(trial,))
        if np.abs(fit.fun[2:]).max() > 0.02:
            raise self._contradiction("crash_stop")
        return self._thrust * math.exp(fit.x[0]), self._drag * math.exp(fit.x[1])

    def _trial_misses(self, logs: Array, trial: CrashStop) -> Array:
        reached = self._astern(trial.speed_kn * KNOT_MS, None, math.exp(logs[0]), math.exp(logs[1])).reach(0.0)
        given = trial.time_s, trial.distance_m or trial.head_reach_m
        misses = [math.log(got / want) for got, want in zip(reached, given, strict=True) if want]
        # A light pull toward the estimates, firmer on drag, settles what a single figure leaves open.
        return np.array([0.001 * logs[0], 0.003 * logs[1], *misses])

    def _contradiction(self, trial: str) -> InputError:
        return InputError(
            f"{self.loading.ship.name}: the figures in {self.loading.key(trial)} contradict each other or her "
            "particulars. Check their units: knots, metres and seconds."
        )

    def label(self, orders: Sequence[Order], start: State, environment: Environment = CALM) -> ModelLabel:
        """The model as it has flown so far. It is "measured" when a trial stands behind the last engine order."""
        engine = next((order.engine for order in reversed(orders) if order.engine), "ahead")
        astern = fold_name(engine) != "ahead" and self.loading.order_named(engine).astern
        condition = self.loading.condition
        measured = condition.crash_stop if astern else condition.coast_down if fold_name(engine) == "stop" else None
        fitted = "astern" if astern else "coast" if fold_name(engine) == "stop" else ""
        constants = {}
        if astern:
            law = self.braking(start.speed_kn * KNOT_MS, self.loading.order_named(engine))
            constants = {
                "mass_kg": law.mass_kg,
                "resistance_kg_m": law.resistance_kg_m,
                "astern_thrust_n": law.thrust_n,
            }
        name = f"surge, {self.law} law" if astern else "surge"
        estimates = list(self.constants.estimates.values())
        return label_for(
            self.loading,
            name,
            "measured" if measured or fitted in condition.fits else "estimated",
            constants,
            estimates,
        )

    def fly(self, orders: Sequence[Order], start: State, times_s: Array, environment: Environment = CALM) -> Track:
        """Her track at `times_s`, in closed form."""
        self.need(environment.needs)
        speed, heading = np.empty_like(times_s), np.empty_like(times_s)
        position = np.empty(len(times_s), complex)
        engine, run, run_since = "ahead", self.run("ahead", start.speed_kn * KNOT_MS), 0.0
        here, steered = complex(start.north_m, start.east_m), start.heading_deg
        legs = [Order(0.0), *orders]
        for row, (order, until) in enumerate(zip(legs, [each.t_s for each in orders] + [math.inf], strict=True)):
            self.need_for(order, row)
            order.need_only("surge", row, "engine", "heading_deg")
            if order.engine is not None and order.engine != engine:
                now = float(run.at(np.array([order.t_s - run_since]))[0][0])
                engine, run, run_since = order.engine, self.run(order.engine, now), order.t_s
            steered = steered if order.heading_deg is None else order.heading_deg
            inside = slice(*np.searchsorted(times_s, [order.t_s, until]))
            ends = [order.t_s, until if math.isfinite(until) else order.t_s]
            speeds, distance = run.at(np.concatenate([ends, times_s[inside]]) - run_since)
            moved = here + (distance - distance[0]) * direction(steered)
            speed[inside], heading[inside], position[inside], here = speeds[2:], steered, moved[2:], complex(moved[1])
        position += environment.current_ms * times_s
        return Track(
            times_s,
            position.real,
            position.imag,
            wrap_360(heading),
            np.abs(speed) / KNOT_MS,
            np.zeros_like(times_s),
            {"surge_ms": speed},
            list(self.constants.warnings),
        )
