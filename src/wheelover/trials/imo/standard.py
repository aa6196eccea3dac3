"""The standard manoeuvring trials, on any model as far as it can go."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from wheelover.errors import FlightError, InputError, MissingFieldsError, check_choice, check_range
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model
from wheelover.models.contract import Model
from wheelover.models.environment import Current, Environment, Waves, Wind
from wheelover.models.label import ModelLabel, OutsideLaw, unlike
from wheelover.models.manoeuvres import steering
from wheelover.models.manoeuvres.course import Course
from wheelover.models.manoeuvres.steering import SIDES
from wheelover.models.orders import Order, State
from wheelover.models.plant.report import PlantReport, worst_of
from wheelover.planning.corridor import Doubt
from wheelover.results import Result
from wheelover.ship.reading import AnyShip
from wheelover.ship.schema import Loading
from wheelover.trials.imo import handling
from wheelover.trials.imo.criteria import Criterion, Judge
from wheelover.trials.imo.names import IMO_TRIALS as IMO_TRIALS
from wheelover.trials.imo.names import TRIALS as TRIALS
from wheelover.trials.imo.scope import trial_speed_kn as trial_speed_kn
from wheelover.trials.imo.uncertainty import TrialCorridor, trial_corridor

MOST_ZIGZAGS = 20

Figures = TypeVar("Figures")


@dataclass(frozen=True, kw_only=True)
class Trials(Result):
    """Each trial's figures, by the side that she first turns to. `not_run` says why any is missing.

    `passed` is None unless she fails a criterion or every one could be judged. `no_verdict` says why the standard
    gives none, if she or the trials lie outside it. `plant` is the worst that her electric plant met in any trial.
    """

    model: ModelLabel
    speed_kn: float
    rpm: float | None
    depth_m: float | None
    squat_m: float | None
    turning: dict[str, steering.TurningCircle] = field(default_factory=dict)
    initial_turning: dict[str, steering.InitialTurn] = field(default_factory=dict)
    zigzag_10: dict[str, steering.Zigzag] = field(default_factory=dict)
    zigzag_20: dict[str, steering.Zigzag] = field(default_factory=dict)
    zigzags: list[steering.Zigzag] = field(default_factory=list)
    pull_out: steering.PullOut | None = None
    spiral: steering.Spiral | None = None
    stopping: handling.Stopping | None = None
    coasting: handling.Stopping | None = None
    accelerating_turn: dict[str, steering.TurningCircle] = field(default_factory=dict)
    williamson: handling.Williamson | None = None
    thruster_turn: list[handling.ThrusterTurn] = field(default_factory=list)
    criteria: list[Criterion]
    passed: bool | None
    no_verdict: str | None
    plant: PlantReport | None = None
    corridor: TrialCorridor | None = None
    not_run: dict[str, str]
    warnings: list[str]


class _BeyondModelError(Exception):
    """This model cannot run this trial."""


def trial_model(
    ship: AnyShip | Loading, model: AnyModel, condition: str | None, environment: Environment, **options: Any
) -> Model:
    """The model named, or her best. One with no drift is too far from a hard-over turn, if she has any other."""
    needs = [Ability.HELM, *environment.needs]
    return make_model(ship, model, condition, needs=needs, prefers=[Ability.DRIFT], **options)


def run_trials(
    ship: AnyShip,
    *,
    speed_kn: float | None = None,
    depth_m: float | None = None,
    wind: Wind | None = None,
    waves: Waves | None = None,
    current: Current | None = None,
    rudder_deg: float | None = None,
    rudder_rate_deg_s: float | None = None,
    zigzags: Sequence[tuple[float, float]] = (),
    only: Iterable[str] | None = None,
    model: AnyModel = None,
    condition: str | None = None,
    simplified: bool = False,
    corridor: Doubt | None = None,
    tolerance: float | None = None,
) -> Trials:
    """Run the manoeuvring trials, and judge her by the IMO's criteria.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        speed_kn: The approach speed, in knots. By default her fastest order's, or the highest measured.
        depth_m: The water's depth, in m. By default deep.
        wind: A steady true wind. By default calm.
        waves: The sea. By default none.
        current: A uniform current. By default still water.
        rudder_deg: The turning circles' helm, in degrees. By default 35, or her limit or the most measured if less.
        rudder_rate_deg_s: How fast the rudder moves, in degrees a second. By default as the model has it.
        zigzags: Further zigzags, each a pair of helm and change of heading, in degrees.
        only: Which to run, of "turning", "initial_turning", "zigzag_10", "zigzag_20", "stopping", "pull_out", "spiral",
            "coasting", "accelerating_turn", "williamson" and "thruster_turn". By default all.
        model: A name or an object. By default her best with the abilities needed, and with drift if any has it.
        condition: The loading. By default her first, or that of the model given.
        simplified: Use a force model's old equations, with no coupling to surge.
        corridor: A `Doubt`, to ask for each criterion's 95 % range. By default none.
        tolerance: The error allowed in a step of the integrator, from 1e-13 to 1e-3. By default 2e-7.

    Returns:
        Each trial's figures, and `criteria` with each one's value, limit and verdict. Outside the standard's
        ships and conditions, or a hull law's range, each verdict is None, and `no_verdict` says why.

    Method:
        The trials are simulated from a steady approach on 000, and her worse side is judged by IMO MSC.137(76).
        That is for ships of 100 m and over and for chemical and gas carriers, at the test speed and full load, in
        deep, calm water.
    """
    environment = Environment(current, wind, depth_m, waves)
    steers = trial_model(
        ship, model, condition, environment, rudder_rate_deg_s=rudder_rate_deg_s, simplified=simplified
    )
    course = Course(steers.with_tolerance(tolerance), trial_speed_kn(steers.loading, speed_kn), environment)
    named = model is not None
    only = [only] if isinstance(only, str) else only
    names = TRIALS if only is None else [check_choice("only", each, TRIALS) for each in only]
    trials = trials_on(course, names, rudder_deg, zigzags, named=named)
    if corridor is None:
        return trials
    judged = [each for each in names if each in IMO_TRIALS]
    return replace(
        trials,
        corridor=trial_corridor(
            course,
            trials.turning,
            lambda each: trials_on(each, judged, rudder_deg, named=named).criteria,
            corridor,
        ),
    )


def trials_on(
    course: Course,
    only: Iterable[str],
    rudder_deg: float | None = None,
    zigzags: Sequence[tuple[float, float]] = (),
    *,
    named: bool = False,
) -> Trials:
    """Those trials, on a course that is ready. `named` says that the user chose its model."""
    limit_deg, environment = course.ship.rudder.max_deg, course.environment
    hard_deg = course.model.hard_over_deg
    if rudder_deg is not None:
        hard_deg = check_range("rudder_deg", abs(rudder_deg), 1, limit_deg, "°")
    if len(zigzags) > MOST_ZIGZAGS:
        raise InputError(f"{len(zigzags)} are more than the limit of {MOST_ZIGZAGS}. Ask for fewer.", "zigzags")
    for helm_deg, heading_deg in zigzags:
        check_range("zigzags", abs(helm_deg), 0.5, limit_deg, "°")
        check_range("zigzags", heading_deg, 0.1, 90, "°")
    runners, found, not_run = _runners(course, hard_deg, named), {}, {}
    outside: list[str] = []
    for name in dict.fromkeys(check_choice("only", each, TRIALS) for each in only):
        earlier = len(course.warnings)
        try:
            found[name] = runners[name]()
        except (_BeyondModelError, MissingFieldsError, FlightError) as reason:
            not_run[name] = str(reason)
        if name in IMO_TRIALS:
            outside += [each for each in course.warnings[earlier:] if isinstance(each, OutsideLaw)]
    further = [
        steering.zigzag(course, side * abs(helm), heading) for helm, heading in zigzags for side in SIDES.values()
    ]
    unsupported = [each[0].lower() + each[1:].rstrip(".") for each in unlike(outside)]
    judge = Judge(
        course.model.loading, course.speed_kn, environment, hard_deg, course.model.measured_helm_deg, unsupported
    )
    circles = found.get("turning", {}).values()
    criteria = [
        *judge.circles([each.advance_m for each in circles], [each.tactical_diameter_m for each in circles]),
        *judge.steering(
            course.length_s, found.get("initial_turning", {}), found.get("zigzag_10", {}), found.get("zigzag_20", {})
        ),
        judge.stop(found.get("stopping")),
    ]
    verdicts = {each.passed for each in criteria}

    approach = course.record([], course.length_s / 100)
    warnings = unlike(course.warnings) + judge.warnings(criteria)
    return Trials(
        model=course.model.label([Order(0.0, hard_deg)], course.start, environment),
        speed_kn=course.speed_kn,
        rpm=course.start.rpm,
        plant=worst_of(course.plant) if course.plant else None,
        depth_m=None if callable(environment.depth_m) else environment.depth_m,
        squat_m=float(approach.squat_m[0]) if "squat_m" in approach.channels else None,
        zigzags=further,
        criteria=criteria,
        passed=False if False in verdicts else None if None in verdicts else True,
        no_verdict=judge.no_verdict,
        not_run=not_run,
        warnings=warnings,
        **found,
    )


def _both(trial: Callable[[float], Figures]) -> dict[str, Figures]:
    return {name: trial(side) for name, side in SIDES.items()}


def braking_course(course: Course, named: bool) -> Course:
    """Where her stops are flown: on the model that every command stops her on, unless the user's own has an engine."""
    model, weather = course.model, course.environment.needs
    if named and model.can(Ability.ENGINE):
        return course
    best = make_model(model.loading, needs=[Ability.ENGINE, *weather])
    if weather and (calm := make_model(model.loading, needs=[Ability.ENGINE])).name != best.name:
        course.warnings.append(
            f"In calm deep water she is stopped on {calm.name}, which cannot be used here. Calibrate {best.name} on "
            "her braking with 'fit'."
        )
    return course if model.can(Ability.ENGINE) and best.name == model.name else course.on(best)


def _runners(course: Course, hard_deg: float, named: bool) -> dict[str, Callable[[], Any]]:
    def need_engine() -> None:
        try:
            course.model.need([Ability.ENGINE])
        except InputError as error:
            raise _BeyondModelError(error.message) from None

    def zigzags(angle: float) -> dict[str, steering.Zigzag]:
        if angle > course.ship.rudder.max_deg:
            raise _BeyondModelError(f"Her rudder does not reach {angle:g}°.")
        return _both(lambda side: steering.zigzag(course, side * angle, angle))

    def accelerating() -> dict[str, steering.TurningCircle]:
        need_engine()
        return _both(lambda side: steering.turning_circle(course, side * hard_deg, State(0.0, rpm=0.0)))

    def on_thrusters() -> list[handling.ThrusterTurn]:
        ends = sorted({str(each.position) for each in course.ship.thrusters})
        if not ends:
            raise _BeyondModelError("She has no thrusters.")
        need_engine()
        return [
            handling.thruster_turn(course, each)
            for each in [*([end] for end in ends), *([ends] if len(ends) > 1 else [])]
        ]

    return {
        "turning": lambda: _both(lambda side: steering.turning_circle(course, side * hard_deg)),
        "initial_turning": lambda: _both(lambda side: steering.initial_turn(course, side)),
        "zigzag_10": lambda: zigzags(10.0),
        "zigzag_20": lambda: zigzags(20.0),
        "stopping": lambda: handling.stopping(braking_course(course, named), "astern"),
        "coasting": lambda: handling.stopping(braking_course(course, named), "stop"),
        "pull_out": lambda: steering.pull_out(course),
        "spiral": lambda: steering.spiral(course),
        "accelerating_turn": accelerating,
        "williamson": lambda: handling.williamson(course, hard_deg),
        "thruster_turn": on_thrusters,
    }
