"""What the readers of zip archives share."""

import lzma
import zipfile
import zlib

# What the library raises for an archive that is damaged or locked.
DAMAGED = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, OSError, EOFError, RuntimeError, ValueError, OverflowError)


def is_spreadsheet(archive: zipfile.ZipFile) -> bool:
    """Whether it is an xlsx or an ods file."""
    return bool({"[Content_Types].xml", "content.xml"} & set(archive.namelist()))


def unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes | None:
    """A file's content, or None if it is packed by a method that could unpack to more than its stated size."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return None
    with archive.open(member) as file:
        return file.read(member.file_size + 1)
