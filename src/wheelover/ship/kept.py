"""The user's own ships, kept by name beside their plans, each with her earlier versions."""

import contextlib
import hashlib
import itertools
import os
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from wheelover.errors import InputError
from wheelover.files import PathLike, decode, read_bytes
from wheelover.home import MAX_COPIED_BYTES, MAX_NAME_LETTERS, fault_of, one_line_name
from wheelover.limits import MAX_TOML_BYTES
from wheelover.notices import gathering
from wheelover.ship.names import name_key, tidy_name, without_mark
from wheelover.ship.reading import AnyShip, as_ship, parse_ship, ship_bytes, unknown_kept
from wheelover.ship.schema import Ship
from wheelover.ship.store import Store, one_named
from wheelover.ship.writing import ship_as_text

Entry = dict[str, Any]


def revision_of(text: str) -> str:
    """A short mark that changes whenever a ship's text does."""
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _text(file: Path) -> str:
    return decode(read_bytes(file, MAX_TOML_BYTES), file.name)


def _holds(file: Path, text: str) -> bool:
    with contextlib.suppress(InputError), gathering():
        data = read_bytes(file, MAX_COPIED_BYTES)
        return data == text.encode() or decode(data, file.name) == text
    return False


def _kept_at(file: Path) -> str | None:
    try:
        return datetime.fromtimestamp(file.stat().st_mtime, UTC).isoformat(timespec="seconds")
    except (OSError, ValueError, OverflowError):
        return None


def read_entry(file: Path) -> tuple[Entry, str, Ship | None]:
    """How a file is listed, and the text and the ship in it if it opens."""
    entry: Entry = {"kept_at": _kept_at(file), "state": "ok", "reason": None, "ship_name": None, "length_m": None}
    try:
        with gathering():
            ship = parse_ship(text := _text(file), file.name)
    except InputError as error:
        return entry | fault_of(error), "", None
    return entry | {"ship_name": ship.name, "length_m": ship.length_m}, text, ship


class KeptShips:
    """Your ships in `folder`: by default `ships` in WHEELOVER_HOME, or else in the user's data folder.

    Those in the default folder can be given by name wherever a ship is asked for. A name's case does not matter, and it
    never becomes a path. Whatever is replaced or removed stays as an earlier version.
    """

    def __init__(self, folder: PathLike | None = None) -> None:
        self._store = Store(folder)
        self.folder = self._store.folder

    def __repr__(self) -> str:
        return f"<KeptShips: {len(self._store.files())} in {self.folder}>"

    def keep(self, ship: AnyShip, name: str | None = None) -> Entry:
        """Check a ship and keep her, in place of any of that name. A file is kept byte for byte.

        Args:
            ship: A `Ship`, a bundled or kept ship's name, or the path of her file.
            name: What to keep her as. By default, the name in her file.

        Returns:
            Her `name` as it is listed, and the number of the earlier version that she `replaced`, or None.
        """
        if isinstance(ship, (str, os.PathLike)):
            data = ship_bytes(ship)
            vessel = parse_ship(decode(data, str(ship)), str(ship))
        else:
            vessel = as_ship(ship)
            data = ship_as_text(vessel).encode()
        wanted = tidy_name(one_line_name(vessel.name if name is None else without_mark(name), "ship"))
        with self._store.locked():
            listed = self._listed(wanted) or wanted
            return {"name": listed, "replaced": self._store.put(listed, _within_limit(data))}

    def entries(self) -> list[Entry]:
        """Every ship, by name. Her `state` is "ok", or else "damaged" or "newer" with the `reason`."""
        return [{"name": name, **read_entry(file)[0]} for name, file in in_order(self._store.files())]

    def removed(self) -> list[Entry]:
        """The ships that were removed and can be restored, by name."""
        return [{"name": name} for name, _ in in_order(self._store.removed())]

    def versions(self, name: str) -> list[Entry]:
        """The earlier versions of a ship, newest first, each with its number as `version`. She may be a removed one."""
        files = self._store.versions(self._find(name, or_removed=True))
        return [{"version": number, **read_entry(file)[0]} for number, file in reversed(files.items())]

    def open(self, name: str, version: int | None = None) -> Ship:
        """The ship as she is now, or as she was in an earlier version."""
        file = self._file(name, version)
        return parse_ship(_text(file), file.name)

    def export(self, name: str, version: int | None = None) -> bytes:
        """Her file, or an earlier version, as it stands: even a damaged or newer one, so that it can be mended."""
        return read_bytes(self._file(name, version), MAX_COPIED_BYTES)

    def remove(self, name: str) -> Entry:
        """Take a ship off the list. Returns her `name`, and the number of the earlier version that she becomes."""
        with self._store.locked():
            listed = self._find(name)
            return {"name": listed, "replaced": self._store.remove(listed)}

    def restore(self, name: str, version: int | None = None) -> Entry:
        """Bring back a removed ship or an earlier version: by default, the latest that is not as she is now.

        Returns her `name`, the `version` that came back, and the number of the one that it `replaced`, or None.
        """
        with self._store.locked():
            listed = self._find(name, or_removed=True)
            version = self._last_other(listed) if version is None else version
            data = read_bytes(self._version(listed, version), MAX_COPIED_BYTES)
            return {"name": listed, "version": version, "replaced": self._store.put(listed, data)}

    def _listed(self, name: str) -> str | None:
        return one_named(name, self._store.files()) or one_named(name, self._store.removed())

    def _find(self, wanted: str, *, or_removed: bool = False) -> str:
        name = without_mark(wanted)
        if listed := self._listed(name) if or_removed else one_named(name, self._store.files()):
            return listed
        raise unknown_kept(wanted, self._store)

    def _file(self, name: str, version: int | None) -> Path:
        if version is not None:
            return self._version(self._find(name, or_removed=True), version)
        listed = self._find(name, or_removed=True)
        return self._store.files().get(listed) or self._version(listed, max(self._store.versions(listed), default=1))

    def _version(self, listed: str, version: int) -> Path:
        files = self._store.versions(listed)
        if version not in files:
            cure = f"Choose from {min(files)} to {max(files)}." if files else "She has never been replaced."
            raise InputError(f"'{listed}' has no earlier version {version!r}. {cure}", "version")
        return files[version]

    def _last_other(self, listed: str) -> int:
        file = self._store.files().get(listed)
        now = read_bytes(file, MAX_COPIED_BYTES) if file else None
        for number, earlier in reversed(self._store.versions(listed).items()):
            if read_bytes(earlier, MAX_COPIED_BYTES) != now:
                return number
        raise InputError(f"'{listed}' has no earlier version to go back to. She is as she was first kept.")


def in_order(files: dict[str, Path]) -> list[tuple[str, Path]]:
    """Names and their files, in alphabetical order."""
    return sorted(files.items(), key=lambda pair: name_key(pair[0]))


def _within_limit(data: bytes) -> bytes:
    if len(data) > MAX_TOML_BYTES:
        raise InputError(f"Her file is larger than the limit of {MAX_TOML_BYTES / 1e6:g} MB. Shorten its comments.")
    return data


def keep_edited(store: Store, text: str, ship: Ship, began_as: str = "", revision: str = "") -> Entry:
    """Keep a ship from an editor, which began with the kept ship `began_as` at that `revision`, if with any.

    She replaces that ship if it is damaged or has her name in its file, and nobody has changed it since: `overtaken`
    says that somebody had. Otherwise she is kept beside any other of her name.
    """
    data = _within_limit(text.encode())
    with store.locked():
        file = store.files().get(began_as)
        _, before, was = read_entry(file) if file else ({}, "", None)
        if was and before == text:
            return {"name": began_as, "replaced": None, "overtaken": False}
        overtaken = file is not None and revision_of(before) != revision
        if file and not overtaken and (was is None or was.name == ship.name):
            return {"name": began_as, "replaced": store.put(began_as, data), "overtaken": False}
        return {"name": _beside(store, ship.name, text), "replaced": None, "overtaken": overtaken}


def take_in(store: Store, name: str, text: str) -> str:
    """Keep a text unchecked, replacing nothing, and return its name. To take it in twice is to take it in once."""
    with store.locked():
        return _beside(store, tidy_name(name[:MAX_NAME_LETTERS]) or "Unnamed", text)


def _beside(store: Store, name: str, text: str) -> str:
    """Keep a text as `name`, or else as the first free of `name (2)` and so on, unless one of those holds it."""
    files = {name_key(listed): (listed, file) for listed, file in store.files().items()}
    numbered = (tidy_name(f"{name} ({number})" if number > 1 else name) for number in itertools.count(1))
    while held := files.get(name_key(wanted := next(numbered))):
        if _holds(held[1], text):
            return held[0]
    listed = one_named(wanted, store.removed()) or wanted
    store.put(listed, text.encode())
    return listed
