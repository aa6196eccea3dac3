"""Design: the value of one particular at which a trial figure meets a target."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from scipy.optimize import brentq

from wheelover.errors import InputError, WheeloverError, check_range
from wheelover.models.choice import AnyModel
from wheelover.models.label import ModelLabel
from wheelover.results import Result
from wheelover.ship.reading import AnyShip
from wheelover.trials.imo.criteria import Criterion
from wheelover.trials.imo.names import TRIAL_OF, criterion_key, listed
from wheelover.trials.imo.standard import Trials
from wheelover.trials.imo.variants import Variants


@dataclass(frozen=True)
class Reach:
    """The range of the figure that can be reached, and the particular's value that comes nearest the target."""

    low: float
    high: float
    value: float
    reached: float


@dataclass(frozen=True, kw_only=True)
class Design(Result):
    """The `value` of the particular that meets the target, nearest her present one. `rows` is the search's scan.

    `no_verdict` says why meeting the standard's limit would be no pass, if she or the trial lies outside the standard.
    `criteria` and `passed` are those of `run_trials` at the value, or at the nearest; `present_criteria` as she is.
    """

    feasible: bool
    reason: str | None
    nearest: Reach | None
    model: ModelLabel
    particular: str
    present: float | None
    figure: str
    unit: str
    target: float
    value: float | None
    no_verdict: str | None
    rows: list[dict[str, float | None]]
    warnings: list[str]
    criteria: list[Criterion] = field(default_factory=list)
    passed: bool | None = None
    present_criteria: list[Criterion] = field(default_factory=list)


def design(
    ship: AnyShip,
    vary: str,
    figure: str,
    target: float | None = None,
    *,
    between: tuple[float, float] | None = None,
    speed_kn: float | None = None,
    depth_m: float | None = None,
    model: AnyModel = None,
    condition: str | None = None,
) -> Design:
    """Find the value of one key of the ship file at which her worse side meets a target in a trial.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        vary: The dotted key, such as "rudder.area_m2".
        figure: "advance", "tactical_diameter", "initial_turning", "stopping_track_reach", "zigzag_10_first_overshoot",
            "zigzag_10_second_overshoot" or "zigzag_20_first_overshoot"; or its name in the trials' table.
        target: In ship lengths, or degrees for an overshoot. By default the limit of IMO MSC.137(76).
        between: The two values to search between, in the key's unit. By default half and twice her own.
        speed_kn: The approach speed, in knots. By default her fastest order's, or the highest measured.
        depth_m: The water's depth, in m. By default deep.
        model: A name or an object. By default her best force model, if she has one.
        condition: The loading. By default her first, or that of the model given.

    Returns:
        The value, and every IMO criterion with it. If the target is out of reach, `feasible` is false and `nearest`
        gives the range that she can reach.

    Method:
        The trial is run at 17 values, and Brent's method refines the crossing nearest to her own value.
    """
    figure = criterion_key(figure, "figure")
    variants = Variants(ship, vary, speed_kn, depth_m, model, condition)

    def criterion_in(trials: Trials) -> Criterion:
        return next(each for each in trials.criteria if each.name == figure)

    @cache
    def criterion_at(value: float) -> Criterion | None:
        try:
            return criterion_in(variants.tried(value, [TRIAL_OF[figure]]))
        except WheeloverError:
            return None

    def reached(value: float) -> float:
        found = criterion_at(value)
        return math.nan if found is None or found.value is None else found.value

    def excess(value: float) -> float:
        # The limits on the 10/10 zigzag depend on her length, which may be what is varied.
        found = criterion_at(value)
        return math.nan if found is None else reached(value) - (found.limit if target is None else target)

    target = None if target is None else check_range("target", target, 0.01, 1000)
    unit, present = criterion_in(variants.now).unit, variants.present
    values = variants.scan(between)
    known = [value for value in values if not math.isnan(reached(value))]
    if not known:
        variants.tried(values[len(values) // 2], [TRIAL_OF[figure]])
        raise InputError(
            f"she finishes that trial with no {vary} from {values[0]:g} to {values[-1]:g}. Give other values.",
            "between",
        )

    brackets = [pair for pair in pairwise(values) if excess(pair[0]) * excess(pair[1]) <= 0]
    value = reach = reason = None
    if brackets:
        bracket = min(brackets, key=lambda pair: abs(sum(pair) / 2 - (values[0] if present is None else present)))
        value = _meeting(excess, bracket)
        trials = variants.tried(value)
    else:
        best = min(known, key=lambda each: abs(excess(each)))
        trials = variants.tried(best)
        reach = Reach(min(map(reached, known)), max(map(reached, known)), best, reached(best))
        reason = (
            f"With {vary} from {known[0]:.4g} to {known[-1]:.4g}, her {listed([figure])} runs only from "
            f"{reach.low:.3g} to {reach.high:.3g} {unit}. Search a wider range, or vary another particular."
        )
    return Design(
        feasible=value is not None,
        reason=reason,
        nearest=reach,
        model=trials.model,
        particular=variants.vary,
        present=present,
        figure=figure,
        unit=unit,
        target=criterion_in(trials).limit if target is None else target,
        value=value,
        no_verdict=trials.no_verdict,
        rows=[{"value": each, "reached": None if math.isnan(reached(each)) else reached(each)} for each in values],
        warnings=trials.warnings + variants.warnings(map(reached, known)),
        criteria=trials.criteria,
        passed=trials.passed,
        present_criteria=variants.now.criteria,
    )


def _meeting(excess: Callable[[float], float], bracket: tuple[float, float]) -> float:
    """Where the excess is nothing, rounded to the five figures that are shown, on the side that keeps the limit."""
    root = float(brentq(excess, *bracket, rtol=1e-6))
    unit = 10.0 ** (math.floor(math.log10(abs(root) or 1.0)) - 4)
    near = [float(f"{root + steps * unit:.5g}") for steps in (0, 1, -1, 2, -2)]
    return next((each for each in near if excess(each) <= 0), root)
