"""Flying a log's helm and engine open loop, and measuring the miss."""

from dataclasses import dataclass, field, replace

import numpy as np

from wheelover.errors import InputError, check_range
from wheelover.fitting.controls import Controls
from wheelover.fitting.log import Log, as_log
from wheelover.fitting.run import Run
from wheelover.fitting.start import start_at
from wheelover.limits import MAX_DURATION_S, MAX_SPEED_KN, MIN_PLANNING_SPEED_KN
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, make_model
from wheelover.models.contract import Model
from wheelover.models.environment import Current, Environment, Wind
from wheelover.models.label import ModelLabel
from wheelover.models.orders import Order
from wheelover.models.track import Track
from wheelover.planning.corridor import Corridor, Doubt, corridor_of
from wheelover.results import Result
from wheelover.ship.reading import AnyShip
from wheelover.units import KNOT_MS, Array, wrap_360

_FELT_KN = 10.0


@dataclass(frozen=True, kw_only=True)
class Replay(Result):
    """A flown track beside what was `measured` at the same times. Both start at north 0, east 0.

    An error is None where the log has nothing to set against it. `inside_share` is how much of the measured track lies
    in the `corridor`, from 0 to 1.
    """

    model: ModelLabel
    log: str
    duration_s: float
    heading_rms_deg: float | None
    position_error_max_m: float | None
    position_error_end_m: float | None
    speed_rms_kn: float | None
    track: Track
    measured: dict[str, Array]
    corridor: Corridor | None = None
    inside_share: float | None = None
    warnings: list[str] = field(default_factory=list)


def replay(
    ship: AnyShip,
    log: Log,
    *,
    duration_s: float | None = None,
    start_s: float = 0.0,
    speed_kn: float | None = None,
    current: Current | None = None,
    wind: Wind | None = None,
    depth_m: float | None = None,
    model: AnyModel = None,
    condition: str | None = None,
    corridor: Doubt | bool | None = None,
) -> Replay:
    """Test a model against a log.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        log: A log from `read_log`.
        duration_s: How long to replay, in seconds. By default to the log's end.
        start_s: Where in the log to start, in seconds.
        speed_kn: Her speed at the start in knots, for a log that holds none.
        current: The current. By default what the log shows.
        wind: The true wind. By default the log's, as it varies, if the model feels wind.
        depth_m: The water's depth, in m. By default deep.
        model: A name or an object. By default her best founded one with the abilities needed.
        condition: The loading. By default her first, or that of the model given.
        corridor: True or a `Doubt`, to put the 95 % corridor round the simulated track.

    Returns:
        The simulated and the logged track, and the errors in heading, in degrees, and in position, in m.

    Method:
        Open-loop simulation of the log's helm and engine from her state at `start_s`, with no correction on the way.
        That state is filtered from the log up to `start_s`.
    """
    log, environment = as_log(log), Environment(current, wind, depth_m)
    needs = [*environment.needs, *[Ability.HELM] * (model is None)]
    motion = make_model(ship, model, condition, needs=needs, prefers=() if model else abilities_shown(log))
    run = whole_run(log, motion, start_s, speed_kn, environment)
    if duration_s is not None:
        duration_s = check_range("duration_s", duration_s, 0.1, MAX_DURATION_S, "s")
    doubt = Doubt() if corridor is True else corridor or None
    result = fly_run(motion, run, 0.0, min(duration_s or MAX_DURATION_S, run.duration_s), doubt=doubt)
    warnings = [*log.warnings, *(f"{log.name}: {note}" for note in run.notes), *result.warnings]
    if duration_s and duration_s > 1.01 * run.duration_s:
        warnings.append(f"The log ends after {run.duration_s:.0f} s.")
    return replace(result, warnings=warnings)


def abilities_shown(log: Log) -> list[Ability]:
    """What a model needs, besides helm and speed, to follow all that happens in a log."""
    wind = log.channels.get("wind_speed_kn")
    weather = bool(wind and wind.values.mean() > _FELT_KN)
    return (
        [Ability.WEATHER] * weather + [Ability.DEPTH] * ("depth_m" in log.channels) + Controls(log.channels, 1.0).needs
    )


def whole_run(log: Log, model: Model, start_s: float, speed_kn: float | None, environment: Environment) -> Run:
    """All of a log from `start_s` on, for as long as it records what the model needs."""
    needed = [log.need(name) for name in (("heading_deg", "rudder_deg") if model.can(Ability.HELM) else ("rpm",))]
    since_s = max(check_range("start_s", start_s, 0, log.duration_s, "s"), *(float(each.t_s[0]) for each in needed))
    until_s = min(float(each.t_s[-1]) for each in needed)
    if any(((each.t_s >= since_s) & (each.t_s <= until_s)).sum() < 2 for each in needed):
        raise InputError(
            f"{log.name} records too little of her helm and heading together after {since_s:g} s. Start sooner."
        )
    if speed_kn is not None:
        check_range("speed_kn", speed_kn, MIN_PLANNING_SPEED_KN, MAX_SPEED_KN, "kn")
    return Run(log, model.loading.ship.length_m, since_s, until_s, speed_kn, environment)


def fly_run(
    model: Model,
    run: Run,
    since_s: float,
    until_s: float,
    engine: str | None = None,
    hindsight: bool = False,
    doubt: Doubt | None = None,
) -> Replay:
    """One open-loop flight of part of a run, in the run's own times. `engine` is one order in place of the log's.

    With `hindsight` her first state is smoothed as a fit's is, by what was logged after it too.
    """
    start, doubts = (run.fix_at(since_s).state, []) if hindsight else start_at(model, run, since_s)
    environment = run.environment_for(model, since_s, until_s)
    origin = complex(start.north_m, start.east_m)
    times = run.sample_times(since_s, until_s)
    if len(times) < 2:
        raise InputError(f"{run.name} has under two samples in that time. Give a longer one.", "duration_s")
    start = replace(start, north_m=0.0, east_m=0.0)
    orders, start, notes = (
        ([Order(0, engine=engine)], start, [])
        if engine
        else model.from_log(run.controls.orders(since_s, until_s), start, run.length_s)
    )
    track = model.fly(orders, start, times - since_s, environment)

    blown = run.environment.wind_kn > _FELT_KN and environment.wind is None
    unfelt = [f"The log has a wind of {run.environment.wind_kn:.0f} kn, which {model.name} leaves out."] * blown
    measured = {"t_s": times, "rudder_deg": run.controls.helm.at(times)}
    heading_rms = miss = speed_rms = None
    if "heading_deg" in run.channels:
        heading = run.channels["heading_deg"].at(times)
        measured["heading_deg"] = wrap_360(heading)
        heading_rms = _rms(start.heading_deg + track.channels.get("turned_deg", 0.0) - heading)
    if run.has_position:
        position = run.position_at(times) - origin
        measured |= {"north_m": position.real, "east_m": position.imag}
        miss = np.abs(track.position_m - position)
    if run.speed_logged:
        measured["speed_kn"] = np.abs(run.speed.at(times)) / KNOT_MS
        speed_rms = _rms(track.speed_kn - measured["speed_kn"])
    corridor = inside_share = None
    if doubt:
        corridor = corridor_of(
            model, environment, start, orders, track, (0.0, until_s - since_s), doubt, as_logged=True
        )
        inside_share = float(corridor.holds(track.t_s, position).mean()) if run.has_position else None
        corridor = replace(corridor, t_s=corridor.t_s + since_s)
    return Replay(
        model=model.label(orders, start, environment),
        log=run.name,
        duration_s=until_s - since_s,
        heading_rms_deg=heading_rms,
        position_error_max_m=None if miss is None else float(miss.max()),
        position_error_end_m=None if miss is None else float(miss[-1]),
        speed_rms_kn=speed_rms,
        track=replace(track, t_s=times),
        measured=measured,
        corridor=corridor,
        inside_share=inside_share,
        warnings=notes + track.warnings + unfelt + doubts,
    )


def _rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))
