"""The command `tether`."""

from pathlib import Path
from typing import Annotated

import typer

import wheelover
from wheelover.cli import options as common
from wheelover.cli.emit import emit
from wheelover.errors import InputError
from wheelover.files import write_atomic
from wheelover.formats.quantities import parse_speed
from wheelover.report.records import to_json
from wheelover.units import KNOT_MS


def tether(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A tether file, or an example: one-link or two-links.")],
    speed: Annotated[str | None, common.option("--speed", "KN", "Knots, or 1.5m/s. Default: the file's.")] = None,
    catenary: Annotated[bool, typer.Option("--catenary", help="Take the load as uniform. For steep cables.")] = False,
    new: Annotated[Path | None, common.option("--new", "FILE", "Write a copy to edit.")] = None,
    as_json: common.Json = False,
    plot: common.PlotFile = None,
    csv: common.CsvFile = None,
) -> None:
    """The shape and pull of an underwater vehicle's cable."""
    rig = wheelover.load_rig(file)
    if new is not None:
        _copy(file, new, as_json)
        return
    if speed is not None:
        rig = wheelover.revised_rig(rig, speed_ms=parse_speed(speed, "speed") * KNOT_MS)
    result = wheelover.solve_tether(rig, catenary=catenary)
    emit(result, as_json, plot, csv if result.shape else None, vars(result.shape) if result.shape else None)


def _copy(file: str, new: Path, as_json: bool) -> None:
    from wheelover.tether.rig import rig_text

    if new.is_file():
        raise InputError(f"{new} exists already. Name another file, or remove that one.", "new")
    write_atomic(new, rig_text(file))
    print(to_json({"file": str(new)}) if as_json else f"Written to {new}. Edit it, then run: wheelover tether {new}")
