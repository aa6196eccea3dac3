"""One cell's files put in order: its newest edition, and the unbroken run of updates that follows it."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from wheelover.errors import InputError
from wheelover.formats.charts.iso8211 import Identity, Listed, UnreadableError, check_whole, identify
from wheelover.formats.charts.sources import Source
from wheelover.wording import first_few

Catalogue = Mapping[str, Sequence[Listed]]


class File(NamedTuple):
    """A cell or an update that has been opened."""

    source: Source
    data: bytes
    identity: Identity


class BadCellError(InputError):
    """One cell cannot be used, though others of its set may be."""

    @classmethod
    def of(cls, source: Source, error: UnreadableError) -> "BadCellError":
        """The error for a file that cannot be read."""
        return cls(f"{source.label} {error}. {error.cure}")


@dataclass
class Edition:
    """A cell and the updates to apply to it. `gaps` says why they may not be all that there are."""

    base: File
    updates: list[File] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def last(self) -> Identity:
        """That of the last update, or else of the cell."""
        return (self.updates or [self.base])[-1].identity

    @property
    def words(self) -> str:
        """Which edition and update it is, and of when."""
        update = f", update {self.last.update}" * bool(self.last.update)
        return f"edition {self.base.identity.edition}{update}" + f", {self.last.issued}" * bool(self.last.issued)


def in_order(sources: Sequence[Source], catalogue: Catalogue) -> Edition:
    """The edition that the files of one cell make. Without a cell that can be read, they are refused."""
    files, faults = [], {}
    for source in sources:
        try:
            data = source.read()
            files.append(File(source, data, identify(data)))
        except UnreadableError as error:
            faults[source] = error
    bases = [each for each in files if not each.source.number]
    bad_bases = [BadCellError.of(source, error) for source, error in faults.items() if not source.number]
    if not bases:
        first = min(sources, key=lambda each: each.number)
        if first in faults:
            raise BadCellError.of(first, faults[first])
        raise BadCellError(f"{first.label} is an update, and its cell is not there. Put {first.stem}.000 beside it.")
    base = max(bases, key=lambda each: (each.identity.edition, each.identity.update, len(each.data)))
    if base.identity.name[-4:-3] == "." and base.identity.name[-3:].isdigit() and int(base.identity.name[-3:]):
        raise BadCellError(f"{base.source.label} is an update that has been renamed. Give the cell's own .000 file.")
    edition = Edition(
        base, gaps=[f"Another copy of the cell, which may be newer, was not read: {e}" for e in bad_bases]
    )
    edition.warnings += [
        f"{each.source.label} was passed over for the newer {base.source.label}."
        for each in bases
        if each.identity[1:3] != base.identity[1:3]
    ]
    _follow(edition, [each for each in files if each.source.number], faults, catalogue)
    edition.gaps += [
        f"{each.source.name} does not match its checksum in the catalogue, and may be damaged. Download the set again."
        for each in (base, *edition.updates)
        if not _matches(each.data, catalogue.get(each.source.name.upper(), ()))
    ]
    return edition


def _follow(edition: Edition, updates: list[File], faults: dict[Source, UnreadableError], catalogue: Catalogue) -> None:
    """Take updates for as long as the next is there and sound, and say why the run ends early."""
    stem, held = edition.base.source.stem, edition.base.identity
    ours = [each for each in updates if each.identity.edition == held.edition]
    for each in updates:
        if not each.identity.edition:
            edition.gaps.append(f"{each.source.name} cancels the cell. Get the cell that replaces it.")
    if newer := next((each for each in updates if each.identity.edition > held.edition), None):
        edition.gaps.append(
            f"{newer.source.name} is for edition {newer.identity.edition}, and {stem}.000 is edition {held.edition}. "
            "Get the new edition."
        )
    if older := [each.source.name for each in updates if 0 < each.identity.edition < held.edition]:
        edition.warnings.append(f"Passed over, as updates to an earlier edition: {first_few(older, 5)}.")
    others = {each.source.number for each in updates} - {each.source.number for each in ours}
    listed = {int(name[-3:]) for name in catalogue if name[:-4] == stem} - others
    present = {each.source.number for each in ours} | {each.number for each in faults}
    latest = max(present | listed | {each.identity.update for each in ours}, default=0)
    for number in range(held.update + 1, latest + 1):
        fault = next((str(error) for source, error in faults.items() if source.number == number), "")
        for each in (each for each in ours if each.source.number == number):
            if not (fault := _fault(each, held)):
                edition.updates.append(each)
                break
        if edition.last.update == number:
            continue
        fault = fault or ("is in the catalogue, but is missing" if number in listed else "is missing")
        absent = [f"{stem}.{each:03}" for each in range(number + 1, latest + 1) if each not in present]
        also = f" Also missing: {first_few(absent, 5)}." * bool(absent)
        lost = f"updates {number} to {latest} are" if latest > number else f"update {number} is"
        edition.gaps.append(
            f"{stem}.{number:03} {fault}, so {lost} not applied.{also} Download the cell's updates again."
        )
        return


def _fault(update: File, cell: Identity) -> str:
    if update.identity.update != update.source.number:
        return f"is out of sequence: it holds update {update.identity.update}"
    if update.identity.name[:-4] != cell.name[:-4]:
        return "is an update to another cell"
    try:
        check_whole(update.data)
    except UnreadableError as error:
        return str(error)
    return ""


def _matches(data: bytes, listed: Sequence[Listed]) -> bool:
    """Producers write a checksum's bytes in either order."""
    stated = {each.checksum.zfill(8) for each in listed if each.checksum.strip("0")}
    if not stated:
        return True
    checksum = zlib.crc32(data).to_bytes(4)
    return bool(stated & {checksum.hex().upper(), checksum[::-1].hex().upper()})
