"""How much to pay out, how fast she can go, and how heavy a depressor to hang."""

import math
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from wheelover.errors import InputError, check_range
from wheelover.tether import probing
from wheelover.tether.payout import Payout, payouts, pull_n
from wheelover.tether.probing import UNCONVERGED, Answer
from wheelover.tether.rig import MOST_LENGTH_M, MOST_SPEED_MS, AnyRig, Rig, as_rig
from wheelover.tether.solution import Tether, solve_tether

_HEAVIEST_N = 1e8


@dataclass(frozen=True, kw_only=True)
class LeastPull(Answer):
    """The last cable's best length. `bound` is what stopped the search, if the pull was still falling there.

    `pulls_n` goes with `lengths_m`, and is None where the shape is unconverged or meets the surface or seabed.
    `recommended_length_m` is the first of `trade`, and `recommended` is the shape with it. Both are None if every
    length exceeds a limit.
    """

    length_m: float | None = None
    pull_n: float | None = None
    bound: str | None = None
    lengths_m: list[float]
    pulls_n: list[float | None]
    tether: Tether | None = None
    recommended_length_m: float | None = None
    recommended: Tether | None = None
    trade: list[Payout] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class TopSpeed(Answer):
    """The greatest speed ahead, over the ground, and the limit that sets it."""

    depth_m: float
    speed_ms: float | None = None
    limit: str | None = None
    tether: Tether | None = None


@dataclass(frozen=True, kw_only=True)
class DepressorWeight(Answer):
    """The weight in water that hangs the first body at `depth_m`. Its drag is kept as the file has it."""

    depth_m: float
    weight_in_water_n: float | None = None
    nearest_depth_m: float | None = None
    tether: Tether | None = field(default=None, repr=False)


def _last_span(rig: Rig) -> tuple[float, float]:
    """The distance that the lowest span bridges, and the length of its cables but the last."""
    place, others_m = rig.vehicle.position_m or rig.vehicle.from_depressor_m, 0.0
    if place is None:
        raise InputError(
            f"{rig.name}: the length of least pull needs vehicle.position_m or vehicle.from_depressor_m, "
            "as force_n fixes the pull. Give one of them instead."
        )
    for cable in reversed(rig.cables[:-1]):
        if cable.body and (cable.body.position_m or rig.vehicle.from_depressor_m):
            return math.dist(place, cable.body.position_m or (0, 0, 0)), others_m
        others_m += cable.length_m
    return math.hypot(*place), others_m


def least_pull_length(rig: AnyRig, *, longest_m: float | None = None, catenary: bool = False) -> LeastPull:
    """The length of the last cable that pulls least on the vehicle, and the shorter one to pay out.

    Args:
        rig: A `Rig`, an example's name, or the path of a tether file.
        longest_m: The longest length to try, in m. By default five times the span, or twice the present length if that
            is more.
        catenary: Whether to take the load as uniform, as in `solve_tether`.

    Returns:
        The length in m and its pull in N, clear of surface and seabed, with its shape and the pull at every length
        tried. `recommended_length_m` is the shortest that keeps her limits and pulls at most 5 % more than the least
        that does. `trade` gives the same for 10, 25 and 50 % too.

    Method:
        `solve_tether` at 61 lengths from nearly taut, then a bounded search round the best of them, and bisection.
    """
    from scipy.optimize import minimize_scalar

    rig = as_rig(rig)
    span_m, others_m = _last_span(rig)
    taut_m = max(span_m - others_m, 0.01)
    if longest_m is None:
        longest_m = min(max(5 * span_m, 2 * rig.cables[-1].length_m), MOST_LENGTH_M)
    longest_m = check_range("longest_m", longest_m, 1.01 * taut_m, MOST_LENGTH_M, "m")

    @cache
    def solved(length_m: float) -> Tether:
        return solve_tether(probing.with_cable(rig, -1, length_m=float(length_m)), catenary=catenary)

    def fault(length_m: float) -> str | None:
        return next(iter(solved(length_m).touches), None) if solved(length_m).feasible else UNCONVERGED

    def pull(length_m: float) -> float:
        return 1e30 if fault(length_m) else pull_n(solved(length_m))

    lengths = np.linspace(taut_m**0.5, longest_m**0.5, 61)[1:] ** 2
    lengths_m = [taut_m + (float(lengths[0]) - taut_m) / 4, *lengths[:-1].tolist(), longest_m]
    pulls_n = [None if fault(each) else pull(each) for each in lengths_m]
    best = min(range(len(lengths_m)), key=lambda k: pull(lengths_m[k]))
    if pulls_n[best] is None:
        faults = ", ".join(sorted({str(fault(each)) for each in lengths_m}))
        reason = f"No length up to {longest_m:g} m gives a clear shape ({faults}). Change the weights or her place."
        return LeastPull(name=rig.name, feasible=False, reason=reason, lengths_m=lengths_m, pulls_n=pulls_n)

    ends: dict[float, str | None] = {}
    for k, name in ((best - 1, "shortest length searched"), (best + 1, "longest length searched")):
        if not 0 <= k < len(lengths_m):
            ends[lengths_m[best]] = name
        else:
            ends.update(
                [probing.edge(fault, lengths_m[best], lengths_m[k]) if fault(lengths_m[k]) else (lengths_m[k], None)]
            )
    inner_m = float(minimize_scalar(pull, bounds=(min(ends), max(ends)), method="bounded").x)
    length_m = min([*ends, lengths_m[best], inner_m], key=pull)
    bound = ends.get(length_m) if pull(length_m) else None
    warnings = [f"The pull is still falling at {length_m:.1f} m, where the search ends ({bound})."] if bound else []
    if missed := sum(fault(each) == UNCONVERGED for each in lengths_m):
        warnings.append(f"{missed} of the {len(lengths_m)} lengths did not converge, and are left out.")
    trade = payouts(solved, sorted({*lengths_m, length_m}))
    recommended = solved(trade[0].length_m) if trade else None
    if not recommended:
        warnings.append(
            f"No length is recommended: none up to {longest_m:.1f} m keeps every limit. Go slower or less deep."
        )
    elif solved(length_m).within_limits is False:
        warnings.append(f"The length of least pull exceeds the limit on {probing.fault(solved(length_m))}.")
    return LeastPull(
        name=rig.name,
        length_m=length_m,
        pull_n=pull(length_m),
        bound=bound,
        lengths_m=lengths_m,
        pulls_n=pulls_n,
        tether=solved(length_m),
        recommended_length_m=trade[0].length_m if trade else None,
        recommended=recommended,
        trade=trade,
        warnings=warnings + (recommended or solved(length_m)).warnings,
    )


def top_speed(rig: AnyRig, *, depth_m: float | None = None, catenary: bool = False) -> TopSpeed:
    """The greatest speed at which the vehicle keeps her place, within every limit and with the cable clear.

    Args:
        rig: A `Rig`, an example's name, or the path of a tether file. It must give a limit on thrust, power or working
            load.
        depth_m: The depth to hold her at, in m. By default the file's.
        catenary: Whether to take the load as uniform, as in `solve_tether`.

    Returns:
        The speed ahead over the ground in m/s, the limit that sets it, and the shape at that speed.

    Method:
        `solve_tether` at 81 speeds up to 15 m/s, and then bisection above the fastest that keeps every limit.
    """
    rig = as_rig(rig)
    probing.need_limits(rig, "the top speed")
    place = probing.working_place(rig, depth_m, catenary)
    held = probing.with_vehicle_at(rig, place)

    def fault(speed_ms: float) -> str | None:
        return probing.fault(probing.at_speed(held, speed_ms, catenary))

    speeds = (MOST_SPEED_MS * np.linspace(0, 1, 81) ** 2).tolist()
    faults = [fault(each) for each in speeds]
    last = max((k for k, found in enumerate(faults) if not found), default=None)
    if last is None:
        reason = f"She cannot hold {place[2]:g} m at any speed ahead. With the ship stopped, the cause is: {faults[0]}."
        return TopSpeed(name=rig.name, feasible=False, reason=reason, depth_m=place[2])
    speed_ms, limit = (
        probing.edge(fault, speeds[last], speeds[last + 1]) if faults[-1] else (speeds[-1], "highest speed searched")
    )
    if limit == UNCONVERGED:
        reason = f"No shape converged just above {speed_ms:.3g} m/s, where she is still within her limits."
        return TopSpeed(name=rig.name, feasible=False, reason=reason, depth_m=place[2])
    tether = probing.at_speed(held, speed_ms, catenary)
    slower = [
        f"Not every lower speed will do. At {speeds[k]:.2g} m/s the cause is: {faults[k]}."
        for k in range(last)
        if faults[k]
    ]
    warnings = slower[-1:] + tether.warnings
    return TopSpeed(name=rig.name, depth_m=place[2], speed_ms=speed_ms, limit=limit, tether=tether, warnings=warnings)


def depressor_weight(rig: AnyRig, depressor_depth_m: float, *, catenary: bool = False) -> DepressorWeight:
    """The weight in water that hangs the first body at a depth.

    Args:
        rig: A `Rig`, an example's name, or the path of a tether file. Its first body must hang free.
        depressor_depth_m: The depth wanted, in m.
        catenary: Whether to take the load as uniform, as in `solve_tether`.

    Returns:
        The weight in N, negative if a float is needed, and the shape with it. If no weight will do, the nearest depth
        in m.

    Method:
        Brent's method on the depth that `solve_tether` gives. The body's drag is kept as the file has it.
    """
    from scipy.optimize import brentq

    from wheelover.tether.spans import UnconvergedError

    rig = as_rig(rig)
    index, body = next(((k, each.body) for k, each in enumerate(rig.cables) if each.body), (0, None))
    if body is None or body.position_m or (index == len(rig.cables) - 1 and not rig.vehicle.force_n):
        raise InputError(
            f"{rig.name}: the depressor's weight needs a first body that hangs free. "
            "Give an upper cable a body with no position_m."
        )
    depth_m = check_range("depressor_depth_m", depressor_depth_m, 0, rig.water_depth_m or MOST_LENGTH_M, "m")
    misses: dict[float, float] = {}

    def solved(weight_n: float) -> Tether:
        weighted = body.model_copy(update={"weight_in_water_n": weight_n})
        return solve_tether(probing.with_cable(rig, index, body=weighted), catenary=catenary)

    def too_deep_m(weight_n: float) -> float:
        if (place := solved(weight_n).depressor_m) is None:
            raise UnconvergedError(math.inf)
        return misses.setdefault(weight_n, place[2] - depth_m)

    reason, near_n = f"No weight hangs the depressor at {depth_m:g} m", body.weight_in_water_n
    try:
        way, step_n = -math.copysign(1, too_deep_m(near_n)), max(abs(near_n) / 4, 1.0)
        while abs(far_n := near_n + way * step_n) <= _HEAVIEST_N and way * too_deep_m(far_n) < 0:
            near_n, step_n = far_n, 2 * step_n
        if abs(far_n) <= _HEAVIEST_N:
            weight_n = float(brentq(too_deep_m, near_n, far_n, rtol=1e-9))
            if abs(too_deep_m(weight_n)) <= 1e-4 * max(depth_m, 1):
                tether = solved(weight_n)
                return DepressorWeight(
                    name=rig.name, depth_m=depth_m, weight_in_water_n=weight_n, tether=tether, warnings=tether.warnings
                )
    except UnconvergedError:
        reason = f"The search for {depth_m:g} m ended at a shape that did not converge"
    nearest_m = depth_m + min(misses.values(), key=abs) if misses else None
    reason += "." if nearest_m is None else f". The nearest is {nearest_m:.1f} m: change the cables' lengths."
    return DepressorWeight(name=rig.name, feasible=False, reason=reason, depth_m=depth_m, nearest_depth_m=nearest_m)
