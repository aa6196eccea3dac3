"""Turns, stops and speed tables as text."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from wheelover.report.tables import Blocks, Table
from wheelover.report.text.words import (
    aside,
    cell,
    clock,
    course,
    distance,
    in_weather,
    model_words,
    orders_table,
    ship_words,
    would_fit,
)
from wheelover.units import CABLE_M, side_name

if TYPE_CHECKING:
    from wheelover.planning.corridor import Corridor
    from wheelover.planning.stop.plan import StopPlan
    from wheelover.planning.turn.plan import TurnPlan
    from wheelover.planning.turn.side_by_side import ModelTurn
    from wheelover.trials.speed_tables import SpeedTable


def cannot(reason: str | None, *choices: str | None) -> Blocks:
    """The refusal, and what would fit."""
    return list(filter(None, (f"CANNOT BE DONE. {reason}", would_fit(*choices))))


def corridor_words(corridor: Corridor | None, stopping: bool = False) -> Blocks:
    """How near her plan she keeps."""
    if corridor is None:
        return []
    sides = f"keeps within {corridor.port_m.max():.0f} m to port and {corridor.starboard_m.max():.0f} m to starboard"
    if stopping:
        sides = f"ends within {corridor.radius_m[-1]:.0f} m of that place"
    ruling = (
        f"Doubt about the {corridor.ruled_by} rules its width"
        if len(corridor.widths_m) > 1
        else "That is the model's doubt alone"
    )
    return [
        f"19 times in 20 she {sides}, going by {corridor.basis}.",
        f"{ruling}. To narrow it, {corridor.narrowed_by}.",
    ]


def turn_title(plan: TurnPlan) -> str:
    """One line that says what was asked."""
    return f"{ship_words(plan.model)}: {course(plan.from_deg)} to {course(plan.to_deg)} at {plan.speed_kn:g} kn"


def turn_answer(plan: TurnPlan) -> str:
    """Where and when to put the helm over."""
    if not plan.orders:
        return "The course does not change: no helm is needed."
    before_m = plan.wheel_over_distance_m or 0.0
    place = f"{distance(abs(before_m))} {'before' if before_m >= 0 else 'past'} the waypoint"
    return f"Wheel over {place}, in {clock(plan.start_s or 0.0)}."


def turn_text(plan: TurnPlan, models: Sequence[ModelTurn] = ()) -> Blocks:
    """The wheel-over point and the orders."""
    blocks: Blocks = [
        f"{turn_title(plan)}, waypoint {distance(plan.distance_m)} "
        f"ahead{in_weather(plan.current, plan.wind, plan.depth_m)}"
    ]
    if near := plan.nearest:
        blocks += cannot(
            plan.reason,
            f"{near.rudder_deg:g}° of rudder" if near.rudder_deg else None,
            f"a speed of {near.speed_kn:g} kn" if near.speed_kn else None,
            f"a waypoint {distance(near.distance_m)} ahead" if near.distance_m else None,
            f"a radius of {distance(near.radius_m)}, at {near.rate_deg_min:.3g}°/min" if near.radius_m else None,
            f"a smaller turn, to {course(near.to_deg)}" if near.to_deg is not None else None,
        )
        if near.miss_m is not None:
            blocks.append(f"Turning now, she settles {aside(near.miss_m)} of the new leg.")
    else:
        blocks.append(turn_answer(plan))
        if plan.orders and (plan.current or plan.wind):
            blocks.append(f"Until then, steer {course(plan.heading_before_deg or 0.0)} to hold the leg.")
    if plan.orders:
        blocks.append(
            orders_table(plan.orders, [(plan.end_s or 0.0, f"Settled on {course(plan.heading_after_deg or 0.0)}")])
        )
    if plan.radius_m and plan.swept_path:
        blocks.append(
            f"Radius {distance(plan.radius_m)}, at up to {plan.rate_deg_min:.0f}°/min; she sweeps "
            f"{plan.swept_path.width_m:.0f} m."
        )
    blocks += corridor_words(plan.corridor)
    if plan.speed_loss:
        loss = plan.speed_loss
        ignored = "A plan that ignored it would end" if plan.with_speed_loss else "This plan ignores it, and would end"
        blocks.append(
            f"The turn slows her to {loss.lowest_speed_kn:.1f} kn. {ignored} {aside(loss.miss_m)} of the leg."
        )
    if plan.feasible and plan.check:
        errors = f"{abs(plan.check.cross_track_m):.1f} m and {abs(plan.check.heading_error_deg):.2f}°"
        blocks.append(f"Flown as a check, she ends {errors} off the new leg.")
    if models:
        blocks.append(_models_table(models))
    return blocks + model_words(plan.model)


def model_turn_name(turn: ModelTurn) -> str:
    """A linear model's name, with its rudder rate if it has one."""
    return f"{turn.name}, rudder {turn.rudder_rate_deg_s:g}°/s" if turn.rudder_rate_deg_s else turn.name


def _models_table(models: Sequence[ModelTurn]) -> Table:
    rows = [
        (
            model_turn_name(each),
            cell(each.wheel_over_distance_m, ".0f"),
            cell(each.end_error_m, ".0f"),
            "" if each.feasible else "does not fit",
        )
        for each in models
    ]
    return Table(("Model", "Wheel over, m", "End point from last, m", ""), rows, "lrrl")


def stop_title(plan: StopPlan) -> str:
    """One line that says what was asked."""
    return f"{ship_words(plan.model)}: on {course(plan.track_deg)} at {plan.speed_kn:.3g} kn"


def stop_answer(plan: StopPlan) -> str:
    """Where and when to give the engine order."""
    place = distance(plan.braking_distance_m or 0.0)
    return f"Give the engine order {place} before the point, in {clock(plan.start_s or 0.0)}."


def stop_text(plan: StopPlan) -> Blocks:
    """When to give the engine order, and what to steer."""
    blocks: Blocks = [
        f"{stop_title(plan)}, point {distance(plan.distance_m)} "
        f"ahead{in_weather(plan.current, plan.wind, plan.depth_m)}"
    ]
    if near := plan.nearest:
        slower = f"a speed of {near.speed_kn:g} kn" if near.speed_kn else None
        further = f"a point {distance(near.distance_m)} ahead" if near.distance_m else None
        blocks += cannot(plan.reason, slower, further)
    else:
        blocks.append(stop_answer(plan))
    if plan.orders:
        ending = f"Down to {plan.final_speed_kn:g} kn" if plan.final_speed_kn else "Stopped"
        ending += " over the ground" if plan.over_ground else " through the water"
        # Holding the line takes a heading for every degree; every fifth is enough to read.
        shown = plan.orders if len(plan.orders) < 10 else [plan.orders[0], *plan.orders[1:-1:5], plan.orders[-1]]
        blocks.append(orders_table(shown, [(plan.end_s or 0.0, ending)]))
        if len(shown) < len(plan.orders):
            blocks.append("Steer evenly between these headings; --json lists every degree.")
        blocks.append(f"Flown as a check, she ends {distance(plan.miss_m or 0.0)} from the point.")
    if plan.sheer_m is not None and plan.sheer_deg is not None and abs(plan.sheer_deg) >= 0.5:
        blocks.append(
            f"Her screw alone would swing her {abs(plan.sheer_deg):.0f}° to {side_name(plan.sheer_deg)}, and put her "
            f"{aside(plan.sheer_m)}."
        )
    blocks += corridor_words(plan.corridor, stopping=True)
    if plan.rule_of_thumb_m is not None:
        blocks.append(f"For comparison only, the rule of thumb gives {distance(plan.rule_of_thumb_m)}.")
    return blocks + model_words(plan.model)


def speed_table_title(table: SpeedTable) -> str:
    """One line that says what was asked."""
    return f"{ship_words(table.model)}: {table.order} from {table.from_kn:.3g} to {table.to_kn:.3g} kn"


def speed_table_answer(table: SpeedTable) -> str:
    """The whole distance and time."""
    method = f"by {table.bands} bands" if table.bands else "integrated exactly"
    return f"{distance(table.distance_m)} in {table.time_s / 60:.2f} min, {method}."


def speed_table_text(table: SpeedTable) -> Blocks:
    """The totals and the rows."""
    rows = [
        (f"{row.speed_kn:.1f}", clock(row.time_s), f"{row.distance_m:.0f}", f"{row.distance_m / CABLE_M:.2f}")
        for row in table.rows
    ]
    return [
        speed_table_title(table),
        speed_table_answer(table),
        Table(("Speed, kn", "Time", "Distance, m", "Cables"), rows, "rrrr"),
        *model_words(table.model),
    ]
