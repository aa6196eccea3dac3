"""What the routes share: a ship sent as the text of her file, and a result sent back as JSON, words and a picture."""

import base64
from functools import lru_cache
from typing import Annotated, Any

from fastapi import Response
from pydantic import BaseModel, ConfigDict, Field
from pydantic_core import to_json

from wheelover.console.verdicts import Verdict, verdict_of
from wheelover.errors import InputError
from wheelover.limits import MAX_TOML_BYTES
from wheelover.report.output import render, text_blocks
from wheelover.report.records import plain, to_record
from wheelover.ship.reading import parse_ship
from wheelover.ship.schema import Ship

ShipText = Annotated[str, Field(max_length=MAX_TOML_BYTES, description="The text of a ship file. Never a path.")]
Typed = Annotated[str, Field(max_length=300)]


class Body(BaseModel):
    """A request's JSON. Unknown keys and NaN are refused."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class Answer(BaseModel):
    """`result` is what the command's `--json` prints, and `blocks` its text: lines, and tables of header and rows."""

    verdict: Verdict
    result: dict[str, Any]
    blocks: list[str | dict[str, Any]]
    picture: str | None = Field(default=None, description="A PNG, as a data URL.")


class Refusal(BaseModel):
    """The cause and the cure, and the input at fault if there is one."""

    error: str
    field: str | None


@lru_cache(maxsize=32)
def ship_from(text: str) -> Ship:
    """The ship in that text. The same text gives the same object, so that her models are built once."""
    try:
        return parse_ship(text)
    except InputError as error:
        raise InputError(error.message, "ship") from None


def answer_of(result: Any, *, picture: bool = False, **more: Any) -> dict[str, Any]:
    """A result as an `Answer`. `more` goes to the text, the JSON and the plot alike."""
    drawn = f"data:image/png;base64,{base64.b64encode(render(result, 'png', **more)[1]).decode()}" if picture else None
    words = {"verdict": verdict_of(result).model_dump(), "blocks": plain(text_blocks(result, **more))}
    return {"result": to_record(result, **more), **words, "picture": drawn}


def reply(content: Any) -> Response:
    """Plain data as JSON, without FastAPI's slow walk through every number of a track."""
    return Response(to_json(content), media_type="application/json")
