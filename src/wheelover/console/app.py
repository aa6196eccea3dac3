"""The console as one application: its routes, its pages, and how errors are answered."""

import mimetypes
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from wheelover import __version__
from wheelover.console import (
    archive,
    jobs,
    live,
    live_advice,
    planning,
    practice,
    routes,
    ship_store,
    ships,
    studies,
    tethers,
    waters,
)
from wheelover.console.answers import Refusal
from wheelover.console.guards import Guard, is_loopback, refusal
from wheelover.console.lanes import Lanes
from wheelover.console.planners import Planners
from wheelover.console.shelf import Shelf
from wheelover.errors import InputError, WheeloverError


def _refuse(_: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        fault = error.errors()[0]
        place = [str(part)[:60] for part in fault["loc"][1:]]
        field = place[1] if place[:1] == ["inputs"] and len(place) > 1 else next(iter(place), None)
        return refusal(
            422, f"{'.'.join(place[:2]) or 'The request'}: {fault['msg']}. Correct it, and send it again.", field
        )
    if isinstance(error, HTTPException):
        return refusal(error.status_code, error.detail)
    return refusal(422, error.message, error.field) if isinstance(error, InputError) else refusal(422, str(error))


def create_app(host: str = "127.0.0.1", token: str | None = None) -> FastAPI:
    """The console, for a server that listens on `host`."""
    # FastAPI's own documentation pages load their scripts from the network, so only the description is served.
    app = FastAPI(
        title="Wheelover", version=__version__, docs_url=None, redoc_url=None, responses={422: {"model": Refusal}}
    )
    for kind in (WheeloverError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _refuse)
    app.state.planners, app.state.live, app.state.shelf = Planners(), live.Live(), Shelf()
    app.include_router(ship_store.router)
    app.state.shared = not is_loopback(host)
    for part in (planning, archive, ships, studies, jobs, routes, tethers, live, live_advice, practice, waters):
        app.include_router(part.router)
    # Some Windows registries call a script plain text, which a browser will not run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/", StaticFiles(directory=Path(__file__).parent / "static", html=True))
    app.add_middleware(Lanes)
    app.add_middleware(Guard, host=host, token=token)
    return app
