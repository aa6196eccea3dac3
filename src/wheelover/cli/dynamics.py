"""The commands `simulate` and `trials`."""

from pathlib import Path
from typing import Annotated

import typer

import wheelover
from wheelover.cli import options as common
from wheelover.cli.emit import emit
from wheelover.cli.options import maybe, option, weather
from wheelover.formats.quantities import parse_angle, parse_rate, parse_speed, parse_time, parse_zigzag
from wheelover.report.tables import columns_of

Simplified = Annotated[
    bool, typer.Option("--simplified", help="For comparison: the old equations with no surge coupling.")
]
TrialSpeed = Annotated[
    str | None, option("--speed", "KN", "The approach speed. Default: her fastest telegraph order's.")
]


def simulate(
    ship: common.ShipName,
    speed: common.Speed,
    duration: Annotated[str, option("--duration", "S", "How long to run.")],
    orders: Annotated[
        Path | None, option("--orders", "FILE", "A table of t_s, rudder_deg, heading_deg, rpm, engine, ...")
    ] = None,
    rudder: Annotated[str | None, option("--rudder", "DEG", "Helm to put on at the start, negative to port.")] = None,
    heading: Annotated[str, option("--heading", "DEG", "Her first heading. Default: 000.")] = "0",
    step: Annotated[str, option("--step", "S", "The output's spacing, which changes nothing else. Default: 1.")] = "1",
    wind: common.WindText = None,
    waves: common.WavesText = None,
    current: common.CurrentText = None,
    depth: common.Depth = None,
    rudder_rate: common.RudderRate = None,
    no_speed_loss: common.NoSpeedLoss = False,
    simplified: Simplified = False,
    per_unit: Annotated[
        bool, typer.Option("--per-unit", help="Give it in per-unit form, with the similarity numbers.")
    ] = False,
    model: common.ModelName = None,
    condition: common.ConditionName = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """Fly a list of orders, and give the track with every force."""
    vessel = wheelover.load_ship(ship)
    first = [] if rudder is None else [wheelover.Order(0.0, parse_angle(rudder, "rudder_deg"))]
    run = wheelover.simulate(
        vessel,
        first + ([] if orders is None else wheelover.read_orders(orders, vessel.rudder.max_deg)),
        speed_kn=parse_speed(speed, "speed_kn"),
        duration_s=parse_time(duration, "duration_s"),
        step_s=parse_time(step, "step_s"),
        heading_deg=parse_angle(heading, "heading_deg"),
        rudder_rate_deg_s=maybe(parse_rate, rudder_rate, "rudder_rate_deg_s"),
        speed_loss=not no_speed_loss,
        simplified=simplified,
        model=model,
        condition=condition,
        **weather(wind, waves, current, depth),
    )
    if per_unit:
        scaled = wheelover.per_unit(vessel, run)
        return emit(run, as_json, plot, csv, scaled.channels, per_unit=scaled)
    return emit(run, as_json, plot, csv, run.columns() | run.forces if csv else None)


def trials(
    ship: common.ShipName,
    speed: TrialSpeed = None,
    depth: common.Depth = None,
    wind: common.WindText = None,
    waves: common.WavesText = None,
    current: common.CurrentText = None,
    rudder: Annotated[str | None, option("--rudder", "DEG", "The helm of the turning circles. Default: 35.")] = None,
    rudder_rate: common.RudderRate = None,
    zigzag: Annotated[
        list[str] | None, option("--zigzag", "RUDDER/HEADING", "A further zigzag, such as 15/5. Repeat for more.")
    ] = None,
    only: Annotated[str | None, option("--only", "NAMES", "Run only these trials, such as turning,stopping.")] = None,
    estimates: Annotated[
        bool, typer.Option("--estimates", help="List each estimate, its method and its range.")
    ] = False,
    corridor: common.WithCorridor = False,
    wind_doubt: common.WindDoubt = "0",
    members: common.Members = 200,
    seed: common.Seed = 0,
    simplified: Simplified = False,
    model: common.ModelName = None,
    condition: common.ConditionName = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """Run the standard manoeuvring trials, and judge them by IMO MSC.137(76)."""
    result = wheelover.run_trials(
        wheelover.load_ship(ship),
        speed_kn=maybe(parse_speed, speed, "speed_kn"),
        rudder_deg=maybe(parse_angle, rudder, "rudder_deg"),
        rudder_rate_deg_s=maybe(parse_rate, rudder_rate, "rudder_rate_deg_s"),
        zigzags=[parse_zigzag(each) for each in zigzag or ()],
        only=None if only is None else only.split(","),
        simplified=simplified,
        corridor=common.doubt(corridor, "0", wind_doubt, "0", members, seed),
        model=model,
        condition=condition,
        **weather(wind, waves, current, depth),
    )
    emit(
        result,
        as_json,
        plot,
        csv,
        columns_of(result.criteria, "name", "value", "limit", "unit", "margin", "passed"),
        **({"estimates": True} if estimates and not as_json else {}),
    )
