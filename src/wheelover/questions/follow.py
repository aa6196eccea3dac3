"""`follow`: the orders for a wanted track."""

from pathlib import Path
from typing import Any

import wheelover
from wheelover.formats.quantities import parse_distance
from wheelover.questions import common
from wheelover.questions.declaration import Input, Question, file
from wheelover.report.tables import columns_of


def _follow(ship: "wheelover.Ship", track: Path, sheet: str | None = None, **given: Any) -> Any:
    return wheelover.follow(ship, wheelover.read_track(track, sheet=sheet), **given)


FOLLOW = Question(
    "follow",
    "Find the orders that follow a wanted track, or where she runs short. --csv writes the orders.",
    [
        file(
            "track", "", "TRACK", "A table of t_s, north_m, east_m and heading_deg.", needed=True, example="track.csv"
        ),
        common.SHEET,
        common.SPEED.but(help="Her first speed through the water. Default: what suits the track.", needed=False),
        Input("within_m", "--within", "DIST", parse_distance, "The miss allowed. Default: a tenth of her beam."),
        *common.WEATHER,
        common.WAVES,
        common.MODEL,
        common.CONDITION,
    ],
    _follow,
    columns=lambda found: columns_of(found.orders, "t_s", *(each.field for each in found.controls)),
    console=False,
)
