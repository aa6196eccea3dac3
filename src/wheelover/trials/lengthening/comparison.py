"""Lengthening: her performance before and after, and the longest section that keeps every criterion."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

import numpy as np

from wheelover.bisection import last_good
from wheelover.errors import InputError, check_range
from wheelover.limits import MAX_SPEED_KN, MAX_WIND_KN
from wheelover.models.abilities import Ability
from wheelover.models.choice import AnyModel, loading_for, make_model
from wheelover.models.contract import Model
from wheelover.models.environment import CALM
from wheelover.models.fast_paths import Powering
from wheelover.models.forces.particulars import main_particulars
from wheelover.models.forces.straight_running import speed_for
from wheelover.models.manoeuvres.course import Course, run_m
from wheelover.models.orders import Order, State
from wheelover.models.track import NOT_IN_JSON
from wheelover.results import Result
from wheelover.ship.reading import AnyShip
from wheelover.ship.schema import Loading, Ship
from wheelover.ship.writing import revised
from wheelover.trials.imo.names import listed
from wheelover.trials.imo.scope import trial_speed_kn
from wheelover.trials.imo.standard import TRIALS, Trials, trials_on
from wheelover.trials.lengthening.power import power_figures
from wheelover.trials.lengthening.ship import lengthened_ship
from wheelover.trials.measured import OF_HER_HULL, left_out_warnings, without_measurements
from wheelover.units import KNOT_MS

MOST_LENGTHS = 101
_USUAL_LENGTHS = 7
_GATHERED_SHARE = 0.9
# The longest section is found to this share of her length.
_RESOLUTION = 0.001
# A search leaves out the two slowest trials, which bear on no criterion.
_SEARCHED = tuple(each for each in TRIALS if each not in ("spiral", "williamson"))


@dataclass(frozen=True)
class Acceleration:
    """From rest, on the revolutions of her top speed, until she has nine tenths of it."""

    to_speed_kn: float
    time_s: float | None
    distance_m: float | None


@dataclass(frozen=True, kw_only=True)
class Performance(Trials):
    """Her trials with a section of `by_m`, and what else it changes.

    `failed` names each limit that she misses. With `no_verdict`, the IMO's among them are for comparison only.
    The old speed and power are those of her top speed before. Powers are at the screws, and the set that is out is her
    largest. A figure that needs a rating or a plant is None if she has none.
    """

    by_m: float
    length_m: float
    displacement_t: float
    top_speed_kn: float
    top_power_kw: float
    acceleration: Acceleration
    beam_wind_kn: float
    failed: list[str]
    power_for_old_speed_kw: float | None = None
    speed_at_old_power_kn: float | None = None
    available_kw: float | None = None
    has_power_for_old_speed: bool | None = None
    available_one_set_out_kw: float | None = None
    has_power_one_set_out: bool | None = None
    speed_one_set_out_kn: float | None = None

    def figures(self) -> dict[str, float | None]:
        """The main figures, each for her worse side, as one row of a table."""
        turns = [each.time_90_s for each in self.thruster_turn if each.time_90_s]
        row = {
            "by_m": self.by_m,
            "length_m": self.length_m,
            "displacement_t": self.displacement_t,
            "top_speed_kn": self.top_speed_kn,
            "power_for_old_speed_kw": self.power_for_old_speed_kw,
            "acceleration_s": self.acceleration.time_s,
            "thruster_turn_s": min(turns, default=None),
            "beam_wind_kn": self.beam_wind_kn,
        }
        for each in self.criteria:
            scale, unit = (self.length_m, "m") if each.unit == "L" else (1.0, "deg")
            row |= {f"{each.name}_{unit}": each.value and each.value * scale, f"{each.name}_margin": each.margin}
        row |= {"peak_set_load_pu": self.plant.set_load_pu[1]} if self.plant else {}
        return row | {"limits_missed": len(self.failed)}


@dataclass(frozen=True, kw_only=True)
class Lengthening(Result):
    """`ship` is the lengthened ship. For a range, she has the longest section that keeps every criterion.

    `limited_by` is what a longer section fails. If no length will do, `after` is the one that fails fewest.
    """

    feasible: bool
    reason: str | None
    by_m: float
    longest_m: float | None
    limited_by: list[str]
    before: Performance
    after: Performance
    rows: list[dict[str, float | None]]
    warnings: list[str]
    ship: Ship = field(metadata=NOT_IN_JSON, repr=False)


def lengthen(
    ship: AnyShip,
    by_m: float | tuple[float, float] | None = None,
    *,
    step_m: float | None = None,
    speed_kn: float | None = None,
    min_speed_kn: float = 0.0,
    min_wind_kn: float = 0.0,
    midship_coefficient: float | None = None,
    model: AnyModel = None,
    condition: str | None = None,
) -> Lengthening:
    """Compare her before and after a section is put in amidships, or find the longest that keeps every criterion.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        by_m: The section's length in m, or a tuple of the shortest and longest to search between. By default
            the search is from nothing to half her length.
        step_m: The step of that search, in m. By default seven lengths are tried.
        speed_kn: Her approach speed before, in knots; by default full speed. The longer ship uses the same power.
        min_speed_kn: The least top speed to accept, in knots.
        min_wind_kn: The least beam wind in which she must hold station, in knots.
        midship_coefficient: The section's area over breadth times draught. By default from her block coefficient.
        model: A name or an object. By default her best force model.
        condition: The loading. By default her first, or that of the model given.

    Returns:
        Her figures `before` and `after`, with the power that her old speed needs and whether she has it; the longer
        `ship`; and for a range `longest_m` and what limits it.

    Method:
        Trials of `lengthened_ship`, judged by IMO MSC.137(76), the plant's class limits and your two least figures.
        Where that standard gives no verdict, its limits are still used, for comparison.
        A range is scanned, and then bisected to a thousandth of her length.
    """
    loading, by_m = loading_for(ship, model, condition), tuple(by_m) if isinstance(by_m, list) else by_m
    ship, condition = loading.ship, loading.name
    by_m = (0.0, float(round(ship.length_m / 2))) if by_m is None else by_m
    main_particulars(loading)
    check_range("min_speed_kn", min_speed_kn, 0, MAX_SPEED_KN, "kn")
    check_range("min_wind_kn", min_wind_kn, 0, MAX_WIND_KN, "kn")
    lengths = _lengths(by_m, step_m, ship.length_m)
    approach_kn, warnings = trial_speed_kn(ship.loading(condition), speed_kn), _carrying_warnings(ship)
    base = without_measurements(ship, OF_HER_HULL)
    if not base.loading(condition).ahead_orders():
        base = _with_top_speed(base.loading(condition), approach_kn)
        warnings.append(f"Her telegraph gives no speed, so {approach_kn:g} kn is taken as her top speed before.")
    needs, loading = [Ability.FORCES, Ability.PARTICULARS], base.loading(condition)
    by_name = model is None or isinstance(model, str)
    first = make_model(loading, model, needs=needs) if by_name else make_model(ship, model, needs=needs).remade(loading)

    @cache
    def longer(metres: float) -> Ship:
        return lengthened_ship(base, metres, midship_coefficient)

    @cache
    def tried(metres: float, only: tuple[str, ...] = _SEARCHED) -> Performance:
        own = first.remade(longer(metres).loading(condition))
        knots = trial_speed_kn(own.loading, speed_kn)
        if speed_kn is not None and metres:
            speed_ms = speed_kn * KNOT_MS
            knots = speed_for(_powering(own).power_w, _powering(first).power_w(speed_ms), speed_ms) / KNOT_MS
        found = _performance(own, model is not None, only, metres, knots, min_speed_kn, min_wind_kn)
        return replace(found, **power_figures(_powering(own), _powering(first).top_speed()))

    longer(lengths[-1])
    chosen, limited_by, reason = lengths[0], list[str](), None
    ranged = isinstance(by_m, tuple)
    if ranged:
        chosen, limited_by = _longest(lengths, tried, _RESOLUTION * ship.length_m)
        if tried(chosen).failed:
            reason = _why_none(lengths, tried(chosen), tried(0.0))
        elif gaps := [f"{each:.4g}" for each in lengths if each < chosen and tried(each).failed]:
            warnings.append(f"Some shorter sections fail a criterion: {', '.join(gaps)} m.")
    before, after = tried(0.0, TRIALS), tried(chosen, TRIALS)
    if chosen and before.model.basis == "measured":
        warnings.append("The longer hull has not been tested: her coefficients are shifted as the regressions are.")
    warnings += [each if each in after.warnings else f"Before: {each}" for each in before.warnings]
    warnings += [f"After: {each}" for each in after.warnings if each not in before.warnings]
    shown = [tried(each) for each in sorted({*lengths, chosen})] if ranged else [before, after]
    return Lengthening(
        feasible=reason is None,
        reason=reason,
        by_m=chosen,
        longest_m=chosen if ranged and reason is None else None,
        limited_by=limited_by,
        before=before,
        after=after,
        rows=[each.figures() for each in shown],
        warnings=warnings,
        ship=longer(chosen) if chosen else ship,
    )


def _lengths(by_m: float | tuple[float, float], step_m: float | None, length_m: float) -> list[float]:
    ends = [
        float(check_range("by_m", each, 0, length_m, "m")) for each in (by_m if isinstance(by_m, tuple) else [by_m])
    ]
    if not isinstance(by_m, tuple):
        if step_m is not None:
            raise InputError("it is for a range of lengths. Give a range, or leave it out.", "step_m")
        return ends
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise InputError("a range runs from a shorter section to a longer one. Write it like 0m:60m.", "by_m")
    low, high = ends
    if step_m is None:
        return [float(each) for each in np.linspace(low, high, _USUAL_LENGTHS)]
    check_range("step_m", step_m, (high - low) / (MOST_LENGTHS - 1), length_m, "m")
    return [low + number * step_m for number in range(math.ceil((high - low) / step_m - 1e-9))] + [high]


def _longest(lengths: list[float], tried: Callable[[float], Performance], within_m: float) -> tuple[float, list[str]]:
    """The longest section that passes and what a longer one fails; or else the one that fails fewest, and those."""
    passing = [each for each in lengths if not tried(each).failed]
    if not passing:
        nearest = min(lengths, key=lambda each: len(tried(each).failed))
        return nearest, tried(nearest).failed
    low = passing[-1]
    if low == lengths[-1]:
        return low, []
    high, digits = lengths[lengths.index(low) + 1], 1 - math.floor(math.log10(within_m))
    return last_good(lambda metres: tried(metres).failed, low, high, within_m, lambda metres: round(metres, digits))


def _why_none(lengths: list[float], nearest: Performance, before: Performance) -> str:
    """What the nearest section fails, and whether she fails that without any."""
    fails = "misses" if nearest.no_verdict else "fails"
    words = (
        f"No section from {lengths[0]:g} to {lengths[-1]:g} m meets every criterion. With {nearest.by_m:.4g} m she "
        f"{fails}: {listed(nearest.failed)}."
    )
    old = [each for each in nearest.failed if each in before.failed]
    which = "the same" if old == nearest.failed else listed(old)
    return f"{words} She {fails} {which} as she is, so cure that first." if old else words


def _carrying_warnings(ship: Ship) -> list[str]:
    warnings = left_out_warnings(ship, OF_HER_HULL)
    if ship.calibration:
        warnings.append("Her calibration factors are kept, though they were found at her present length.")
    return warnings


def _with_top_speed(loading: Loading, speed_kn: float) -> Ship:
    ship, full = loading.ship, loading.telegraph("full ahead")
    rows = [each.model_dump(exclude_unset=True, exclude_none=True) for each in ship.telegraph]
    if full is None:
        rows.append({"order": "full ahead"})
    rows[ship.telegraph.index(full) if full else -1].setdefault("speed_kn", {})[loading.name] = speed_kn
    return revised(ship, {("telegraph",): rows})


def _powering(model: Model) -> Powering:
    assert model.powering is not None
    return model.powering


def _performance(
    model: Model, named: bool, only: tuple[str, ...], by_m: float, speed_kn: float, min_kn: float, min_wind_kn: float
) -> Performance:
    loading, (top_kn, power_w, rpm, _) = model.loading, _powering(model).top_speed()
    course = Course(model, min(speed_kn, top_kn) if top_kn < loading.ahead_orders()[-1][1] else speed_kn, CALM)
    orders, rest = [Order(0.0, heading_deg=0.0, rpm=rpm)], State(0.0, rpm=0.0)
    t_s = course.until(orders, lambda track: track.speed_kn, _GATHERED_SHARE * top_kn, lengths=40, start=rest)
    distance_m = run_m(course.record(orders, t_s, rest), t_s) if t_s else None
    trials, wind_kn = trials_on(course, only, named=named), _powering(model).beam_wind_kn()
    missed = {each.name: each.within_limit is False for each in trials.criteria} | {
        "plant": trials.plant is not None and not trials.plant.held,
        "top_speed": top_kn < min_kn,
        "beam_wind": wind_kn < min_wind_kn,
    }
    return Performance(
        **vars(trials),
        by_m=by_m,
        length_m=loading.ship.length_m,
        displacement_t=loading.condition.displacement_t or 0.0,
        top_speed_kn=top_kn,
        top_power_kw=power_w / 1000,
        acceleration=Acceleration(_GATHERED_SHARE * top_kn, t_s, distance_m),
        beam_wind_kn=wind_kn,
        failed=[name for name, fails in missed.items() if fails],
    )
