"""The routes of the route page: an uploaded route planned, and the result as a file."""

import json
import tempfile
from pathlib import Path
from typing import Any, Literal, get_args

from fastapi import APIRouter, Response
from pydantic import Field

import wheelover
from wheelover.console.answers import Answer, answer_of, reply, ship_from
from wheelover.console.bodies import arguments_of, body_of
from wheelover.console.checks import check_view
from wheelover.console.moves import Move, with_moves
from wheelover.console.shelf import INPUTS, InWaters, Shelf, Shelved
from wheelover.console.uploads import Upload, safe_name, unpacked
from wheelover.console.water_files import uploaded
from wheelover.errors import InputError
from wheelover.notices import gathering
from wheelover.questions.declaration import Arguments, blaming
from wheelover.questions.route import ROUTE

MOST_WAYPOINTS, MOST_PLANNING_S = 200, 60.0
# A header has to be short.
_MOST_WARNINGS, _MOST_WARNING = 5, 500
Format = Literal["pdf", "csv", "rtz", "rtzp", "s421", "gpx", "geojson"]

router = APIRouter(prefix="/api/route", tags=["route"])


class Edited(InWaters):
    """What a route's request has beside the command's inputs."""

    moved: list[Move] = Field(default=[], max_length=MOST_WAYPOINTS, description="Waypoints put elsewhere.")


RouteTask: Any = body_of(ROUTE, Edited)


class RouteExport(RouteTask):  # type: ignore[misc]
    """A route's inputs, and the kind of file to write."""

    format: Format


def uploaded_route(upload: Upload, field: str, sheet: str | None = None) -> "wheelover.Route":
    """The route in that file. `field` is the input to blame for a fault in it."""
    with blaming(field), unpacked([upload]) as (path,):
        route = wheelover.read_route(path, sheet=sheet)
    route.warnings[:] = [warning.replace(str(path), path.name) for warning in route.warnings]
    return route


def planned_route(body: RouteTask, shelf: Shelf) -> "wheelover.RoutePlan":
    """The plan that a request asks for. A chart or a table may come with it, in place of its key."""
    carried = {}
    for kind, name in INPUTS.items():
        if files := getattr(body, name):
            if getattr(body, f"{kind}_key"):
                raise InputError(f"there is a {kind}_key too. Give either the file or the key.", name)
            carried[name] = uploaded(kind, files if kind == "chart" else [files], name).value
    ready = shelf.lent(body)
    return _planned(body, arguments_of(ROUTE, body, **ready | carried))


def _planned(body: RouteTask, arguments: Arguments) -> "wheelover.RoutePlan":
    route = uploaded_route(body.file, "file", arguments.get("sheet"))
    if len(route.waypoints) > MOST_WAYPOINTS:
        raise InputError(
            f"The route has {len(route.waypoints)} waypoints, more than the console's limit of {MOST_WAYPOINTS}. "
            "Split it, or use 'wheelover route'.",
            "file",
        )
    route = with_moves(route, body.moved)
    return ROUTE.ask(ship_from(body.ship), arguments | {"file": route, "time_limit_s": MOST_PLANNING_S})


@router.get("/limits")
def limits() -> dict[str, Any]:
    """The most waypoints in a route, and the formats that can be written."""
    return {"most_waypoints": MOST_WAYPOINTS, "formats": get_args(Format)}


@router.post("", response_model=Answer)
def plan(body: RouteTask, shelf: Shelved) -> Response:
    """Plan every turn. `drawing` has the whole route and each turn as points of north and east, in metres."""
    from wheelover.console.route_drawing import drawing_of

    planned = planned_route(body, shelf)
    return reply(answer_of(planned) | {"drawing": drawing_of(planned), "check_view": check_view(planned)})


@router.post("/file", response_class=Response, responses={200: {"content": {"application/octet-stream": {}}}})
def file(body: RouteExport, shelf: Shelved) -> Response:
    """The file that `route --out` writes. The header `Wheelover-Warnings` has a JSON list of what it could not hold."""
    planned = planned_route(body, shelf)
    with tempfile.TemporaryDirectory(prefix="wheelover-") as folder, gathering() as notices:
        path = Path(folder, f"{Path(safe_name(body.file.name)).stem}-planned.{body.format}")
        wheelover.write_route(planned, path)
        warnings = [each.replace(str(path), path.name)[:_MOST_WARNING] for each in notices.warnings[:_MOST_WARNINGS]]
        headers = {"Wheelover-Warnings": json.dumps(warnings)}
        return Response(path.read_bytes(), media_type="application/octet-stream", headers=headers)
