"""Writing a ship file, with the user's comments and layout kept."""

import copy
import difflib
import re
from collections.abc import MutableMapping
from itertools import pairwise
from typing import Any

import tomlkit
from tomlkit.items import AoT

from wheelover.documents import plain_toml, validate
from wheelover.files import PathLike, write_atomic
from wheelover.notices import warn
from wheelover.ship.names import shell_word, without_mark
from wheelover.ship.reading import AnyShip, as_ship, parse_ship, ship_text
from wheelover.ship.schema import Ship
from wheelover.ship.store import Store

_TABLE_HEADER = re.compile(r"\[\[?[^\[\],]+\]\]?\s*(#.*)?")


def revised(ship: Ship, changes: dict[tuple[str, ...], Any]) -> Ship:
    """A checked copy of `ship` with the value at each path of keys replaced, or removed if it is None."""
    data = _data(ship)
    for (*tables, key), value in changes.items():
        table = data
        for name in tables:
            table = table.setdefault(name, {})
        table.pop(key, None) if value is None else table.update({key: copy.deepcopy(value)})
    return validate(Ship, data, ship.name)


def ship_as_text(ship: Ship, like: str = "") -> str:
    """The ship's file. Whatever is unchanged from the text `like` stays as it was written there, comments and all."""
    like = plain_toml(like)
    document = tomlkit.parse(like)
    _merge(document, _data(ship))
    text = _with_lost_comments(tomlkit.dumps(document), like)
    text = _with_tables_apart(_with_new_keys_raised(text, like), like)
    try:
        if parse_ship(text) == ship:
            return text
    except ValueError:
        pass
    # Some layouts, such as dotted keys, cannot be edited in place. The comments then go to the top.
    comments = [line[line.index("#") :] for line in like.splitlines() if "#" in line]
    return "\n".join([*comments, tomlkit.dumps(_data(ship))])


def save_ship(ship: AnyShip, path: PathLike, like: PathLike | None = None) -> None:
    """Write a ship file. It is written whole or not at all.

    Args:
        ship: A `Ship`, a bundled name, or the path of her file.
        path: The TOML file to write. If it is that of a kept ship, her earlier version is kept.
        like: The ship, by name or path, whose comments and layout are kept. A ship given by name or path keeps her own.
    """
    checked = as_ship(ship)
    if like is None and not isinstance(ship, Ship):
        like = ship
    text, store = ship_as_text(checked, "" if like is None else ship_text(like)), Store()
    if name := store.name_at(path):
        with store.locked():
            store.put(name, text.encode())
        return
    write_atomic(path, text)
    if without_mark(str(path)) != str(path):
        warn(f"{path} is only a file. To keep her among your ships: wheelover ships {shell_word(str(path))} --keep")


def _data(ship: Ship) -> dict[str, Any]:
    return ship.model_dump(exclude_unset=True, exclude_none=True)


def _with_lost_comments(text: str, like: str) -> str:
    """The text, with each line of comment that went with a deleted table put back where it stood."""
    old, new = like.splitlines(), text.splitlines()
    lost = {line for line in old if line.lstrip().startswith("#")}.difference(new)
    if not lost:
        return text
    lines = []
    for _, old_from, old_to, new_from, new_to in difflib.SequenceMatcher(None, old, new).get_opcodes():
        lines += [*new[new_from:new_to], *(line for line in old[old_from:old_to] if line in lost)]
    return "\n".join([*lines, ""])


def _with_new_keys_raised(text: str, like: str) -> str:
    """The text with no new key under a comment that was written for the next table. tomlkit adds them there."""
    old, new = like.split("\n"), text.split("\n")
    headed = {}
    for at, line in enumerate(old):
        if _TABLE_HEADER.fullmatch(line) and (top := _top_of_comments(old, at)) < at and not old[top - 1].strip():
            headed[old[at - 1]] = line
    for at, line in enumerate(new):
        if line in headed:
            end = next((end for end in range(at + 1, len(new)) if new[end][:1] in ("", "#", "[")), len(new))
            top = max(_top_of_comments(new, at) - 1, 0)
            if end > at + 1 and not new[top].strip():
                parted = new[end : end + 2] == ["", headed[line]]
                new[top : end + parted] = [*new[at + 1 : end], *new[top : at + 1]]
    return "\n".join(new)


def _top_of_comments(lines: list[str], at: int) -> int:
    """The first of the lines of comment that stand just above that one, or else that one."""
    while at and lines[at - 1].startswith("#"):
        at -= 1
    return at


def _with_tables_apart(text: str, like: str) -> str:
    """The text with a blank line before each table and its comments, except where the user wrote none."""
    lines, as_written = text.split("\n"), set(pairwise(like.split("\n")))
    for at in reversed([at for at, line in enumerate(lines) if _TABLE_HEADER.fullmatch(line)]):
        top = _top_of_comments(lines, at)
        if top and lines[top - 1].strip() and (lines[top - 1], lines[top]) not in as_written:
            lines.insert(top, "")
    return "\n".join(lines)


def _merge(table: MutableMapping[str, Any], wanted: dict[str, Any]) -> None:
    for key in [key for key in table if key not in wanted]:
        del table[key]
    for key, value in wanted.items():
        held = table.get(key)
        if isinstance(held, MutableMapping) and isinstance(value, dict):
            _merge(held, value)
        elif isinstance(held, AoT) and value:
            # Rows that are unchanged keep their own comments, so those that have gone are taken out first.
            changed = [place for place, row in enumerate(held) if row not in value]
            for place in changed[::-1][: max(len(held) - len(value), 0)]:
                del held[place]
            for row, wanted_row in zip(held, value, strict=False):
                _merge(row, wanted_row)
            del held[len(value) :]
            for wanted_row in value[len(held) :]:
                held.append(wanted_row)
        elif held != value:
            rows = isinstance(value, list) and value and isinstance(value[0], list)
            table[key] = tomlkit.item(value).multiline(True) if rows else value
