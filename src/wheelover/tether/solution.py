"""A rig's shape and pull, and what they ask of the vehicle and the cables."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from wheelover.results import Result
from wheelover.tether import layout as at
from wheelover.tether.rig import AnyRig, Cable, Rig, as_rig
from wheelover.units import Array

# Two ducted thrusters of 0.2 m on each axis, and a usual share of the ideal disc's efficiency.
_ASSUMED = {"thruster_area_m2": 0.063, "thruster_efficiency": 0.5}
_AXES = ("ahead", "sideways", "vertical")


@dataclass(frozen=True, eq=False)
class Shape:
    """Points from the ship down, closer in the bends. A joint has two, one for each `cable`, numbered from 1."""

    arc_m: Array
    ahead_m: Array
    starboard_m: Array
    down_m: Array
    tension_n: Array
    cable: NDArray[np.int_]


@dataclass(frozen=True)
class Link:
    """One cable. `load_margin` is the share of its working load that is left.

    A straight one has no bend radius, and one that hangs folded has a radius of 0.
    """

    most_tension_n: float
    load_margin: float | None
    least_bend_radius_m: float | None
    lower_end_m: list[float]


@dataclass(frozen=True, kw_only=True)
class Tether(Result):
    """Vectors are ahead, starboard and down. With no converged shape, `feasible` is false and there are no figures.

    `margins` are the shares left of each limit that the file gives. `unchecked` names any that cannot be tested, and
    `within_limits` is then never true. `holding_forces_n` are what keep held bodies in place, from the ship down.
    """

    name: str
    method: str
    speed_ms: float
    feasible: bool
    reason: str | None = None
    residual_m: float | None = None
    force_on_vehicle_n: list[float] | None = None
    force_on_ship_n: list[float] | None = None
    thrust_n: list[float] | None = None
    power_kw: float | None = None
    vehicle_m: list[float] | None = None
    depressor_m: list[float] | None = None
    holding_forces_n: list[list[float]] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    least_bend_radius_m: float | None = None
    margins: dict[str, float] = field(default_factory=dict)
    within_limits: bool | None = None
    unchecked: list[str] = field(default_factory=list)
    touches: list[str] = field(default_factory=list)
    shape: Shape | None = None
    assumed: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    rig: Rig = field(metadata={"json": False}, repr=False)


def _plain(vector: Array) -> list[float]:
    return list((vector + 0.0).tolist())


def _bend_radius_m(cable: Cable, points: Array) -> float | None:
    """At a fold the tension passes through nothing and turns back, with no curvature on either side."""
    pulls = points[:, at.PULL : at.CABLE]
    sizes = np.linalg.norm(pulls, axis=1, keepdims=True)
    taut = sizes[:, 0] > 1e-7 * sizes.max()
    ways = pulls[taut] / sizes[taut]
    if ((ways[1:] * ways[:-1]).sum(axis=1) < -0.99).any():
        return 0.0
    curvature = float(points[:, at.CURVATURE].max())
    return 1 / curvature if curvature * cable.length_m > 1e-6 else None


def _link(cable: Cable, points: Array) -> Link:
    most_n = float(np.linalg.norm(points[:, at.PULL : at.CABLE], axis=1).max())
    margin = 1 - most_n / cable.working_load_n if cable.working_load_n else None
    return Link(most_n, margin, _bend_radius_m(cable, points), _plain(points[-1, :3]))


def _power_kw(rig: Rig, thrust: Array, flow: Array, thruster_area_m2: float, thruster_efficiency: float) -> float:
    """By momentum theory, for each axis's thrusters with the inflow that they meet."""
    size, inflow = abs(thrust), np.maximum(-np.sign(thrust) * flow, 0)
    through = (inflow + np.sqrt(inflow**2 + 2 * size / (rig.water_density_kg_m3 * thruster_area_m2))) / 2
    return float(size @ through) / thruster_efficiency / 1000


def _margins(rig: Rig, thrust: Array, power_kw: float, links: list[Link], slack: list[int]) -> dict[str, float]:
    limits = zip(_AXES, thrust.tolist(), rig.vehicle.max_thrust_n or (), strict=False)
    margins = {f"{axis} thrust": 1 - abs(needed) / most for axis, needed, most in limits}
    if rig.vehicle.max_power_kw:
        margins["power"] = 1 - power_kw / rig.vehicle.max_power_kw
    for number, (cable, link) in enumerate(zip(rig.cables, links, strict=True), 1):
        if link.load_margin is not None:
            margins[f"cable {number} working load"] = link.load_margin
        if (least_m := cable.least_bend_radius_m) and number not in slack:
            radius_m = math.inf if link.least_bend_radius_m is None else link.least_bend_radius_m
            margins[f"cable {number} bend"] = 1 - least_m / radius_m if radius_m > least_m else radius_m / least_m - 1
    return margins


def _touches(rig: Rig, depths_m: Array) -> dict[str, str]:
    found, ending = {}, "The figures take no account of that, so change the length or the weights."
    if depths_m.min() < -0.01:
        found["surface"] = (
            f"The cable would reach the surface: its shape rises {-depths_m.min():.3g} m above it. {ending}"
        )
    if rig.water_depth_m and depths_m.max() > rig.water_depth_m + 0.01:
        found["seabed"] = f"The cable would reach the seabed: its shape goes down to {depths_m.max():.1f} m. {ending}"
    return found


def solve_tether(rig: AnyRig, *, catenary: bool = False) -> Tether:
    """The steady shape of a rig's cables, the pull at each end, and the thrust that the vehicle needs.

    Args:
        rig: A `Rig`, an example's name, or the path of a tether file.
        catenary: Whether to take the load as uniform. That suits steep cables, and overstates a streaming cable's drag
            about fourfold.

    Returns:
        Forces in N and places in m, each as ahead, starboard and down, and power in kW. If no shape converges,
        `feasible` is false and `reason` says so.

    Method:
        The cable is flexible and does not stretch. With tension vector T, direction t, weight q a metre, and the flow
        split across and along the cable, dT/ds + ½ρ d (Cn |un| un + Ct |ut| ut) + q = 0 and dx/ds = t. This is solved
        by shooting, from a catenary. Power follows from momentum theory.
    """
    from wheelover.tether.spans import UnconvergedError, body_load, flow_at
    from wheelover.tether.statics import solve_spans, water_past

    rig = as_rig(rig)
    method, vehicle = "catenary" if catenary else "exact", rig.vehicle
    try:
        spans = solve_spans(rig, not catenary)
    except UnconvergedError as error:
        missed = f": the best shape misses by {error.miss_m:.3g} m" if math.isfinite(error.miss_m) else ""
        reason = f"The solution did not converge{missed}. Change the length or the position a little."
        return Tether(name=rig.name, method=method, speed_ms=rig.speed_ms, feasible=False, reason=reason, rig=rig)

    number, slack = len(rig.cables), []
    for span in spans:
        slack += [number - k for k in span.slack]
        span.points[:, at.CABLE] = number - span.points[:, at.CABLE]
        number = int(span.points[-1, at.CABLE]) - 1
    points = np.concatenate([span.points for span in spans])[::-1]
    own = points[:, at.CABLE].astype(int)
    links = [_link(cable, points[own == number]) for number, cable in enumerate(rig.cables, 1)]
    arcs_m = np.cumsum([cable.length_m for cable in rig.cables])[own - 1] - points[:, at.ARC]
    tensions = np.linalg.norm(points[:, at.PULL : at.CABLE], axis=1)
    shape = Shape(arcs_m, points[:, 0], points[:, 1], points[:, 2], tensions, own)

    flow = flow_at(water_past(rig), points[-1, at.DEPTH])
    thrust = -spans[0].lower_force - body_load(
        vehicle.weight_in_water_n, rig.water_density_kg_m3 / 2 * vehicle.drag_area_m2, flow
    )
    power_kw = _power_kw(
        rig, thrust, flow, **{name: getattr(vehicle, name) or usual for name, usual in _ASSUMED.items()}
    )
    margins, touches = _margins(rig, thrust, power_kw, links, slack), _touches(rig, points[:, at.DEPTH])
    warnings = [f"The limit on {name} is exceeded by {-margin:.0%}." for name, margin in margins.items() if margin < 0]
    warnings += touches.values()
    warnings += [
        f"Cable {number} is neutral and the water is still, so it has no one shape, and pulls nothing."
        for number in sorted(slack)
    ]
    warnings += [
        f"Cable {number} hangs folded in two, and would kink. Pay out less, or move her aside."
        for number, link in enumerate(links, 1)
        if link.least_bend_radius_m == 0
    ]
    unchecked = [f"cable {number} bend" for number in sorted(slack) if rig.cables[number - 1].least_bend_radius_m]
    warnings += [f"The limit on {name} cannot be checked: slack cable may lie in any bend." for name in unchecked]
    kept = min(margins.values(), default=0) >= 0
    if flow.any() and not vehicle.drag_area_m2:
        warnings.append("The vehicle has no drag_coefficient and volume_m3, so her own drag is not in the thrust.")
    if catenary and flow.any():
        warnings.append("The catenary overstates a streaming cable's drag, often fourfold. It suits steep cables only.")
    depressors = [link.lower_end_m for cable, link in zip(rig.cables, links, strict=True) if cable.body]
    holding = [_plain(lower.points[-1, at.PULL : at.CABLE] - upper.lower_force) for lower, upper in pairwise(spans)]
    return Tether(
        name=rig.name,
        method=method,
        speed_ms=rig.speed_ms,
        feasible=True,
        residual_m=max(span.miss_m for span in spans),
        force_on_vehicle_n=_plain(spans[0].lower_force),
        force_on_ship_n=_plain(-points[0, at.PULL : at.CABLE]),
        thrust_n=_plain(thrust),
        power_kw=power_kw,
        vehicle_m=None if slack and not vehicle.position_m and not vehicle.from_depressor_m else links[-1].lower_end_m,
        depressor_m=depressors[0] if depressors else None,
        holding_forces_n=holding[::-1] if vehicle.position_m else [],
        links=links,
        least_bend_radius_m=min((m for link in links if (m := link.least_bend_radius_m) is not None), default=None),
        margins=margins,
        within_limits=None if kept and (unchecked or not margins) else kept,
        unchecked=unchecked,
        touches=list(touches),
        shape=None if len(slack) == len(links) else shape,
        assumed={f"vehicle.{name}": usual for name, usual in _ASSUMED.items() if getattr(vehicle, name) is None},
        warnings=warnings,
        rig=rig,
    )
