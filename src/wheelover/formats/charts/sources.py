"""Finding the files of S-57 cells: beside one that is named, under a folder, or in a zip."""

import io
import os
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from wheelover.errors import InputError
from wheelover.files import read_bytes, unreadable
from wheelover.formats import zips
from wheelover.formats.charts.content import plain_text
from wheelover.formats.charts.iso8211 import UnreadableError

MAX_CELL_BYTES = 50_000_000
MAX_ZIP_BYTES, MAX_UNPACKED_BYTES = 300_000_000, 1_000_000_000
MAX_MEMBERS, MAX_FOLDER_ENTRIES = 20_000, 100_000
# How many zips deep a cell may lie: a zip of zips is read.
MAX_NESTING = 2
CATALOGUE = "CATALOG.031"
_NUMBERED = re.compile(r"(?!\._).+\.\d{3}", re.ASCII | re.DOTALL)
_ENTRY = b"PK\1\2"


@dataclass(frozen=True, eq=False)
class Source:
    """A cell, an update or a catalogue. `label` names it in a message, and `named` is whether the user did."""

    name: str
    label: str
    read: Callable[[], bytes]
    named: bool = False

    @property
    def stem(self) -> str:
        """The cell's name, in capitals."""
        return (self.name[:-4] if is_numbered(self.name) else self.name).upper()

    @property
    def number(self) -> int:
        """The update's number, or 0 for a cell."""
        return int(self.name[-3:]) if is_numbered(self.name) else 0

    @property
    def is_catalogue(self) -> bool:
        """Whether it is an exchange set's list of files."""
        return self.name.upper() == CATALOGUE


def is_numbered(name: str) -> bool:
    """Whether a file is named as a cell, an update or a catalogue is."""
    return bool(_NUMBERED.fullmatch(name))


def on_disk(path: Path, named: bool = False) -> Source:
    """One file."""

    def read() -> bytes:
        try:
            if path.stat().st_size > MAX_CELL_BYTES:
                raise _too_large(MAX_CELL_BYTES)
            return path.read_bytes()
        except OSError as error:
            raise UnreadableError(f"cannot be read: {str(error.strerror).lower()}", "Check its permissions.") from None

    return Source(plain_text(path.name), str(path) if str(path).isprintable() else plain_text(path.name), read, named)


def _too_large(limit_bytes: int) -> UnreadableError:
    return UnreadableError(f"is larger than the limit of {limit_bytes / 1e6:g} MB", "Is it the right file?")


def beside(path: Path) -> Iterator[Path]:
    """The other files of the cell that a file belongs to, and the catalogue of their exchange set."""
    whole = path.absolute()
    folders = [path.parent]
    # An exchange set may give each update a folder: CELL/edition/update/.
    if whole.parent.name.isdigit():
        folders += [each for each in _listing(whole.parent.parent) if each.name.isdigit() and each != whole.parent]
    for folder in folders:
        for each in _listing(folder):
            if is_numbered(each.name) and each.stem.upper() == path.stem.upper() and os.path.isfile(each):  # noqa: PTH113
                yield each
    for folder in whole.parents[:5]:
        for name in (CATALOGUE, CATALOGUE.lower()):
            if os.path.isfile(folder / name):  # noqa: PTH113 (Path raises where it may not look)
                yield folder / name
                return


def _listing(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []


def files_under(folder: Path) -> list[Path]:
    """The cells, updates, catalogues and zips at any depth in a folder."""

    def refuse(error: OSError) -> None:
        raise unreadable(error.filename or folder, error)

    found, count, seen = [], 0, set()
    for root, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        if (real := os.path.realpath(root)) in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(each for each in folders if not each.startswith("."))
        count += len(folders) + len(names)
        if count > MAX_FOLDER_ENTRIES:
            raise InputError(
                f"{folder} holds more than the limit of {MAX_FOLDER_ENTRIES:,} files. Give the charts' own folder."
            )
        found += [Path(root, name) for name in sorted(names) if is_numbered(name) or _is_zip(name)]
    return [each for each in found if each.is_file()]


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip") and not name.startswith("._")


class Unpacker:
    """The files in a zip and in the zips within it, under one set of limits. Nothing is unpacked by its name."""

    def __init__(self, path: Path) -> None:
        self.path, self.members, self.size = path, 0, 0
        self.is_workbook = False

    def sources(self) -> list[Source]:
        """Its cells, updates and catalogues, which are unpacked only when they are read."""
        return list(self._within(read_bytes(self.path, MAX_ZIP_BYTES), str(self.path), 1))

    def _refuse(self, fault: str) -> InputError:
        return InputError(f"{self.path} {fault}. Unpack the cells that the plan needs, and give their folder.")

    def _within(self, data: bytes, label: str, depth: int) -> Iterator[Source]:
        crowded = self._refuse(f"holds more than the limit of {MAX_MEMBERS:,} files")
        # Counted roughly first, since listing millions of files takes long.
        if data.count(_ENTRY) > 2 * MAX_MEMBERS:
            raise crowded
        try:
            archive = zipfile.ZipFile(io.BytesIO(data))
        except zips.DAMAGED:
            raise InputError(f"{label} is a truncated or damaged zip. Download or copy it again.") from None
        members = archive.infolist()
        self.members += len(members)
        self.size += sum(each.file_size for each in members)
        if self.members > MAX_MEMBERS:
            raise crowded
        if self.size > MAX_UNPACKED_BYTES:
            raise self._refuse(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB")
        self.is_workbook |= depth == 1 and zips.is_spreadsheet(archive)
        for member in members:
            name = plain_text(re.split(r"[/\\]", member.filename)[-1])
            if is_numbered(name):
                yield Source(name, f"{name} in {label}", partial(_unpacked, archive, member, MAX_CELL_BYTES))
            elif _is_zip(name):
                if depth == MAX_NESTING:
                    raise self._refuse(f"has zips more than the limit of {MAX_NESTING} deep")
                try:
                    inner = _unpacked(archive, member, MAX_ZIP_BYTES)
                except UnreadableError as error:
                    raise InputError(f"{name} in {label} {error}. {error.cure}") from None
                yield from self._within(inner, f"{name} in {label}", depth + 1)


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo, limit_bytes: int) -> bytes:
    if member.file_size > limit_bytes:
        raise _too_large(limit_bytes)
    try:
        data = None if member.flag_bits & 1 else zips.unpacked(archive, member)
    except zips.DAMAGED:
        raise UnreadableError("is damaged", "Download or copy the zip again.") from None
    if data is None:
        raise UnreadableError("is locked, or packed by an unusual method", "Unpack the zip, and give the folder.")
    return data
