"""Options that several commands share. Values arrive as text, so that `090` and `12,5` can be read as meant."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

import wheelover
from wheelover.formats.quantities import parse_current, parse_distance, parse_speed, parse_time, parse_waves, parse_wind

Value = TypeVar("Value")

_UNIT_ENDINGS = ("_deg_min", "_deg_s", "_deg", "_kn", "_m", "_s")
_FLAGS = {"targets": "--target", "manoeuvre": "MANOEUVRE", "zigzags": "--zigzag"}


def flag_for(field: str) -> str:
    """The option that fills a Python argument: its name without the unit."""
    ending = next((each for each in _UNIT_ENDINGS if field.endswith(each)), "")
    return _FLAGS.get(field, "--" + field.removesuffix(ending).replace("_", "-"))


def option(flag: str, metavar: str, words: str) -> Any:
    """An option with its help."""
    return typer.Option(flag, metavar=metavar, help=words, show_default=False)


def maybe(parse: Callable[[str, str], Value], text: str | None, field: str) -> Value | None:
    """The parsed value of an option that may have been left out."""
    return None if text is None else parse(text, field)


ShipName = Annotated[str, typer.Argument(metavar="SHIP", help="A bundled ship (see 'wheelover ships') or a TOML file.")]
Speed = Annotated[str, option("--speed", "KN", "Speed through the water.")]
ConditionName = Annotated[str | None, option("--condition", "NAME", "The loading. Default: the ship file's first.")]
ModelName = Annotated[
    str | None, option("--model", "NAME", "The motion model. Default: the best that the ship file supports.")
]
RudderAngle = Annotated[
    str | None, option("--rudder", "DEG", "The helm to use. Default: her usual, eased for small alterations.")
]
RudderRate = Annotated[
    str | None, option("--rudder-rate", "DEG_S", "How fast the rudder moves. Default on linear models: at once.")
]
NoSpeedLoss = Annotated[bool, typer.Option("--no-speed-loss", help="Plan as if turning cost no speed.")]
CurrentText = Annotated[
    str | None, option("--current", "SET/DRIFT", "Where the current flows to, and its knots: 120/1.5.")
]
Law = Annotated[
    str | None, option("--law", "NAME", "Astern law: constant, tapered or delayed. Default: the ship file's.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object instead.")]
PlotFile = Annotated[Path | None, option("--plot", "FILE", "Draw the result: png, svg or pdf.")]
CsvFile = Annotated[Path | None, option("--csv", "FILE", "Write the track or table.")]
WindText = Annotated[
    str | None, option("--wind", "FROM/SPEED", "Where the true wind comes from, and its knots: 270/25.")
]
WavesText = Annotated[str | None, option("--waves", "FROM/HEIGHT[/PERIOD]", "The sea: 270/2.5m, or 270/2.5m/8.")]
Depth = Annotated[str | None, option("--depth", "DIST", "The depth of water: 25m. Default: deep.")]


def weather(wind: str | None, waves: str | None, current: str | None, depth: str | None) -> dict[str, Any]:
    """Those four options as the arguments that the Python functions take."""
    return {
        "wind": maybe(parse_wind, wind, "wind"),
        "waves": maybe(parse_waves, waves, "waves"),
        "current": maybe(parse_current, current, "current"),
        "depth_m": maybe(parse_distance, depth, "depth_m"),
    }


WithCorridor = Annotated[bool, typer.Option("--corridor/--no-corridor", help="Put a 95 % corridor round it.")]
CurrentDoubt = Annotated[str, option("--current-doubt", "KN", "By how much the current may be out, for the corridor.")]
WindDoubt = Annotated[str, option("--wind-doubt", "KN", "By how much the wind may be out.")]
OrderDoubt = Annotated[str, option("--order-doubt", "S", "By how much the order may be early or late.")]
Members = Annotated[int, option("--members", "N", "How many ships make the corridor. Default: 200.")]
Seed = Annotated[int, option("--seed", "N", "The seed of their draws. Default: 0.")]


def doubt(wanted: bool, current: str, wind: str, order: str, members: int, seed: int) -> "wheelover.Doubt | None":
    """The corridor's options as a `Doubt`. Naming any doubt asks for the corridor."""
    sizes = (
        parse_speed(current, "current_doubt_kn"),
        parse_speed(wind, "wind_doubt_kn"),
        parse_time(order, "order_doubt_s"),
    )
    return wheelover.Doubt(*sizes, members, seed) if wanted or any(sizes) else None
