"""The routes of the user's own ships. A name travels in a body or a query, and is only ever looked up."""

from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Query, Response
from pydantic import Field

from wheelover.console import planning
from wheelover.console.answers import Body, Typed, reply, ship_from
from wheelover.console.bodies import OneShip
from wheelover.errors import InputError
from wheelover.home import fault_of
from wheelover.ship.kept import KeptShips, in_order, keep_edited, read_entry, revision_of, take_in
from wheelover.ship.names import MINE, file_name, tidy_name
from wheelover.ship.reading import typed_name
from wheelover.ship.store import MAX_SHIPS, Store

router = APIRouter(prefix="/api/ships/kept", tags=["kept ships"])
InQuery = Annotated[str, Query(max_length=300)]


class Edited(OneShip):
    """A ship to keep. If she began as a kept ship, that one's name and the `revision` that she had in the list."""

    began_as: Typed = ""
    revision: Typed = ""


class Moved(Body):
    """A ship that a browser kept. Her text is not checked, so that a faulty one is not lost."""

    name: str
    text: str


class Listed(Body):
    """A kept ship, by her name in the list."""

    name: Typed


class Earlier(Listed):
    """One of her earlier versions. By default, the latest that is not as she is now."""

    version: int | None = Field(default=None, ge=1)


@lru_cache(maxsize=MAX_SHIPS)
def _described(file: Path, _stamp: object) -> dict[str, Any]:
    entry, text, ship = read_entry(file)
    try:
        summary = ship and planning.check(OneShip(ship=text))
    except InputError as error:
        entry, summary = entry | fault_of(error), None
    return entry | {"revision": revision_of(text), "ship": summary}


def _stamp(file: Path) -> object:
    """What changes whenever a file does. Every page asks for the list as it is shown, so it is read only then."""
    try:
        status = file.stat()
    except OSError:
        return object()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


@router.get("")
def listing() -> Response:
    """The `ships` and the `removed`. One that opens has a `ship` as the bundled do, and any other a `reason`."""
    ships = [
        {"name": name, "typed_name": typed_name(name), **_described(file, _stamp(file))}
        for name, file in in_order(Store().files())
    ]
    return reply({"ships": ships, "removed": KeptShips().removed()})


@router.post("")
def keep(body: Edited) -> dict[str, Any]:
    """Keep her, and give her `name` and `revision`, and the number of any version that she `replaced`.

    She replaces only the ship that she began as, and only if that is unchanged since; or else `overtaken` is true.
    """
    kept = keep_edited(Store(), body.ship, ship_from(body.ship), body.began_as, body.revision)
    return kept | {"revision": revision_of(body.ship), "typed_name": typed_name(kept["name"])}


@router.post("/move")
def move(body: Moved) -> dict[str, str]:
    """Take in a ship from a browser, beside any other of her name, and give her `name`. It is safe to repeat."""
    return {"name": take_in(Store(), body.name, body.text)}


@router.post("/remove")
def remove(body: Listed) -> dict[str, Any]:
    """Take her off the list. Her file stays as an earlier version, whose number is `replaced`."""
    return KeptShips().remove(MINE + body.name)


@router.post("/restore")
def restore(body: Earlier) -> dict[str, Any]:
    """Bring back a removed ship or an earlier version. What that `replaced` becomes an earlier version too."""
    return KeptShips().restore(MINE + body.name, body.version)


@router.get("/versions")
def versions(name: InQuery) -> dict[str, Any]:
    """Her earlier `versions`, newest first."""
    return {"versions": KeptShips().versions(MINE + name)}


@router.get("/export")
def export(name: InQuery, version: int | None = None) -> Response:
    """Her file or an earlier version, byte for byte, even if it is damaged."""
    data = KeptShips().export(MINE + name, version)
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(file_name(tidy_name(name)))}"}
    return Response(data, media_type="application/toml", headers=headers)
