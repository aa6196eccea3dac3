"""The figures of the IMO A.601(15) wheelhouse poster, pilot card and manoeuvring booklet."""

from collections.abc import Callable
from functools import cached_property

from wheelover.errors import FlightError, InputError, MissingFieldsError, fold_name
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, loading_for, make_model, subject_for
from wheelover.models.contract import Model
from wheelover.models.environment import CALM, Environment
from wheelover.models.forces.particulars import needed_fields
from wheelover.models.label import unlike
from wheelover.models.manoeuvres.course import Course
from wheelover.models.orders import Order
from wheelover.models.registry import supported_models
from wheelover.planning.waters import abilities_for
from wheelover.ship.reading import AnyShip
from wheelover.ship.schema import Loading
from wheelover.trials.imo import handling
from wheelover.trials.imo.standard import Trials, braking_course, trial_model, trial_speed_kn, trials_on
from wheelover.trials.poster import course_changes, low_speed, manoeuvres, weather
from wheelover.trials.poster import particulars as poster_particulars
from wheelover.trials.poster.figures import LoadingFigures, Poster, Row

MOST_LOADINGS = 20
# A table's rows, and the name of the model that gave them, which is empty if they all come from her file.
Computed = tuple[list[Row], str]


def make_poster(ship: AnyShip, *, model: AnyModel = None, condition: str | None = None) -> Poster:
    """Work out the figures of the wheelhouse poster, the pilot card and the manoeuvring booklet.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        model: The model that steers, as a name or an object. By default the one that `run_trials` uses.
        condition: One loading. By default every one, up to 20.

    Returns:
        The figures, for `write_poster`. What the ship file cannot give is left out, with the reason.

    Method:
        The manoeuvres of IMO Resolution A.601(15) are simulated. A trial in her file replaces the figures it measured.
    """
    first = loading_for(ship, model, condition)
    ship, given = first.ship, None if model is None or isinstance(model, str) else make_model(first, model)
    every = condition is None and ship.conditions and (given is None or given.can(Ability.PARTICULARS))
    names = list(ship.conditions) if every else [first.name]
    if len(names) > MOST_LOADINGS:
        raise InputError(
            f"her {len(names)} loadings are more than the limit of {MOST_LOADINGS}. Name one.", "condition"
        )
    loadings = [ship.loading(name) for name in names]
    if isinstance(model, str):
        model = subject_for(first, model).name
        if not any(model in supported_models(each) for each in loadings):
            make_model(first, model, needs=[Ability.HELM])  # says what that model lacks
    runs = [
        _Runs(each, model if given is None else given if each.name == first.name else given.remade(each))
        for each in loadings
    ]
    figures = [each.figures() for each in runs]
    loaded, ballast = _loaded_and_ballast(loadings)
    warnings = [f"{each.loading.name}: {warning}" for each in runs for warning in each.warnings()]
    if loaded is None or ballast is None:
        cause = "The ship file has only one loading" if len(ship.conditions) < 2 else "Only one loading was asked for"
        warnings.insert(0, f"{cause}, so the {'ballast' if loaded else 'loaded'} figures are left blank.")
    return Poster(
        ship=ship.name,
        length_m=ship.length_m,
        particulars=poster_particulars.ship_particulars(ship),
        telegraph=poster_particulars.telegraph_rows(ship),
        thrusters=poster_particulars.thruster_rows(ship),
        loaded=loaded,
        ballast=ballast,
        loadings=figures,
        warnings=warnings,
    )


def _loaded_and_ballast(loadings: list[Loading]) -> tuple[str | None, str | None]:
    """The loadings of those names, or else her heaviest and her lightest."""
    by_weight = sorted(
        loadings, key=lambda each: (-(each.condition.displacement_t or 0), -(each.condition.draught_m or 0))
    )
    names = [each.name for each in by_weight]
    if len(names) == 1:
        return (None, names[0]) if "ballast" in fold_name(names[0]) else (names[0], None)
    loaded = min(names, key=lambda name: (fold_name(name) != "loaded", "ballast" in fold_name(name)))
    others = [name for name in reversed(names) if name != loaded]
    return loaded, min(others, key=lambda name: (fold_name(name) != "ballast", "ballast" not in fold_name(name)))


class _Runs:
    """One loading's manoeuvres. Each raises an InputError if the ship file cannot support it."""

    def __init__(self, loading: Loading, model: AnyModel) -> None:
        self.loading, self._asked = loading, model
        self.measured = poster_particulars.measured_rows(loading)
        self.particulars = poster_particulars.loading_particulars(loading)
        self._courses: list[Course] = []
        self._notes: list[str] = []

    def figures(self) -> LoadingFigures:
        """Every table that can be had."""
        tables, models, not_run = {}, {}, {}
        for name, compute in self._tables().items():
            rows: list[Row] = []
            try:
                rows, models[name] = compute()
            except MissingFieldsError as lack:
                not_run[name] = f"The ship file lacks {', '.join(lack.missing)}."
            except (InputError, FlightError) as error:
                reason = error.message if isinstance(error, InputError) else str(error)
                not_run[name] = reason[:1].upper() + reason[1:]
            tables[name] = poster_particulars.with_trials(rows, self.measured.get(name, []))
        models = {name: model for name, model in models.items() if model}
        for name in ("stopping", "coasting"):
            tables[name] = [manoeuvres.with_deceleration(row) for row in tables[name]]
        label = self.course.model.label([Order(0.0, self.hard_deg)], self.course.start) if "turning" in models else None
        return LoadingFigures(self.loading.name, self.particulars, label, tables, models, not_run)

    def warnings(self) -> list[str]:
        """What the flights warned of. Of those that differ only in their figures, the first is kept."""
        return unlike([*self._notes, *(warning for course in self._courses for warning in course.warnings)])

    def _tables(self) -> dict[str, Callable[[], Computed]]:
        return {
            "turning": self._turning,
            "course_change": lambda: self._steered(course_changes.held_helm_rows, self._helms_deg()),
            "accelerating_turn": self._from_rest,
            "yaw_checking": lambda: self._steered(manoeuvres.zigzag_rows, self._helms_deg()),
            "man_overboard": lambda: self._steered(manoeuvres.man_overboard_rows, self.hard_deg),
            "thruster_turn": self._on_thrusters,
            "stopping": lambda: self._stops("astern"),
            "coasting": lambda: self._stops("stop"),
            "slowing": lambda: self._speed_changes(manoeuvres.slowings(self.loading), "two ahead orders"),
            "accelerating": lambda: self._speed_changes(manoeuvres.accelerations(self.loading), "an ahead order"),
            "shallow_turning": self._shallow,
            "squat": lambda: (self.squat, "ICORELS"),
            "heel": lambda: (poster_particulars.heel_rows(self.loading), "box section"),
            "wind": lambda: (weather.wind_rows(self.forces, self._slow_kn()), self.forces.name),
            "drift": lambda: (weather.drift_rows(self.forces), self.forces.name),
            "initial_turning": lambda: self._steered(course_changes.initial_turn_rows),
            "new_course": self._new_courses,
            "pull_out": lambda: self._steered(course_changes.pull_out_rows),
            "parallel_course": lambda: self._steered(course_changes.parallel_course_rows, self.hard_deg),
            "thruster_effect": lambda: (low_speed.thruster_effect_rows(self._thrusting()), self.forces.name),
            "channel_squat": self._in_a_channel,
            "slowest": self._slowest,
            "steerage": lambda: (low_speed.steerage_rows(self.forces, self._slow_kn()), self.forces.name),
        }

    @cached_property
    def speed_kn(self) -> float:
        """The approach speed of the trials, or failing that the highest among her trial figures."""
        try:
            return trial_speed_kn(self.loading, None)
        except InputError:
            speeds = [row.number("speed_kn") or 0.0 for rows in self.measured.values() for row in rows]
            if not speeds:
                raise self._lacks("a [[telegraph]] order with its speed_kn") from None
            return max(speeds)

    @cached_property
    def course(self) -> Course:
        """Her approach in deep, calm water."""
        if not self._steers:
            self.loading.need("the poster", needed_fields(self.loading))
        return self._course(trial_model(self.loading, self._asked, None, CALM), self.speed_kn)

    @property
    def _steers(self) -> bool:
        return not isinstance(self._asked, str | None) or bool(supported_models(self.loading))

    @cached_property
    def forces(self) -> Model:
        """The model that steers if it gives the forces on her, or else her best one that does."""
        self.loading.need("the poster", needed_fields(self.loading))
        own = self.course.model
        return own if own.can(Ability.FORCES) else make_model(self.loading, needs=[Ability.FORCES])

    @cached_property
    def braking(self) -> Model:
        """The model that stops her and changes her speed."""
        if self._steers:
            return braking_course(self.course, self._asked is not None).model
        return make_model(self.loading, needs=[Ability.ENGINE])

    @cached_property
    def hard_deg(self) -> float:
        """Maximum rudder up to 35°, or the most that was measured."""
        helm_deg = self.course.model.hard_over_deg
        if helm_deg < min(35.0, self.loading.ship.rudder.max_deg):
            self._notes.append(f"Her turns are with {helm_deg:g}° of helm, the most that was measured, not hard over.")
        return helm_deg

    @cached_property
    def squat(self) -> list[Row]:
        """Her squat in open water."""
        return weather.squat_rows(self.forces, self.speed_kn)

    def _helms_deg(self, most_deg: float | None = None) -> list[float]:
        most_deg = most_deg or self.hard_deg
        return [helm for helm in (10.0, 20.0) if helm <= most_deg] or [most_deg]

    def _slow_kn(self) -> float:
        slow = self.loading.telegraph("slow ahead")
        return (slow and slow.speed_kn.get(self.loading.name)) or round(0.4 * self.speed_kn, 1) or self.speed_kn

    def _lacks(self, what: str) -> MissingFieldsError:
        return MissingFieldsError(self.loading.ship.name, "the poster", [what])

    def _course(self, model: Model, speed_kn: float, environment: Environment = CALM) -> Course:
        self._courses.append(Course(model, speed_kn, environment))
        return self._courses[-1]

    def _trial(self, course: Course, name: str) -> Trials:
        trials = trials_on(course, [name], named=self._asked is not None)
        if name in trials.not_run:
            raise InputError(trials.not_run[name])
        return trials

    def _turning(self) -> Computed:
        circles = self._trial(self.course, "turning").turning
        return manoeuvres.circle_rows(circles, self.speed_kn), self.course.model.name

    def _from_rest(self) -> Computed:
        trials = self._trial(self._course(self.forces, self.speed_kn), "accelerating_turn")
        return manoeuvres.circle_rows(trials.accelerating_turn, 0.0), self.forces.name

    def _steered(self, rows: Callable[..., list[Row]], *arguments: object) -> Computed:
        return rows(self.course, *arguments), self.course.model.name

    def _new_courses(self) -> Computed:
        """On the model that `turn` plans on, which need not be that of her trials."""
        course = self.course
        if self._asked is None:
            course = course.on(make_model(self.loading, **abilities_for(CALM, Ability.HELM)))
        return course_changes.new_course_rows(course, self._helms_deg(course.model.hard_over_deg)), course.model.name

    def _thrusting(self) -> Model:
        if not self.loading.ship.thrusters:
            raise InputError("The ship file lists no thrusters.")
        return self.forces

    def _on_thrusters(self) -> Computed:
        trials = self._trial(self._course(self._thrusting(), self.speed_kn), "thruster_turn")
        return low_speed.thruster_turn_rows(trials.thruster_turn), self.forces.name

    def _in_a_channel(self) -> Computed:
        open_water, block = self.squat, Row("", self.particulars).number("block_coefficient")
        if block is None:
            raise self._lacks(self.loading.key("displacement_t"))
        return weather.channel_squat_rows(open_water, block, self.loading.deepest_draught_m), "Barrass"

    def _slowest(self) -> Computed:
        try:
            model = self.forces if self.loading.ship.card.minimum_rpm else None
        except InputError:
            model = None
        if not (rows := low_speed.slowest_rows(self.loading, model)):
            raise self._lacks("a [[telegraph]] order with its speed_kn")
        return rows, model.name if model else ""

    def _shallow(self) -> Computed:
        depth_m, speed_kn = weather.shallow_approach(self.forces, self.speed_kn)
        trials = self._trial(self._course(self.forces, speed_kn, Environment(depth_m=depth_m)), "turning")
        return manoeuvres.circle_rows(trials.turning, speed_kn, depth_m), self.forces.name

    def _stops(self, engine: str) -> Computed:
        orders = [(order.order, speed) for order, speed in reversed(self.loading.ahead_orders())]
        rows = [
            manoeuvres.stop_row(order, speed_kn, handling.stopping(self._course(self.braking, speed_kn), engine))
            for order, speed_kn in orders or [(f"{self.speed_kn:g} kn", self.speed_kn)]
        ]
        return rows, self.braking.name

    def _speed_changes(self, changes: list[manoeuvres.Change], needs: str) -> Computed:
        if not changes:
            raise self._lacks(f"{needs} with speed_kn under [[telegraph]]")
        try:
            return [each.row(self.braking) for each in changes], self.braking.name
        except MissingFieldsError:
            return [each.row(self.forces) for each in changes], self.forces.name
