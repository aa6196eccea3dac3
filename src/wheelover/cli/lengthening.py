"""The command `lengthen`."""

import re
from pathlib import Path
from typing import Annotated

import wheelover
from wheelover.cli import options as common
from wheelover.cli.emit import emit
from wheelover.cli.options import maybe, option
from wheelover.errors import InputError
from wheelover.formats.quantities import parse_distance, parse_number, parse_speed
from wheelover.report.output import plot_format


def lengthen(
    ship: common.ShipName,
    by: Annotated[str, option("--by", "DIST", "The section: 24m. Or a range to search: 0m:60m, or 0m:60m:5m.")],
    out: Annotated[Path | None, option("--out", "FILE", "Write the lengthened ship file.")] = None,
    speed: Annotated[str | None, option("--speed", "KN", "Her approach speed before. Default: her fastest.")] = None,
    min_speed: Annotated[str, option("--min-speed", "KN", "A further criterion: the least top speed.")] = "0",
    min_wind: Annotated[str, option("--min-wind", "KN", "A further criterion: the beam wind to hold.")] = "0",
    midship: Annotated[
        str | None, option("--midship-coefficient", "C", "The section's fullness. Default: from her block.")
    ] = None,
    model: common.ModelName = None,
    condition: common.ConditionName = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """Put a section in amidships, and compare her before and after."""
    vessel, parts = wheelover.load_ship(ship), re.split(r":|\.\.", by)
    if len(parts) > 3:
        raise InputError("has too many parts. Write it like 24m, 0m:60m or 0m:60m:5m.", "by_m")
    if plot is not None:
        plot_format(plot)
    if out is not None and out.exists() and Path(ship).exists() and out.samefile(ship):
        raise InputError("is the ship's own file, which would be lost. Give another name.", "out")
    metres = [0.0 if each.strip() == "0" else parse_distance(each, "by_m") for each in parts]
    try:
        result = wheelover.lengthen(
            vessel,
            metres[0] if len(metres) == 1 else (metres[0], metres[1]),
            step_m=metres[2] if len(metres) == 3 else None,
            speed_kn=maybe(parse_speed, speed, "speed_kn"),
            min_speed_kn=parse_speed(min_speed, "min_speed_kn"),
            min_wind_kn=parse_speed(min_wind, "min_wind_kn"),
            midship_coefficient=maybe(parse_number, midship, "midship_coefficient"),
            model=model,
            condition=condition,
        )
    except InputError as error:
        if error.field == "step_m":
            raise InputError(f"its step: {error.message}", "by_m") from None
        raise
    if out is not None and result.feasible:
        wheelover.save_ship(result.ship, out, like=ship)
    emit(result, as_json, plot, csv, {key: [row.get(key) for row in result.rows] for key in result.rows[0]})
    if out is not None and not as_json:
        print(f"The lengthened ship is written to {out}.")
