"""What the design answers share: solving a changed rig, and finding where it stops being workable."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from wheelover.bisection import last_good
from wheelover.errors import InputError, check_range
from wheelover.results import Result
from wheelover.tether.rig import MOST_LENGTH_M, Rig
from wheelover.tether.solution import Tether, solve_tether

UNCONVERGED = "no converged shape"


@dataclass(frozen=True, kw_only=True)
class Answer(Result):
    """A design answer. Where there is none, `reason` says why."""

    name: str
    feasible: bool = True
    reason: str | None = None
    warnings: list[str] = field(default_factory=list)


def with_cable(rig: Rig, index: int, **changes: Any) -> Rig:
    """The rig with one cable changed. The caller keeps the values in range."""
    cables = list(rig.cables)
    cables[index] = cables[index].model_copy(update=changes)
    return rig.model_copy(update={"cables": cables})


def with_vehicle_at(rig: Rig, place_m: list[float]) -> Rig:
    """The rig with the vehicle held at a place from the ship."""
    vehicle = rig.vehicle.model_copy(update={"position_m": place_m, "from_depressor_m": None, "force_n": None})
    return rig.model_copy(update={"vehicle": vehicle})


def at_speed(rig: Rig, speed_ms: float, catenary: bool) -> Tether:
    """The rig solved at another speed."""
    return solve_tether(rig.model_copy(update={"speed_ms": float(speed_ms)}), catenary=catenary)


def working_place(rig: Rig, depth_m: float | None, catenary: bool) -> list[float]:
    """Where the file puts the vehicle from the ship, moved to `depth_m` if that is given."""
    place = rig.vehicle.position_m or solve_tether(rig, catenary=catenary).vehicle_m
    if place is None:
        raise InputError(f"{rig.name}: the vehicle has no one place in this flow. Give vehicle.position_m.")
    if depth_m is None:
        return list(place)
    return [*place[:2], check_range("depth_m", depth_m, 0, rig.water_depth_m or MOST_LENGTH_M, "m")]


def need_limits(rig: Rig, purpose: str) -> None:
    """Refuse a rig with nothing to limit its pull."""
    if not (rig.vehicle.max_thrust_n or rig.vehicle.max_power_kw or any(each.working_load_n for each in rig.cables)):
        raise InputError(
            f"{rig.name}: {purpose} needs vehicle.max_thrust_n, vehicle.max_power_kw or a cable's working_load_n. "
            "Add one to the tether file."
        )


def fault(tether: Tether) -> str | None:
    """What most stops this shape from being worked, if anything does."""
    if not tether.feasible:
        return UNCONVERGED
    if tether.within_limits is False:
        return min(tether.margins, key=tether.margins.__getitem__)
    return tether.touches[0] if tether.touches else None


def edge(fault_at: Callable[[float], str | None], good: float, bad: float) -> tuple[float, str | None]:
    """`last_good`, to a millionth of the gap."""
    return last_good(fault_at, good, bad, 1e-6 * abs(bad - good))
