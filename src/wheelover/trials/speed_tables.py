"""Tables of speed and distance for stopping, coasting, accelerating and slowing."""

import math
from dataclasses import dataclass, replace

import numpy as np

from wheelover.errors import InputError, check_choice, check_range, fold_name
from wheelover.limits import MAX_BANDS, MAX_SPEED_KN, STEERAGE_WAY_KN
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model
from wheelover.models.contract import Model
from wheelover.models.environment import CALM
from wheelover.models.events import first_crossing
from wheelover.models.label import ModelLabel
from wheelover.models.manoeuvres.course import Course, run_m
from wheelover.models.orders import Order, State
from wheelover.models.track import Track
from wheelover.results import Result
from wheelover.ship.machinery import TelegraphOrder
from wheelover.ship.reading import AnyShip
from wheelover.ship.schema import Loading
from wheelover.units import KNOT_MS, Array

USUAL_ORDERS = {
    "crash-stop": "full astern",
    "coast": "stop",
    "accelerate": "full ahead",
    "slow-down": "dead slow ahead",
}
_ROWS = 10


@dataclass(frozen=True)
class SpeedRow:
    """The time and the distance run, from the order until she has that speed."""

    speed_kn: float
    time_s: float
    distance_m: float


@dataclass(frozen=True, kw_only=True)
class SpeedTable(Result):
    """One change of speed. `rows` and the totals come from `bands` if there are any; `track` never does."""

    model: ModelLabel
    manoeuvre: str
    order: str
    from_kn: float
    to_kn: float
    bands: int | None
    distance_m: float
    time_s: float
    rows: list[SpeedRow]
    track: Track
    warnings: list[str]


def speed_table(
    ship: AnyShip,
    manoeuvre: str,
    *,
    from_kn: float | None = None,
    to_kn: float | None = None,
    bands: int | None = None,
    order: str | None = None,
    law: str | None = None,
    model: AnyModel = None,
    condition: str | None = None,
) -> SpeedTable:
    """Tabulate the time and distance that she needs to stop, slow down or gain speed.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        manoeuvre: "crash-stop", "coast", "accelerate" or "slow-down".
        from_kn: Her first speed, in knots. By default full ahead's, or rest when accelerating.
        to_kn: Her last speed, in knots. By default 0, or 4 when coasting, or a tenth short of the new order's steady
            speed, which she would take for ever to reach.
        bands: How many equal bands of speed to use in the band method. By default that method is not used.
        order: The telegraph order. By default full astern, stop, full ahead or dead slow ahead, by the manoeuvre.
        law: The surge model's astern law: "constant", "tapered" or "delayed". By default her file's, or "delayed".
        model: A name or an object. By default her best with the abilities needed.
        condition: The loading. By default her first, or that of the model given.

    Returns:
        The time in seconds and the distance in m to each speed, and her track.

    Method:
        The surge model is solved exactly, or by bands that each take their mean resistance and the thrust at their mean
        speed (Kalinichenko, 2017). Any other model is simulated.
    """
    manoeuvre = check_choice("manoeuvre", manoeuvre, USUAL_ORDERS)
    if bands is not None and check_range("bands", bands, 1, MAX_BANDS) != int(bands):
        raise InputError(f"{bands} is not a whole number. Give one such as 10.", "bands")
    needs = [Ability.ENGINE, *[Ability.CLOSED_FORM] * (bands is not None)]
    motion = make_model(ship, model, condition, needs=needs, law=law)
    loading = motion.loading
    telegraph = _telegraph_order(loading, manoeuvre, order)
    from_kn, to_kn = _speeds(loading, manoeuvre, telegraph, from_kn, to_kn)
    engine, speeds_kn = Order(0.0, engine=telegraph.order), np.linspace(from_kn, to_kn, int(bands or _ROWS) + 1)
    found = (_exact if motion.exact_speed else _flown)(motion, engine, speeds_kn, bands is not None)
    if found is None:
        raise InputError(
            f"on {telegraph.order} she never reaches {to_kn:g} kn. Give a speed nearer her first.", "to_kn"
        )
    times_s, distances_m, track = found
    rows = [SpeedRow(*row) for row in np.column_stack([speeds_kn, times_s, distances_m]).tolist()]
    warnings = list(track.warnings)
    if model is None and (best := make_model(loading, needs=[Ability.ENGINE])).name != motion.name:
        warnings.append(
            f"Bands and astern laws need {motion.name}. Without them this table is on {best.name}, her best model."
        )
    return SpeedTable(
        model=motion.label([engine], State(from_kn)),
        manoeuvre=manoeuvre,
        order=telegraph.order,
        from_kn=from_kn,
        to_kn=to_kn,
        bands=bands,
        distance_m=rows[-1].distance_m,
        time_s=rows[-1].time_s,
        rows=rows,
        track=track,
        warnings=warnings,
    )


def _exact(model: Model, engine: Order, speeds_kn: Array, by_bands: bool) -> tuple[Array, Array, Track] | None:
    """The time and distance at each speed, and her track; or None if she never has the last."""
    assert model.exact_speed is not None
    speeds_ms = (speeds_kn * KNOT_MS).tolist()
    run = model.exact_speed.run(engine.engine or "", speeds_ms[0])
    if math.isinf(end_s := run.reach(speeds_ms[-1])[0]):
        return None
    times_s, distances_m = run.by_bands(speeds_ms) if by_bands else np.array(list(map(run.reach, speeds_ms))).T
    return times_s, distances_m, model.fly([engine], State(float(speeds_kn[0])), np.linspace(0, end_s, 201))


def _flown(model: Model, engine: Order, speeds_kn: Array, _: bool) -> tuple[Array, Array, Track] | None:
    """The same by flying her. She stops with the rudder amidships, as in the trials, and is otherwise steered."""
    first_kn, last_kn = speeds_kn[[0, -1]].tolist()
    course = Course(model, first_kn or last_kn, CALM)
    if model.can(Ability.HELM):
        engine = replace(engine, rudder_deg=0.0) if Ability.ENGINE in engine.needs else replace(engine, heading_deg=0.0)
    track = course.change_speed(engine, last_kn, None if first_kn else State(0.0, rpm=0.0))
    if track is None:
        return None
    sign = math.copysign(KNOT_MS, last_kn - first_kn)
    between = [first_crossing(track.t_s, sign * track.surge_ms / KNOT_MS, sign * each) for each in speeds_kn[1:-1]]
    times_s = np.array([0.0, *(each or 0.0 for each in between), track.t_s[-1]])
    return times_s, np.array([t_s and run_m(track, t_s) for t_s in times_s.tolist()]), track


def _telegraph_order(loading: Loading, manoeuvre: str, order: str | None) -> TelegraphOrder:
    if order is None and manoeuvre in ("accelerate", "slow-down") and not loading.telegraph(USUAL_ORDERS[manoeuvre]):
        ahead = loading.ahead_orders()
        if len(ahead) < (1 if manoeuvre == "accelerate" else 2):
            raise InputError(
                f"{loading.ship.name}: {manoeuvre} needs the [[telegraph]] order '{USUAL_ORDERS[manoeuvre]}', with "
                "rpm and speed_kn. Add one."
            )
        return ahead[-1 if manoeuvre == "accelerate" else 0][0]
    name = order or USUAL_ORDERS[manoeuvre]
    # Mariners leave "ahead" and "astern" unsaid where only one can be meant.
    spoken = loading.telegraph(f"{name} {'astern' if manoeuvre == 'crash-stop' else 'ahead'}")
    found = spoken or loading.order_named(name)
    kind = "crash-stop" if found.astern else "coast" if fold_name(found.order) == "stop" else "ahead"
    if kind != (manoeuvre if manoeuvre in ("crash-stop", "coast") else "ahead"):
        raise InputError(f"'{found.order}' is no order for {manoeuvre}. Try '{USUAL_ORDERS[manoeuvre]}'.", "order")
    return found


def _speeds(
    loading: Loading, manoeuvre: str, order: TelegraphOrder, from_kn: float | None, to_kn: float | None
) -> tuple[float, float]:
    if from_kn is None:
        from_kn = 0.0 if manoeuvre == "accelerate" else loading.full_speed_kn()
    if from_kn is None:
        raise InputError("the ship file gives no speed for full ahead. Give the speed to start from.", "from_kn")
    from_kn = check_range("from_kn", from_kn, 0, MAX_SPEED_KN, "kn")
    steady_kn = 0.0 if manoeuvre in ("crash-stop", "coast") else loading.steady_speed_kn(order)
    rising = manoeuvre == "accelerate"
    if from_kn >= steady_kn if rising else from_kn <= steady_kn:
        side = "below" if rising else "above"
        raise InputError(f"{order.order} holds her at {steady_kn:g} kn. Start from a speed {side} that.", "from_kn")
    if to_kn is None:
        usual_kn = {"crash-stop": 0.0, "coast": STEERAGE_WAY_KN, "accelerate": 0.9 * steady_kn}
        to_kn = usual_kn.get(manoeuvre, 1.1 * steady_kn)
        if not min(from_kn, steady_kn) <= to_kn < max(from_kn, steady_kn) or to_kn == from_kn:
            to_kn = (from_kn + steady_kn) / 2
    to_kn = check_range("to_kn", to_kn, 0, MAX_SPEED_KN, "kn")
    low, high = sorted((from_kn, steady_kn))
    if not (low < to_kn < high or (manoeuvre == "crash-stop" and to_kn == 0)):
        raise InputError(
            f"on {order.order} from {from_kn:g} kn she never reaches {to_kn:g} kn. "
            f"Give a speed between {low:g} and {high:g} kn.",
            "to_kn",
        )
    return from_kn, to_kn
