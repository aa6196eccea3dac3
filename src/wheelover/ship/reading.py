"""Finding and reading ship files."""

import contextlib
import difflib
import os
import re
from collections.abc import Sequence
from importlib import resources
from pathlib import Path

from wheelover.documents import parse_toml, validate
from wheelover.errors import InputError
from wheelover.files import PathLike, decode, read_bytes
from wheelover.home import MAX_COPIED_BYTES, MAX_NAME_LETTERS, NewerFormatError
from wheelover.limits import MAX_TOML_BYTES
from wheelover.notices import gathering, tell, warn
from wheelover.ship.names import MINE, name_key, quoted, shell_word, spellings, tidy_name, without_mark
from wheelover.ship.schema import FORMAT, Ship
from wheelover.ship.store import Store, one_named

AnyShip = Ship | PathLike
_MOST_OFFERED = 20


def bundled_ships() -> list[str]:
    """The ships that come with Wheelover.

    Returns:
        Their names in alphabetical order. Each can be given wherever a ship is asked for.
    """
    files = (resources.files("wheelover.ship") / "bundled").iterdir()
    return sorted(file.name.removesuffix(".toml") for file in files if file.name.endswith(".toml"))


def bundled_text(name: str) -> str:
    """The text of one of `bundled_ships`."""
    return (resources.files("wheelover.ship") / "bundled" / f"{name}.toml").read_text("utf-8")


def ship_bytes(ship: PathLike) -> bytes:
    """The file of a bundled ship, or else the file at that path, or else the file of a kept ship.

    Write `./oxford` for a file that has a bundled name, and `mine:oxford` for a kept ship.
    """
    if not isinstance(ship, str):
        return read_bytes(ship, MAX_TOML_BYTES)
    if ship.casefold() in bundled_ships():
        return _in_place_of_kept(ship, "bundled ship", bundled_text(ship.casefold()).encode())
    if _is_file(ship):
        return _in_place_of_kept(ship, "file of that name", read_bytes(ship, MAX_TOML_BYTES))
    return read_bytes(_kept_file(ship), MAX_TOML_BYTES)


def ship_text(ship: PathLike) -> str:
    """The text of a bundled ship, a ship file or a kept ship."""
    return decode(ship_bytes(ship), str(ship))


def typed_name(name: str) -> str:
    """What to give as a ship, here and now, to get the kept ship of that name."""
    hidden = name_key(name) in map(name_key, bundled_ships()) or _is_file(name)
    return MINE + name if hidden or name.startswith("-") or without_mark(name) != name else name


def unknown_kept(wanted: str, store: Store, others: Sequence[str] = ()) -> InputError:
    """The error for a name that no kept ship has, nor any of the `others`."""
    if gone := spellings(without_mark(wanted), store.removed()):
        cure = f"wheelover ships {shell_word(typed_name(gone[0]))} --restore"
        return InputError(f"Your ship '{gone[0]}' was removed. Bring her back with: {cure}")
    known = {name.casefold(): name for name in others}
    known |= {(MINE if name.casefold() in known else "") + name.casefold(): typed_name(name) for name in store.files()}
    if nearest := difflib.get_close_matches(without_mark(wanted)[:MAX_NAME_LETTERS].casefold(), known, n=1):
        cure = f"Did you mean '{known[nearest[0]]}'?"
    elif 0 < len(known) <= _MOST_OFFERED:
        cure = f"Choose from: {', '.join(known.values())}."
    else:
        cure = "'wheelover ships' lists them."
    fault = "neither a bundled ship nor a file, nor one of your ships" if others else "not one of your ships"
    return InputError(f"'{tidy_name(wanted)}' is {fault}. {cure}")


def _is_file(name: str) -> bool:
    """A pipe counts. A folder does not, since it may well be named for the ship whose logs it holds."""
    return os.path.exists(name) and not os.path.isdir(name)  # noqa: PTH110, PTH112 (Path raises for a long name)


def _in_place_of_kept(wanted: str, what: str, data: bytes) -> bytes:
    """`data`, with a warning if a different ship is kept under the name that gave it."""
    # A fault in the user's folder must not stop a ship that is not in it.
    with contextlib.suppress(InputError):
        files = Store().files()
        for name in spellings(wanted, files):
            if read_bytes(files[name], MAX_COPIED_BYTES) != data:
                warn(f"'{wanted}' is the {what}, not the ship that you keep. For yours, give '{MINE}{name}'.")
    return data


def _kept_file(wanted: str) -> PathLike:
    """The file of the kept ship so named; or else `wanted` itself if it looks like a path, to be refused as one."""
    store, name = Store(), without_mark(wanted)
    like_a_path = name == wanted and (re.search(r"[/\\]|\.\w+\Z", wanted) or os.path.isdir(wanted))  # noqa: PTH112
    files = store.files()
    if found := one_named(name, files):
        return files[found]
    if not spellings(name, store.removed()):
        called = [each for each, file in files.items() if _name_in(file) == name_key(name)]
        if len(called) > 1:
            raise InputError(f"'{tidy_name(name)}' is the name in your ships {quoted(called)}. Give one of those.")
        if called:
            tell(f"'{tidy_name(name)}' is the ship that you keep as '{called[0]}'.")
            return files[called[0]]
        if like_a_path:
            return wanted
        if _is_file(file := f"{wanted}.toml"):
            raise InputError(f"'{tidy_name(wanted)}' is no ship's name. For the file, give {shell_word(file)}.")
    raise unknown_kept(wanted, store, bundled_ships() if name == wanted else ())


def _name_in(file: Path) -> str | None:
    """The key of the name that a kept file gives her, which need not be the one that she is kept under."""
    with contextlib.suppress(InputError), gathering():
        name = parse_toml(decode(read_bytes(file, MAX_TOML_BYTES), file.name), file.name).get("name")
        return name_key(name) if isinstance(name, str) else None
    return None


def parse_ship(text: str, origin: str = "the ship file") -> Ship:
    """A ship from the text of her file. `origin` names it in errors."""
    tables = parse_toml(text, origin)
    # This comes first, because a later format explains any key that is not known.
    if type(version := tables.get("format")) is int and version > FORMAT:
        raise NewerFormatError(
            f"{origin}: format is {version}, and this Wheelover reads format {FORMAT}. Correct it, or upgrade."
        )
    if "length_m" not in tables and tables.keys() & {"cables", "vehicle"}:
        raise InputError(
            f"{origin} is a tether file, for 'wheelover tether'. Give a ship: 'wheelover ships' lists them."
        )
    return validate(Ship, tables, origin)


def load_ship(ship: PathLike) -> Ship:
    """Read a ship, and check her file.

    Args:
        ship: A bundled name, the path of a TOML file, or the name of one of your `KeptShips`, tried in that order.
            Write `./oxford` for a file that has a bundled name, and `mine:oxford` for a kept ship.

    Returns:
        The ship, in all her loading conditions.
    """
    return parse_ship(ship_text(ship), str(ship))


def as_ship(ship: AnyShip) -> Ship:
    """The ship herself, whether she was given as such, by name, or by the path of her file."""
    if isinstance(ship, Ship):
        return ship
    if not isinstance(ship, (str, os.PathLike)):
        raise InputError(f"a {type(ship).__name__} is no ship. Give a Ship, her name or her file's path.", "ship")
    return load_ship(ship)


def starting_file() -> str:
    """A commented ship file to fill in."""
    return (resources.files("wheelover.ship") / "starting.toml").read_text("utf-8")
