"""The values of one particular with which she meets every IMO criterion."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import groupby

from wheelover.bisection import last_good
from wheelover.errors import InputError, WheeloverError
from wheelover.models.choice import AnyModel
from wheelover.models.label import ModelLabel
from wheelover.results import Result
from wheelover.ship.reading import AnyShip
from wheelover.trials.imo.criteria import Criterion
from wheelover.trials.imo.names import listed
from wheelover.trials.imo.standard import Trials
from wheelover.trials.imo.variants import Variants, missed

NO_SHIP = "no_ship"


@dataclass(frozen=True)
class Passing:
    """`below` and `above` are the criteria missed just beyond each end, and are empty where the search ended first.

    They are `["no_ship"]` where her file or her model refuses a further value.
    """

    low: float
    high: float
    below: list[str]
    above: list[str]


@dataclass(frozen=True, kw_only=True)
class DesignRange(Result):
    """`value` is the one tried with the widest margin on her tightest criterion, and `criteria` are those with it.

    If none meets every criterion, it is the nearest of those that miss fewest. `rows` has each criterion's margin at
    each value of the scan.
    """

    feasible: bool
    reason: str | None
    model: ModelLabel
    particular: str
    present: float | None
    ranges: list[Passing]
    value: float
    criteria: list[Criterion]
    no_verdict: str | None
    rows: list[dict[str, float | None]]
    warnings: list[str]


def design_range(
    ship: AnyShip,
    vary: str,
    *,
    between: tuple[float, float] | None = None,
    speed_kn: float | None = None,
    depth_m: float | None = None,
    model: AnyModel = None,
    condition: str | None = None,
) -> DesignRange:
    """Find the range of one key of the ship file over which she meets every criterion of IMO MSC.137(76).

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        vary: The dotted key, such as "rudder.area_m2".
        between: The two values to search between, in the key's unit. By default half and twice her own.
        speed_kn: The approach speed, in knots. By default her fastest order's, or the highest measured.
        depth_m: The water's depth, in m. By default deep.
        model: A name or an object. By default her best force model, if she has one.
        condition: The loading. By default her first, or that of the model given.

    Returns:
        Each range, with the criteria that end it. If there is none, `feasible` is false and `value` is the nearest.

    Method:
        The trials are run at 17 values, and each end is bisected to four figures. A narrower range can be missed.
    """
    variants = Variants(ship, vary, speed_kn, depth_m, model, condition)
    values = variants.scan(between)

    @cache
    def tried(value: float) -> Trials | None:
        try:
            return variants.tried(value)
        except WheeloverError:
            return None

    def faults(value: float) -> list[str]:
        return missed(trials) if (trials := tried(value)) else [NO_SHIP]

    flown = {value: trials for value in values if (trials := tried(value))}
    if not flown:
        variants.tried(values[len(values) // 2])
        raise InputError(f"she cannot be simulated with any such {vary}. Give other values.", "between")
    ranges = []
    for passes, group in groupby(range(len(values)), lambda at: not faults(values[at])):
        if passes:
            first, *_, last = 2 * list(group)
            low, below = _edge(faults, values[first], values[max(first - 1, 0)])
            high, above = _edge(faults, values[last], values[min(last + 1, len(values) - 1)])
            ranges.append(Passing(low, high, below, above))
    value = max(flown, key=lambda each: (-len(faults(each)), _least_margin(flown[each])))
    best, reason = flown[value], None if ranges else _why_none(variants.vary, values, flown, value)
    warnings = best.warnings + variants.warnings(each.criteria for each in flown.values())
    if unjudged := [each.name for each in best.criteria if each.within_limit is None]:
        warnings.append(f"This model cannot judge: {listed(unjudged)}.")
    return DesignRange(
        feasible=bool(ranges),
        reason=reason,
        model=best.model,
        particular=variants.vary,
        present=variants.present,
        ranges=ranges,
        value=value,
        criteria=best.criteria,
        no_verdict=best.no_verdict,
        rows=[
            {"value": each} | {f"{one.name}_margin": one.margin for one in trials.criteria}
            for each, trials in flown.items()
        ],
        warnings=warnings,
    )


def _why_none(vary: str, values: list[float], flown: dict[float, Trials], nearest: float) -> str:
    """What the nearest value misses, and whether any value could cure that."""
    misses = missed(flown[nearest])
    words = (
        f"No {vary} from {values[0]:.4g} to {values[-1]:.4g} meets every criterion. The nearest is {nearest:.4g}, "
        f"which misses: {listed(misses)}."
    )
    always = [name for name in misses if all(name in missed(each) for each in flown.values())]
    if not always:
        return f"{words} Other values meet that but miss others, so vary another particular too."
    which = "that" if always == misses else listed(always)
    return f"{words} Every value tried misses {which}, so search a wider range, or vary another particular."


def _least_margin(trials: Trials) -> float:
    judged = [each.margin for each in trials.criteria if each.within_limit is not None]
    return min((-math.inf if each is None else each for each in judged), default=0.0)


def _edge(faults: Callable[[float], list[str]], good: float, bad: float) -> tuple[float, list[str]]:
    """The last value of four figures that passes on the way from `good` to `bad`, and what the next one misses."""
    return last_good(faults, good, bad, 1e-4 * abs(bad - good), lambda value: float(f"{value:.4g}"))
