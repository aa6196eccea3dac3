"""The commands `turn`, `stop` and `table`."""

from typing import Annotated

import typer

import wheelover
from wheelover.cli import options as common
from wheelover.cli.emit import emit
from wheelover.cli.options import maybe, option
from wheelover.formats.quantities import (
    parse_angle,
    parse_current,
    parse_distance,
    parse_rate,
    parse_speed,
    parse_turn_rate,
    parse_wind,
)
from wheelover.report.tables import columns_of


def turn(
    ship: common.ShipName,
    from_: Annotated[str, option("--from", "DEG", "The present leg's course, made good.")],
    to: Annotated[str, option("--to", "DEG", "The next leg's course, made good.")],
    speed: common.Speed,
    distance: Annotated[str, option("--distance", "DIST", "How far ahead the waypoint lies: 2nm, 5cbl, 800m.")],
    rudder: common.RudderAngle = None,
    radius: Annotated[str | None, option("--radius", "DIST", "Turn on this radius, in place of a set helm.")] = None,
    rate: Annotated[str | None, option("--rate", "DEG_MIN", "Turn at this rate, in degrees a minute.")] = None,
    rudder_rate: common.RudderRate = None,
    no_speed_loss: common.NoSpeedLoss = False,
    current: common.CurrentText = None,
    wind: common.WindText = None,
    depth: common.Depth = None,
    corridor: common.WithCorridor = True,
    current_doubt: common.CurrentDoubt = "0",
    wind_doubt: common.WindDoubt = "0",
    order_doubt: common.OrderDoubt = "0",
    members: common.Members = 200,
    seed: common.Seed = 0,
    all_models: Annotated[bool, typer.Option("--all-models", help="Lay the five linear models side by side.")] = False,
    model: common.ModelName = None,
    condition: common.ConditionName = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """When to put the wheel over, so that she settles on the next leg."""
    vessel = wheelover.load_ship(ship)
    plan = wheelover.plan_turn(
        vessel,
        from_deg=parse_angle(from_, "from_deg"),
        to_deg=parse_angle(to, "to_deg"),
        speed_kn=parse_speed(speed, "speed_kn"),
        distance_m=parse_distance(distance, "distance_m"),
        rudder_deg=maybe(parse_angle, rudder, "rudder_deg"),
        rudder_rate_deg_s=maybe(parse_rate, rudder_rate, "rudder_rate_deg_s"),
        radius_m=maybe(parse_distance, radius, "radius_m"),
        rate_deg_min=maybe(parse_turn_rate, rate, "rate_deg_min"),
        speed_loss=not no_speed_loss,
        current=maybe(parse_current, current, "current"),
        wind=maybe(parse_wind, wind, "wind"),
        depth_m=maybe(parse_distance, depth, "depth_m"),
        corridor=common.doubt(corridor, current_doubt, wind_doubt, order_doubt, members, seed),
        model=model,
        condition=condition,
    )
    if all_models:
        emit(plan, as_json, plot, csv, models=wheelover.turn_on_each_model(vessel, plan))
    else:
        emit(plan, as_json, plot, csv)


def stop(
    ship: common.ShipName,
    track: Annotated[str, option("--track", "DEG", "The course to the point, made good.")],
    speed: common.Speed,
    distance: Annotated[str, option("--distance", "DIST", "How far ahead the point lies: 2nm, 5cbl, 800m.")],
    engine: Annotated[
        str, option("--engine", "ORDER", "astern (the default), stop, or an astern order of her telegraph.")
    ] = "astern",
    final_speed: Annotated[
        str | None, option("--final-speed", "KN", "Her speed at the point. Default: 0, or 4 when coasting.")
    ] = None,
    current: common.CurrentText = None,
    wind: common.WindText = None,
    depth: common.Depth = None,
    corridor: common.WithCorridor = True,
    current_doubt: common.CurrentDoubt = "0",
    wind_doubt: common.WindDoubt = "0",
    order_doubt: common.OrderDoubt = "0",
    members: common.Members = 200,
    seed: common.Seed = 0,
    steer: Annotated[
        str, option("--steer", "HOW", "constant: one heading (the default). track: hold the line.")
    ] = "constant",
    over_ground: Annotated[
        bool, typer.Option("--over-ground", help="Stop over the ground, not through the water.")
    ] = False,
    law: common.Law = None,
    model: Annotated[str | None, option("--model", "NAME", "surge, mmg or a hull law.")] = None,
    condition: common.ConditionName = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """When to stop the engine or go astern, and what to steer, to end at a point."""
    plan = wheelover.plan_stop(
        wheelover.load_ship(ship),
        track_deg=parse_angle(track, "track_deg"),
        speed_kn=parse_speed(speed, "speed_kn"),
        distance_m=parse_distance(distance, "distance_m"),
        engine=engine,
        final_speed_kn=maybe(parse_speed, final_speed, "final_speed_kn"),
        current=maybe(parse_current, current, "current"),
        wind=maybe(parse_wind, wind, "wind"),
        depth_m=maybe(parse_distance, depth, "depth_m"),
        corridor=common.doubt(corridor, current_doubt, wind_doubt, order_doubt, members, seed),
        steer=steer,
        over_ground=over_ground,
        law=law,
        model=model,
        condition=condition,
    )
    emit(plan, as_json, plot, csv)


def table(
    ship: common.ShipName,
    manoeuvre: Annotated[str, typer.Argument(metavar="MANOEUVRE", help="crash-stop, coast, accelerate or slow-down.")],
    from_: Annotated[str | None, option("--from", "KN", "The first speed. Default: full ahead, or rest.")] = None,
    to: Annotated[str | None, option("--to", "KN", "The last speed.")] = None,
    bands: Annotated[
        int | None, option("--bands", "N", "Use the band method with N equal bands. Default: exact.")
    ] = None,
    order: Annotated[
        str | None,
        option("--order", "ORDER", "The telegraph order. Default: full astern, stop, full ahead, dead slow ahead."),
    ] = None,
    law: common.Law = None,
    condition: common.ConditionName = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """Speed and distance in a crash stop, coasting, accelerating or slowing."""
    result = wheelover.speed_table(
        wheelover.load_ship(ship),
        manoeuvre,
        from_kn=maybe(parse_speed, from_, "from_kn"),
        to_kn=maybe(parse_speed, to, "to_kn"),
        bands=bands,
        order=order,
        law=law,
        condition=condition,
    )
    emit(result, as_json, plot, csv, columns_of(result.rows, "speed_kn", "time_s", "distance_m"))
