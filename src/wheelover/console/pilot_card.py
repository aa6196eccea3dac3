"""The ship's form, in the order of a pilot card and wheelhouse poster (IMO A.601)."""

from collections.abc import Iterable
from typing import get_args

from wheelover.console.ship_boxes import (
    ANGLE,
    DISTANCE,
    METRES,
    NUMBERS,
    PORT_HELM,
    SECONDS,
    SPEED,
    STARBOARD_HELM,
    TURN_RATE,
    WHOLE,
    WORDS,
    YES_NO,
    Box,
    Heading,
    Part,
    one_of,
)
from wheelover.errors import fold_name
from wheelover.ship.hydrodynamics import ShipType
from wheelover.ship.machinery import RudderType
from wheelover.ship.schema import Loading, Ship

# The file holds a mean draught and a trim, from which these two are worked out.
END_DRAUGHTS = ("draught_forward_m", "draught_aft_m")

_ORDERS = (
    "full sea speed", "full ahead", "half ahead", "slow ahead", "dead slow ahead",
    "dead slow astern", "slow astern", "half astern", "full astern",
)  # fmt: skip
_SIDES = {"starboard": 1, "port": -1}
_TIME = "90 or 1.5min"
_APPROACH = Box("speed_kn", "Approach, kn", SPEED)

_SHIP = (
    Box("name", "Name", WORDS),
    Box("type", "Type", one_of(sorted(get_args(ShipType)))),
    Box("card.call_sign", "Call sign", WORDS),
    Box("card.year_built", "Year built", WHOLE),
    Box("card.deadweight_t", "Deadweight, t"),
)
_LOADING = (
    Box(END_DRAUGHTS[0], "Draught forward, m", METRES),
    Box(END_DRAUGHTS[1], "Draught aft, m", METRES),
    Box("displacement_t", "Displacement, t"),
)
# Her card keeps each of these for every loading.
_BY_LOADING = {
    "air_draught_m": "Air draught, m",
    "parallel_body_m": "Parallel body, m",
    "blind_ahead_m": "Blind zone ahead, m",
    "blind_astern_m": "Blind zone astern, m",
    "propeller_immersion_m": "Propeller immersion, m",
}
_PARTICULARS = (
    Box("length_overall_m", "Length overall, m", METRES),
    Box("length_m", "Length BP, m", METRES),
    Box("breadth_m", "Breadth, m", METRES),
    Box("card.moulded_depth_m", "Moulded depth, m", METRES),
    Box("card.bulbous_bow", "Bulbous bow", YES_NO),
    Box("card.port_shackles", "Shackles, port"),
    Box("card.starboard_shackles", "Shackles, starboard"),
    Box("card.bridge_to_bow_m", "Bridge to bow, m", METRES),
    Box("card.bridge_to_stern_m", "Bridge to stern, m", METRES),
    Box("card.keel_to_masthead_m", "Keel to masthead, m", METRES),
)
_ENGINE = (
    Box("card.engine_type", "Type of engine", WORDS),
    Box("power_kw", "Power, kW"),
    Box("propeller.count", "Propellers", WHOLE),
    Box("propeller.handed", "Turning ahead", one_of(("right", "left"))),
    Box("propeller.controllable", "Controllable pitch", YES_NO),
)
_ENGINE_LIMITS = (
    Box("card.engine_count", "Number of engines", WHOLE),
    Box("card.astern_limit_s", "Time limit astern, s", SECONDS, _TIME),
    Box("card.full_ahead_to_full_astern_s", "Full ahead to full astern, s", SECONDS, _TIME),
    Box("card.stop_to_full_astern_s", "Stop to full astern, s", SECONDS, _TIME),
    Box("card.consecutive_starts", "Consecutive starts", WHOLE),
    Box("card.minimum_rpm", "Minimum rpm"),
    Box("card.minimum_rpm_limit_s", "Time limit at minimum rpm, s", SECONDS, _TIME),
    Box("card.critical_rpm", "Critical rpm", NUMBERS, "58-70"),
    Box("card.astern_power_percent", "Astern power, %"),
)
_STEERING = (
    Box("card.rudder_type", "Type of rudder", WORDS),
    Box("rudder.type", "It works as", one_of(get_args(RudderType))),
    Box("rudder.max_deg", "Hard over, °", ANGLE),
    Box("card.hard_over_one_unit_s", "Hard over to hard over on one unit, s", SECONDS),
    Box("card.hard_over_two_units_s", "Hard over to hard over on two units, s", SECONDS),
    Box("card.neutral_rudder_deg", "Neutral helm, °", ANGLE),
)
_THRUSTER = (Box("power_kw", "Power, kW"), Box("full_thrust_after_s", "To full thrust, s", SECONDS))
_CIRCLE = (
    Box("advance_m", "Advance", DISTANCE, "m, cbl or nm"),
    Box("transfer_m", "Transfer", DISTANCE, "m, cbl or nm"),
    Box("tactical_diameter_m", "Tactical diameter", DISTANCE, "m, cbl or nm"),
    Box("steady_speed_kn", "Steady speed, kn", SPEED),
    Box("drift_deg", "Drift angle, °", ANGLE),
)
_STOP = (Box("distance_m", "Track reach", DISTANCE, "m, cbl or nm"), Box("time_s", "Time, s", SECONDS, _TIME))
_THRUSTER_TURN = (
    Box("rate_deg_min", "Rate of turn, °/min", TURN_RATE),
    Box("time_90_s", "Time to 90°, s", SECONDS, _TIME),
    Box("speed_kn", "At, kn", SPEED, "at rest"),
)
_DRAWINGS = (
    Box("propeller.diameter_m", "Screw's diameter, m", METRES),
    Box("propeller.pitch_ratio", "Pitch ratio"),
    Box("propeller.area_ratio", "Blade area ratio"),
    Box("propeller.blades", "Blades", WHOLE),
    Box("rudder.area_m2", "Rudder area, m²"),
    Box("rudder.rate_deg_s", "Rudder rate, °/s"),
    Box("source", "Where the figures come from", WORDS),
)
_MEAN_DRAUGHT = (Box("draught_m", "Mean draught, m", METRES), Box("trim_m", "Trim by the stern, m", METRES))


def headings(loading: Loading) -> list[Heading]:
    """The whole form, for her in that loading."""
    ship, own = loading.ship, ("conditions", loading.name)
    heights = [
        Box(f"card.{key}", label, METRES, keys=("card", key, loading.name)) for key, label in _BY_LOADING.items()
    ]
    return [
        Heading("ship", "Ship", [Part(_SHIP)]),
        Heading("loading", "Loading", [Part([*_LOADING, *_MEAN_DRAUGHT], own)]),
        Heading("particulars", "Particulars", [Part(_PARTICULARS)]),
        Heading("heights", f"Heights and blind zones ({loading.name})", [Part(heights)]),
        Heading("engine", "Engine", [Part(_ENGINE)]),
        Heading("telegraph", "Telegraph", _telegraph(ship), "Pitch is a share of full pitch, from -1 to 1.", True),
        Heading("limits", "Engine times and limits", [Part(_ENGINE_LIMITS)]),
        Heading("steering", "Steering", [Part(_STEERING)]),
        Heading("thrusters", "Thrusters", _thrusters(ship)),
        Heading("thruster_turns", f"Turning on thrusters ({loading.name})", _thruster_turns(loading)),
        Heading("circles", f"Turning circles ({loading.name})", _circles(loading)),
        Heading("zigzags", f"Zigzags ({loading.name})", _zigzags(loading)),
        Heading("stops", f"Stopping ({loading.name})", _stops(loading)),
        Heading("drawings", "From her drawings, if known", [Part(_DRAWINGS)]),
    ]


def _first(matches: Iterable[bool]) -> int:
    """The place of the first row that matches, or else the place for a new one."""
    return [*matches, True].index(True)


def _telegraph(ship: Ship) -> list[Part]:
    """The usual orders and her own, with a speed for each loading."""
    boxes = [Box("rpm", "rpm"), Box("pitch", "Pitch")] + [
        Box(f"speed_kn.{name}", f"{name}, kn", SPEED, keys=("speed_kn", name))
        for name in ship.conditions or [ship.loading().name]
    ]
    usual = {fold_name(order): order for order in _ORDERS}
    hers = {fold_name(each.order): each.order for each in ship.telegraph}
    if at_sea := [order for order in hers.values() if "sea" in order.casefold().split()]:
        usual = {fold_name(order): order for order in (*at_sea, *_ORDERS[1:])}
    return [
        Part(boxes, ("telegraph",), f"telegraph.{order}", order, _first(key == each for each in hers), {"order": order})
        for key, order in (usual | hers).items()
    ]


def _thrusters(ship: Ship) -> list[Part]:
    """Each end's thrusters, and room for one more."""
    parts = []
    for end in ("bow", "stern"):
        rows = [row for row, each in enumerate(ship.thrusters) if each.position == end]
        for number, row in enumerate([*rows, len(ship.thrusters)], 1):
            name, title = f"thrusters.{end}.{number}", f"{end.capitalize()} thruster {number}"
            parts.append(
                Part(_THRUSTER, ("thrusters",), name, title, row, {"position": end}, [("power_kw", "thrust_n")])
            )
    return parts


def _thruster_turns(loading: Loading) -> list[Part]:
    titles = {"bow": "On the bow thruster", "stern": "On the stern thruster", "both": "On both, pushing opposite ways"}
    return [
        Part(
            _THRUSTER_TURN,
            ("conditions", loading.name, "thruster_turn"),
            f"thruster_turn.{position}",
            title,
            _first(each.position == position for each in loading.condition.thruster_turn),
            {"position": position},
            [("rate_deg_min", "time_90_s")],
        )
        for position, title in titles.items()
    ]


def _circles(loading: Loading) -> list[Part]:
    """Her first circle to each side in deep water, and in shallow."""
    parts, circles = [], loading.condition.turning_circle
    for shallow in (False, True):
        for side, sign in _SIDES.items():
            helm = Box("rudder_deg", "Helm, °", STARBOARD_HELM if sign > 0 else PORT_HELM, "hard over")
            parts.append(
                Part(
                    [_APPROACH, helm, *[Box("depth_m", "Depth, m", METRES)] * shallow, *_CIRCLE],
                    ("conditions", loading.name, "turning_circle"),
                    f"turning_circle.{'shallow.' * shallow}{side}",
                    f"To {side}, in {'shallow' if shallow else 'deep'} water",
                    _first(each.rudder_deg * sign > 0 and bool(each.depth_m) == shallow for each in circles),
                    {"rudder_deg": sign * loading.ship.rudder.max_deg},
                    [("speed_kn",), ("advance_m", "transfer_m", "tactical_diameter_m"), *[("depth_m",)] * shallow],
                )
            )
    return parts


def _zigzags(loading: Loading) -> list[Part]:
    """The two standard zigzags in deep water, to each side first."""
    return [
        Part(
            [_APPROACH, Box("overshoots_deg", "Overshoots, °", NUMBERS, "8.5 14")],
            ("conditions", loading.name, "zigzag"),
            f"zigzag.{angle}.{side}",
            f"{angle}/{angle}, {side} first",
            _first(
                each.rudder_deg == sign * angle and each.heading_deg in (None, angle) and not each.depth_m
                for each in loading.condition.zigzag
            ),
            {"rudder_deg": sign * angle},
            [("speed_kn",), ("overshoots_deg",)],
        )
        for angle in (10, 20)
        for side, sign in _SIDES.items()
    ]


def _stops(loading: Loading) -> list[Part]:
    own, results = ("conditions", loading.name), ("distance_m", "time_s")
    crash = [_APPROACH, *_STOP, Box("head_reach_m", "Head reach", DISTANCE, "m, cbl or nm")]
    coast = [_APPROACH, Box("final_speed_kn", "Down to, kn", SPEED), *_STOP]
    return [
        Part(
            crash, (*own, "crash_stop"), "crash_stop", "Crash stop", needs=[("speed_kn",), (*results, "head_reach_m")]
        ),
        Part(
            coast, (*own, "coast_down"), "coast_down", "Coast-down", needs=[("speed_kn",), ("final_speed_kn",), results]
        ),
    ]
