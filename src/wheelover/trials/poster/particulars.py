"""What the poster takes from the ship file as it stands: particulars, and the figures of her trials."""

import math
from dataclasses import replace

from wheelover.ship.schema import Loading, Ship
from wheelover.trials.poster.figures import Figures, Marked, Row, from_file, marked

HEELS_DEG = (2, 4, 8, 12, 16)
# A trial and a computed manoeuvre are the same one if their settings differ by less than this share.
_SAME = 0.005


def ship_particulars(ship: Ship) -> Figures:
    """What is the same in every loading."""
    card, rudder, screw = ship.card, ship.rudder, ship.propeller
    listed = {key: value for key, value in card if not isinstance(value, (dict, list, bool))}
    listed["bulbous_bow"] = None if card.bulbous_bow is None else "yes" if card.bulbous_bow else "no"
    listed["critical_rpm"] = " to ".join(f"{each:g}" for each in sorted(card.critical_rpm or [])) or None
    sizes = {key: getattr(ship, key) for key in ("type", "length_m", "length_overall_m", "breadth_m", "power_kw")}
    figures = from_file(ship, "", **sizes) | from_file(ship, "card.", **listed)
    if "max_deg" in rudder.model_fields_set:
        figures |= _named("rudder", ship, "max_deg")
    if rudder.rate_deg_s:
        figures |= marked("estimated", hard_over_s=2 * rudder.max_deg / rudder.rate_deg_s)
    # The schema's defaults are guesses, and a pilot must not be handed one as a fact.
    said = {
        "count": f"{screw.count}",
        "handed": f"{screw.handed}-handed",
        "controllable": "controllable pitch" if screw.controllable else "fixed pitch",
    }
    screws = ", ".join(words for key, words in said.items() if key in screw.model_fields_set)
    figures |= marked("given", propellers=screws or None)
    return (
        figures
        | _named("propeller", ship, "diameter_m", "pitch_ratio", "blades")
        | _named("rudder", ship, "count", "area_m2")
    )


def _named(table: str, ship: Ship, *keys: str) -> Figures:
    """Keys of one of the ship file's tables, each with the table's name before it."""
    values = {key: getattr(getattr(ship, table), key) for key in keys}
    return {f"{table}_{key}": figure for key, figure in from_file(ship, f"{table}.", **values).items()}


def loading_particulars(loading: Loading) -> Figures:
    """Her draughts, displacement and heights in one loading."""
    ship, condition = loading.ship, loading.condition
    draught_m, displacement_t = condition.draught_m, condition.displacement_t
    figures = from_file(ship, loading.key(""), draught_m=draught_m, displacement_t=displacement_t)
    if draught_m:
        half_m = condition.trim_m / 2
        basis = figures["draught_m"].basis if "trim_m" in condition.model_fields_set else "estimated"
        figures |= marked(basis, draught_forward_m=draught_m - half_m, draught_aft_m=draught_m + half_m)
        if ship.card.keel_to_masthead_m:
            # Wherever the mast stands, the shallower end errs on the safe side.
            figures |= marked("estimated", air_draught_m=ship.card.keel_to_masthead_m - draught_m + abs(half_m))
        if displacement_t and ship.breadth_m:
            box_t = ship.length_m * ship.breadth_m * draught_m * ship.water_density_kg_m3 / 1000
            figures |= marked("estimated", block_coefficient=displacement_t / box_t)
        if ship.rudder.area_m2:
            figures |= marked("estimated", rudder_area_ratio=ship.rudder.area_m2 / (ship.length_m * draught_m))
    areas = {key: getattr(condition.windage, key) for key in ("frontal_area_m2", "lateral_area_m2")}
    figures |= from_file(ship, loading.key("windage."), **areas)
    return figures | from_file(ship, "card.", **{k: v.get(loading.name) for k, v in ship.card.by_loading().items()})


def telegraph_rows(ship: Ship) -> list[Row]:
    """Each order, with its speed in each loading under the key `speed_kn.LOADING`."""
    speeds = [{f"speed_kn.{name}": speed for name, speed in each.speed_kn.items()} for each in ship.telegraph]
    return [
        Row(each.order, from_file(ship, "telegraph.", rpm=each.rpm, pitch=each.pitch, **speed))
        for each, speed in zip(ship.telegraph, speeds, strict=True)
    ]


def thruster_rows(ship: Ship) -> list[Row]:
    """Each thruster, by the end that it is at."""
    keys = ("power_kw", "thrust_n", "full_thrust_after_s", "x_m")
    return [
        Row(each.position, from_file(ship, "thrusters.", **{key: getattr(each, key) for key in keys}))
        for each in ship.thrusters
    ]


def heel_rows(loading: Loading) -> list[Row]:
    """How much deeper the bilge of a box-shaped midship section goes. A round bilge goes less deep."""
    breadth_m, draught_m = loading.need(
        "heel", {"breadth_m": loading.ship.breadth_m, loading.key("draught_m"): loading.condition.draught_m}
    )
    angles = {f"{each}°": math.radians(each) for each in HEELS_DEG}
    return [
        Row(name, marked("estimated", increase_m=breadth_m / 2 * math.sin(heel) - draught_m * (1 - math.cos(heel))))
        for name, heel in angles.items()
    ]


def measured_rows(loading: Loading) -> dict[str, list[Row]]:
    """The figures of her trials, by the table that each belongs in."""
    condition, ship = loading.condition, loading.ship
    tables: dict[str, list[Row]] = {}

    def add(table: str, name: str, key: str, settings: Figures, **values: float | None) -> None:
        figures = from_file(ship, loading.key(f"{key}."), "trial", **values)
        tables.setdefault(table, []).append(Row(name, settings | figures))

    for circle in condition.turning_circle:
        shallow = circle.depth_m is not None and circle.depth_m < 4 * (condition.draught_m or math.inf)
        depth_m = circle.depth_m if shallow else None
        add(
            "shallow_turning" if shallow else "turning",
            "starboard" if circle.rudder_deg > 0 else "port",
            "turning_circle",
            marked("given", rudder_deg=abs(circle.rudder_deg), speed_kn=circle.speed_kn, depth_m=depth_m),
            **circle.model_dump(exclude={"rudder_deg", "speed_kn", "depth_m"}),
        )
    for zigzag in condition.zigzag:
        helm_deg = abs(zigzag.rudder_deg)
        add(
            "yaw_checking",
            zigzag_name(zigzag.rudder_deg, zigzag.heading_deg or helm_deg),
            "zigzag",
            marked("given", speed_kn=zigzag.speed_kn, depth_m=zigzag.depth_m),
            **{f"overshoot_{number}_deg": each for number, each in enumerate(zigzag.overshoots_deg, 1)},
        )
    for turn in condition.thruster_turn:
        name = "bow and stern" if turn.position == "both" else turn.position
        add(
            "thruster_turn",
            f"{name}, {turn.speed_kn:g} kn ahead" if turn.speed_kn else name,
            "thruster_turn",
            marked("given", speed_kn=turn.speed_kn or None),
            time_90_s=turn.time_90_s,
            rate_deg_s=turn.rate_deg_min and turn.rate_deg_min / 60,
        )
    for table, key, stop in (
        ("stopping", "crash_stop", condition.crash_stop),
        ("coasting", "coast_down", condition.coast_down),
    ):
        if stop:
            settings = marked("given", speed_kn=stop.speed_kn, final_speed_kn=getattr(stop, "final_speed_kn", 0.0))
            add(
                table,
                order_at(loading, stop.speed_kn),
                key,
                settings,
                distance_m=stop.distance_m,
                time_s=stop.time_s,
                head_reach_m=stop.head_reach_m,
            )
    return tables


def zigzag_name(rudder_deg: float, heading_deg: float) -> str:
    """Such as "10/10, port first"."""
    return f"{abs(rudder_deg):g}/{heading_deg:g}, {'starboard' if rudder_deg > 0 else 'port'} first"


def order_at(loading: Loading, speed_kn: float) -> str:
    """The telegraph order that gives a speed, or else the speed."""
    orders = (order.order for order, speed in loading.ahead_orders() if math.isclose(speed, speed_kn, rel_tol=_SAME))
    return next(orders, f"{speed_kn:g} kn")


def _same_manoeuvre(one: Row, other: Row) -> bool:
    settings = ("speed_kn", "rudder_deg", "depth_m", "final_speed_kn")
    return one.name == other.name and all(
        math.isclose(one.number(key) or 0, other.number(key) or 0, rel_tol=_SAME) for key in settings
    )


def with_trials(computed: list[Row], measured: list[Row]) -> list[Row]:
    """A trial's figures replace those computed for the same manoeuvre. Any other trial is a row of its own, on top."""
    rows, apart, free = list(computed), [], set(range(len(computed)))
    for trial in measured:
        same = next((number for number in sorted(free) if _same_manoeuvre(rows[number], trial)), None)
        if same is None:
            apart.append(trial)
        else:
            free.remove(same)
            figures: dict[str, Marked] = rows[same].figures | trial.figures
            rows[same] = replace(rows[same], figures=figures)
    return apart + rows
