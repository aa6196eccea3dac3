"""Helm and engine orders in the words of the bridge."""

import re
from typing import Any

from wheelover.errors import fold_name
from wheelover.files import PLAIN
from wheelover.formats.logs.values import signed_by_side
from wheelover.formats.tables.cells import AmbiguousError, to_number

_NUMBERS = {"thirty five": 35, "twenty five": 25, "five": 5, "ten": 10, "fifteen": 15, "twenty": 20, "thirty": 30}
_NUMBER_WORD = re.compile(rf"\b({'|'.join(_NUMBERS)})\b")
_HARD = re.compile(r"hard (?:a |to |over (?:to )?)?(port|starboard|stbd)|(лево|право) на борт")
_EASE = re.compile(r"ease (?:her |the (?:helm|wheel|rudder) )?(?:to )?([\d.,]+)°?")
_STEER = re.compile(r"(?:steer|steady(?: on)?|course|heading) ([\d.,]+) ?°? ?t?")
_REVOLUTIONS = re.compile(r"(?:revolutions|revs) for ([\d.,]+) ?(?:kn|kts?|knots)?")
_TELEGRAPH = re.compile(r"(?:engines? )?((?:[^\W\d]+ ){0,3}(?:ahead|astern))|(ahead|astern) (full|half|slow|dead slow)")
_STOP = re.compile(r"(?:all |engines? )?stop(?: (?:the )?engines?)?")


def _plain(text: str) -> str:
    words = re.sub(r"(?<=[^\W\d])-(?=[^\W\d])|\(meet her\)|[!.]$", " ", text[:200].translate(PLAIN).casefold())
    words = re.sub(r"\b(?:degrees?(?: of)?|rudder|helm|wheel)$|^(?:rudder|helm|wheel)\b", "", " ".join(words.split()))
    return _NUMBER_WORD.sub(lambda found: str(_NUMBERS[found[1]]), words).strip()


def engine_order(text: str) -> str:
    """A telegraph's order as a ship file names it. Other words are left for her telegraph to know."""
    words = fold_name(text[:200].translate(PLAIN))
    if _STOP.fullmatch(words):
        return "stop"
    found = _TELEGRAPH.fullmatch(words)
    return text if found is None else found[1] or f"{found[3]} {found[2]}"


def helm_order(text: str, decimal: str, hard_deg: float, before_deg: float | None) -> dict[str, float]:
    """The rudder angle or the heading that a cell orders. `before_deg` is the helm that she has on."""
    words = _plain(text)
    if hard := _HARD.fullmatch(words):
        return {"rudder_deg": hard_deg * (-1 if (hard[1] or hard[2]) in ("port", "лево") else 1)}
    if steer := _STEER.fullmatch(words):
        return {"heading_deg": to_number(steer[1], decimal)}
    if ease := _EASE.fullmatch(words):
        if not before_deg:
            raise ValueError("eases a helm that is not on. Give its side, like 'port 5'")
        return {"rudder_deg": to_number(ease[1], decimal) * (1 if before_deg > 0 else -1)}
    try:
        return {"rudder_deg": signed_by_side(words, decimal, True)}
    except AmbiguousError:
        raise
    except ValueError:
        raise ValueError(
            "is not a helm order that can be flown. Write it like 'starboard 10', 'hard a port', 'midships', "
            "'steer 090' or -10"
        ) from None


def any_order(text: str, decimal: str, hard_deg: float, before_deg: float | None) -> dict[str, Any]:
    """The fields of an `Order` for one or more orders in words, with commas between them."""
    said: dict[str, Any] = {}
    for part in filter(None, map(str.strip, re.split(r"[,;](?!\d)| and ", text[:200]))):
        if speed := _REVOLUTIONS.fullmatch(_plain(part)):
            said["speed_kn"] = to_number(speed[1], decimal)
        elif _STOP.fullmatch(fold_name(part)) or _TELEGRAPH.fullmatch(fold_name(part)):
            said["engine"] = engine_order(part)
        else:
            said |= helm_order(part, decimal, hard_deg, before_deg)
    return said
