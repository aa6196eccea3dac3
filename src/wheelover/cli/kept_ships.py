"""What the command `ships` does with the user's own: keep, export, remove, list versions and restore."""

import os
from pathlib import Path
from typing import Any

import wheelover
from wheelover.cli.saying import say, to_the_minute
from wheelover.errors import InputError
from wheelover.files import write_atomic
from wheelover.report.tables import Table
from wheelover.ship.names import MINE, shell_word
from wheelover.ship.reading import typed_name


def length(entry: dict[str, Any]) -> str:
    """Her length in metres, or nothing if her file does not open."""
    return f"{entry['length_m']:g}" if entry["length_m"] else ""


def _way_back(done: dict[str, Any]) -> list[str]:
    if done["replaced"] is None:
        return []
    undo = f"wheelover ships {shell_word(typed_name(done['name']))} --restore --version {done['replaced']}"
    return [f"The file that she had is kept as version {done['replaced']}. To undo this: {undo}"]


def keep(ship: str, as_json: bool, name: str | None = None) -> None:
    """Keep a ship, and say how she is now named."""
    done = wheelover.KeptShips().keep(ship, name)
    typed = typed_name(done["name"])
    lines = [f"Kept as '{done['name']}'. Give {shell_word(typed)} as the ship in any command."]
    if typed == MINE + done["name"]:
        lines.append(f"Without '{MINE}', that name would be taken for a bundled ship, a file or an option.")
    say(as_json, *lines, *_way_back(done), id=typed, **done)


def export(ship: str, as_json: bool, path: Path, version: int | None = None) -> None:
    """Write her file as it stands, but never over another."""
    data = wheelover.KeptShips().export(ship, version)
    if os.path.isfile(path):  # noqa: PTH113 (Path raises for a long name)
        raise InputError(f"{path} exists already. Name another file, or remove that one.")
    write_atomic(path, data)
    say(as_json, f"Written to {path}.", file=str(path))


def remove(ship: str, as_json: bool) -> None:
    """Take her off the list."""
    done = wheelover.KeptShips().remove(ship)
    say(as_json, f"Removed '{done['name']}'.", *_way_back(done), **done)


def restore(ship: str, as_json: bool, version: int | None = None) -> None:
    """Bring back a removed ship or an earlier version."""
    done = wheelover.KeptShips().restore(ship, version)
    say(as_json, f"'{done['name']}' is now as she was in version {done['version']}.", *_way_back(done), **done)


def versions(ship: str, as_json: bool) -> None:
    """List her earlier versions."""
    found = wheelover.KeptShips().versions(ship)
    rows = [
        (str(each["version"]), to_the_minute(each["kept_at"]), each["ship_name"] or each["state"], length(each))
        for each in found
    ]
    lines = [
        Table(("Version", "Kept, UTC", "Ship", "Length, m"), rows, "rllr"),
        *(f"Warning: {each['reason']}" for each in found if each["reason"]),
        "Add --version N to --restore or to --export FILE.",
    ]
    say(as_json, *lines if found else ["She has no earlier version."], versions=found)
