"""A planned route as text, and as the columns of a table."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from wheelover.planning.route.plan import RouteLeg, RoutePlan, RouteTurn
from wheelover.planning.route.route import one_line, place_words
from wheelover.report.conned import conned_turns
from wheelover.report.leg_checks import leg_checks
from wheelover.report.tables import Blocks, Table, columns_of
from wheelover.report.text.chart_check import check_text, finding_words, own_reason
from wheelover.report.text.conning import cued
from wheelover.report.text.words import (
    cell,
    clock,
    counted,
    course,
    distance,
    duration,
    model_words,
    order_words,
    position,
    ship_words,
    weather_words,
    whole_course,
    would_fit,
)
from wheelover.units import NAUTICAL_MILE_M

# A conned radius further than this from the file's is remarked on.
_OTHER_RADIUS_SHARE = 0.1


def miles(metres: float | None, form: str = ".2f") -> str:
    """Nautical miles for a table."""
    return cell(None if metres is None else metres / NAUTICAL_MILE_M, form)


def route_title(plan: RoutePlan) -> str:
    """One line that says what was planned."""
    slowest, fastest = (pick(leg.speed_kn for leg in plan.legs) for pick in (min, max))
    speeds = f"{slowest:.3g}" if slowest == fastest else f"{slowest:.3g} to {fastest:.3g}"
    return (
        f"{one_line(ship_words(plan.model), 80)}: {one_line(plan.name) or 'route'}, {miles(plan.distance_m, '.1f')} nm "
        f"at {speeds} kn in {duration(plan.duration_s)}{weather_words(plan)}"
    )


def route_answer(plan: RoutePlan) -> str:
    """The size of a plan that can be done, and whether any turn leaves nothing in hand."""
    return f"{len(plan.waypoints):,} waypoints and {counted(len(plan.turns), 'turn')}. {_fit_words(plan)}"


def _fit_words(plan: RoutePlan) -> str:
    tight = sum(bool(turn.conning and cautions(turn)) for turn in plan.turns)
    return "Every turn fits." + f" At {tight:,} of them she may have no room or no helm in hand." * bool(tight)


def turn_cues(turn: RouteTurn) -> list[tuple[str, str]]:
    """Each cue and order of a turn. If it has no conning, its exact orders, timed from the wheel-over."""
    if turn.conning:
        return cued(turn.conning)
    before_m = turn.wheel_over_distance_m or 0.0
    first = f"{distance(abs(before_m))} {'before' if before_m >= 0 else 'past'} the waypoint"
    return [
        (f"{duration(order.t_s)} after wheel-over" if before else first, order_words(order, before))
        for order, before in zip(turn.orders, [None, *turn.orders], strict=False)
    ]


def conning_words(turn: RouteTurn) -> str:
    """A turn's cues and orders on one line."""
    return " ".join(f"{cue}: {order}." for cue, order in turn_cues(turn))


def orders_words(turn: RouteTurn, timed: Callable[[float], str] = duration) -> str:
    """A turn's exact orders on one line, timed from the wheel-over."""
    pairs = zip(turn.orders, [None, *turn.orders], strict=False)
    return "; ".join(f"{timed(order.t_s)} {order_words(order, before)}" for order, before in pairs)


def new_course(turn: RouteTurn) -> str:
    """The course that she is told to steer; or the next leg's, if there is no conning."""
    return whole_course(turn.conned.course_deg if turn.conned else turn.to_deg)


def room_m(turn: RouteTurn) -> float | None:
    """The least room inside the cross-track limits: beyond the conned corridor, or beyond her hull if it has none."""
    if turn.conned and turn.corridor:
        return turn.conned.room_m
    swept = turn.conned.swept_path if turn.conned else turn.swept_path
    return swept.margin_m if swept else None


def helm_in_hand(turn: RouteTurn) -> str:
    """The helm that she has left all through the turn, for a table."""
    if turn.corridor is None or turn.corridor.helm_in_hand_deg is None:
        return "-"
    return f"{turn.corridor.helm_in_hand_deg:g}°" if turn.corridor.helm_in_hand_deg else "none"


def _may_cross(turn: RouteTurn) -> list[str]:
    return ["MAY CROSS THE LIMIT"] * (turn.feasible and (room_m(turn) or 0.0) < 0)


def cautions(turn: RouteTurn) -> list[str]:
    """Where a turn leaves no room or no helm in hand."""
    return _may_cross(turn) + ["HELM MAY BE HARD OVER"] * bool(turn.corridor and turn.corridor.saturated.any())


def misfit_words(turn: RouteTurn) -> str:
    """Why a turn does not fit, and what would."""
    near = turn.nearest
    if near is None:
        return turn.reason or ""
    choices = [f"{near.rudder_deg:g}° of rudder"] if near.rudder_deg else []
    choices += [f"a speed of {near.speed_kn:g} kn"] if near.speed_kn else []
    none = "" if choices else " No other rudder or speed fits."
    choices += [f"a limit of {near.limit_m:g} m"] if near.limit_m else []
    return f"{turn.reason}{none} {would_fit(*choices) or 'Move the waypoints apart.'}"


def remarks(turn: RouteTurn) -> str:
    """What is unusual about a turn, in a few words."""
    notes = [] if turn.feasible else ["DOES NOT FIT"]
    if turn.swing_of:
        notes.append(f"in the swing from {turn.swing_of}")
    elif turn.manoeuvre:
        notes.append(f"{turn.manoeuvre[0]}-{turn.manoeuvre[1]} as one")
    if turn.radius_held is False:
        notes.append(f"file's radius {miles(turn.asked_radius_m)}")
    return ", ".join(notes)


def conned_remarks(turn: RouteTurn) -> str:
    """The remarks on a turn that has its conned figures."""
    asked_m = turn.asked_radius_m
    if turn.conned and asked_m and turn.radius_m:
        turn = replace(turn, radius_held=abs(turn.radius_m / asked_m - 1) <= _OTHER_RADIUS_SHARE)
    timed = ["by the clock"] * bool(turn.orders and not turn.conning)
    cut_short = ["runs into the next turn"] * bool(turn.conning and turn.conning[-1].heading_deg is None)
    return ", ".join(filter(None, [*_may_cross(turn), remarks(turn), *timed, *cut_short]))


def turn_words(turn: RouteTurn) -> str:
    """A wheel-over point and its orders, for a mark on a chart."""
    words = f"Wheel over for {new_course(turn)}. {conning_words(turn)}"
    words += "".join(f" {each}." for each in cautions(turn))
    return words + ("" if turn.feasible else f" DOES NOT FIT. {misfit_words(turn)}")


def misfit_lines(plan: RoutePlan) -> list[str]:
    """A line for each turn that does not fit."""
    return [f"At {place_words(each.waypoint, each.name)}: {misfit_words(each)}" for each in plan.turns if each.reason]


def depth_lines(plan: RoutePlan) -> list[str]:
    """The depths that the chart gave her model, if it gave any."""
    depths_m = [turn.depth_m for turn in plan.turns if turn.depth_m and plan.depth_m is None]
    if not depths_m:
        return []
    span = f"{min(depths_m):g}" + f" to {max(depths_m):g}" * (max(depths_m) > min(depths_m))
    return [f"From the chart and the tide, her model has {span} m of water in {counted(len(depths_m), 'turn')}."]


def leg_current(leg: RouteLeg) -> str:
    """A leg's set and drift, or nothing in still water."""
    flows = leg.current and leg.current.drift_kn >= 0.05
    return f"{whole_course(leg.current.set_deg)} {leg.current.drift_kn:.1f} kn" if leg.current and flows else ""


def route_text(plan: RoutePlan, verbose: bool = False) -> Blocks:
    """Whether every turn fits, and then their conning and their figures."""
    turns, first = conned_turns(plan), plan.legs[0]
    start = f"The first course is {whole_course(first.course_deg)}"
    if first.heading_deg is not None and whole_course(first.heading_deg) != whole_course(first.course_deg):
        start += f": steer {whole_course(first.heading_deg)} to make it good"
    blocks: Blocks = [route_title(plan), *check_text(plan)]
    if reason := own_reason(plan):
        blocks += [f"CANNOT BE DONE. {reason}", *misfit_lines(plan)]
    elif turns and plan.feasible:
        start = f"{_fit_words(plan)} {start}"
    blocks += [f"{start}.", *depth_lines(plan)]
    if any(turn.orders for turn in turns):
        blocks.append(_conning_table(turns))
    blocks.append(_figures_table(turns) if turns else "The route has no turns.")
    if plan.current_varies or (verbose and plan.chart_check):
        blocks.append(_legs_table(plan))
    if verbose and any(turn.orders for turn in turns):
        blocks += ["The exact orders, timed from their own wheel-over:", _exact_table(plan.turns)]
    return [*blocks, *plan.understood, *model_words(plan.model, verbose)]


def _conning_table(turns: list[RouteTurn]) -> Table:
    rows = [
        ("", "", *said) if number else (str(turn.waypoint), one_line(turn.name, 20), *said)
        for turn in turns
        for number, said in enumerate(turn_cues(turn))
    ]
    return Table(("WP", "Name", "Cue", "Order"), rows, "rlll")


def _figures_table(turns: list[RouteTurn]) -> Table:
    header = ("WP", "Steer", "Wheel over at", "Radius, nm", "°/min", "Room, m", "Helm in hand", "")
    rows = [
        (
            str(turn.waypoint),
            new_course(turn),
            position(turn.lat_deg, turn.lon_deg),
            miles(turn.radius_m),
            cell(turn.rate_deg_min, ".0f"),
            cell(room_m(turn), ".0f"),
            helm_in_hand(turn),
            conned_remarks(turn),
        )
        for turn in turns
    ]
    return Table(header, rows, "rllrrrrl")


def _legs_table(plan: RoutePlan) -> Table:
    columns = {
        "Leg": [f"{leg.from_waypoint}-{leg.to_waypoint}" for leg in plan.legs],
        "Course": [whole_course(leg.course_deg) for leg in plan.legs],
        "Current": [leg_current(leg) or "-" for leg in plan.legs],
        "Steer": ["-" if leg.heading_deg is None else whole_course(leg.heading_deg) for leg in plan.legs],
    }
    if checks := leg_checks(plan):
        columns["Least clearance, m"] = [cell(each.least_clearance_m, "z.1f") for each in checks]
        columns["Chart"] = [each.verdict for each in checks]
    return Table(list(columns), list(zip(*columns.values(), strict=True)), "llllrl"[: len(columns)])


def _exact_table(turns: list[RouteTurn]) -> Table:
    header = ("WP", "To", "Before, m", "Radius, nm", "Margin, m", "Orders")
    rows = [
        (
            str(turn.waypoint),
            course(turn.to_deg),
            cell(turn.wheel_over_distance_m, ".0f"),
            miles(turn.radius_m),
            cell(turn.swept_path.margin_m if turn.swept_path else None, ".0f"),
            orders_words(turn),
        )
        for turn in turns
        if turn.orders
    ]
    return Table(header, rows, "rlrrrl")


def _conned_columns(plan: RoutePlan) -> dict[str, list[Any]]:
    """Blank where a turn has no conning."""
    turns = conned_turns(plan)
    shown = columns_of(turns, "lat_deg", "lon_deg", "wheel_over_distance_m", "start_s", "rudder_deg", "rate_deg_min")
    shown |= columns_of(turns, "radius_m") | {
        "course_deg": [turn.conned and turn.conned.course_deg for turn in turns],
        "room_m": list(map(room_m, turns)),
        "helm_in_hand_deg": [turn.corridor and turn.corridor.helm_in_hand_deg for turn in turns],
    }
    names = {"lat_deg": "wheel_over_lat_deg", "lon_deg": "wheel_over_lon_deg"}
    return {"conning": [conning_words(turn) if turn.conning else "" for turn in turns]} | {
        f"conned_{names.get(name, name)}": [
            each if turn.conned else None for turn, each in zip(turns, values, strict=True)
        ]
        for name, values in shown.items()
    }


def _chart_columns(plan: RoutePlan) -> dict[str, list[Any]]:
    """For each leg, and only if the route was checked."""
    if (check := plan.chart_check) is None:
        return {}
    checks = leg_checks(plan)
    return {
        "chart_verdict": [each.verdict for each in checks],
        "least_clearance_m": [each.least_clearance_m for each in checks],
        "chart_findings": [
            " ".join(f"{number}. {finding_words(check.findings[number - 1])}" for number in each.findings)
            for each in checks
        ],
    }


def turn_columns(plan: RoutePlan) -> dict[str, list[Any]]:
    """A row for each waypoint: the leg that leads to it, and the turn there. It can be read back as a route."""
    legs: dict[str, list[Any]] = {"sailing": ["GC" if leg.great_circle else "RL" for leg in plan.legs]}
    legs |= columns_of(plan.legs, "course_deg", "distance_m", "speed_kn", "port_limit_m", "starboard_limit_m")
    if any(currents := [plan.route.waypoints[leg.to_waypoint - 1].current for leg in plan.legs]):
        legs |= {f"current_{key}": [getattr(each, key, None) for each in currents] for key in ("set_deg", "drift_kn")}
    turns = {f"wheel_over_{name}": each for name, each in columns_of(plan.turns, "lat_deg", "lon_deg").items()}
    turns |= columns_of(plan.turns, "wheel_over_distance_m", "start_s", "alteration_deg", "rudder_deg", "rate_deg_min")
    turns |= columns_of(plan.turns, "radius_m", "feasible") | {
        "margin_m": [turn.swept_path.margin_m if turn.swept_path else None for turn in plan.turns],
        "orders": [orders_words(turn, clock) for turn in plan.turns],
        "remarks": [". ".join(filter(None, (remarks(turn), misfit_words(turn)))) for turn in plan.turns],
    }
    turns |= _conned_columns(plan)
    return (
        columns_of(plan.waypoints, "number", "name", "lat_deg", "lon_deg")
        | {name: [None, *values] for name, values in legs.items()}
        | {name: [None, *values, None] for name, values in turns.items()}
        | {name: [None, *values] for name, values in _chart_columns(plan).items()}
    )
