"""The commands `compare`, `design` and `measure`."""

from pathlib import Path
from typing import Annotated

import typer

import wheelover
from wheelover.cli import logs as reading
from wheelover.cli import options as common
from wheelover.cli.dynamics import TrialSpeed
from wheelover.cli.emit import emit
from wheelover.cli.learning import LogSpeed
from wheelover.cli.options import maybe, option
from wheelover.cli.progress import progress_shown
from wheelover.errors import InputError
from wheelover.formats.quantities import (
    parse_angle,
    parse_current,
    parse_distance,
    parse_number,
    parse_speed,
    parse_wind,
)
from wheelover.report.tables import columns_of


def compare(
    ship: common.ShipName,
    logs: Annotated[
        list[Path] | None, typer.Argument(metavar="[LOG...]", help="Default: the ship file's trial figures.")
    ] = None,
    models: Annotated[str | None, option("--models", "NAMES", "Only these, such as mmg,response.")] = None,
    refit: Annotated[
        bool, typer.Option("--refit", help="Fit every model again, leaving each run out in turn.")
    ] = False,
    speed: LogSpeed = None,
    current: common.CurrentText = None,
    condition: common.ConditionName = None,
    columns: reading.Columns = None,
    rudder_positive: reading.RudderPositive = None,
    scale: reading.Scale = None,
    sheet: reading.Sheet = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """Rank her models by their error on data that they have not seen."""
    with progress_shown() as progress:
        result = wheelover.compare(
            wheelover.load_ship(ship),
            reading.read_logs(logs or [], columns, rudder_positive, scale, sheet),
            models=models.split(",") if models else None,
            refit=refit,
            condition=condition,
            speed_kn=maybe(parse_speed, speed, "speed_kn"),
            current=maybe(parse_current, current, "current"),
            progress=progress,
        )
    emit(result, as_json, plot, csv, columns_of(result.models, "name", "error", "worst", "left_out", "how"))


def _target(text: str, figure: str, length_m: float) -> float:
    if "overshoot" in figure.casefold():
        return parse_angle(text, "target")
    return parse_number(text[:-1], "target") if text.endswith("L") else parse_distance(text, "target") / length_m


def design(
    ship: common.ShipName,
    vary: Annotated[str, option("--vary", "KEY", "The particular to change, such as rudder.area_m2.")],
    figure: Annotated[str, option("--figure", "NAME", "A criterion of 'trials', such as tactical_diameter.")],
    target: Annotated[
        str | None, option("--target", "VALUE", "3.0L, 950m, or degrees. Default: the IMO limit.")
    ] = None,
    between: Annotated[
        str | None, option("--between", "LOW:HIGH", "Where to search. Default: half to twice her own.")
    ] = None,
    speed: TrialSpeed = None,
    depth: common.Depth = None,
    model: common.ModelName = None,
    condition: common.ConditionName = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """Find the value of one particular at which a trial figure meets a target."""
    vessel, ends = (
        wheelover.load_ship(ship),
        [parse_number(each, "between") for each in between.split(":")] if between else None,
    )
    if ends is not None and len(ends) != 2:
        raise InputError(f"{between!r} is not LOW:HIGH. Write it like 80:160.", "between")
    result = wheelover.design(
        vessel,
        vary,
        figure,
        None if target is None else _target(target, figure, vessel.length_m),
        between=(ends[0], ends[1]) if ends else None,
        speed_kn=maybe(parse_speed, speed, "speed_kn"),
        depth_m=maybe(parse_distance, depth, "depth_m"),
        model=model,
        condition=condition,
    )
    emit(
        result,
        as_json,
        plot,
        csv,
        {vary: [row["value"] for row in result.rows], result.figure: [row["reached"] for row in result.rows]},
    )


def measure(
    ship: common.ShipName,
    log: Annotated[Path, typer.Argument(metavar="LOG", help="A table or NMEA log.")],
    find: Annotated[str, option("--find", "NAMES", "Any of current,wind,displacement. Default: current.")] = "current",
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
    """Recover the current, the wind or her displacement from a log."""
    result = wheelover.measure(
        wheelover.load_ship(ship),
        reading.read_logs([log], columns, rudder_positive, scale, sheet)[0],
        find.split(","),
        current=maybe(parse_current, current, "current"),
        wind=maybe(parse_wind, wind, "wind"),
        depth_m=maybe(parse_distance, depth, "depth_m"),
        model=model,
        condition=condition,
    )
    emit(result, as_json, plot, csv)
