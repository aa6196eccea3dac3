"""The routes of the Ship page: her file, her pilot card, and how her model agrees with it."""

from typing import Annotated, Any, get_args

from fastapi import APIRouter
from pydantic import Field

import wheelover
from wheelover.console.answers import Typed, answer_of, ship_from
from wheelover.console.bodies import OneShip
from wheelover.console.jobs import Progress, ServerJobs, Status
from wheelover.console.pictures import Draw, Drawn, illustrated
from wheelover.console.ship_form import form_layout, form_values, main_labels, with_loading, with_typed
from wheelover.console.uploads import Upload, unpacked
from wheelover.errors import fold_name
from wheelover.models.registry import MODELS, supported_models
from wheelover.ship.hydrodynamics import ShipType
from wheelover.ship.reading import ship_text
from wheelover.ship.writing import ship_as_text

router = APIRouter(prefix="/api", tags=["ship"])


class Particulars(OneShip):
    """A ship, and any particulars to write into her file. A loading that she lacks gives way to her first.

    `values` is what was typed, by the names in the answer's `layout`. `new_condition` then adds a loading.
    """

    condition: Typed = ""
    values: dict[Annotated[str, Field(max_length=500)], Annotated[str, Field(max_length=5000)]] = Field(
        default={}, max_length=500
    )
    new_condition: Typed = ""


class OneLoading(OneShip, Drawn):
    """A ship, and one of her loadings. Blank text is every one."""

    condition: Typed = ""


@router.get("/ships/form")
def form() -> dict[str, Any]:
    """Her main numbers with their labels, the types of ship, and the models that can be fitted."""
    return {"numbers": main_labels(), "types": get_args(ShipType), "models": MODELS}


@router.post("/ships/open")
def open_file(upload: Upload) -> dict[str, str]:
    """The `text` of a ship file in any encoding. It is not checked, so that a faulty one can be mended."""
    with unpacked([upload]) as (path,):
        return {"text": ship_text(path)}


@router.post("/ships/particulars")
def particulars(body: Particulars) -> dict[str, Any]:
    """Her file's `text` with those values in it and its comments kept, and what the form then shows.

    `unfinished` says what a record still needs, such as a turning circle with no speed. Its values are not written, so
    send them again with the rest.
    """
    ship, text = ship_from(body.ship), body.ship
    known = [name for name in ship.conditions if fold_name(name) == fold_name(body.condition)]
    condition = known[0] if known else ship.loading().name
    unfinished: dict[str, str] = {}
    if body.values:
        ship, unfinished = with_typed(ship.loading(condition), body.values)
    if body.new_condition.strip() and not unfinished:
        ship = with_loading(ship, body.new_condition.strip())
        condition = list(ship.conditions)[-1]
    if ship is not ship_from(text):
        text = ship_as_text(ship, text)
    return {
        "text": text,
        "layout": form_layout(ship.loading(condition)),
        "values": form_values(ship.loading(condition)),
        "unfinished": unfinished,
        "condition": condition,
        "conditions": list(ship.conditions) or [condition],
        "models": supported_models(ship.loading(condition)),
        "assumed": ship.assumed,
    }


def agreement_work(request: tuple[str, str, Draw], _: Progress) -> dict[str, Any]:
    """In the job's process: the answer for a ship's text and a loading."""
    found = wheelover.agreement(ship_from(request[0]), request[1].strip() or None)
    return illustrated(found, request[2]) if found.figures else answer_of(found)


@router.post("/ships/agreement")
def agreement(body: OneLoading, jobs: ServerJobs) -> Status:
    """Start a job. Each figure in her file as given and as modelled, and the missing value that would help most."""
    ship_from(body.ship).loading(body.condition.strip() or None)
    return jobs.start(agreement_work, (body.ship, body.condition, body.draw))
