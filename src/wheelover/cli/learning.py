"""The commands `fit` and `replay`."""

from pathlib import Path
from typing import Annotated

import typer

import wheelover
from wheelover.cli import logs as reading
from wheelover.cli import options as common
from wheelover.cli.emit import emit
from wheelover.cli.options import maybe, option
from wheelover.cli.progress import progress_shown
from wheelover.errors import InputError
from wheelover.formats.quantities import parse_current, parse_distance, parse_speed, parse_time, parse_wind

LogSpeed = Annotated[str | None, option("--speed", "KN", "Her speed at the start, for a log that has none.")]


def fit(
    ship: Annotated[str, option("--ship", "SHIP", "The ship to start from. A name and a length are enough.")],
    logs: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[LOG...]", help="Tables or NMEA logs. Without any, her trial figures."),
    ] = None,
    model: Annotated[
        str | None, option("--model", "NAME", "Default: response if her speed or track is logged, else nomoto2.")
    ] = None,
    out: Annotated[
        Path | None, option("--out", "FILE", "Write the fitted ship here. It may be the ship's own file.")
    ] = None,
    condition: Annotated[
        str | None, option("--condition", "NAME", "The loading that the logs were made in; a new name adds one.")
    ] = None,
    speed: LogSpeed = None,
    current: common.CurrentText = None,
    wind: common.WindText = None,
    depth: common.Depth = None,
    columns: reading.Columns = None,
    rudder_positive: reading.RudderPositive = None,
    scale: reading.Scale = None,
    sheet: reading.Sheet = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """Learn a ship from her logs, or calibrate her force model."""
    vessel = wheelover.load_ship(ship)
    if out is not None and out.resolve() in [log.resolve() for log in logs or []]:
        raise InputError(f"{out} is one of the logs. Name a ship file, such as fitted.toml.", "out")
    if out is not None and out.is_file() and out.suffix.lower() != ".toml":
        raise InputError(f"{out} exists, and is no ship file. Name one such as fitted.toml.", "out")
    with progress_shown() as progress:
        result = wheelover.fit(
            vessel,
            reading.read_logs(logs or [], columns, rudder_positive, scale, sheet),
            model=model,
            condition=condition,
            speed_kn=maybe(parse_speed, speed, "speed_kn"),
            current=maybe(parse_current, current, "current"),
            wind=maybe(parse_wind, wind, "wind"),
            depth_m=maybe(parse_distance, depth, "depth_m"),
            progress=progress,
        )
    if out is not None:
        wheelover.save_ship(result.ship, out, like=ship)
    table = {"parameter": list(result.parameters)}
    table |= {
        name: [getattr(each, name) for each in result.parameters.values()]
        for name in ("value", "low", "high", "determined")
    }
    emit(result, as_json, plot, csv, table)
    if not as_json:
        print(f"The fitted ship is in {out}." if out else "Nothing was saved: --out FILE writes the fitted ship.")


def replay(
    ship: common.ShipName,
    log: Annotated[Path, typer.Argument(metavar="LOG", help="A table or NMEA log.")],
    duration: Annotated[str | None, option("--duration", "S", "How long to fly. Default: to the log's end.")] = None,
    start: Annotated[str, option("--start", "S", "Where in the log to begin.")] = "0",
    speed: LogSpeed = None,
    current: common.CurrentText = None,
    wind: common.WindText = None,
    depth: common.Depth = None,
    model: common.ModelName = None,
    condition: common.ConditionName = None,
    columns: reading.Columns = None,
    rudder_positive: reading.RudderPositive = None,
    scale: reading.Scale = None,
    sheet: reading.Sheet = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """Fly a log's helm and engine open loop, and show the miss."""
    result = wheelover.replay(
        wheelover.load_ship(ship),
        reading.read_logs([log], columns, rudder_positive, scale, sheet)[0],
        duration_s=maybe(parse_time, duration, "duration_s"),
        start_s=parse_time(start, "start_s"),
        speed_kn=maybe(parse_speed, speed, "speed_kn"),
        current=maybe(parse_current, current, "current"),
        wind=maybe(parse_wind, wind, "wind"),
        depth_m=maybe(parse_distance, depth, "depth_m"),
        model=model,
        condition=condition,
    )
    emit(result, as_json, plot, csv)
