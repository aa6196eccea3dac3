"""`route`: every turn of a passage plan."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import wheelover
from wheelover.errors import InputError
from wheelover.formats.quantities import parse_leg_current
from wheelover.questions import common, waters
from wheelover.questions.declaration import Input, Question, blaming, file

LegCurrents = Sequence[tuple[int, "wheelover.Current"]]


def _with_currents(route: "wheelover.Route", currents: LegCurrents) -> "wheelover.Route":
    """Leg N runs from waypoint N to the next, which holds its current."""
    points = list(route.waypoints)
    for place, (number, current) in enumerate(currents):
        field = f"leg_currents[{place}]"
        if not 1 <= number < len(points):
            raise InputError(f"there is no leg {number}. Count them from 1 to {len(points) - 1}.", field)
        if any(number == other for other, _ in currents[:place]):
            raise InputError(f"leg {number} is given twice. Give it one current.", field)
        points[number] = replace(points[number], current=current)
    return replace(route, waypoints=points) if currents else route


def _plan(
    ship: "wheelover.Ship",
    file: "Path | wheelover.Route",
    sheet: str | None = None,
    leg_currents: LegCurrents = (),
    **given: Any,
) -> Any:
    with blaming("file"):
        route = wheelover.read_route(file, sheet=sheet) if isinstance(file, Path) else file
    return wheelover.plan_route(ship, _with_currents(route, leg_currents), **given)


def _columns(plan: "wheelover.RoutePlan") -> dict[str, Any]:
    from wheelover.report.text.route import turn_columns

    return turn_columns(plan)


ROUTE = Question(
    "route",
    "Every wheel-over point of a route, checked against its cross-track limits.",
    [
        file("file", "", "FILE", "RTZ, RTZP, S-421, GPX, or a table of waypoints.", needed=True, example="route.rtz"),
        common.SPEED.but(help="Speed through the water, for legs that have none.", needed=False),
        common.RUDDER.but(help="The helm for every turn, in place of the radii."),
        *common.WEATHER,
        Input(
            "leg_currents",
            "--leg-current",
            "N/SET/DRIFT",
            parse_leg_current,
            "The current on the leg from waypoint N to the next: 2/120/1.5. Repeat for more.",
            kind="list",
        ),
        *waters.ON_A_ROUTE,
        common.CORRIDOR.but(help="Put a conned corridor round each turn, and test it against the limits."),
        *common.DOUBTS,
        *common.DRAWS,
        common.MODEL,
        common.CONDITION,
        common.SHEET,
    ],
    _plan,
    combine=waters.with_waters,
    columns=_columns,
)
