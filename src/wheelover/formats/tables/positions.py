"""Latitude and longitude as people write them. A ValueError's words follow the text at fault."""

import re
from typing import Literal

from wheelover.files import PLAIN

Axis = Literal["latitude", "longitude"]

LIMIT_DEG = {"latitude": 90.0, "longitude": 180.0}
_EXAMPLE = {"latitude": "59.2083 or 59°12.5'N", "longitude": "-10.5 or 010°30.0'W"}
_SIGNS = {
    "latitude": dict.fromkeys(("n", "north", "с", "сш", "пн", "пнш"), 1)
    | dict.fromkeys(("s", "south", "ю", "юш", "пд", "пдш"), -1),
    "longitude": dict.fromkeys(("e", "е", "east", "в", "вд", "сх", "схд"), 1)
    | dict.fromkeys(("w", "west", "з", "зд", "зх", "зхд"), -1),
}
_WORD = r"((?:[^\W\d_][. ]{0,2}){0,5})"
_PART, _BETWEEN = r"(\d+(?:[.,]\d+)?)", r"[ °'\":-]{1,3}"
_FORM = re.compile(rf"{_WORD}([+-]?){_PART}(?:{_BETWEEN}{_PART})?(?:{_BETWEEN}{_PART})?[ °'\"]{{0,4}}{_WORD}")
_MARKS = PLAIN | str.maketrans("º˚度′’´`分″”秒", "°°°'''''\"\"\"")


def hemisphere(text: str, axis: Axis) -> int | None:
    """1 for north or east, -1 for south or west, and None for any other word."""
    return _SIGNS[axis].get(re.sub(r"[. ]", "", text.translate(PLAIN).casefold()))


def parse_coordinate(text: str, axis: Axis, packed: bool = False) -> float:
    """Degrees north or east, from decimal degrees, from degrees and minutes, or from those and seconds.

    Four or five figures before the point are degrees and minutes run together, as in NMEA. So are fewer, if `packed`.
    """
    fault = ValueError(f"is not a {axis}. Write it like {_EXAMPLE[axis]}")
    found = _FORM.fullmatch(re.sub(r"'([.,]\d+)", r"\1'", text[:60].strip().casefold().translate(_MARKS)))
    if not found or (found[1] and found[6]):
        raise fault
    word, written = found[1] or found[6], [part.replace(",", ".") for part in found.group(3, 4, 5) if part]
    sign = hemisphere(word, axis) if word else -1 if found[2] == "-" else 1
    if sign is None or (word and found[2] == "-" and sign > 0) or any("." in part for part in written[:-1]):
        raise fault
    parts = [float(part) for part in written]
    if len(parts) == 1 and (packed or len(written[0].partition(".")[0]) in (4, 5)):
        parts = list(divmod(parts[0], 100))
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    if degrees > LIMIT_DEG[axis] or any(part >= 60 for part in parts[1:]):
        raise fault
    return sign * degrees


def parse_position(text: str) -> tuple[float, float]:
    """Latitude and longitude from one piece of text, such as `59°12.5'N 010°30.0'E` or `59.2083, 10.5`."""
    text = text[:120].translate(PLAIN).strip()
    readings = set()
    for cut in re.finditer(r" ?[;/] ?|, ?| +|(?<=[NSns])(?=\d)", text):
        try:
            lat, lon = text[: cut.start()], text[cut.end() :]
            readings.add((parse_coordinate(lat, "latitude"), parse_coordinate(lon, "longitude")))
        except ValueError:
            continue
    if len(readings) != 1:
        raise ValueError("is not plainly one position. Write it like 59°12.5'N 010°30.0'E")
    return readings.pop()
