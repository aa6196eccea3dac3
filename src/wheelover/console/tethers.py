"""The routes of the tether page. A rig travels as the tables of its file, never as a name or a path."""

import re
from typing import Any

import tomlkit
from fastapi import APIRouter, Response
from pydantic import Field

import wheelover
from wheelover.console.answers import Answer, Body, answer_of, reply
from wheelover.console.pictures import Drawn, illustrated
from wheelover.console.uploads import Upload, safe_name, unpacked
from wheelover.documents import validate
from wheelover.errors import InputError
from wheelover.files import decode, read_bytes
from wheelover.formats.quantities import parse_number
from wheelover.limits import MAX_TOML_BYTES
from wheelover.report.records import plain
from wheelover.tether.rig import Rig, bundled_rigs, parse_rig, rig_text

MOST_DESIGN_CABLES = 5
_DEEPEST = 5
_TEXTS = ("name", "source")
_FAULT = re.compile(r"rig: ((?:[a-z_0-9]+(?:\[\d+])?\.?)+) (.*)", re.DOTALL)

router = APIRouter(prefix="/api/tether", tags=["tether"])


class TypedRig(Body):
    """A rig, and how to solve it."""

    rig: dict[str, Any] = Field(description="A tether file's tables. A number may be text; a blank is left out.")
    catenary: bool = False


class DrawnRig(TypedRig, Drawn):
    """A rig, and how to draw the answers."""


class RigFile(Body):
    """A tether file."""

    file: Upload


def _filled(value: Any, place: str = "", depth: int = 0) -> Any:
    """What was typed at `place`, with its numbers read and its blanks left out. None if it is blank."""
    if depth > _DEEPEST:
        raise InputError("The rig is nested too deeply. Send the tables of a tether file.")
    if isinstance(value, str):
        return None if not value.strip() else value if place in _TEXTS else parse_number(value, place)
    if isinstance(value, dict):
        table = {key: _filled(part, f"{place}.{key[:60]}".lstrip("."), depth + 1) for key, part in value.items()}
        return {key: part for key, part in table.items() if part is not None}
    if not isinstance(value, list):
        return value
    parts = [_filled(part, f"{place}[{number}]", depth + 1) for number, part in enumerate(value, 1)]
    if all(part is None for part in parts):
        return None
    if None in parts:
        raise InputError("it is needed with the other two. Fill it in.", f"{place}[{parts.index(None) + 1}]")
    return parts


def _rig_from(body: TypedRig) -> Rig:
    """The checked rig. A refusal's `field` is its place in the file, such as `cables[1].length_m`."""
    tables = {"format": 1} | _filled(body.rig)
    try:
        return validate(Rig, tables, "rig")
    except InputError as error:
        if found := _FAULT.fullmatch(error.message):
            place, words = found.groups()
            if place == "each":
                raise InputError("each layer must be deeper than the one before. Sort them.", "current") from None
            raise InputError(f"it {words}", place.replace(".body.position_m", ".body", "needs" in words)) from None
        raise


@router.get("/examples")
def examples() -> dict[str, Any]:
    """The tables of each example rig."""
    return {name: plain(parse_rig(rig_text(name))) for name in bundled_rigs()}


@router.post("/open")
def open_file(body: RigFile) -> Response:
    """The tables of a tether file, checked."""
    with unpacked([body.file], "file") as (path,):
        return reply(plain(parse_rig(decode(read_bytes(path, MAX_TOML_BYTES), path.name), path.name)))


@router.post("/file")
def file(body: TypedRig) -> dict[str, str]:
    """The `text` of the rig's tether file, and a `name` for it."""
    rig = _rig_from(body)
    return {"name": safe_name(f"{rig.name.replace('/', ' ')}.toml"), "text": tomlkit.dumps(plain(rig))}


@router.post("", response_model=Answer)
def solve(body: TypedRig) -> Response:
    """The shape and pull, with the `rig` as it was understood."""
    rig = _rig_from(body)
    try:
        tether = wheelover.solve_tether(rig, catenary=body.catenary)
    except InputError as error:
        words = error.message.removeprefix(f"{rig.name}: ")
        short = re.match(r"cables\[\d+]", words) if "length_m" in words else None
        raise InputError(words, f"{short[0]}.length_m" if short else error.field) from None
    return reply(answer_of(tether) | {"rig": plain(rig)})


@router.post("/design", response_model=Answer)
def design(body: DrawnRig) -> Response:
    """What `tether --design` answers, with its plot."""
    from wheelover.tether.study import gather

    rig, catenary = _rig_from(body), body.catenary
    if len(rig.cables) > MOST_DESIGN_CABLES:
        raise InputError(
            f"The console finds design answers for up to {MOST_DESIGN_CABLES} cables, and this rig has "
            f"{len(rig.cables)}. Download the file, and run: wheelover tether FILE --design"
        )
    study = gather(
        rig.name,
        {
            "least_pull": wheelover.least_pull_length(rig, catenary=catenary),
            "top_speed": wheelover.top_speed(rig, catenary=catenary),
            "speeds": wheelover.tether_speeds(rig, catenary=catenary),
            "reach": wheelover.vehicle_reach(rig, catenary=catenary),
        },
    )
    return reply(illustrated(study, body.draw))
