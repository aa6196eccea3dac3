"""The routes of the route page: an uploaded route planned, and the result as a file."""

import tempfile
from pathlib import Path
from typing import Any, Literal, get_args

from fastapi import APIRouter, Response

import wheelover
from wheelover.console.answers import Answer, Body, ShipText, Typed, answer_of, reply, ship_from
from wheelover.console.uploads import Upload, safe_name, unpacked
from wheelover.errors import InputError
from wheelover.formats import quantities as parse

MOST_WAYPOINTS, MOST_PLANNING_S = 200, 60.0
Format = Literal["pdf", "csv", "rtz", "rtzp", "gpx", "geojson"]
_PARSERS = {
    "speed_kn": parse.parse_speed,
    "rudder_deg": parse.parse_angle,
    "current": parse.parse_current,
    "wind": parse.parse_wind,
    "depth_m": parse.parse_distance,
}

router = APIRouter(prefix="/api/route", tags=["route"])


class RouteTask(Body):
    """A route file and a ship. The rest is typed as on the command line, or left blank."""

    ship: ShipText
    file: Upload
    speed_kn: Typed = ""
    rudder_deg: Typed = ""
    current: Typed = ""
    wind: Typed = ""
    depth_m: Typed = ""
    model: Typed = ""
    condition: Typed = ""


class RouteExport(RouteTask):
    """The same, and the kind of file to write."""

    format: Format


def _route(upload: Upload) -> "wheelover.Route":
    try:
        with unpacked([upload]) as (path,):
            route = wheelover.read_route(path)
            warnings = [warning.replace(str(path), path.name) for warning in route.warnings]
    except InputError as error:
        raise InputError(error.message, "file") from None
    if len(route.waypoints) > MOST_WAYPOINTS:
        raise InputError(
            f"The route has {len(route.waypoints)} waypoints, more than the console's limit of {MOST_WAYPOINTS}. "
            "Split it, or use 'wheelover route'.",
            "file",
        )
    route.warnings[:] = warnings
    return route


def _planned(body: RouteTask) -> "wheelover.RoutePlan":
    given: dict[str, Any] = {
        name: read(text, name) for name, read in _PARSERS.items() if (text := getattr(body, name)).strip()
    }
    return wheelover.plan_route(
        ship_from(body.ship),
        _route(body.file),
        model=body.model or None,
        condition=body.condition or None,
        time_limit_s=MOST_PLANNING_S,
        **given,
    )


@router.get("/limits")
def limits() -> dict[str, Any]:
    """The most waypoints in a route, and the formats that can be written."""
    return {"most_waypoints": MOST_WAYPOINTS, "formats": get_args(Format)}


@router.post("", response_model=Answer)
def plan(body: RouteTask) -> Response:
    """Plan every turn. `drawing` has the whole route and each turn as points of north and east, in metres."""
    from wheelover.console.route_drawing import drawing_of

    planned = _planned(body)
    return reply(answer_of(planned) | {"drawing": drawing_of(planned)})


@router.post("/file", response_class=Response, responses={200: {"content": {"application/octet-stream": {}}}})
def file(body: RouteExport) -> Response:
    """The file that `route --out` writes."""
    planned = _planned(body)
    with tempfile.TemporaryDirectory(prefix="wheelover-") as folder:
        path = Path(folder, f"{Path(safe_name(body.file.name)).stem}-planned.{body.format}")
        wheelover.write_route(planned, path)
        return Response(path.read_bytes(), media_type="application/octet-stream")
