"""Numbered saves of a kept ship, for the tests and the benchmark that kill them and check what is left."""

import re
from pathlib import Path

from wheelover import InputError, KeptShips
from wheelover.ship.reading import bundled_text

NAME = "Tern"


def numbered(number, padding=0):
    """The file of that save. Its end is a remark, so that one cut short there would still open, but not be whole."""
    return f"# save {number} of {padding}\n{bundled_text('oxford')}{'#' * padding}\n".encode()


def save(folder, number, padding=0):
    source = folder.parent / "source.toml"
    source.write_bytes(numbered(number, padding))
    KeptShips(folder).keep(source, NAME)


def write_in_place(path, content):
    """A writer that is not atomic, which the checks must catch."""
    with Path(path).open("wb", buffering=0) as file:
        for start in range(0, len(content), 4096):
            file.write(content[start : start + 4096])


def save_in(data):
    """The number of the save that those bytes are the whole of, or None."""
    head = re.match(rb"# save (\d+) of (\d+)\n", data)
    return int(head[1]) if head and data == numbered(int(head[1]), int(head[2])) else None


def opens_whole(folder):
    """Whether she is the only ship listed, present or removed, and opens as one whole save."""
    ships = KeptShips(folder)
    try:
        listed = [each["name"] for each in ships.entries() + ships.removed()]
        return listed == [NAME] and ships.open(NAME).name == "Oxford" and save_in(ships.export(NAME)) is not None
    except InputError:
        return False


def saves_held(folder):
    """The save in her file and in each earlier version: None for one that is not whole."""
    ships = KeptShips(folder)
    return [save_in(ships.export(NAME, each)) for each in [None, *(each["version"] for each in ships.versions(NAME))]]
