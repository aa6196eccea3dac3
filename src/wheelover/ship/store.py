"""The folder of kept ships, as files by name. It does not read what is in them.

    ships/Tern.toml                      the ship as she is now
    ships/earlier/Tern.toml/0001.toml    each version that was replaced or removed, never changed again

A file is copied to `earlier` before it is replaced or removed, so a crash at any moment loses nothing.
"""

import contextlib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from wheelover.errors import InputError
from wheelover.files import PathLike, read_bytes
from wheelover.home import MAX_COPIED_BYTES, contents, home_folder, unwritable, write_in
from wheelover.ship.names import file_name, name_of, quoted, spellings, tidy_name

MAX_SHIPS = 1000
MAX_REMOVED = 1000
MAX_VERSIONS = 1000
_WAIT_S = 30.0


def _by_name(paths: Iterable[Path]) -> dict[str, Path]:
    """Files that were copied in may share a name, which is then marked on the later ones."""
    found: dict[str, Path] = {}
    for path in paths:
        if name := name_of(path.name):
            while name in found:
                name = tidy_name(f"{name} (other)")
            found[name] = path
    return found


def one_named(wanted: str, names: dict[str, Path]) -> str | None:
    """The one of those names that `wanted` spells, if any."""
    found = spellings(wanted, names)
    if len(found) > 1:
        raise InputError(f"'{tidy_name(wanted)}' could be any of your ships {quoted(found)}. Spell one exactly.")
    return found[0] if found else None


def _sync(folder: Path) -> None:
    """Put a folder's list of files on the disk, so that a power cut keeps the order of changes. Windows cannot."""
    with contextlib.suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)


class Store:
    """Anyone may read at any time. Whoever changes anything holds `locked`, and gives names as they are listed."""

    def __init__(self, folder: PathLike | None = None) -> None:
        self.folder = home_folder() / "ships" if folder is None else Path(folder)
        self._earlier = self.folder / "earlier"

    def files(self) -> dict[str, Path]:
        """Each ship's file, by her name."""
        return _by_name(contents(self.folder))

    def removed(self) -> dict[str, Path]:
        """The folder of versions of each ship that was removed, by her name."""
        present = {file.name for file in self.files().values()}
        folders = contents(self._earlier, folders=True)
        return _by_name(each for each in folders if each.name not in present and self._numbered(each))

    def versions(self, name: str) -> dict[int, Path]:
        """The earlier files of a ship, present or removed, by their numbers and oldest first."""
        return self._numbered(self._earlier / self._file(name).name)

    def name_at(self, path: PathLike) -> str | None:
        """The name of the ship whose file that is, if it is one of these."""
        with contextlib.suppress(InputError, ValueError):
            real = os.path.realpath(path)
            return next((name for name, file in self.files().items() if os.path.realpath(file) == real), None)
        return None

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other threads and processes from changing the folder meanwhile."""
        import sqlite3

        from wheelover.locks import holding_lock

        lock = self.folder / ".lock"
        with contextlib.ExitStack() as held:
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
                if not os.access(self.folder, os.W_OK):
                    raise PermissionError("it is read-only")
                held.enter_context(holding_lock(lock, _WAIT_S))
            except OSError as error:
                raise unwritable(self.folder, error) from None
            except sqlite3.Error as error:
                if error.sqlite_errorname == "SQLITE_BUSY":
                    raise InputError(f"Another program is still changing {self.folder}. Try again.") from None
                if error.sqlite_errorname == "SQLITE_NOTADB":
                    raise InputError(f"{lock} should be empty. Delete it, and try again.") from None
                raise unwritable(self.folder, error) from None
            yield

    def put(self, name: str, data: bytes) -> int | None:
        """Make those bytes her file. Returns the number under which a file that they replace is kept."""
        files, file = self.files(), self._file(name)
        if name not in files and len(files) >= MAX_SHIPS:
            raise InputError(f"You keep {len(files):,} ships, and the limit is {MAX_SHIPS:,}. Remove some.")
        if name in files and read_bytes(file, MAX_COPIED_BYTES) == data:
            return None
        number = self._set_aside(name, file) if name in files else None
        self._write(file, data)
        return number

    def remove(self, name: str) -> int:
        """Take her off the list. Returns the number under which her file is kept."""
        if len(self.removed()) >= MAX_REMOVED:
            raise InputError(
                f"The limit of {MAX_REMOVED:,} removed ships is reached. Move some out of {self._earlier}."
            )
        file = self._file(name)
        number = self._set_aside(name, file)
        try:
            file.unlink(missing_ok=True)
        except OSError as error:
            raise unwritable(self.folder, error) from None
        return number

    def _file(self, name: str) -> Path:
        """Where her file is, or was, or will be."""
        known = self.files().get(name) or self.removed().get(name)
        return self.folder / (known.name if known else file_name(name))

    def _numbered(self, folder: Path) -> dict[int, Path]:
        found = {int(file.stem): file for file in contents(folder) if re.fullmatch(r"[0-9]{1,9}\.toml", file.name)}
        return dict(sorted(found.items()))

    def _set_aside(self, name: str, file: Path) -> int:
        """Copy her file to her earlier versions, unless it is the last of them already."""
        folder, data = self._earlier / file.name, read_bytes(file, MAX_COPIED_BYTES)
        versions = self._numbered(folder)
        last = max(versions, default=0)
        with contextlib.suppress(InputError):
            if last and read_bytes(versions[last], MAX_COPIED_BYTES) == data:
                return last
        if len(versions) >= MAX_VERSIONS:
            raise InputError(
                f"'{name}' is at the limit of {MAX_VERSIONS:,} earlier versions. Move some out of {folder}, "
                "or keep her under another name."
            )
        copy = folder / f"{last + 1:04}.toml"
        self._write(copy, data)
        with contextlib.suppress(OSError):
            os.utime(copy, ns=(file.stat().st_atime_ns, file.stat().st_mtime_ns))
        _sync(self._earlier)
        return last + 1

    def _write(self, file: Path, data: bytes) -> None:
        # No other writer is at work, so any draft was left by one that was killed.
        with contextlib.suppress(OSError):
            for draft in file.parent.glob(".wheelover-*.tmp"):
                draft.unlink()
        write_in(file.parent, file.name, data)
        _sync(file.parent)
