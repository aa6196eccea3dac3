"""RTZP: a zip archive of one RTZ file and its attachments."""

import io
import zipfile
from pathlib import PurePosixPath

from wheelover.errors import InputError
from wheelover.formats import zips

MAX_UNPACKED_BYTES = 50_000_000
MAX_MEMBERS = 1000


def _is_route(member: zipfile.ZipInfo) -> bool:
    path = PurePosixPath(member.filename)
    return path.suffix.lower() == ".rtz" and not path.name.startswith("._")


def unpack(data: bytes, source: str, limit_bytes: int) -> tuple[bytes, int] | None:
    """The RTZ file in an archive and the count of its attachments, or None if the archive is a spreadsheet."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            routes = list(filter(_is_route, members))
            too_large = sum(member.file_size for member in members) > MAX_UNPACKED_BYTES
            if too_large or len(members) > MAX_MEMBERS or any(member.file_size > limit_bytes for member in routes):
                raise InputError(
                    f"{source} unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB, {MAX_MEMBERS} files "
                    f"or {limit_bytes / 1e6:g} MB of route. Give the route file alone."
                )
            if not routes and zips.is_spreadsheet(archive):
                return None
            if len(routes) != 1:
                raise InputError(f"{source} holds {len(routes)} .rtz files. Unpack it, and give the one route to plan.")
            return _read(archive, routes[0]), len(members) - 1
    except InputError:
        raise
    except zips.DAMAGED:
        raise InputError(f"{source} is a damaged or locked archive. Export the route again.") from None


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if (data := zips.unpacked(archive, member)) is None:
        raise InputError(
            f"{member.filename[:60]!r} is packed by an unusual method. Unpack it, and give the route file."
        )
    return data


def pack(document: bytes, name: str, original: bytes | None) -> bytes:
    """An archive of the route, with every attachment of the one that it came from."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        if original is None:
            archive.writestr(f"{name}.rtz", document)
        else:
            try:
                with zipfile.ZipFile(io.BytesIO(original)) as given:
                    for member in given.infolist():
                        routed = _is_route(member)
                        archive.writestr(
                            f"{name}.rtz" if routed else member.filename, document if routed else _read(given, member)
                        )
            except zips.DAMAGED:
                raise InputError("An attachment of the route's archive is damaged. Write it as .rtz instead.") from None
    return packed.getvalue()
