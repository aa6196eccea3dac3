"""A ship's main particulars as a form, read from her file and written back into it."""

import re
from collections.abc import Mapping
from typing import Any

from wheelover.errors import InputError, check_choice
from wheelover.formats.quantities import parse_number
from wheelover.ship.particulars import as_stored, particular, particular_keys
from wheelover.ship.schema import Ship
from wheelover.ship.writing import revised

WORDS = ("name", "type", "source")
NUMBERS = {
    "length_m": "Length BP, m",
    "breadth_m": "Breadth, m",
    "draught_m": "Draught, m",
    "displacement_t": "Displacement, t",
    "trim_m": "Trim, m",
    "power_kw": "Power, kW",
    "propeller.count": "Propellers",
    "propeller.diameter_m": "Diameter, m",
    "propeller.pitch_ratio": "Pitch ratio",
    "propeller.area_ratio": "Blade area ratio",
    "propeller.blades": "Blades",
    "rudder.area_m2": "Rudder area, m²",
    "rudder.max_deg": "Hard over, °",
    "rudder.rate_deg_s": "Rudder rate, °/s",
}


def form_values(ship: Ship, condition: str) -> dict[str, str]:
    """What each box shows. It is blank where the file leaves the value to an estimate."""
    numbers = {name: particular(ship, condition, name) for name in NUMBERS}
    return {name: getattr(ship, name) or "" for name in WORDS} | {
        name: "" if value is None else f"{value:.12g}" for name, value in numbers.items()
    }


def with_typed(ship: Ship, condition: str, typed: Mapping[str, str]) -> Ship:
    """The ship with what was typed. A blank removes the value, and a value that was typed is no longer `assumed`."""
    changes: dict[tuple[str, ...], Any] = {}
    boxes = {}
    for given, text in typed.items():
        name = check_choice("values", given, [*WORDS, *NUMBERS])
        keys = (name,) if name in WORDS else particular_keys(ship, condition, name)
        value = text.strip() or None
        changes[keys] = as_stored(name, parse_number(value, name)) if value and name in NUMBERS else value
        boxes[".".join(keys)] = name
    if boxes.keys() & ship.assumed:
        changes["assumed",] = [each for each in ship.assumed if each not in boxes]
    try:
        return revised(ship, changes)
    except InputError as error:
        message = error.message.removeprefix(f"{ship.name}: ")
        named = [boxes[word] for word in re.findall(r"\w+(?:\.\w+)*", message) if word in boxes]
        raise InputError(message, next(iter(named or boxes.values()), None)) from None
