"""The contract: a model flies orders, and says what else it can do.

Only `fly` must be written. Every other member has a default here, and a model overrides those that it can do better.
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np

from wheelover.errors import FlightError, InputError
from wheelover.models.abilities import Ability
from wheelover.models.coverage import Coverage
from wheelover.models.environment import CALM, Environment
from wheelover.models.label import ModelLabel, label_for
from wheelover.models.logged import helm_and_engine
from wheelover.models.orders import Order, State
from wheelover.models.priors import Prior
from wheelover.models.track import Track
from wheelover.ship.fitted import FitRecord
from wheelover.ship.schema import Loading
from wheelover.units import KNOT_MS, Array

if TYPE_CHECKING:
    from wheelover.models.fast_paths import Batch, ExactSpeed, ExactTurns, Powering

# New values for a condition's keys, each under its path within the condition; or under its whole path, if that
# begins with `calibration` or `conditions`.
Changes = dict[tuple[str, ...], Any]


class Model:
    """One ship in one loading, as something that flies orders. `make_model` returns one.

    A model of your own needs only `fly`, and may derive from this class or not.

    Attributes:
        name: What results call it.
        loading: The ship and condition that it stands for.
        abilities: Which of "helm", "heading", "speed", "engine", "weather" and "depth" its `fly` obeys.
        parameters: What a fit may change, each with what is believed of it beforehand.
        measured_helm_deg: The most helm that it is known at, if it cannot be trusted much beyond that.
    """

    name: str
    loading: Loading
    abilities: Collection[str] = frozenset({Ability.HELM})
    # The abilities that come with members of the contract, and not with `fly`.
    offers: Collection[str] = frozenset()

    # A ship that may be course-unstable needs some helm to answer at all.
    least_helm_deg = 5.0
    measured_helm_deg: float | None = None
    # The most that her engine holds in calm deep water, if her power is known.
    most_speed_kn: float | None = None
    # False if it was made to turn without losing speed.
    loses_speed = True
    # True if it is sure to fly the same way every time, so that what was worked out on it may be kept.
    unchanging = False

    exact_turns: "ExactTurns | None" = None
    exact_speed: "ExactSpeed | None" = None
    powering: "Powering | None" = None
    batch: "type[Batch] | None" = None

    parameters: Mapping[str, Prior] = {}
    record: FitRecord | None = None
    # For "steering", "stopping" and "thrusters": the figures in her file that it does not give, in words.
    unmet: Mapping[Any, Sequence[str]] = {}
    # Whether its values were found for this ship, so that they are doubted less than the priors are.
    settled = True
    # The parameters for a standing helm, the rudder's bite and the speed that a turn costs, which differ by the run.
    run_to_run: tuple[str, ...] = ()
    astern_parameters: tuple[str, ...] = ()
    # The parameters that mean nothing one by one, so that a fit gives them no intervals.
    unreported: Collection[str] = ()

    def fly(self, orders: Sequence[Order], start: State, times_s: Array, environment: Environment = CALM) -> Track:
        """Her track under those orders.

        Args:
            orders: In time order. Each holds until the next.
            start: Her heading and motion at `t_s = 0`.
            times_s: When to give her place, in seconds, rising. They never change the result.
            environment: The current, wind, waves and depth.
        """
        raise NotImplementedError

    def __repr__(self) -> str:
        bound = f" of {self.loading.ship.name} ({self.loading.name})" if hasattr(self, "loading") else ""
        able = ", ".join(each for each in Ability if self.can(each))
        return f"<Model {getattr(self, 'name', type(self).__name__)}{bound}: {able}>"

    def can(self, *abilities: str) -> bool:
        """Whether it has all those abilities, such as "engine"."""
        return all(each in self.abilities or each in self.offers for each in abilities)

    def need(self, abilities: Iterable[Ability], field: str = "model") -> None:
        """Refuse a question that takes an ability which it lacks, naming her models that have it."""
        if missing := [each for each in abilities if not self.can(each)]:
            from wheelover.models.registry import lacking

            raise lacking(self.loading, self.name, missing, field)

    def need_for(self, order: Order, row: int) -> None:
        """Refuse an order that it has no way to obey."""
        try:
            self.need(order.needs)
        except InputError as error:
            raise InputError(f"row {row}, at {order.t_s:.0f} s: {error.message}", "orders") from None

    def label(self, orders: Sequence[Order], start: State, environment: Environment = CALM) -> ModelLabel:
        """The model as it would fly those orders: its name, its constants and what is estimated."""
        return label_for(self.loading, self.name, "measured" if self.record else "estimated", self.values)

    @property
    def usual_rudder_deg(self) -> float:
        """The helm to use when the user names none."""
        return min(15.0, self.loading.ship.rudder.max_deg)

    @property
    def most_helm_deg(self) -> float:
        """The most helm that a planner chooses: hard over, or half as much again as was measured."""
        return min(self.loading.ship.rudder.max_deg, 1.5 * (self.measured_helm_deg or math.inf))

    @property
    def hard_over_deg(self) -> float:
        """The helm of her turning trials: 35°, or her limit or the most that was measured if those are less."""
        return min(35.0, self.loading.ship.rudder.max_deg, self.measured_helm_deg or math.inf)

    @property
    def gear_deg_s(self) -> float | None:
        """How fast its rudder moves, if it says."""
        return self.label([], State(1.0)).constants.get("rudder_rate_deg_s")

    @property
    def rpm_range(self) -> tuple[float, float] | None:
        """Her revolutions a minute at full astern, which are negative, and at full ahead; if it obeys such orders."""
        return None

    def length_s(self, speed_kn: float) -> float:
        """The time in which she runs her own length."""
        return self.loading.ship.length_m / (speed_kn * KNOT_MS)

    def steady(
        self, speed_kn: float, heading_deg: float, environment: Environment, engine_of: State | None = None
    ) -> State | None:
        """The straight run on that heading, with its drift and standing helm; or None if she cannot hold it.

        With `engine_of` her engine stays as it is there, and her speed is whatever that gives.
        """
        return State(speed_kn, heading_deg)

    def first_state(self, speed_kn: float, heading_deg: float, environment: Environment, steered: bool) -> State:
        """How a simulation starts. `steered` says that the helmsman has had her on that heading all along."""
        return self.steady(speed_kn, heading_deg, environment) or State(speed_kn, heading_deg)

    def carry_on(self, start: State, times_s: Array) -> Track:
        """Her track from the middle of a manoeuvre, with the rudder held where it is."""
        return self.fly([Order(0.0, start.rudder_deg)], start, times_s)

    def from_log(self, orders: list[Order], start: State, length_s: float) -> tuple[list[Order], State, list[str]]:
        """A log's orders and first state as this model takes them, and notes on what it had to leave out."""
        orders, start, notes = helm_and_engine(self.name, orders, start, length_s)
        if self.can(Ability.SPEED):
            return orders, start, notes
        helm = [order for order in orders if order.rudder_deg is not None]
        notes += [f"The engine changes in this log, which {self.name} leaves out."] * (helm != orders)
        return helm, start, notes

    def with_tolerance(self, tolerance: float | None) -> "Model":
        """The same with another error allowed in a step, if it has a use for one."""
        return self

    def roughly(self) -> "Model":
        """The same for the tries of a search, which need not be as exact as the flight that checks its result."""
        return self

    def for_motion(self) -> "Model":
        """The same, and as exact, for flights of which only her motion is wanted."""
        return self

    def remade(self, loading: Loading | None = None, **options: Any) -> "Model":
        """The same kind of model for another loading or a changed ship, or with other options of `make_model`."""
        raise NotImplementedError

    @property
    def values(self) -> dict[str, float]:
        """The present value of each parameter."""
        return {name: prior.centre for name, prior in self.parameters.items()}

    def with_parameters(self, values: Mapping[str, float]) -> "Model":
        """A copy with other values of its parameters."""
        raise NotImplementedError

    def varied(self, shifts: Mapping[str, float], luck: Array) -> "Model":
        """A copy with its parameters shifted, by amounts or logarithms as their priors are, and with one run's luck."""
        values, shifts = self.values, dict(shifts)
        for name, amount in zip(self.run_to_run, luck.tolist(), strict=False):
            shifts[name] = shifts.get(name, 0.0) + amount
        for name, shift in shifts.items():
            values[name] = self.parameters[name].shifted(values[name], shift)
        return self.with_parameters(values)

    def to_learn(self, seen: Coverage) -> "Model":
        """The model that a fit starts from, when its logs cover that much."""
        return self

    def stored(self, values: Mapping[str, float]) -> Changes:
        """The changes that keep those values in the ship file, if it has a place for them."""
        return {}

    def derived(self) -> dict[str, float]:
        """Figures that follow from its parameters, for a fit to report."""
        return {}

    def stand_in(self) -> "Model":
        """A model that is quicker to fly, and whose variants stray as this one's would."""
        return self

    def flyer(self, environment: Environment) -> "Flyer":
        """Flies many short runs in one environment, as a fit and a corridor do."""
        return Flyer(self, environment)

    def fleet(self, variants: Sequence["Model"]) -> "Fleet":
        """Flies variants of this model together."""
        return Fleet(variants)


class Flyer:
    """Flights with nothing but the motion. This one calls `fly`, and a compiled model has a quicker."""

    def __init__(self, model: Model, environment: Environment) -> None:
        self.model, self.environment = model, environment

    def prepare(self, orders: Sequence[Order], start: State) -> Any:
        """Those orders, in a form that `motion` takes for any variant of the model."""
        return orders

    def motion(self, prepared: Any, start: State, times_s: Array) -> Array:
        """Rows of north and east in metres, unbroken heading in radians, and surge and sway in metres a second."""
        track = self.model.fly(prepared, start, times_s, self.environment)
        heading = np.radians(start.heading_deg + track.turned_deg)
        surge_ms = track.channels.get("surge_ms", track.speed_kn * KNOT_MS)
        return np.array([track.north_m, track.east_m, heading, surge_ms, track.channels.get("sway_ms", 0 * surge_ms)])


class Fleet:
    """Variants of one model, flown under the same orders. `lets_go` if other threads can run while it flies."""

    lets_go = False

    def __init__(self, variants: Sequence[Model]) -> None:
        self.variants = variants

    def prepare(self, orders: Sequence[Order], start: State, environment: Environment) -> Any:
        """Those orders and that weather, in a form that `motion` takes for any fleet of the model."""
        return orders, environment

    def motion(self, prepared: Any, starts: Sequence[State], times_s: Array) -> Array:
        """Each variant's motion as a `Flyer` gives it, from one start or from its own. It is NaN if it cannot fly."""
        (orders, environment), out = prepared, np.full((len(self.variants), 5, len(times_s)), np.nan)
        for row, (variant, start) in enumerate(zip(self.variants, cycle(starts))):
            with suppress(FlightError):
                flyer = variant.flyer(environment)
                out[row] = flyer.motion(flyer.prepare(orders, start), start, times_s)
        return out
