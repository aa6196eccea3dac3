"""Reading and changing one number of a ship file by its dotted name, such as `rudder.area_m2` or `draught_m`."""

import typing
from collections.abc import Iterator, Mapping
from functools import cache
from numbers import Real
from typing import Any

from pydantic import BaseModel

from wheelover.errors import InputError, suggestion
from wheelover.ship.condition import Condition
from wheelover.ship.schema import Ship
from wheelover.ship.writing import revised

Keys = tuple[str, ...]


def _numbers(section: type[BaseModel], above: Keys = ()) -> Iterator[tuple[Keys, type]]:
    for key, field in section.model_fields.items():
        if typing.get_origin(field.annotation) in (list, dict):
            continue
        for kind in typing.get_args(field.annotation) or [field.annotation]:
            kind = typing.get_args(kind)[0] if typing.get_origin(kind) is typing.Annotated else kind
            if kind in (int, float) and key != "format":
                yield (*above, key), int if kind is int else float
            elif isinstance(kind, type) and issubclass(kind, BaseModel):
                yield from _numbers(kind, (*above, key))


@cache
def particular_kinds() -> dict[str, type]:
    """Each particular's name, and whether it is an int or a float."""
    return {".".join(keys): kind for section in (Ship, Condition) for keys, kind in _numbers(section)}


def particular_name(name: str, others: tuple[str, ...] = ()) -> str:
    """The particular, or the one of `others`, that `name` spells in any letter case. An unknown one is refused."""
    known, folded = [*others, *particular_kinds()], str(name).strip().casefold()
    if folded in known:
        return folded
    # A key typed without its table, such as n_r, is nearer in meaning than anything that is spelt like it.
    within = [each for each in known if each.endswith(f".{folded}")]
    cure = f"Did you mean '{within[0]}'?" if within else suggestion(folded[:100], known)
    if cure.startswith("Choose"):
        cure = f"Give a key of the ship file, such as {', '.join(['rudder.area_m2', 'draught_m', *others])}."
    raise InputError(f"'{str(name)[:100]}' is not a particular. {cure}")


def particular_keys(ship: Ship, condition: str | None, name: str) -> Keys:
    """The keys that lead to a particular from the top of the ship file."""
    keys = tuple(particular_name(name).split("."))
    return keys if keys[0] in Ship.model_fields else ("conditions", ship.loading(condition).name, *keys)


def particular(ship: Ship, condition: str | None, name: str) -> float | None:
    """The value that the ship file gives a particular in that condition, or None if it is left to an estimate."""
    keys = particular_name(name).split(".")
    node: Any = ship if keys[0] in Ship.model_fields else ship.loading(condition).condition
    for key in keys:
        node = getattr(node, key, None)
    return None if node is None else float(node)


def as_stored(name: str, value: Any) -> Any:
    """A number of any type as the schema wants it for that particular. Anything else is left for it to refuse."""
    if isinstance(value, bool) or not isinstance(value, Real):
        return value
    number = float(value)
    return int(number) if particular_kinds()[name] is int and number.is_integer() else number


def with_particulars(ship: Ship, condition: str | None, values: Mapping[str, Any]) -> Ship:
    """A checked copy of the ship with those particulars changed. None leaves one to its estimate."""
    changes = {
        particular_keys(ship, condition, name): as_stored(particular_name(name), value)
        for name, value in values.items()
    }
    return revised(ship, changes)


def with_particular(ship: Ship, condition: str | None, name: str, value: float | None) -> Ship:
    """A checked copy of the ship with one particular changed, and nothing else."""
    return with_particulars(ship, condition, {name: value})
