"""The ship file of a ship with a parallel section put in amidships, at the same draught and with the same machinery."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from wheelover.errors import check_range
from wheelover.models.forces.constants import force_fields
from wheelover.models.forces.estimates import estimate_hull
from wheelover.models.forces.particulars import Particulars, main_particulars
from wheelover.models.forces.resistance import friction_resistance
from wheelover.models.forces.straight_running import StraightRun, speed_for
from wheelover.ship.hydrodynamics import Mmg
from wheelover.ship.reading import AnyShip, as_ship
from wheelover.ship.schema import Loading, Ship
from wheelover.ship.steering_gear import steering_gear
from wheelover.ship.writing import revised
from wheelover.trials.measured import OF_HER_HULL, Keys, without, without_measurements
from wheelover.units import GRAVITY_MS2, KNOT_MS

Changes = dict[tuple[str, ...], Any]

_CARD_OF_OLD_HULL = (
    "gross_tonnage", "net_tonnage", "deadweight_t", "bridge_to_bow_m", "bridge_to_stern_m", "blind_ahead_m",
    "blind_astern_m",
)  # fmt: skip
_HARDWARE = (
    "rudder.area_m2", "rudder.span_m", "propeller.diameter_m", "propeller.pitch_ratio", "propeller.area_ratio",
    "power_kw", "engine.rate_rpm_s", "engine.pitch_rate_s",
)  # fmt: skip
# Her stern keeps its shape, and so does the flow into screw and rudder.
_STERN_FLOW = ("w_p0", "t_p", "epsilon", "kappa")
# These cannot change sign, so they follow the regressions in proportion. The others follow by difference.
_IN_PROPORTION = ("m_x", "m_y", "j_z", "y_v", "n_r", "c_d", "c_ry", "c_rn", "a_h", "gamma_plus", "gamma_minus")


def lengthened_ship(ship: AnyShip, by_m: float, midship_coefficient: float | None = None) -> Ship:
    """The ship with a parallel section added amidships, in every loading.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        by_m: The section's length in m, up to her own.
        midship_coefficient: The section's area over breadth times draught. By default from her block coefficient.

    Returns:
        A new ship, without the measured figures of the old hull. Her new hull and the values that had to be fixed
        are listed as assumed, so her results are labelled as estimated.

    Method:
        She keeps her draught and machinery. Her hull's coefficients change as their estimates do (Yoshimura and
        Masumoto, 2011; Zhou et al., 1983), and each telegraph order is solved again at the power that it had.
    """
    ship = as_ship(ship)
    check_range("by_m", by_m, 0, min(ship.length_m, 1000 - ship.length_m), "m")
    if midship_coefficient is not None:
        check_range("midship_coefficient", midship_coefficient, 0.4, 1)
    old = {name: force_fields(ship.loading(name)) for name in ship.conditions or [ship.loading().name]}
    if by_m == 0:
        return ship
    old_card: list[Keys] = [("card", key) for key in _CARD_OF_OLD_HULL if getattr(ship.card, key)]
    ship = without(without_measurements(ship, OF_HER_HULL), old_card)
    changes, fixed = _machinery(ship, *next(iter(old.values())), by_m)
    changes |= {
        ("name",): f"{ship.name[:60]}, lengthened by {by_m:.4g} m",
        ("length_m",): ship.length_m + by_m,
        ("length_overall_m",): ship.length_overall_m and ship.length_overall_m + by_m,
    }
    for name, metres in ship.card.parallel_body_m.items():
        changes["card", "parallel_body_m", name] = metres + by_m
    runs = {}
    for name, (found, fields) in old.items():
        own, grown = _loading(found, by_m, midship_coefficient)
        changes |= {("conditions", name, *path): value for path, value in own.items()}
        fixed += [f"conditions.{name}.mmg.{path[1]}" for path in own if path[0] == "mmg" and path[1] in found.methods]
        fixed.append(found.loading.hull_key)
        runs[name] = StraightRun(fields), StraightRun(fields, grown)
    changes[("telegraph",)] = _telegraph(ship, runs, next(iter(old.values()))[0]) or None
    changes[("assumed",)] = list(dict.fromkeys([*ship.assumed, *fixed])) or None
    return revised(ship, {path: _tidy(value) for path, value in changes.items()})


def _tidy(value: Any) -> Any:
    """Numbers to seven figures, for a file that people read."""
    if isinstance(value, dict):
        return {key: _tidy(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_tidy(each) for each in value]
    return float(f"{value:.7g}") if isinstance(value, float) else value


def _machinery(ship: Ship, found: Particulars, fields: dict[str, Any], by_m: float) -> tuple[Changes, list[str]]:
    """Hardware that was estimated from her size must not grow with her. Pods and thrusters move with the ends."""
    values = found.values
    fixed = [key for key in _HARDWARE if key in found.methods]
    if fields["gearing"] != 1:
        # No key holds a gearing, so it must be found again from her telegraph, which a whole screw would prevent.
        fixed.remove("propeller.pitch_ratio" if ship.propeller.pitch_ratio is None else "propeller.diameter_m")
    changes: Changes = {tuple(key.split(".")): values[key] for key in fixed}
    longer = ship.model_copy(update={"length_m": ship.length_m + by_m})
    if steering_gear(longer).rate_deg_s != values["gear_deg_s"]:
        changes["rudder", "rate_deg_s"] = values["gear_deg_s"]
        fixed.append("rudder.rate_deg_s")
    if ship.pods is not None:
        changes["pods", "x_m"] = values["pods.x_m"] - by_m / 2
        fixed += ["pods.x_m"] * (ship.pods.x_m is None)
    if ship.plant is not None and ship.plant.motor_rpm is None:
        changes["plant", "motor_rpm"] = 60 * fields["most_revolutions"]
        fixed.append("plant.motor_rpm")
    thrusters = []
    for number, unit in enumerate(ship.thrusters, 1):
        placed = {
            "x_m": values[f"thrusters[{number}].x_m"] + (by_m if unit.position == "bow" else -by_m) / 2,
            "full_thrust_after_s": unit.full_thrust_after_s or values[f"{unit.position}_full_thrust_after_s"],
        }
        fixed += [f"thrusters.{key}" for key in placed if getattr(unit, key) is None]
        thrusters.append(unit.model_dump(exclude_unset=True, exclude_none=True) | placed)
    return changes | {("thrusters",): thrusters or None}, fixed


def _regressions(loading: Loading) -> Particulars:
    found = main_particulars(replace(loading, condition=loading.condition.model_copy(update={"mmg": Mmg()})))
    estimate_hull(found)
    return found


def _loading(
    found: Particulars, by_m: float, midship_coefficient: float | None
) -> tuple[Changes, Callable[[float], float]]:
    """One loading's changes, and the growth of her resistance as a function of speed."""
    ship, condition, length = found.loading.ship, found.loading.condition, found.length
    # The Hamburg basin's rule for the midship coefficient.
    midship = midship_coefficient or 1 / (1 + (1 - found.block) ** 3.5)
    tonnes = condition.displacement_t or 0.0
    added_t = midship * found.breadth * found.draught * by_m * ship.water_density_kg_m3 / 1000
    # The halves move apart. For a weight or an area that varies linearly along her, its moment grows by this much.
    parted = 1 + 1.5 * by_m / length
    main = {"displacement_t": tonnes + added_t}
    if condition.centre_of_gravity_m:
        main["centre_of_gravity_m"] = condition.centre_of_gravity_m * parted * tonnes / (tonnes + added_t)
    longer = ship.model_copy(update={"length_m": length + by_m})
    was = _regressions(found.loading)
    now = _regressions(Loading(longer, found.loading.name, condition.model_copy(update=main)))

    def growth(speed_ms: float) -> float:
        return friction_resistance(now, speed_ms) * now.length / (friction_resistance(was, speed_ms) * length)

    mmg = {key: found.values[key] for key in _STERN_FLOW}
    for key, given in condition.mmg:
        if given is None or key in _STERN_FLOW or key not in was.values:
            continue
        if key in ("x_p", "x_h"):
            mmg[key] = (given * length - by_m / 2) / now.length
        elif key in _IN_PROPORTION:
            mmg[key] = given * now.values[key] / was.values[key]
        else:
            mmg[key] = given + now.values[key] - was.values[key]
    orders = found.loading.ahead_orders()
    top_ms = KNOT_MS * orders[-1][1] if orders else 0.2 * (GRAVITY_MS2 * length) ** 0.5
    # A single resistance coefficient is taken near her new top speed, by the cube law.
    at_top = growth(top_ms / growth(top_ms) ** (1 / 3))
    # Where the telegraph has revolutions, it is the telegraph that carries her resistance.
    if condition.mmg.r_0 or not any(order.rpm and order.pitch in (None, 1) for order, _ in orders):
        mmg["r_0"] = found.values["r_0"] * at_top * length / now.length
    # Her `r_0` grows as a ship's does, not as a model's, so it cannot be scaled to the ship afresh.
    mmg |= {"power_scale": found.values["power_scale"]} if "power_scale" in found.values else {}

    changes: Changes = {(key,): value for key, value in main.items()}
    changes |= {("mmg", key): value for key, value in mmg.items()}
    taller = 1 + by_m / (ship.length_overall_m or 1.05 * length)
    factors = {
        ("windage", "lateral_area_m2"): taller,
        ("windage", "centroid_m"): parted / taller,
        ("braking", "mass_kg"): 1 + added_t / tonnes,
        ("braking", "resistance_kg_m"): at_top,
    }
    for (table, key), factor in factors.items():
        if given := getattr(getattr(condition, table), key):
            changes[table, key] = given * factor
    return changes, growth


def _telegraph(
    ship: Ship, runs: dict[str, tuple[StraightRun, StraightRun]], found: Particulars
) -> list[dict[str, Any]]:
    """Each order at the power that it had. One rpm serves all loadings, so the first with a speed decides it."""
    rows = []
    for order in ship.telegraph:
        row, slowing = order.model_dump(exclude_unset=True, exclude_none=True), None
        for name, (was, now) in runs.items():
            speed_ms = KNOT_MS * abs(order.speed_kn.get(name, 0.0))
            if not speed_ms:
                continue
            if slowing is None or not order.rpm:
                new_ms = speed_for(now.power_w, was.power_w(speed_ms), speed_ms)
                slowing = now.revolutions(new_ms) / was.revolutions(speed_ms)
            else:
                new_ms = speed_for(now.revolutions, slowing * was.revolutions(speed_ms), speed_ms)
            row["speed_kn"][name] *= new_ms / speed_ms
        if order.rpm and slowing and not order.astern and order.pitch in (None, 1):
            row["rpm"] *= slowing
        rows.append(row)
    if any(order.rpm for order in ship.telegraph) and not any(order.astern for order in ship.telegraph):
        rows.append({"order": "full astern", "rpm": found.values["full_astern_rpm"]})
    return rows
